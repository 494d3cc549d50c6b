"""Figures and reports for the command line, which needs no display."""

import os
from pathlib import Path

from PySide6.QtWidgets import QApplication

from foodweb_gui.files.atomic import write_atomically
from foodweb_gui.flows.result import Result
from foodweb_gui.model.project import Project
from foodweb_gui.studies.dossier import Section
from foodweb_gui.ui.figures.paper import Paper, rendered
from foodweb_gui.ui.figures.report import report
from foodweb_gui.ui.figures.web_figure import shown_of, web_figure


def _start_qt() -> None:
    if QApplication.instance() is None:
        # Windows' offscreen platform has no fonts, and its usual one needs no screen.
        QApplication(["foodweb", *(() if os.name == "nt" else ("-platform", "offscreen"))])


def write_figure(result: Result, path: Path, width: float, height: float, dots_per_inch: float) -> None:
    _start_qt()
    figure, paper = web_figure(result.project, shown_of(result)), Paper(width, height, dots_per_inch)
    write_atomically(path, rendered(figure, paper, path.suffix.lower()))


def write_report(project: Project, result: Result | None, sections: list[Section], path: Path) -> None:
    _start_qt()
    write_atomically(path, report(project, result, sections, path.suffix.lower()))
