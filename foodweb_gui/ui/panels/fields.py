"""Editors for one value. Each commits only what was edited, and shows a refusal under itself."""

import math
from collections.abc import Callable, Sequence

from PySide6.QtCore import QEvent, Qt, Signal
from PySide6.QtGui import QFocusEvent, QKeyEvent, QKeySequence, QMouseEvent, QWheelEvent
from PySide6.QtWidgets import QLineEdit, QPlainTextEdit, QSlider, QWidget

from foodweb_gui.model.errors import InputError
from foodweb_gui.model.numbers import exact_text
from foodweb_gui.model.parameters import Parameter
from foodweb_gui.model.project import Units
from foodweb_gui.ui.widgets import Label, column, number_in, row

_NOTCHES = 100
"""From the middle of a slider to either end, which is ten times or a tenth of the value."""


def _is_undo_key(event: QEvent) -> bool:
    return (
        event.type() == QEvent.Type.ShortcutOverride
        and isinstance(event, QKeyEvent)
        and (event.matches(QKeySequence.StandardKey.Undo) or event.matches(QKeySequence.StandardKey.Redo))
    )


class TextField(QLineEdit):
    refused = Signal(str)
    """As the focus leaves, when the reason under the field may be about to go from view."""

    def __init__(self, name: str, commit: Callable[[str], None]) -> None:
        super().__init__()
        self._commit, self._held = commit, ""
        self.reason = Label(tone="error", size=0.92)
        self.reason.hide()
        self.setAccessibleName(name)
        self.textEdited.connect(self.reason.hide)

    def hold(self, text: str, placeholder: str = "") -> None:
        """Show the project's value, and forget whatever was being typed."""
        self._held = text
        self.setPlaceholderText(placeholder)
        if self.text() != text:
            self.setText(text)
            self.setCursorPosition(0)
        self.setModified(False)
        self.reason.hide()

    def commit(self) -> str:
        """The reason why not, if what was typed cannot be taken."""
        if not self.isModified():
            return ""
        try:
            if self.text() != self._held:
                self._commit(self.text())
        except InputError as error:
            self.reason.setText(str(error))
            if self.reason.parent() is not None:
                self.reason.show()
            return f"{self.accessibleName()} was not changed. {error}"
        self.hold(self._held, self.placeholderText())
        return ""

    def keyPressEvent(self, event: QKeyEvent) -> None:
        if event.key() in (Qt.Key.Key_Return, Qt.Key.Key_Enter):
            if (reason := self.commit()) and self.reason.isHidden():
                self.refused.emit(reason)
            self.selectAll()
        elif event.key() == Qt.Key.Key_Escape:
            self.hold(self._held, self.placeholderText())
        else:
            super().keyPressEvent(event)

    def focusOutEvent(self, event: QFocusEvent) -> None:
        super().focusOutEvent(event)
        if reason := self.commit():
            self.refused.emit(reason)

    def event(self, event: QEvent) -> bool:
        # With nothing typed, Undo means the project's last edit.
        return False if _is_undo_key(event) and not self.isModified() else super().event(event)


class NotesField(QPlainTextEdit):
    """Commits as it is typed in; one visit is one undo step."""

    def __init__(self, name: str, commit: Callable[[str, object], None]) -> None:
        super().__init__()
        self._commit, self._visit, self._is_loading = commit, object(), False
        self.setAccessibleName(name)
        self.setPlaceholderText("Notes")
        self.setTabChangesFocus(True)
        self.setUndoRedoEnabled(False)
        self.textChanged.connect(self._on_typing)

    def hold(self, text: str) -> None:
        if text != self.toPlainText():
            self._is_loading = True
            self.setPlainText(text)
            self._is_loading = False

    def _on_typing(self) -> None:
        if not self._is_loading:
            self._commit(self.toPlainText(), self._visit)

    def focusInEvent(self, event: QFocusEvent) -> None:
        self._visit = object()
        super().focusInEvent(event)

    def event(self, event: QEvent) -> bool:
        return False if _is_undo_key(event) else super().event(event)


