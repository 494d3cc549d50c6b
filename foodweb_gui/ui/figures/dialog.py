"""Choosing a figure and its size, with a preview, to save or copy."""

from pathlib import Path

from PySide6.QtCore import Qt
from PySide6.QtGui import QGuiApplication, QPixmap
from PySide6.QtWidgets import QDialog, QLabel, QLineEdit, QPushButton, QWidget

from foodweb_gui.files.atomic import write_atomically
from foodweb_gui.model.errors import InputError
from foodweb_gui.ui.figures.paper import Figure, Paper, image_of, rendered
from foodweb_gui.ui.save_dialog import path_to_save
from foodweb_gui.ui.widgets import ChoiceBox, Label, column, described, number_in, row

_KINDS = {".svg": "SVG drawing", ".pdf": "PDF", ".png": "PNG picture"}
_PREVIEW = 760, 470


class FigureDialog(QDialog):
    def __init__(self, parent: QWidget, figures: dict[str, Figure], folder: Path) -> None:
        super().__init__(parent)
        self.setWindowTitle("Export a Figure")
        self._figures, self._folder, self._paper = figures, folder, Paper()
        self.which = described(ChoiceBox(), "Figure")
        self.which.addItems(list(figures))
        usual = {"Width (mm)": "180", "Height (mm)": "120", "PNG dots per inch": "300"}
        self.sizes = [described(QLineEdit(text), name) for name, text in usual.items()]
        self._preview, self.message = QLabel(alignment=Qt.AlignmentFlag.AlignCenter), Label()
        self._preview.setFixedSize(*_PREVIEW)
        self.copy, self.save, close = QPushButton("&Copy"), QPushButton("&Save…"), QPushButton("Close")
        fields = [part for field in self.sizes for part in (Label(field.accessibleName(), wrap=False), field)]
        self.setLayout(
            column(row(self.which, *fields), self._preview, row(self.message, self.copy, self.save, close), margin=12)
        )
        for field in self.sizes:
            field.textChanged.connect(self._show)
        for button, action in ((self.copy, self._copy), (self.save, self._save), (close, self.reject)):
            button.clicked.connect(action)
            button.setFixedWidth(button.sizeHint().width())
        self.which.currentIndexChanged.connect(self._show)
        self.save.setDefault(True)
        self._show()

    @property
    def _figure(self) -> Figure:
        return self._figures[self.which.currentText()]

    def _show(self) -> None:
        try:
            self._paper = paper = Paper(*(number_in(one.text()) for one in self.sizes))
        except InputError as error:
            self.message.say(str(error), "error")
            is_usable = False
        else:
            self.message.say("A larger figure has room for more names.", "muted")
            per_inch = 25.4 * min(_PREVIEW[0] / paper.width, _PREVIEW[1] / paper.height) * self.devicePixelRatioF()
            picture = QPixmap.fromImage(image_of(self._figure, Paper(paper.width, paper.height, max(per_inch, 30))))
            picture.setDevicePixelRatio(self.devicePixelRatioF() * max(1, 30 / per_inch))
            self._preview.setPixmap(picture)
            is_usable = True
        self.copy.setEnabled(is_usable)
        self.save.setEnabled(is_usable)

    def _copy(self) -> None:
        QGuiApplication.clipboard().setImage(image_of(self._figure, self._paper))
        self.message.say("Copied. Paste it into your document.", "plain")

    def _save(self) -> None:
        try:
            if (path := path_to_save(self, "Save the Figure", self._folder, _KINDS)) is not None:
                write_atomically(path, rendered(self._figure, self._paper, path.suffix.lower()))
                self.accept()
        except InputError as error:
            self.message.say(str(error), "error")
