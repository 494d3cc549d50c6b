"""Export a Figure, and Write a Report."""

from functools import partial
from typing import TYPE_CHECKING

from foodweb_gui.files.atomic import write_atomically
from foodweb_gui.model.errors import InputError
from foodweb_gui.model.work import unwatched
from foodweb_gui.studies.dossier import dossier
from foodweb_gui.ui.figures.dialog import FigureDialog
from foodweb_gui.ui.figures.plot_figure import plot_figure
from foodweb_gui.ui.figures.report import report
from foodweb_gui.ui.figures.web_figure import web_figure
from foodweb_gui.ui.plots.plot import Plot
from foodweb_gui.ui.save_dialog import path_to_save
from foodweb_gui.ui.waiting import wait_for
from foodweb_gui.ui.widgets import warn

if TYPE_CHECKING:
    from foodweb_gui.ui.window import MainWindow


def export_figure(window: "MainWindow") -> None:
    plots = [plot for plot in window.findChildren(Plot) if plot.isVisible() and plot.spans]
    figures = {"The web": web_figure(window.workspace.canvas.lens.seen(), window.runners.shown)}
    dialog = FigureDialog(
        window, figures | {one.accessibleName(): plot_figure(one) for one in plots}, window.files.folder
    )
    dialog.exec()
    dialog.deleteLater()


def write_report(window: "MainWindow") -> None:
    project, studies = window.document.to_save, window.workspace.answered_studies()
    try:
        if path := path_to_save(window, "Write a Report", window.files.folder, {".html": "Web page", ".pdf": "PDF"}):
            result, sections = wait_for(
                window, "Working out the report…", partial(dossier, project, studies, unwatched)
            )
            write_atomically(path, report(project, result, sections, path.suffix.lower()))
            window.status.notify(f"Wrote {path.name}.")
    except InputError as error:
        warn(window, str(error))
