"""Asking where to save a file that can have one of several formats."""

from pathlib import Path

from PySide6.QtWidgets import QFileDialog, QWidget

from foodweb_gui.model.errors import InputError
from foodweb_gui.model.wording import quoted


def path_to_save(parent: QWidget, title: str, folder: Path, kinds: dict[str, str]) -> Path | None:
    """`kinds` names the format of each ending."""
    endings = {f"{name} (*{suffix})": suffix for suffix, name in kinds.items()}
    dialog = QFileDialog(parent, title, str(folder))
    dialog.setAcceptMode(QFileDialog.AcceptMode.AcceptSave)
    dialog.setNameFilters(list(endings))
    dialog.setDefaultSuffix(next(iter(kinds)))
    dialog.filterSelected.connect(lambda name: dialog.setDefaultSuffix(endings[name]))
    path = Path(dialog.selectedFiles()[0]) if dialog.exec() else None
    dialog.deleteLater()
    if path is not None and path.suffix.lower() not in kinds:
        raise InputError(f"{quoted(path.name)} must end in {' or '.join(kinds)}.")
    return path
