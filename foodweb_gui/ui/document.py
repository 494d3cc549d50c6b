"""The open project, its undo history and the selection. Every view follows this, and none edits past it."""

from collections.abc import Callable
from dataclasses import replace
from pathlib import Path

from PySide6.QtCore import QObject, Signal
from PySide6.QtGui import QUndoCommand, QUndoStack

from foodweb_gui.model.errors import InputError
from foodweb_gui.model.parameters import Model
from foodweb_gui.model.project import Project, Selection

Change = Callable[[Project], Project]


class Document(QObject):
    changed = Signal()
    opened = Signal()
    """Another project took this one's place. `changed` follows."""
    model_changed = Signal()
    selection_changed = Signal()
    saved_state_changed = Signal()
    refused = Signal(str)

    def __init__(self, parent: QObject | None = None) -> None:
        super().__init__(parent)
        self.project = Project()
        self.selection = Selection()
        self.model = Model.FLOWS
        self.path: Path | None = None
        self.gesture: object | None = None
        """What made the latest change, if that was one of a series such as a slider's drag."""
        self.history = QUndoStack(self)
        self.history.cleanChanged.connect(self.saved_state_changed)

    @property
    def is_modified(self) -> bool:
        return not self.history.isClean()

    @property
    def name(self) -> str:
        return self.path.stem if self.path else self.project.title or "Untitled"

    def open(self, project: Project, path: Path | None = None, modified: bool = False) -> None:
        self.project, self.path, self.selection, self.gesture = project, path, Selection(), None
        self.history.clear()
        if modified:
            self.history.resetClean()
        self.opened.emit()
        self.switch_to(project.opens_in)
        self.changed.emit()
        self.selection_changed.emit()
        self.saved_state_changed.emit()

    def switch_to(self, model: Model) -> None:
        if model is not self.model:
            self.model = model
            self.model_changed.emit()

    @property
    def to_save(self) -> Project:
        return replace(self.project, opens_in=self.model)

    def mark_saved(self, path: Path) -> None:
        self.path = path
        self.history.setClean()
        self.saved_state_changed.emit()

    def edit(self, label: str, change: Change, select: Selection | None = None, gesture: object | None = None) -> None:
        """Apply `change` as one undo step, or raise `InputError`. Edits in a row with one `gesture` are one step."""
        after = change(self.project)
        if after != self.project:
            self.history.push(_Edit(self, label, after, self.selection if select is None else select, gesture))

    def replace_web(self, label: str, project: Project) -> None:
        """Put another web in this one's place, as an undo step. It is not saved over this one's file."""
        self.history.push(_Replacement(self, label, project))

    def attempt(
        self, label: str, change: Change, select: Selection | None = None, gesture: object | None = None
    ) -> bool:
        """As `edit`, for callers with nowhere of their own to show a refusal."""
        try:
            self.edit(label, change, select, gesture)
        except InputError as error:
            self.refused.emit(str(error))
            return False
        return True

    def select(self, selection: Selection) -> None:
        if selection != self.selection:
            self.selection = selection
            self.selection_changed.emit()

    def _become(self, project: Project, selection: Selection, gesture: object | None) -> None:
        before, self.project, self.gesture = self.selection, project, gesture
        self.selection = Selection(
            frozenset(name for name in selection.species if name in project.species_index),
            frozenset(key for key in selection.links if key in project.link_index),
        )
        self.changed.emit()
        if self.selection != before:
            self.selection_changed.emit()


class _Edit(QUndoCommand):
    """Two snapshots. They share all that the edit left alone, so a step costs little."""

    def __init__(
        self, document: Document, label: str, after: Project, select: Selection, gesture: object | None
    ) -> None:
        super().__init__(label)
        self._document, self._gesture = document, gesture
        self._before, self._after = (document.project, document.selection), (after, select)

    def id(self) -> int:
        return -1 if self._gesture is None else 1

    def mergeWith(self, other: QUndoCommand) -> bool:
        if not isinstance(other, _Edit) or other._gesture is not self._gesture:
            return False
        self._after = other._after
        self.setObsolete(self._after[0] == self._before[0])
        return True

    def redo(self) -> None:
        self._document._become(*self._after, self._gesture)

    def undo(self) -> None:
        self._document._become(*self._before, None)


class _Replacement(_Edit):
    def __init__(self, document: Document, label: str, after: Project) -> None:
        super().__init__(document, label, after, Selection(), None)
        self._path = document.path

    def redo(self) -> None:
        self._path = self._document.path
        self._leave_for(self._after[0], None)
        super().redo()

    def undo(self) -> None:
        self._leave_for(self._before[0], self._path if self._document.path is None else None)
        super().undo()

    def _leave_for(self, project: Project, path: Path | None) -> None:
        self._document.select(Selection())
        self._document.project, self._document.path = project, path
        self._document.opened.emit()
        self._document.saved_state_changed.emit()
