"""Asking where to save a file that can have one of several formats."""

from pathlib import Path

from PySide6.QtWidgets import QFileDialog, QWidget

from foodweb_gui.model.errors import InputError
from foodweb_gui.model.wording import quoted


def path_and_filter(parent: QWidget, title: str, folder: Path, endings: dict[str, str]) -> tuple[Path, str] | None:
    """`endings` gives, for each filter, the ending that a name without one gets."""
    dialog = QFileDialog(parent, title, str(folder))
    dialog.setAcceptMode(QFileDialog.AcceptMode.AcceptSave)
    dialog.setNameFilters(list(endings))
    dialog.setDefaultSuffix(next(iter(endings.values())))
    dialog.filterSelected.connect(lambda name: dialog.setDefaultSuffix(endings[name]))
    chosen = (Path(dialog.selectedFiles()[0]), dialog.selectedNameFilter()) if dialog.exec() else None
    dialog.deleteLater()
    return chosen


def path_to_save(parent: QWidget, title: str, folder: Path, kinds: dict[str, str]) -> Path | None:
    """`kinds` names the format of each ending."""
    endings = {f"{name} (*{suffix})": suffix for suffix, name in kinds.items()}
    if (chosen := path_and_filter(parent, title, folder, endings)) is None:
        return None
    if (path := chosen[0]).suffix.lower() not in kinds:
        raise InputError(f"{quoted(path.name)} must end in {' or '.join(kinds)}.")
    return path
