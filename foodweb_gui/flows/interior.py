"""A predictor-corrector interior-point method (Mehrotra 1992), which needs no guess at the answer."""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from foodweb_gui.flows.certificate import largest
from foodweb_gui.flows.newton import RefinedSystem, SpeciesSystem
from foodweb_gui.flows.web import FlowWeb, State
from foodweb_gui.model.graph import Floats, Mask

_MOST_STEPS = 200


class Iterate(NamedTuple):
    state: State
    used: Mask
    """The links that seem to carry flow at the limit."""
    scarce: Mask
    """The species that seem to be eaten down to zero."""
    gap: float
    """What is left of the distance from the start: 1 at first, 0 at an equilibrium."""
    is_clear: bool
    """Whether `used` and `scarce` have all but stopped changing."""


class Barrier:
    """The equilibrium conditions, with each product XG and Bν held at a target instead of zero.

    A point is `amounts` (the flows, then the biomasses) and `prices` (the margins, then the scarcities).
    """

    def __init__(self, web: FlowWeb, careful: bool) -> None:
        self.web, self.links, self._careful = web, web.link_count, careful

    def start(self) -> tuple[Floats, Floats]:
        """Each species passes on half of its production, so each value starts near its own size."""
        web = self.web
        share = (0.5 / np.maximum(web.predation(np.ones(self.links)), 1))[web.prey]
        production = web.supply
        fed = -1
        while fed != (fed := int(np.count_nonzero(production))):
            production = web.production(production[web.prey] * share)
        if fed < web.species_count:
            production = np.where(production > 0, production, 1e-3 * (production.max() or 1.0))
        flows, biomass = production[web.prey] * share, 0.5 * production / web.maintenance
        margins = web.margin_scale(State(flows, biomass, np.zeros_like(biomass)))
        amounts = np.concatenate((flows, biomass))
        return amounts, (largest(flows * margins) or 1.0) / amounts

    def state(self, amounts: Floats, prices: Floats) -> State:
        return State(amounts[: self.links], amounts[self.links :], prices[self.links :])

    def errors(self, amounts: Floats, prices: Floats) -> tuple[Floats, Floats]:
        web, state = self.web, self.state(amounts, prices)
        balance = web.supply + web.net_production(state.flows) - web.maintenance * state.biomass
        return prices[: self.links] - web.margin(state), balance

    def linearise(self, amounts: Floats, prices: Floats) -> None:
        web, links = self.web, self.links
        self._ratios = prices / amounts
        easing, hindering = web.species_slopes(amounts[links:])
        slope = web.link_slopes(amounts[:links]) + self._ratios[:links]
        easing, hindering = easing + self._ratios[links:], hindering + web.assimilation * self._ratios[links:]
        self._system = (
            RefinedSystem(web, slope, easing, hindering, web.maintenance)
            if self._careful
            else SpeciesSystem(web, slope + 1e-13 * web.stiffness, easing, hindering, web.maintenance)
        )

    @property
    def orientation(self) -> int:
        return self._system.factors.determinant_sign()

    def step(self, errors: tuple[Floats, Floats], pull: Floats) -> tuple[Floats, Floats]:
        """The Newton step that removes `errors` and changes each product by `pull` × its amount."""
        web, on_species = self.web, pull[self.links :]
        link_side = (
            errors[0] + pull[: self.links] - on_species[web.prey] + (web.assimilation * on_species)[web.predator]
        )
        change = np.concatenate(self._system.solve(link_side, errors[1]))
        return change, pull - self._ratios * change


def interior_iterates(web: FlowWeb, careful: bool = False) -> Iterator[Iterate]:
    """Points that approach an equilibrium, if the method converges. None has exact zeros."""
    barrier = Barrier(web, careful)
    amounts, prices = barrier.start()
    first = left = float(amounts @ prices)
    positive = np.ones(len(amounts), dtype=bool)
    for _ in range(_MOST_STEPS if 0 < first < np.inf else 0):
        errors = barrier.errors(amounts, prices)
        barrier.linearise(amounts, prices)
        change, price_change = barrier.step(errors, -prices)
        # For this step, the relative changes of an amount and of its price add up to −1.
        relative = change / amounts
        reach = 1 / max(largest(-relative), 1 + largest(relative), 1.0)
        hoped = float((amounts + reach * change) @ (prices + reach * price_change))
        target = left / len(amounts) * min(max(hoped / left, 1e-2), 1.0) ** 3
        second_order = change * price_change * (1.0 if reach > 0.1 else reach)
        change, price_change = barrier.step(errors, (target - second_order) / amounts - prices)
        reach = _reach(amounts, prices, change, price_change)
        # Gondzio's (1996) correctors: pull back the few products that block a longer step.
        for _ in range(3 if reach < 0.7 else 0):
            further = min(1.0, 1.5 * reach + 0.2)
            products = (amounts + further * change) * (prices + further * price_change)
            middle = (1 - further) * left / len(amounts) + further * target
            pull = np.maximum(np.clip(products, 0.1 * middle, 10 * middle) - products, -10 * middle) / further
            extra, price_extra = barrier.step((0 * errors[0], 0 * errors[1]), pull / amounts)
            longer = _reach(amounts, prices, change + extra, price_change + price_extra)
            if not longer > 1.02 * reach:
                break
            change, price_change, reach = change + extra, price_change + price_extra, longer
        reach *= 0.995 if reach > 0.9 else 0.9
        if not reach > 1e-9:
            return
        amounts, prices = amounts + reach * change, prices + reach * price_change
        left = float(amounts @ prices)
        gap = left / first
        if not 1e-60 < gap < 1e60:
            return
        # Tapia's indicator: whichever of an amount and its price would shrink faster is heading for zero.
        was, positive = positive, relative > -0.5
        is_clear = int(np.count_nonzero(was != positive)) <= len(positive) // 50
        state = barrier.state(amounts, prices)
        yield Iterate(state, positive[: barrier.links], ~positive[barrier.links :], gap, is_clear)


def _reach(amounts: Floats, prices: Floats, change: Floats, price_change: Floats) -> float:
    """How much of a step can be taken before some value hits zero."""
    return 1 / max(largest(-change / amounts), largest(-price_change / prices), 1.0)
