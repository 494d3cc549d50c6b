"""The yield that can be kept up in the long run, against the effort of fishing."""

from dataclasses import dataclass, replace

import numpy as np
from scipy.optimize import minimize_scalar

from foodweb_gui.model.graph import Floats, Mask
from foodweb_gui.model.work import Watch
from foodweb_gui.populations.cycles import cycle_through
from foodweb_gui.populations.simulation import SimulationError, steps
from foodweb_gui.populations.steady import classified, settled_near, steady_near
from foodweb_gui.populations.web import PopulationWeb

_POINTS = 41


@dataclass(frozen=True, eq=False)
class YieldCurve:
    """The effort is the harvest of one species. Not-a-number marks an effort at which growth is unbounded."""

    efforts: Floats
    yields: Floats
    best: tuple[float, float] | None
    """The effort and the yield at the maximum, if there is one."""


def yield_curve(web: PopulationWeb, species: int, watch: Watch) -> YieldCurve:
    """The other species' harvests are held at their first values."""
    web, guess = replace(web, harvest_changes=()), web.initial

    def yield_at(effort: float) -> float:
        nonlocal guess
        fished = replace(web, harvest=np.where(np.arange(web.species_count) == species, effort, web.harvest))
        abundance = _long_run(fished, guess, watch)
        guess = guess if abundance is None else abundance
        return np.nan if abundance is None else float(effort * abundance[species])

    with np.errstate(all="ignore"):
        top = float(replace(web, harvest=0 * web.harvest).turnover(web.initial)[species]) or 1.0
        for _ in range(5):
            top *= 1 if yield_at(top) == 0 else 2
        if yield_at(top) == 0:
            # Narrow the range to just past the effort at which the stock collapses.
            alive = 0.0
            for _ in range(14):
                middle = (alive + top) / 2
                alive, top = (alive, middle) if yield_at(middle) == 0 else (middle, top)
            top *= 1.13
        efforts, yields, guess = np.linspace(0, top, _POINTS), np.zeros(_POINTS), web.initial
        for place, effort in enumerate(efforts):
            watch(place / _POINTS)
            yields[place] = yield_at(effort)
        peak = int(np.nan_to_num(yields).argmax())
        if not 0 < peak < _POINTS - 1:
            return YieldCurve(efforts, yields, None)
        bounds = efforts[peak - 1], efforts[peak + 1]
        best = minimize_scalar(
            lambda effort: -np.nan_to_num(yield_at(effort)), bounds=bounds, options={"xatol": 1e-7 * top}
        )
    effort, most = (best.x, -best.fun) if -best.fun >= yields[peak] else (efforts[peak], yields[peak])
    place = int(np.searchsorted(efforts, effort))
    return YieldCurve(np.insert(efforts, place, effort), np.insert(yields, place, most), (float(effort), float(most)))


def _long_run(web: PopulationWeb, guess: Floats, watch: Watch) -> Floats | None:
    """The mean abundances once the start is forgotten. None if they grow without limit."""
    around = (web.initial > 0) | (web.immigration > 0)
    if (state := _lasting_state(web, guess, around)) is not None:
        return state
    start = np.where(guess > 0, guess, web.initial) * 0.9
    mean = settled_near(web, start, watch, most_steps=1500)
    if (state := _lasting_state(web, mean, around)) is not None:
        return state
    return _cycle_mean(web, start, mean, watch)


def _lasting_state(web: PopulationWeb, guess: Floats, around: Mask) -> Floats | None:
    """A steady state near `guess` that no species can invade, and that gives the long-run means."""
    tried: set[bytes] = set()
    guess = guess.copy()
    while (key := (guess > 0).tobytes()) not in tried and len(tried) < 12:
        tried.add(key)
        abundance = steady_near(web, guess)
        if abundance is None:
            declines = np.where(
                (guess > 0) & (web.immigration == 0), web.per_capita(guess) / web.turnover(guess), np.inf
            )
            guess[np.nan_to_num(declines).argmin()] *= not np.isfinite(declines).any()
            continue
        state = classified(web, abundance)
        if (state.invaders & around).any():
            guess = np.where(state.invaders & around, np.maximum(web.initial, 1e-3 * abundance.max()), abundance)
            continue
        growing = np.count_nonzero(state.eigenvalues.real > 0) - np.count_nonzero(state.invaders)
        return None if growing else abundance
    return None


def _cycle_mean(web: PopulationWeb, start: Floats, rough: Floats, watch: Watch) -> Floats | None:
    rates = web.turnover(rough)
    span = 400 / rates[rates > 0].min(initial=1e30)
    try:
        for _, step in zip(
            range(3000), steps(replace(web, initial=start), span, lambda _: watch(None), 1e-7), strict=False
        ):
            start = step.abundance
    except SimulationError:
        return None
    cycle = cycle_through(web, start, span, watch)
    return rough if cycle is None else cycle.means * (rough > 0)
