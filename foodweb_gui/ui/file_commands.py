"""New, Open and Save, with the questions that keep work from being lost."""

from functools import partial
from pathlib import Path

from PySide6.QtCore import QObject, QStandardPaths, Signal
from PySide6.QtWidgets import QFileDialog, QMessageBox, QWidget

from foodweb_gui.files.project_reader import load
from foodweb_gui.files.project_writer import SUFFIX, save
from foodweb_gui.model.errors import InputError
from foodweb_gui.model.project import Project
from foodweb_gui.model.wording import quoted
from foodweb_gui.ui.document import Document
from foodweb_gui.ui.preferences import Preferences
from foodweb_gui.ui.recovery import Autosaver, Leftover, leftovers
from foodweb_gui.ui.waiting import wait_for
from foodweb_gui.ui.widgets import ask, commit_typing, message_box, warn

_FILTER = f"Food web projects (*{SUFFIX})"
_Button, _Role, _Icon = QMessageBox.StandardButton, QMessageBox.ButtonRole, QMessageBox.Icon
_UNFIT_FOR_NAMES = str.maketrans(dict.fromkeys('<>:"/\\|?*\n', " "))


class FileCommands(QObject):
    recent_changed = Signal()
    saved = Signal(str)

    def __init__(self, window: QWidget, document: Document, preferences: Preferences) -> None:
        super().__init__(window)
        self._window, self._document, self._preferences = window, document, preferences
        self._on_disk: tuple[int, int] | None = None
        self.autosaver = Autosaver(document)

    @property
    def folder(self) -> Path:
        """Where file dialogs start."""
        known = [path.parent for path in (self._document.path, *self._preferences.recent_files) if path]
        documents = QStandardPaths.writableLocation(QStandardPaths.StandardLocation.DocumentsLocation)
        return next((one for one in (*known, Path(documents)) if one.is_dir()), Path.home())

    def new(self) -> None:
        self.open_example(Project())

    def open_example(self, project: Project) -> None:
        if self.may_discard():
            self._document.open(project)

    def choose_and_open(self) -> None:
        if (path := self._chosen_path(QFileDialog.AcceptMode.AcceptOpen)) is not None:
            self.open(path)

    def open(self, path: Path) -> None:
        # Read first: a file that cannot be opened should not cost the user a question.
        project = self._loaded(path)
        if project is None:
            return
        was_modified = self._document.is_modified
        if not self.may_discard():
            return
        path = path.absolute()
        if was_modified and not self._document.is_modified and self._document.path == path:
            project = self._document.project  # It was saved over this very file just now.
        self._document.open(project, path)
        self._remember(path)

    def save(self) -> bool:
        commit_typing()
        if (path := self._document.path) is None:
            return self.save_as()
        if _stamp(path) in (None, self._on_disk):
            return self._save_to(path)
        text = f"{quoted(path.name)} has been changed outside this window. Saving over it would lose those changes."
        box = message_box(self._window, _Icon.Warning, text)
        box.setDefaultButton(box.addButton("Save &As…", _Role.AcceptRole))
        box.addButton("&Replace It", _Role.DestructiveRole)
        box.addButton(_Button.Cancel)
        answer = ask(box)
        return self._save_to(path) if answer == _Role.DestructiveRole else answer == _Role.AcceptRole and self.save_as()

    def save_as(self) -> bool:
        commit_typing()
        path = self._chosen_path(QFileDialog.AcceptMode.AcceptSave)
        return path is not None and self._save_to(path)

    def may_discard(self) -> bool:
        commit_typing()
        if not self._document.is_modified:
            return True
        box = message_box(self._window, _Icon.Question, f"Save the changes to {quoted(self._document.name)}?")
        box.setStandardButtons(_Button.Save | _Button.Discard | _Button.Cancel)
        box.button(_Button.Discard).setText("&Don’t Save")
        box.setDefaultButton(_Button.Save)
        answer = ask(box)
        return answer == _Role.DestructiveRole or (answer == _Role.AcceptRole and self.save())

    def offer_recovery(self) -> bool:
        """Whether work from before a crash is now open."""
        for leftover in leftovers():
            name = quoted(leftover.origin.stem) if leftover.origin else "a new project"
            text = (
                f"Food Web Studio did not close properly. Your unsaved work on {name} was kept, "
                f"as it stood at {leftover.saved_at:%H:%M on %d %B %Y}."
            )
            box = message_box(self._window, _Icon.Question, text)
            box.setDefaultButton(box.addButton("&Restore", _Role.AcceptRole))
            box.addButton("&Delete It", _Role.DestructiveRole)
            box.addButton("&Not Now", _Role.RejectRole)
            answer = ask(box)
            if answer == _Role.DestructiveRole:
                leftover.discard()
            elif answer == _Role.AcceptRole and self._restore(leftover):
                return True
        return False

    def forget_recent(self) -> None:
        self._preferences.recent_files = []
        self.recent_changed.emit()

    def _restore(self, leftover: Leftover) -> bool:
        if (project := self._loaded(leftover.copy)) is None:
            return False
        self._document.open(project, leftover.origin, modified=True)
        # A file saved since the crash holds work that this copy lacks, so saving over it needs a question.
        stamp = leftover.origin and _stamp(leftover.origin)
        self._on_disk = stamp if stamp and stamp[0] <= leftover.saved_at.timestamp() * 1e9 else None
        if self.autosaver.save_now():
            leftover.discard()
        return True

    def _loaded(self, path: Path) -> Project | None:
        try:
            return wait_for(self._window, "Opening…", partial(load, path))
        except InputError as error:
            warn(self._window, str(error))
            return None

    def _save_to(self, path: Path) -> bool:
        try:
            wait_for(self._window, "Saving…", partial(save, self._document.to_save, path))
        except InputError as error:
            warn(self._window, f"{error}\n\nYour work is still open, and any earlier file is unharmed. Try Save As.")
            return False
        self._document.mark_saved(path)
        self._remember(path)
        self.saved.emit(f"Saved as {path.name}.")
        return True

    def _remember(self, path: Path) -> None:
        self._on_disk = _stamp(path)
        self._preferences.recent_files = [path, *self._preferences.recent_files]
        self.recent_changed.emit()

    def _chosen_path(self, mode: QFileDialog.AcceptMode) -> Path | None:
        is_saving = mode == QFileDialog.AcceptMode.AcceptSave
        dialog = QFileDialog(self._window, "Save the Project" if is_saving else "Open a Project", str(self.folder))
        dialog.setAcceptMode(mode)
        dialog.setNameFilters([_FILTER] if is_saving else [_FILTER, "All files (*)"])
        if is_saving:
            dialog.setDefaultSuffix(SUFFIX)
            dialog.selectFile(" ".join(self._document.name.translate(_UNFIT_FOR_NAMES).split())[:80] + SUFFIX)
        else:
            dialog.setFileMode(QFileDialog.FileMode.ExistingFile)
        chosen = Path(dialog.selectedFiles()[0]) if dialog.exec() else None
        dialog.deleteLater()
        if chosen is not None and is_saving and chosen.suffix.lower() != SUFFIX:
            # The dialog takes the end of "Lake v1.2" for a suffix, and so has not asked about this name.
            chosen = chosen.with_name(chosen.name + SUFFIX)
            if chosen.exists() and not self._may_replace(chosen):
                return None
        return chosen

    def _may_replace(self, path: Path) -> bool:
        box = message_box(self._window, _Icon.Question, f"{quoted(path.name)} already exists. Replace it?")
        box.setStandardButtons(_Button.Yes | _Button.No)
        return ask(box) == _Role.YesRole


def _stamp(path: Path) -> tuple[int, int] | None:
    try:
        status = path.stat()
    except OSError:
        return None
    return status.st_mtime_ns, status.st_size
