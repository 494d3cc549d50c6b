"""The yield that can be kept up in the long run, against the effort of fishing."""

from dataclasses import dataclass, replace

import numpy as np
from scipy.optimize import minimize_scalar

from foodweb_gui.model.graph import Floats
from foodweb_gui.model.work import Watch
from foodweb_gui.populations.long_run import long_run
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
        abundance = long_run(fished, guess, watch)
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
