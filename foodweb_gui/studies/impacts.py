"""Mixed trophic impacts, and the keystoneness that rests on them."""

import numpy as np

from foodweb_gui.model import observations as seen
from foodweb_gui.model.graph import Floats
from foodweb_gui.model.survey import Budget, Survey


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
