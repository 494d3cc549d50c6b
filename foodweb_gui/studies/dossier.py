"""What a report says of a project, worked out afresh so that all of it belongs to the same values."""

from collections import deque
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from foodweb_gui.flows.result import Result
from foodweb_gui.flows.solver import solve_watched
from foodweb_gui.flows.summary import headline, uniqueness
from foodweb_gui.model.errors import InputError
from foodweb_gui.model.numbers import rounded_text
from foodweb_gui.model.parameters import OF_LINKS, OF_SPECIES, Model
from foodweb_gui.model.project import Link, Project, Species
from foodweb_gui.model.questions import Questions
from foodweb_gui.model.work import Watch
from foodweb_gui.populations.simulation import SimulationError, abundances_at
from foodweb_gui.populations.web import PopulationWeb
from foodweb_gui.studies import diversity, ensembles, keystones, scenarios, sweeps
from foodweb_gui.studies.findings import Columns, Lines, Study, Table, View
from foodweb_gui.studies.workers import Workers

TITLES: dict[Study, str] = {
    scenarios.compare_scenarios: "Scenarios",
    sweeps.sweep: "Sweep",
    keystones.keystones: "Keystone species",
    keystones.removals: "Removals",
    ensembles.uncertainty: "Uncertainty",
    diversity.diversity: "Diversity",
}


@dataclass(frozen=True)
class Section:
    title: str
    words: str
    views: list[View]
    is_exact: bool = False
    """Whether its numbers are inputs, which need every digit."""


def dossier(project: Project, wanted: list[Study], watch: Watch) -> tuple[Result | None, list[Section]]:
    """Of the model that the project opens in, with the studies `wanted` and those that the user has set up."""
    model, questions, usual = project.opens_in, project.questions, Questions()
    result = solve_watched(project, None, watch) if model is Model.FLOWS else None
    sections = [_simulated(project, watch) if result is None else _equilibrium(project, result)]
    key = "sweep" if model is Model.FLOWS else "population_sweep"
    is_set_up: dict[Study, bool] = {
        scenarios.compare_scenarios: bool(questions.scenarios),
        sweeps.sweep: getattr(questions, key) != getattr(usual, key),
        ensembles.uncertainty: questions.uncertainty != usual.uncertainty,
    }
    for study in (one for one in TITLES if one in wanted or is_set_up.get(one)):
        try:
            findings = deque(study(project, model, Workers(), watch), 1)[0]
        except InputError as error:
            sections.append(Section(TITLES[study], str(error), []))
            continue
        titles = [*(findings.view_states or list(findings.views)[:1]), "Table"]
        words = findings.summary
        if study is ensembles.uncertainty:
            settings = questions.uncertainty
            ranges = (
                f"{key} ±{100 * spread:g}%" for key, spread in (*settings.spreads, ("any value", settings.spread))
            )
            words += f" Seed {settings.seed}; {', '.join(ranges)}."
        sections.append(Section(TITLES[study], words, [findings.views[title]() for title in titles]))
    return result, [*sections, _parameters(project, model)]


def _names(project: Project) -> tuple[Columns, Columns]:
    ends = [("Prey", [link.prey for link in project.links]), ("Predator", [link.predator for link in project.links])]
    return [("Species", list(project.species_index))], ends


def _equilibrium(project: Project, result: Result) -> Section:
    if result.status != "equilibrium":
        return Section("Results", headline(result), [])
    (species, links), units = _names(project), project.units
    words = f"{headline(result)} {uniqueness(result)} The certificate's residual is {rounded_text(result.residual, 2)}."
    of_species = Table([*species, (f"Biomass ({units.biomass})", result.biomass), ("Scarcity", result.scarcity)])
    of_links = Table([*links, (f"Flow ({units.flow})", result.flows), ("Net cost", result.shown_net_cost)])
    return Section("Results", words, [of_species, of_links])


def _simulated(project: Project, watch: Watch) -> Section:
    times, units, names = np.linspace(0, project.simulation.duration, 801), project.units, list(project.species_index)
    try:
        rows = abundances_at(PopulationWeb.of(project), times, watch)
    except SimulationError as error:
        return Section(
            "Results", f"The run breaks off at time {rounded_text(error.time)}, at {names[error.species]}.", []
        )
    plot = Lines(
        f"Time ({units.time})", f"Abundance ({units.abundance})", project.simulation.start + times, names, rows
    )
    changes = [
        f"The harvest of {one.name} becomes {rate:g} at {project.simulation.start + time:g}."
        for one in project.species
        for time, rate in one.harvest_changes
    ]
    return Section(
        "Results",
        " ".join(changes),
        [plot, Table([("Species", names), ("At the start", rows[0]), ("At the end", rows[-1])])],
    )


def _parameters(project: Project, model: Model) -> Section:
    views: list[View] = []
    parts: tuple[Sequence[Species | Link], ...] = project.species, project.links
    for names, items, table in zip(_names(project), parts, (OF_SPECIES, OF_LINKS), strict=True):
        values = {one: np.array([item[one] for item in items]) for one in table[model]}
        used = [
            (f"{one.label} {one.symbol}", column)
            for one, column in values.items()
            if not one.advanced or (column != one.neutral).any()
        ]
        views.append(Table([*names, *used]))
    return Section("Parameters", "", views, is_exact=True)
