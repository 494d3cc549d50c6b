"""The observed web in balance (Christensen & Pauly 1992):

B × P/B × EE = predation + catch + accumulation
"""

import numpy as np

from foodweb_gui.model import observations as seen
from foodweb_gui.model.graph import Floats, Mask
from foodweb_gui.model.numbers import rounded_text
from foodweb_gui.model.project import Project
from foodweb_gui.model.survey import Budget, Survey
from foodweb_gui.model.wording import listed

Complaints = list[tuple[int, str]]


def budget_of(survey: Survey) -> Budget | None:
    """None if neither flows nor rates have been observed."""
    with np.errstate(all="ignore"):
        if survey.has_flows:
            return _from_flows(survey)
        return _Ecopath(survey).budget() if survey.has_rates else None


def observed_values(project: Project) -> tuple[Floats, Floats]:
    """The biomasses and flows that were observed, or that follow from the balance. Not-a-number for the rest."""
    survey = Survey(project)
    if (budget := budget_of(survey)) is None or not budget.is_complete:
        return survey[seen.BIOMASS], survey[seen.FLOW]
    return budget.biomass, budget.flows


def _from_flows(survey: Survey) -> Budget:
    flows, outside, biomass = survey.or_zero(seen.FLOW), survey.or_zero(seen.IMPORT), survey[seen.BIOMASS]
    remains, exports = survey.or_zero(seen.TO_DETRITUS), survey.or_zero(seen.CATCH)
    returns = [(source, pool, share * remains[source]) for source, pool, share in survey.fates()]
    gained = survey.intake(flows) + outside + _arriving(returns, survey.count)
    respiration, eaten = survey[seen.RESPIRATION], survey.predation(flows)
    production = np.where(survey.is_detritus & (gained > 0), gained, gained - respiration)
    production = np.where(
        np.isnan(survey[seen.PRODUCTION_RATE] * biomass), production, survey[seen.PRODUCTION_RATE] * biomass
    )
    lost = eaten + remains + exports + respiration
    complaints = [
        (
            int(index),
            f"{survey.name(index)} does not balance: "
            f"it gains {rounded_text(gained[index])} and loses {rounded_text(lost[index])}.",
        )
        for index in (np.abs(gained - lost) > 0.05 * np.maximum(gained, lost)).nonzero()[0]
    ]
    exports = exports + survey.is_fishery * survey.intake(flows)
    efficiency = np.where(production > 0, (eaten + exports) / production, np.nan)
    return Budget(
        biomass, flows, outside, production, efficiency, np.nan_to_num(respiration), returns, exports, complaints
    )


def _arriving(returns: list[tuple[int, int, float]], count: int) -> Floats:
    totals = np.zeros(count)
    for _, pool, amount in returns:
        totals[pool] += amount
    return totals


