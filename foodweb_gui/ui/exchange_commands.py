"""Import and Export."""

from collections.abc import Sequence
from functools import partial
from pathlib import Path

from PySide6.QtCore import QObject, Signal
from PySide6.QtGui import QGuiApplication
from PySide6.QtWidgets import QFileDialog, QWidget

from foodweb_gui.files.exporting import RESULT_TABLES, export
from foodweb_gui.model.errors import InputError
from foodweb_gui.model.parameters import Model
from foodweb_gui.ui.document import Document
from foodweb_gui.ui.file_commands import FileCommands
from foodweb_gui.ui.running.flow_runner import FlowRunner
from foodweb_gui.ui.save_dialog import path_and_filter
from foodweb_gui.ui.waiting import wait_for
from foodweb_gui.ui.widgets import warn

EXPORTS = {
    "Everything, as an Excel workbook (*.xlsx)": (".xlsx", None),
    "Species (*.csv)": (".csv", "species"),
    "Links (*.csv)": (".csv", "links"),
    "Matrix of who eats whom (*.csv)": (".csv", "matrix"),
    "Biomasses at equilibrium (*.csv)": (".csv", "biomasses"),
    "Flows at equilibrium (*.csv)": (".csv", "flows"),
    "Matrix of flows at equilibrium (*.csv)": (".csv", "flow-matrix"),
    "The web, as GraphML (*.graphml)": (".graphml", None),
}


class ExchangeCommands(QObject):
    imported = Signal(str)
    exported = Signal(str)

    def __init__(self, window: QWidget, document: Document, files: FileCommands, runner: FlowRunner) -> None:
        super().__init__(window)
        self._window, self._document, self._files, self._runner = window, document, files, runner

    def choose_and_import(self) -> None:
        title = "Import: choose all the files of one web"
        if chosen := QFileDialog.getOpenFileNames(self._window, title, str(self._files.folder), "All files (*)")[0]:
            self.import_from([Path(path) for path in chosen])

    def import_pasted(self) -> None:
        self.import_from(QGuiApplication.clipboard().text())

    def import_from(self, sources: Sequence[Path] | str) -> None:
        from foodweb_gui.ui.import_dialog import ImportDialog  # Imported late, with all the readers behind it.

        dialog = ImportDialog(self._window, sources, self._document.project)
        if dialog.exec() and (found := dialog.imported) is not None:
            if found.is_addition:
                self._document.edit("Import", lambda _: found.project)
            else:
                self._document.replace_web("Import", found.project)
            self._document.switch_to(Model.FLOWS)
            self.imported.emit(f"Imported {found.census}. Press Run, or turn on Live.")
        dialog.deleteLater()

    def choose_and_export(self) -> None:
        result = self._runner.equilibrium
        endings = {name: suffix for name, (suffix, table) in EXPORTS.items() if result or table not in RESULT_TABLES}
        if (chosen := path_and_filter(self._window, "Export", self._files.folder, endings)) is None:
            return
        path, (suffix, table) = chosen[0], EXPORTS[chosen[1]]
        table = table if path.suffix.lower() == suffix else None
        try:
            wait_for(self._window, "Exporting…", partial(export, self._document.project, path, table, result))
        except InputError as error:
            warn(self._window, str(error))
        else:
            self.exported.emit(f"Exported {path.name}.")