class NumberField(TextField):
    """A click selects the whole number, so that typing replaces it."""

    _is_entering = False

    def focusInEvent(self, event: QFocusEvent) -> None:
        super().focusInEvent(event)
        self._is_entering = event.reason() == Qt.FocusReason.MouseFocusReason

    def mouseReleaseEvent(self, event: QMouseEvent) -> None:
        super().mouseReleaseEvent(event)
        if self._is_entering and not self.hasSelectedText():
            self.selectAll()
        self._is_entering = False

    def mouseDoubleClickEvent(self, event: QMouseEvent) -> None:
        self.selectAll()


class _Slider(QSlider):
    def wheelEvent(self, event: QWheelEvent) -> None:
        event.ignore()  # Scrolling the panel must not change the values that pass under the mouse.


class ParameterRow(QWidget):
    """Its slider scales the selected values together, about where they were when it last came to rest."""

    slid = Signal(list, object)
    """The new value of each selected item, and what marks them as one drag."""

    def __init__(self, parameter: Parameter, commit: Callable[[Parameter, float], None]) -> None:
        super().__init__()
        self.parameter = parameter
        self.field = NumberField(parameter.label, lambda text: commit(parameter, number_in(text)))
        self.field.setFixedWidth(104)
        self.field.setAccessibleDescription(parameter.help)
        self.slider = _Slider(Qt.Orientation.Horizontal)
        self.slider.setRange(-_NOTCHES, _NOTCHES)
        self.slider.setAccessibleName(f"{parameter.label} slider")
        self.slider.setFocusPolicy(Qt.FocusPolicy.ClickFocus)
        self._unit = Label(tone="muted", size=0.92)
        self._unit.setAlignment(Qt.AlignmentFlag.AlignRight | Qt.AlignmentFlag.AlignVCenter)
        self._anchors: Sequence[float] = ()
        self._slid: Sequence[float] = ()
        self._typical = 1.0
        self._drag = object()
        title = row(Label(parameter.label, bold=True, wrap=False), Label(parameter.symbol, wrap=False), self._unit)
        title.setStretch(2, 1)
        hint = Label(parameter.help, tone="muted", size=0.88)
        self.setLayout(column(title, row(self.slider, self.field), self.field.reason, hint, spacing=1))
        self.slider.valueChanged.connect(self._on_slide)
        self.slider.sliderPressed.connect(self._on_press)
        self.slider.sliderReleased.connect(self._on_release)

    def hold(
        self, values: Sequence[float], units: Units, typical: Callable[[Parameter], float], is_suggested: bool
    ) -> None:
        self._unit.say("suggested; " * is_suggested + units.of(self.parameter), "warning" if is_suggested else "muted")
        self.field.hold(*((exact_text(values[0]),) if len(set(values)) == 1 else ("", "several")))
        if values != self._slid:
            self._typical = 1.0 if any(values) else typical(self.parameter)
            self._rest_at(values)

    def _rest_at(self, values: Sequence[float]) -> None:
        self._anchors = self._slid = values
        self._drag = object()
        self.slider.blockSignals(True)
        self.slider.setValue(0 if any(values) else -_NOTCHES)
        self.slider.blockSignals(False)

    def _on_press(self) -> None:
        self._drag = object()

    def _on_release(self) -> None:
        if abs(self.slider.value()) == _NOTCHES and any(self._slid):
            self._rest_at(self._slid)

    def _on_slide(self, notch: int) -> None:
        if not any(self._anchors):
            # Nothing to scale: go from zero up to a value that is usual in this web.
            values = [_three_digits(self._typical * (notch + _NOTCHES) / _NOTCHES)] * len(self._anchors)
        else:
            reach = 3 if self.parameter.advanced else 10
            factors = (reach ** (math.copysign(1, value) * notch / _NOTCHES) for value in self._anchors)
            scaled = zip(self._anchors, factors, strict=True)
            values = [_three_digits(value * factor) if notch else value for value, factor in scaled]
        self._slid = values
        self.slid.emit(values, self._drag)


def _three_digits(value: float) -> float:
    return float(f"{value:.3g}")
