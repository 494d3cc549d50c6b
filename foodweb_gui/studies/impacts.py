"""A web's indices as a study, with the mixed trophic impacts and the keystoneness that rests on them."""

from collections.abc import Callable, Iterator
from dataclasses import asdict
from functools import partial

import numpy as np

from foodweb_gui.flows.solver import solve_watched
from foodweb_gui.model import observations as seen
from foodweb_gui.model.balance import budget_of
from foodweb_gui.model.errors import InputError
from foodweb_gui.model.graph import Floats
from foodweb_gui.model.parameters import Model
from foodweb_gui.model.project import Project
from foodweb_gui.model.survey import Budget, Survey
from foodweb_gui.model.work import Watch
from foodweb_gui.studies.findings import Columns, Findings, Heat, Table, View, ranked
from foodweb_gui.studies.indices import budget_at_equilibrium, network_indices, trophic_levels_and_omnivory
from foodweb_gui.studies.workers import Workers

_AS_ENAR = "As enaR: with inputs, exports and respiration. EwE leaves out primary inflow, and so differs."
_CONVENTIONS = {
    "connectance": "Feeding links that carry a flow ÷ species², without fisheries",
    "total_throughput": f"The sum of all flows. {_AS_ENAR}",
    "finn_cycling": "The share of throughflow that returns to where it has been, as enaR",
    "ascendency": "Throughput × the flows' mutual information, in bits, as enaR",
    "capacity": "Throughput × the flows' entropy, in bits, as enaR",
    "trophic_level": "1 + Σ diet × level, with diets rescaled to leave out imports, as Ecopath",
    "omnivory": "The variance of its prey's levels, with diets as they are, as Ecopath",
    "mixed_trophic_impact": "(I − q)⁻¹ − I, where q is a prey's share of a diet less a predator's share of the losses",
    "keystoneness_(Libralato)": "log₁₀(ε × (1 − share of biomass)), where ε = √Σ impact² on other living groups",
    "keystoneness_(Valls)": "log₁₀(ε × rank of biomass), with the largest first",
}


def mixed_trophic_impact(survey: Survey, budget: Budget) -> Floats:
    """Of each row on each column (Ulanowicz & Puccia 1990)."""
    prey, predator, flows = survey.prey, survey.predator, budget.flows
    food, losses = survey.intake(flows) + budget.outside, survey.predation(flows) + survey.or_zero(seen.CATCH)
    direct = np.zeros((survey.count, survey.count))
    direct[prey, predator] = flows / np.where(food > 0, food, 1)[predator]
    direct[predator, prey] -= flows / np.where(losses > 0, losses, 1)[prey]
    identity = np.eye(survey.count)
    try:
        return np.linalg.inv(identity - direct) - identity
    except np.linalg.LinAlgError:
        return identity * np.nan


def keystoneness(survey: Survey, budget: Budget, impacts: Floats) -> tuple[Floats, Floats]:
    """After Libralato et al. (2006), and after Valls et al. (2015)."""
    is_counted = survey.is_living & (budget.biomass > 0)
    effect = np.sqrt((impacts**2 * (1 - np.eye(survey.count)))[:, is_counted].sum(axis=1))
    biomass = np.where(is_counted, budget.biomass, np.nan)
    ranks = np.where(is_counted, 1 + (biomass > biomass[:, None]).sum(axis=1), np.nan)
    with np.errstate(all="ignore"):
        return np.log10(effect * (1 - biomass / np.nansum(biomass))), np.log10(effect * ranks)


def connectance(survey: Survey, budget: Budget) -> float:
    species = int(np.count_nonzero(~survey.is_fishery))
    return float(np.count_nonzero((budget.flows > 0) & survey.is_feeding) / max(species, 1) ** 2)


def indices(project: Project, model: Model, workers: Workers, watch: Watch) -> Iterator[Findings]:
    if not project.species:
        raise InputError("The web has no species yet.")
    survey, names = Survey(project), list(project.species_index)
    budget, basis = None if project.questions.indices_of_model else budget_of(survey), "observed flows"
    if budget is None or not budget.is_complete:
        if (result := solve_watched(project, None, watch)).status != "equilibrium":
            raise InputError(result.reason)
        budget, basis = budget_at_equilibrium(survey, result), "model's equilibrium"
    is_absent = (budget.biomass == 0) & (survey.intake(budget.flows) == 0) & (budget.outside == 0)
    levels, omnivory = np.where(is_absent, np.nan, trophic_levels_and_omnivory(survey, budget.flows, budget.outside))
    libralato, valls = keystoneness(survey, budget, impacts := mixed_trophic_impact(survey, budget))
    network = {"connectance": connectance(survey, budget), **asdict(network_indices(survey, budget))}
    titles = [key[0].upper() + key[1:].replace("_", " ") for key in _CONVENTIONS]
    whole: Columns = [
        ("Index", titles[:5]),
        ("Value", np.array([*network.values()])),
        ("Convention", [*_CONVENTIONS.values()][:5]),
    ]
    each = [("Species", names), *zip([*titles[5:7], *titles[8:]], (levels, omnivory, libralato, valls), strict=True)]
    views: dict[str, Callable[[], View]] = {
        "The whole web": partial(Table, whole),
        "Each species": partial(Table, each),
        "Mixed trophic impact": partial(Heat, "Affected", "Acting", "Impact", names, names, impacts),
        "Keystoneness": partial(ranked, titles[-1], names, np.where(np.isfinite(valls), valls, np.nan)),
        "Conventions": partial(Table, [("Index", titles), ("Convention", [*_CONVENTIONS.values()])]),
    }
    yield Findings(f"Of the {basis}.", views)