class _Ecopath:
    def __init__(self, survey: Survey) -> None:
        self._survey = survey
        self._complaints: Complaints = []
        self.diet = survey.or_zero(seen.DIET) * survey.is_feeding
        self.catches = survey.or_zero(seen.FLOW) * ~survey.is_feeding
        self.consumes = survey.is_living & (survey.eats | (survey.or_zero(seen.IMPORTED_DIET) > 0))
        ratio = np.where(survey[seen.GROWTH_EFFICIENCY] > 0, survey[seen.GROWTH_EFFICIENCY], np.nan)
        pb, qb = survey[seen.PRODUCTION_RATE], survey[seen.CONSUMPTION_RATE]
        self.biomass, self.efficiency, self.ratio = survey[seen.BIOMASS], survey[seen.EFFICIENCY], ratio
        self.pb = np.where(np.isnan(pb), qb * ratio, pb)
        self.qb = np.where(self.consumes, np.where(np.isnan(qb), pb / ratio, qb), 0.0)
        self.removals = survey.predation(self.catches) + survey.or_zero(seen.CATCH) + survey.or_zero(seen.ACCUMULATION)

    def _complain(self, chosen: Mask, sentence: str) -> None:
        self._complaints += [(int(index), f"{self._survey.name(index)} {sentence}") for index in chosen.nonzero()[0]]

    def budget(self) -> Budget:
        survey = self._survey
        totals = survey.diet_totals()
        self._complain(self.consumes & (totals == 0), "has no diet. Give each of its links a share, under Diets.")
        self._solve_blanks()
        is_complete = not self._complaints
        production, consumption = self.biomass * self.pb, np.where(self.consumes, self.biomass * self.qb, 0.0)
        flows = np.where(self.diet > 0, self.diet * consumption[survey.predator], self.catches)
        used = survey.predation(flows * survey.is_feeding) + self.removals
        efficiency = np.where(np.isnan(self.efficiency), np.where(used == 0, 0.0, used / production), self.efficiency)
        self._check(totals, production, used, efficiency)

        # A diet well short of 1 is that of a part producer, which makes the rest of its food.
        outside = consumption * (survey.or_zero(seen.IMPORTED_DIET) + np.where(totals < 0.99, 1 - totals, 0))
        outside = np.where(self.consumes, outside, np.where(survey.is_living, production, survey.or_zero(seen.IMPORT)))
        waste = consumption * np.nan_to_num(survey[seen.UNASSIMILATED], nan=0.2)
        remains = np.where(survey.is_living, waste + np.maximum(production - used, 0), survey.or_zero(seen.TO_DETRITUS))
        returns, is_traced = self._returns(remains, survey.predation(flows))
        inflow = outside + _arriving(returns, survey.count)
        pools = survey.is_detritus
        surplus = np.maximum(inflow - survey.predation(flows), 0) * pools
        exports = np.where(survey.is_living, self.removals - survey.predation(self.catches), surplus)
        exports += survey.is_fishery * (survey.intake(flows) - remains)
        return Budget(
            # Rpath gives detritus a turnover in place of a biomass.
            np.where(pools & np.isnan(self.biomass) & (self.pb > 0), inflow / self.pb, self.biomass),
            flows,
            outside,
            np.where(pools, inflow, production),
            np.where(pools, used / inflow if is_traced else np.nan, np.where(survey.is_living, efficiency, np.nan)),
            np.where(self.consumes, np.maximum(consumption - production - waste, 0), 0.0),
            returns,
            np.maximum(exports, 0),
            self._complaints,
            is_complete,
        )

    def _returns(self, remains: Floats, eaten: Floats) -> tuple[list[tuple[int, int, float]], bool]:
        """With no fates given, the pools share the remains in proportion to what is eaten from each."""
        survey = self._survey
        fates, pools = survey.fates(), survey.is_detritus.nonzero()[0]
        is_traced = bool(fates) or len(pools) == 1
        if not fates:
            weights = np.nan_to_num(eaten[pools]) + 1e-300
            fates = [
                (int(source), int(pool), share)
                for source in survey.is_living.nonzero()[0]
                for pool, share in zip(pools, weights / weights.sum(), strict=True)
            ]
        return [(source, pool, share * remains[source]) for source, pool, share in fates if source != pool], is_traced

    def _check(self, totals: Floats, production: Floats, used: Floats, efficiency: Floats) -> None:
        survey = self._survey
        for index in survey.is_living.nonzero()[0]:
            made, taken, name = rounded_text(production[index]), rounded_text(used[index]), survey.name(index)
            if efficiency[index] > 1 + 1e-6 and np.isfinite(production[index] + used[index]):
                shown = rounded_text(efficiency[index])
                sentence = f"{name} does not balance: it produces {made}, but {taken} is taken (EE {shown})."
            elif abs(efficiency[index] * production[index] - used[index]) > 0.01 * production[index]:
                sentence = (
                    f"{name} does not balance: {taken} of the {made} it produces is taken, which is not its EE. "
                    "Leave one value blank."
                )
            elif self.consumes[index] and totals[index] and abs(totals[index] - 1) > 0.01:
                sentence = f"The diet of {name} adds up to {rounded_text(totals[index])}, not 1."
            else:
                continue
            self._complaints.append((int(index), sentence))

    def _solve_blanks(self) -> None:
        """Each unknown enters the balance linearly. A blank EE needs no solving: it follows from the rest."""
        survey, living = self._survey, self._survey.is_living
        lacks_qb = np.isnan(self.qb) & ~(np.isnan(self.pb) & (self.ratio > 0))
        blanks = np.isnan([self.biomass, self.pb, np.where(lacks_qb, np.nan, 0), self.efficiency]) & living
        # A blank Q/B is found from a prey's balance, which leaves the group's own for its EE.
        too_many = (blanks.sum(axis=0) > 1) & ~(blanks[2] & blanks[3] & (blanks.sum(axis=0) == 2))
        for index in too_many.nonzero()[0]:
            labels = [
                label for label, blank in zip(("biomass", "P/B", "Q/B", "EE"), blanks[:, index], strict=True) if blank
            ]
            self._complaints.append(
                (int(index), f"{survey.name(index)} lacks {listed(labels)}. Only one may be left blank.")
            )
        unknown = np.flatnonzero(blanks[:3].any(axis=0))
        if self._complaints or not len(unknown):
            return
        diets = np.zeros((survey.count, survey.count))
        diets[survey.prey, survey.predator] = self.diet
        equations, spare = unknown.copy(), living & ~blanks.any(axis=0)
        for place in lacks_qb[unknown].nonzero()[0]:
            equations[place] = (diets[:, unknown[place]] * spare).argmax()
            if not (diets[:, unknown[place]] * spare).any():
                sentence = "lacks Q/B. It can be left blank only if one of its prey has no blanks."
                self._complain(np.arange(survey.count) == unknown[place], sentence)
                return
            spare[equations[place]] = False

        # With each unknown at 1, these are its group's terms; for a group with none, the terms themselves.
        biomass, pb = np.nan_to_num(self.biomass, nan=1.0), np.nan_to_num(self.pb, nan=1.0)
        qb = np.where(np.isnan(self.qb), np.where(lacks_qb, 1.0, 1 / self.ratio), self.qb)
        supply, demand = biomass * pb * np.nan_to_num(self.efficiency), biomass * qb
        in_supply, in_demand = blanks[0] | blanks[1], blanks[0] | np.isnan(self.qb)
        matrix = (np.diag(supply * in_supply) - diets * (demand * in_demand))[np.ix_(equations, unknown)]
        side = (self.removals + diets @ (demand * ~in_demand) - supply * ~in_supply)[equations]
        try:
            values = np.linalg.solve(matrix, side)
        except np.linalg.LinAlgError:
            values = np.full(len(unknown), np.nan)
        solved = np.full(survey.count, np.nan)
        solved[unknown] = np.where(values > 0, values, np.nan)
        self._complain(
            blanks[:3].any(axis=0) & ~(solved > 0), "has a blank that no value above 0 balances. Fill it in."
        )
        self.biomass, self.pb = np.where(blanks[0], solved, self.biomass), np.where(blanks[1], solved, self.pb)
        self.qb = np.where(np.isnan(self.qb), solved * qb, self.qb)
