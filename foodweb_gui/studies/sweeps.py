"""One thing varied over a range, or two over a grid."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass
from functools import partial

import numpy as np

from foodweb_gui.model.errors import InputError
from foodweb_gui.model.graph import Floats
from foodweb_gui.model.numbers import exact_text, rounded_text
from foodweb_gui.model.parameters import Model, Role
from foodweb_gui.model.project import Project
from foodweb_gui.model.questions import ENVIRONMENT, REMOVAL, TOP_DOWN, Axis, Questions
from foodweb_gui.model.wording import counted, quoted
from foodweb_gui.model.work import Watch
from foodweb_gui.studies.collecting import Outcomes, collect
from foodweb_gui.studies.findings import Columns, Findings, Heat, Lines, Mark, Table, View, quantity
from foodweb_gui.studies.solving import Plan, base_of, batch_for
from foodweb_gui.studies.varying import Lever, Variant, applies, check_values, describe, lever_for
from foodweb_gui.studies.workers import Workers


@dataclass(frozen=True, eq=False)
class _Grid(Plan):
    axes: tuple[Axis, ...]
    levers: tuple[Lever, ...]
    settings: Floats
    """A row for each point, and a column for each axis."""

    follows = True

    def variants(self, places: range) -> Iterator[Variant]:
        for place in places:
            variant = Variant(self.base.web)
            for axis, lever, value in zip(self.axes, self.levers, self.settings[place], strict=True):
                variant = lever.pulled(variant, value, axis.is_factor)
            yield variant

    def caption(self, place: int) -> str:
        return "; ".join(
            f"{describe(axis.target)} {'×' if axis.is_factor else '='} {rounded_text(value)}"
            for axis, value in zip(self.axes, self.settings[place], strict=True)
        )


class _Line(_Grid):
    is_one_path = True


def values_along(axis: Axis) -> Floats:
    """Rounded, so that the third of 0.5, 0.6, … is 0.7."""
    return np.array([float(f"{value:.14g}") for value in np.linspace(axis.low, axis.high, axis.points)])


def sweep(project: Project, model: Model, workers: Workers, watch: Watch) -> Iterator[Findings]:
    questions = project.questions
    axes, base = questions.sweep_of(model), base_of(project, model, watch)
    for axis in axes:
        check_values(axis.target, (axis.low, axis.high), axis.is_factor)
        if axis.target.key == ENVIRONMENT and not axis.target.species:
            raise InputError("Select the species whose environment is to change, and press Use the Selection.")
        is_usable = applies(axis.target, model) and axis.target.key != REMOVAL
        if not (is_usable and lever_for(axis.target, project, base.web).powers.any()):
            raise InputError(f"This web has nothing that {quoted(describe(axis.target))} would change.")
    levers, first = tuple(lever_for(axis.target, project, base.web) for axis in axes), values_along(axes[0])
    if len(axes) == 2:
        if axes[0].points * axes[1].points > 250_000:
            raise InputError("A grid can have at most 250,000 points.")
        settings = np.array(np.meshgrid(first, values_along(axes[1]))).reshape(2, -1).T
        plan = _Grid(base, len(settings), len(first), axes, levers, settings)
    else:
        settings = np.concatenate((first, first[::-1]) if questions.both_ways else (first,))[:, None]
        plan = _Line(base, len(settings), max(1, batch_for(base.web) // 4), axes, levers, settings)
    has_no_fleet = any(axis.target.key == TOP_DOWN for axis in axes) and all(
        one.role is not Role.FISHERY for one in project.species
    )
    for outcomes in collect(plan, workers, watch):
        sentence, views = (_line if len(axes) == 1 else _grid)(project, quantity(project, model), plan, outcomes)
        sentence += " No species is a fishery, so the top predators stood in for one." * has_no_fleet
        views["Table"] = partial(_table, project, plan, outcomes)
        details = [title for title in views if title.startswith("Of ")]
        yield Findings(sentence, views, outcomes, base.point, plan.caption, details=details)


def method(questions: Questions, model: Model) -> list[str]:
    axes = questions.sweep_of(model)
    spans = (
        f"{_label(one)}: from {exact_text(one.low)} to {exact_text(one.high)}, in {one.points} points" for one in axes
    )
    back = ", and back again" * (questions.both_ways and len(axes) == 1)
    return [f"{'. '.join(spans)}{back}. Each point started from the one before."]


def _label(axis: Axis) -> str:
    return describe(axis.target) + ", as a factor" * axis.is_factor


def _table(project: Project, plan: _Grid, outcomes: Outcomes) -> Table:
    headings = [*map(_label, plan.axes), *project.species_index]
    return Table(list(zip(headings, np.hstack((plan.settings, outcomes.biomass)).T, strict=True)))


def _line(project: Project, upward: str, plan: _Grid, outcomes: Outcomes) -> tuple[str, dict[str, Callable[[], View]]]:
    points, names = plan.axes[0].points, list(project.species_index)
    x, there = plan.settings[:points, 0], outcomes.biomass[:points].copy()
    back = outcomes.biomass[points:][::-1].copy() if plan.count > points else None
    marks = []
    for place in np.flatnonzero(outcomes.is_solved[1:points] & outcomes.is_solved[: points - 1]).tolist():
        present, used = (np.diff((values[place : place + 2] > 0) * 1, axis=0)[0] for values in (there, outcomes.flows))
        events = [f"{names[one]} {'enters' if present[one] > 0 else 'vanishes'}" for one in np.flatnonzero(present)]
        events += [
            f"{project.links[one].predator} {'starts' if used[one] > 0 else 'stops'} eating {project.links[one].prey}"
            for one in np.flatnonzero(
                used * (present[plan.base.web.prey] == 0) * (present[plan.base.web.predator] == 0)
            )
        ]
        marks += [Mark(place + 1, event, at < int(np.count_nonzero(present))) for at, event in enumerate(events)]
    species_changes = sum(mark.is_of_species for mark in marks)
    sentence = f"Species enter or vanish {counted(species_changes, 'time')}, "
    sentence += f"and diets switch {counted(len(marks) - species_changes, 'time')}."
    if back is not None:
        apart = x[(np.abs(there - back) > 1e-4 * np.maximum(there, back) + 1e-12 * there.max(1)[:, None]).any(axis=1)]
        span = " to ".join(dict.fromkeys(map(rounded_text, apart[[0, -1]]))) if len(apart) else ""
        sentence += f" Hysteresis: the way back (dashed) differs at {span}." if span else " The way back is the same."
    across = _label(plan.axes[0])
    is_wide = bool(np.nanmax(there, initial=0) > 100 * np.min(there[there > 0], initial=np.inf))
    events_table: Columns = [
        ("At or before", np.array([x[mark.place] for mark in marks])),
        ("What happens", [mark.text for mark in marks]),
    ]
    return sentence, {
        "Plot": partial(Lines, across, upward, x, names, there, back, None, marks, (False, is_wide)),
        "Entries, losses and switches": partial(Table, events_table),
    }


def _grid(project: Project, what: str, plan: _Grid, outcomes: Outcomes) -> tuple[str, dict[str, Callable[[], View]]]:
    shape = plan.axes[1].points, plan.axes[0].points
    columns, rows = ([rounded_text(value) for value in values_along(axis)] for axis in plan.axes)

    def heat(title: str, values: Floats) -> Heat:
        states = np.arange(plan.count).reshape(shape)[::-1]
        return Heat(
            _label(plan.axes[0]), _label(plan.axes[1]), title, columns, rows[::-1], values[states], states, True
        )

    richness = np.where(outcomes.is_solved, (outcomes.biomass > 0).sum(axis=1), np.nan)
    views: dict[str, Callable[[], View]] = {"Number of species": partial(heat, "Species present", richness)}
    for name, index in project.species_index.items():
        views[f"Of {name}"] = partial(heat, what, outcomes.biomass[:, index])
    return "Each row is followed from left to right.", views
