"""Following the abundances through time, with SciPy's LSODA, which copes with stiff webs."""

import contextlib
import warnings
import weakref
from collections.abc import Callable, Iterator
from functools import partial
from typing import TYPE_CHECKING, NamedTuple

import numpy as np

from foodweb_gui.model.graph import Floats
from foodweb_gui.model.numbers import rounded_text
from foodweb_gui.model.project import Project
from foodweb_gui.model.work import Watch
from foodweb_gui.populations.web import PopulationWeb

if TYPE_CHECKING:
    from scipy.integrate import LSODA

PRECISE = 1e-11
FOR_THE_EYE = 1e-8
_UNBOUNDED = 1e12
"""Times the largest abundance that the parameters point to."""

# A failure is reported in our own words. LSODA would also print it.
warnings.filterwarnings("ignore", message="lsoda", category=UserWarning)


class SimulationError(Exception):
    def __init__(self, time: float, species: int, is_unbounded: bool) -> None:
        super().__init__(time)
        self.time, self.species, self.is_unbounded = time, species, is_unbounded

    def sentence(self, project: Project, start: float = 0.0) -> str:
        name, time = project.species[self.species].name, rounded_text(start + self.time, 6 if start else 3)
        if self.is_unbounded:
            remedy = "Give it some crowding, mortality or a predator."
            return f"{name} grows without limit, so the run ends at time {time}. {remedy}"
        return f"The run ends at time {time}: {name} changes too fast to follow. Check its values for a slip."


class Step(NamedTuple):
    start: float
    end: float
    abundance: Floats
    between: Callable[[], Callable[[Floats], Floats]]
    """Makes the function from times within this step to rows of abundances. Call it before the next step."""


class _Coordinates:
    """Logarithms keep an abundance positive and precise however rare it gets. They are used wherever a
    species cannot reach or leave zero; the others are followed as they are, and read as zero below it."""

    def __init__(self, web: PopulationWeb, abundance: Floats) -> None:
        self._web = web
        self.is_log = (abundance > 0) & (web.immigration == 0)
        self.is_log[web.prey[web.response_exponent[web.predator] < 1]] = False
        self._are_all_logs = bool(self.is_log.all())
        self._can_change = (abundance > 0) | (web.immigration > 0)
        # A response exponent below 1 can eat a prey out in finite time. From here down it is taken to be gone.
        self.vanishing = 1e-7 * abundance * (~self.is_log & (web.immigration == 0))
        self.start = np.where(self.is_log, np.log(abundance), abundance)

    def abundance(self, point: Floats) -> Floats:
        if self._are_all_logs:
            return np.exp(point)
        return np.where(self.is_log, np.exp(point), np.maximum(point, 0) * self._can_change)

    def solver(self, start: float, end: float, tolerance: float) -> "LSODA":
        from scipy.integrate import LSODA  # Imported late, as it would slow the start of the program.

        web, abundance = self._web, self.abundance(self.start)
        arrivals = web.immigration / (web.turnover(abundance) + 1 / end)
        least = np.where(web.immigration > 0, arrivals, abundance)
        absolute = tolerance * np.where(self.is_log | (least == 0), 1.0, 1e-3 * least)
        relative = np.where(self.is_log, 1e-13, tolerance)
        solver = LSODA(self.rates, start, self.start, end, rtol=relative, atol=absolute, jac=self.jacobian)
        # SciPy 1.17 never frees a solver's work space, which is 2 MB for 500 species.
        with contextlib.suppress(AttributeError):
            work = solver._lsoda_solver._integrator.rwork  # type: ignore[attr-defined]
            weakref.finalize(solver, work.resize, 0, refcheck=False).atexit = False
        return solver

    def curve(self, solver: "LSODA") -> Callable[[Floats], Floats]:
        points = solver.dense_output()
        return lambda times: self.abundance(points(times).T)

    def rates(self, _: float, point: Floats) -> Floats:
        abundance = self.abundance(point)
        each = self._web.per_capita(abundance)
        return each if self._are_all_logs else np.where(self.is_log, each, self._web.immigration + abundance * each)

    def jacobian(self, _: float, point: Floats) -> Floats:
        abundance = self.abundance(point)
        slopes = self._web.interactions(abundance) * np.where(self.is_log, abundance, self._can_change)
        if not self._are_all_logs:
            slopes *= np.where(self.is_log, 1.0, abundance)[:, None]
            slopes += np.diag(self._web.per_capita(abundance) * (~self.is_log & (abundance > 0)))
        return np.nan_to_num(slopes)


def steps(web: PopulationWeb, until: float, watch: Watch, tolerance: float = PRECISE) -> Iterator[Step]:
    """The integrator's own steps from the initial abundances. It starts afresh at each change of harvest."""
    time, abundance, scale = 0.0, web.initial, web.natural_scale()
    ceiling = min(_UNBOUNDED * max(scale, until * web.immigration.max(initial=0)), 1e150)
    for end in web.breaks(until)[1:] if web.species_count else ():
        while time < end:
            phase = web.during(time)
            space = _Coordinates(phase, abundance)
            solver, stalled = space.solver(time, end, tolerance), 0
            while solver.status == "running":
                watch(time / until)
                complaint = solver.step()
                reached = space.abundance(solver.y)
                stalled = stalled + 1 if solver.t - time <= 1e-14 * solver.t else 0
                if complaint or stalled > 2000 or not reached.max() < ceiling:
                    is_unbounded = bool(abundance.max() > 1e4 * scale or reached.max() >= ceiling)
                    suspects = np.fmax(reached, abundance) if is_unbounded else phase.turnover(abundance)
                    raise SimulationError(time, int(suspects.argmax()), is_unbounded)
                eaten_out = reached < space.vanishing
                before, time, abundance = time, solver.t, reached * ~eaten_out
                if time > before:
                    yield Step(before, time, abundance, partial(space.curve, solver))
                if eaten_out.any():
                    break


def abundances_at(web: PopulationWeb, times: Floats, watch: Watch, tolerance: float = PRECISE) -> Floats:
    """A row for each of the rising `times`, none of them below 0."""
    rows = np.tile(web.initial, (len(times), 1))
    done = int(np.searchsorted(times, 0, side="right"))
    with np.errstate(all="ignore"):
        for step in steps(web, float(times[-1]), watch, tolerance) if done < len(times) else ():
            if times[done] <= step.end:
                reached = int(np.searchsorted(times, step.end, side="right"))
                rows[done:reached], done = step.between()(times[done:reached]), reached
    return rows
