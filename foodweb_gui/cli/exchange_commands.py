"""`foodweb import`, `export` and `analyse`."""

from argparse import Namespace
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import asdict

import numpy as np

from foodweb_gui.cli.inputs import opened, table_options, warn_if_of_populations
from foodweb_gui.cli.output import DONE, NO_ANSWER, complain, finite_or_none, print_json, print_table, progress, warn
from foodweb_gui.files import exporting
from foodweb_gui.files.importing.draft import ImportOptions
from foodweb_gui.files.importing.importer import import_web
from foodweb_gui.files.project_writer import save
from foodweb_gui.flows.result import Result
from foodweb_gui.flows.solver import solve_watched
from foodweb_gui.model import observations
from foodweb_gui.model.balance import budget_of
from foodweb_gui.model.errors import InputError
from foodweb_gui.model.numbers import rounded_text
from foodweb_gui.model.project import Project
from foodweb_gui.model.survey import Survey
from foodweb_gui.studies.indices import (
    budget_at_equilibrium,
    diets_to_analyse,
    network_indices,
    trophic_levels_and_omnivory,
)


def import_files(options: Namespace) -> int:
    if any(options.output.resolve() == file.resolve() for file in options.files):
        raise InputError("The project would be saved over a file that is being imported. Choose another name after -o.")
    chosen = ImportOptions(
        table_options(options), options.direction, options.prey_column, options.predator_column, options.values
    )
    imported = import_web(options.files, chosen)
    save(imported.project, options.output)
    if options.json:
        sizes = {"species": len(imported.project.species), "links": len(imported.project.links)}
        print_json({"message": imported.census, **sizes, "warnings": imported.report})
    else:
        print(f"Imported {imported.census}. {' '.join(f'{sample}.' for sample in imported.samples(3))}")
        print(*(f"- {sentence}" for sentence in imported.report), sep="\n")
    return DONE


def _solved(project: Project) -> Result:
    warn_if_of_populations(project)
    with progress("Solving") as watch:
        return solve_watched(project, None, watch)


def export(options: Namespace) -> int:
    project, result = opened(options.file), None
    if options.output.suffix.lower() in (".svg", ".pdf", ".png"):
        return _export_figure(project, options)
    if options.table in exporting.RESULT_TABLES or (options.table is None and options.output.suffix.lower() == ".xlsx"):
        result = _solved(project)
        if result.status != "equilibrium" and options.table:
            return complain(result.reason, NO_ANSWER)
    exporting.export(
        project, options.output, options.table, result if result and result.status == "equilibrium" else None
    )
    return _wrote(options)


def _export_figure(project: Project, options: Namespace) -> int:
    if (result := _solved(project)).status != "equilibrium":
        warn([f"{result.reason} The web is drawn without flows."])
    with _needing_qt():
        from foodweb_gui.ui.figures.headless import write_figure
    write_figure(result, options.output, options.width, options.height, options.dpi)
    return _wrote(options)


def report(options: Namespace) -> int:
    from foodweb_gui.studies.dossier import dossier

    project = opened(options.file)
    if options.output.suffix.lower() not in (".html", ".htm", ".pdf"):
        raise InputError("A report's name must end in .html or .pdf.")
    with progress("Working out the report") as watch:
        result, sections = dossier(project, [], watch)
    with _needing_qt():
        from foodweb_gui.ui.figures.headless import write_report
    write_report(project, result, sections, options.output)
    return _wrote(options)


@contextmanager
def _needing_qt() -> Iterator[None]:
    """Qt is loaded only by the commands that draw."""
    try:
        yield
    except ImportError as error:
        raise InputError(f"Drawing needs a system library that is missing ({error}).") from error


def _wrote(options: Namespace) -> int:
    if options.json:
        print_json({"file": str(options.output)})
    return DONE


def analyse(options: Namespace) -> int:
    survey = Survey(project := opened(options.file))
    observed = budget_of(survey)
    if (budget := observed if observed and observed.is_complete else None) is None:
        if (result := _solved(project)).status != "equilibrium":
            return complain(result.reason, NO_ANSWER)
        budget = budget_at_equilibrium(survey, result)
    is_observed = budget is observed
    with np.errstate(all="ignore"):
        levels, omnivory = trophic_levels_and_omnivory(survey, *diets_to_analyse(survey, budget, is_observed))
        network = asdict(network_indices(survey, budget))
    is_absent = (budget.biomass == 0) & (survey.intake(budget.flows) == 0) & (not is_observed)
    columns = {
        "trophic_level": np.where(is_absent, np.nan, levels),
        "omnivory": np.where(is_absent, np.nan, omnivory),
        "observed_biomass": budget.biomass if is_observed else survey[observations.BIOMASS],
        "ecotrophic_efficiency": budget.efficiency,
    }
    rows = [
        (one.name, finite_or_none(values))
        for one, values in zip(project.species, np.array([*columns.values()]).T.tolist(), strict=True)
    ]
    basis = "observed" if is_observed else "equilibrium"
    if options.json:
        species = [{"name": name, **dict(zip(columns, values, strict=True))} for name, values in rows]
        print_json(
            {
                "basis": basis,
                "species": species,
                "network": dict(zip(network, finite_or_none(network.values()), strict=True)),
            }
        )
    else:
        print(f"Of the {basis} flows. Network indices follow enaR, with inputs, exports and respiration, in bits.")
        texts = (
            [name, *("" if value is None else rounded_text(value, 6) for value in values)] for name, values in rows
        )
        print_table(["Species", "Trophic level", "Omnivory", "Observed biomass", "EE"], texts)
        print_table(["Index", "Value"], ((key.replace("_", " ").capitalize(), value) for key, value in network.items()))
    return DONE
