"""Flows for a web in which none were observed."""

import numpy as np

from foodweb_gui.flows.certificate import largest
from foodweb_gui.flows.newton import SpeciesSystem
from foodweb_gui.flows.web import FlowWeb
from foodweb_gui.model.graph import Floats, Mask, trophic_levels
from foodweb_gui.model.survey import Survey

ASSIMILATION = 0.2


def ranks_of(survey: Survey) -> Floats:
    """The order of the species by trophic level, with ties settled by name."""
    by_name = [index for _, index in sorted(survey.project.species_index.items())]
    levels = trophic_levels(survey.count, survey.prey, survey.predator, by_name).round(4)
    return np.argsort(np.lexsort((np.argsort(by_name), levels))).astype(float)


def pyramid(survey: Survey, assimilation: Floats) -> tuple[Floats, Floats]:
    """Biomasses and flows at which every species persists, built from the top of the web down.

    With a maintenance of 1, each species holds at least as much as is eaten from it. A link from higher up
    the web, which closes a loop, takes only a little.
    """
    ranks, diets, prey, predator = ranks_of(survey), survey.diets(), survey.prey, survey.predator
    diets = np.maximum(diets, 1e-6)
    is_upward = ranks[prey] < ranks[predator]
    loops_out = np.maximum(survey.predation((~is_upward).astype(np.float64)), 1)
    by_predator = np.argsort(predator, kind="stable")
    meals = np.split(by_predator, np.searchsorted(predator[by_predator], np.arange(1, survey.count)))
    biomass, eaten, flows = np.zeros(survey.count), np.zeros(survey.count), np.zeros(len(prey))
    for species in np.argsort(-ranks):
        # The cap keeps a very long chain within the range of numbers.
        biomass[species] = max(1.0, min(eaten[species], 1e100))
        links = meals[species]
        need, up, down = (
            (biomass[species] + eaten[species]) / assimilation[species],
            links[is_upward[links]],
            links[~is_upward[links]],
        )
        flows[down] = np.minimum(need * diets[down], 0.3 * biomass[prey[down]] / loops_out[prey[down]])
        flows[up] = min(max(need - flows[down].sum(), 1e-3 * need), 1e101) * diets[up] / diets[up].sum()
        eaten[prey[up]] += flows[up]
    scale = 1000 / biomass.max(initial=1)
    return biomass * scale, flows * scale


def balancing_flows(survey: Survey, web: FlowWeb, biomass: Floats, is_free: Mask) -> Floats:
    """The flows nearest to the diets at which each species' production meets its losses, or comes closest.

    The species that are `is_free` take whatever inflow they need. Nearest is in relative entropy, so that no flow
    is negative: X = prior × exp(γ y_predator − y_prey), with the y found by Newton's method on the dual.
    """
    held, upkeep = ~is_free, web.maintenance * biomass
    prior = _from_diets(survey, web, upkeep)
    target = (upkeep - web.supply) * held
    # The give lets a species that cannot balance stay out of balance, where it would make y grow for ever.
    give = 1e-11 * (upkeep + web.supply)
    pull = np.zeros(web.species_count)

    def flows_at(pull: Floats) -> Floats:
        return np.asarray(prior * np.exp((web.assimilation * pull)[web.predator] - pull[web.prey]))

    def height(pull: Floats) -> float:
        return float(flows_at(pull).sum() - target @ pull + give @ pull**2 / 2)

    for _ in range(200):
        flows = np.maximum(flows_at(pull), 1e-200)
        shortfall = (target - web.net_production(flows) - give * pull) * held
        if largest(np.abs(shortfall) / (upkeep + web.predation(flows))) < 1e-12:
            break
        system = SpeciesSystem(web, 1 / flows, held.astype(float), held * web.assimilation, np.where(held, give, 1.0))
        step = np.nan_to_num(system.solve(np.zeros(web.link_count), shortfall)[1]) * held
        step /= max(1.0, largest((web.assimilation * step)[web.predator] - step[web.prey]) / 3)
        before = height(pull)
        for _ in range(40):
            if height(pull + step) <= before + 1e-13 * abs(before):
                break
            step /= 2
        pull += step
    return np.maximum(flows_at(pull), 1e-9 * prior)


def _from_diets(survey: Survey, web: FlowWeb, upkeep: Floats) -> Floats:
    """Each species eats what it needs, in its own diet. Loops that would need without end are eaten from less."""
    ranks, diets = ranks_of(survey), np.maximum(survey.diets(), 1e-9)
    is_upward = ranks[web.prey] < ranks[web.predator]
    for weight in (1.0, 0.1, 1e-2, 1e-4, 1e-9):
        shares = np.where(is_upward, diets, weight * diets)
        shares = shares / np.where(web.intake(shares * is_upward) > 0, web.intake(shares), 1.0)[web.predator]
        flows = np.zeros(web.link_count)
        for _ in range(web.species_count + 300):
            need = np.maximum(upkeep + web.predation(flows) - web.supply, 1e-3 * upkeep) / web.assimilation
            flows, before = shares * need[web.predator], flows
            if largest(np.abs(flows - before) / flows) < 1e-13:
                return flows
            if not flows.max() < 1e30 * upkeep.max():
                break
    return np.asarray(diets * (upkeep / web.assimilation)[web.predator])
