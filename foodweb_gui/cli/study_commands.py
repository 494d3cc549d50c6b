"""`foodweb sweep` and `ensemble`."""

from argparse import Namespace
from dataclasses import replace

from foodweb_gui.cli.inputs import opened, warn_if_of_populations
from foodweb_gui.cli.output import DONE, NO_ANSWER, complain, finite_or_none, print_json, print_table, progress, warn
from foodweb_gui.model.errors import InputError
from foodweb_gui.model.numbers import rounded_text
from foodweb_gui.model.parameters import Model
from foodweb_gui.model.project import tidy_name
from foodweb_gui.model.questions import BOTTOM_UP, ENVIRONMENT, PRESET_AXES, TOP_DOWN, Target
from foodweb_gui.model.wording import quoted
from foodweb_gui.model.work import last
from foodweb_gui.studies import sweeps
from foodweb_gui.studies.collecting import collect
from foodweb_gui.studies.ensembles import bands, draws_for
from foodweb_gui.studies.findings import Table
from foodweb_gui.studies.solving import UnsettledError
from foodweb_gui.studies.varying import PARAMETERS
from foodweb_gui.studies.workers import Workers


def _print(table: Table) -> None:
    rows = (
        [cell if isinstance(cell, str) else "failed" if cell is None else rounded_text(cell, 6) for cell in row]
        for row in table.rows()
    )
    print_table([heading for heading, _ in table.columns], rows)


def _given(options: Namespace, *keys: str) -> dict[str, float]:
    return {key: value for key in keys if (value := getattr(options, key)) is not None}


def sweep(options: Namespace) -> int:
    project, key = opened(options.file), options.preset or options.parameter
    species = tuple(map(tidy_name, options.species))
    if unknown := [name for name in species if name not in project.species_index]:
        raise InputError(f"There is no species called {quoted(unknown[0])}.")
    if (key == ENVIRONMENT and not species) or (species and key in (None, BOTTOM_UP, TOP_DOWN)):
        raise InputError("--species goes with --parameter or with --preset environment, which needs it.")
    model = PARAMETERS[key].model if key in PARAMETERS else Model.FLOWS if key else project.opens_in
    if model is Model.FLOWS:
        warn_if_of_populations(project)
    saved = project.questions.sweep_of(model)
    axis = replace(PRESET_AXES.get(key, PRESET_AXES[BOTTOM_UP]), target=Target(key, species)) if key else saved[0]
    axis = replace(axis, **_given(options, "low", "high", "points"))  # type: ignore[arg-type]
    questions = replace(project.questions, sweep=(axis,), population_sweep=(axis,), both_ways=options.both_ways)
    try:
        with progress("Sweeping") as watch:
            findings = last(sweeps.sweep(replace(project, questions=questions), model, Workers(1), watch))
    except UnsettledError as error:
        return complain(str(error), NO_ANSWER)
    table, outcomes = findings.views["Table"](), findings.outcomes
    assert isinstance(table, Table) and outcomes is not None
    if options.json:
        columns = dict(zip(project.species_index, map(finite_or_none, outcomes.biomass.T), strict=True))
        factors = [row[0] for row in table.rows()]
        print_json({"factors": factors, "species": columns, "failed": outcomes.failed, "message": findings.summary()})
    else:
        print(findings.summary())
        _print(table)
    return DONE if outcomes.is_solved.any() else NO_ANSWER


def ensemble(options: Namespace) -> int:
    project = opened(options.file)
    settings = replace(project.questions.uncertainty, **_given(options, "runs", "spread", "seed"))  # type: ignore[arg-type]
    if options.workers is not None and options.workers < 1:
        raise InputError("--workers must be 1 or more.")
    project = replace(project, questions=replace(project.questions, uncertainty=settings))
    try:
        with progress("Drawing") as watch:
            plan = draws_for(project, Model(options.model or project.opens_in), watch)
            outcomes = last(collect(plan, Workers(options.workers, options.scheduler), watch))
    except UnsettledError as error:
        return complain(str(error), NO_ANSWER)
    warn(outcomes.notes)
    columns, names = bands(outcomes), list(project.species_index)
    if options.json:
        rows = zip(names, *map(finite_or_none, columns.values()), strict=True)
        species = {name: dict(zip(columns, values, strict=True)) for name, *values in rows}
        print_json({"runs": settings.runs, "failed": outcomes.failed, "species": species})
    else:
        print(f"Of {settings.runs:,} draws, {outcomes.failed:,} failed. Low and high hold 95% of the others.")
        _print(Table([("Species", names), *((key.capitalize(), values) for key, values in columns.items())]))
    return DONE if outcomes.is_solved.any() else NO_ANSWER
