"""Trophic levels and network indices, of the observed flows if there are any and else of the equilibrium."""

from dataclasses import dataclass

import numpy as np

from foodweb_gui.flows.result import Result
from foodweb_gui.model import observations as seen
from foodweb_gui.model.graph import Floats, reached_from
from foodweb_gui.model.survey import Budget, Survey


@dataclass(frozen=True)
class NetworkIndices:
    total_throughput: float
    finn_cycling: float
    ascendency: float
    capacity: float


def budget_at_equilibrium(survey: Survey, result: Result) -> Budget:
    """All that a species takes in and does not pass on counts as respired."""
    web, eaten = result.web, survey.predation(result.flows)
    production = web.supply + web.assimilation * survey.intake(result.flows)
    # An assimilation above 1 brings in more than the inflow.
    outside = web.inflow + np.maximum(production - web.inflow - survey.intake(result.flows), 0)
    respiration = np.maximum(outside + survey.intake(result.flows) - eaten, 0)
    efficiency = np.divide(eaten, production, out=np.full(survey.count, np.nan), where=production > 0)
    return Budget(
        result.biomass, result.flows, outside, production, efficiency, respiration, [], np.zeros(survey.count)
    )


def trophic_levels_and_omnivory(survey: Survey, weights: Floats, outside: Floats) -> tuple[Floats, Floats]:
    """As Ecopath: the level is 1 + Σ DC·TL with diets rescaled to leave out imports, and omnivory is
    Σ DC (TL − Σ DC·TL)² with diets as they are. A loop that nothing feeds has no level."""
    prey, predator, within = survey.prey, survey.predator, survey.intake(weights)
    shares = weights / np.where(within > 0, within, 1.0)[predator]
    is_rooted = reached_from(within == 0, prey[weights > 0], predator[weights > 0])
    is_rooted &= ~reached_from(~is_rooted, prey[weights > 0], predator[weights > 0])
    matrix = np.eye(survey.count)
    matrix[predator, prey] -= shares
    levels = np.full(survey.count, np.nan)
    levels[is_rooted] = np.linalg.solve(matrix[np.ix_(is_rooted, is_rooted)], np.ones(np.count_nonzero(is_rooted)))
    diets = shares * (within / np.where(within > 0, within + outside, 1.0))[predator]
    eaten = np.where(weights > 0, levels[prey], 0.0)
    return levels, survey.intake(diets * (eaten - survey.intake(diets * eaten)[predator]) ** 2)


def diets_to_analyse(survey: Survey, budget: Budget, is_observed: bool) -> tuple[Floats, Floats]:
    """The weight of each link in its predator's diet, and of each species' food from outside."""
    if is_observed or np.isnan(survey[seen.DIET]).all():
        return budget.flows, budget.outside
    return np.where(np.isnan(survey[seen.DIET]), survey.or_zero(seen.FLOW), survey[seen.DIET]), survey.or_zero(
        seen.IMPORTED_DIET
    )


def network_indices(survey: Survey, budget: Budget) -> NetworkIndices:
    """As enaR (Borrett & Lau 2014): with inputs, exports and respiration, in bits."""
    count = survey.count
    table = np.zeros((count + 1, count + 2))
    table[survey.prey, survey.predator] = budget.flows
    for source, pool, amount in budget.returns:
        table[source, pool] += amount
    table[count, :count], table[:count, count], table[:count, count + 1] = (
        budget.outside,
        budget.exports,
        budget.respiration,
    )
    total = float(table.sum())
    if not total:
        return NetworkIndices(0.0, 0.0, 0.0, 0.0)
    rows, columns = table.nonzero()
    flows = table[rows, columns]
    ascendency = flows @ np.log2(flows / table.sum(axis=1)[rows] * (total / table.sum(axis=0)[columns]))
    # Where a web is out of balance, the larger side is its throughflow, so that no share exceeds 1.
    throughflow = np.maximum(table[:, :count].sum(axis=0), table[:count].sum(axis=1))
    shares = table[:count, :count] / np.where(throughflow > 0, throughflow, 1.0)[:, None]
    returns = np.linalg.inv(np.eye(count) - shares * (1 - 1e-13)).diagonal()
    finn = (1 - 1 / returns) @ throughflow / throughflow.sum()
    return NetworkIndices(total, float(finn), float(ascendency), float(-flows @ np.log2(flows / total)))
