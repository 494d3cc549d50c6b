"""A plot of lines and dots that reads out the nearest value under the mouse."""

from collections.abc import Sequence
from dataclasses import dataclass
from html import escape

import numpy as np
import pyqtgraph as pg
from PySide6.QtCore import Qt
from PySide6.QtGui import QColor, QPen
from PySide6.QtWidgets import QLabel

from foodweb_gui.model.graph import Floats
from foodweb_gui.model.numbers import rounded_text
from foodweb_gui.ui.plots.plot import Plot, Span, scaled
from foodweb_gui.ui.theme import colours

_REACH = 18
"""How near, in pixels, the mouse must be to a trace to read it."""

LINE, THIN = 1.6, 1.0
"""Qt draws any line wider than a pixel many times more slowly, so moving lines are thin."""


@dataclass(frozen=True, eq=False)
class Trace:
    label: str
    """Empty for one that is not worth reading out."""
    colour: str
    x: Floats
    y: Floats
    width: float = LINE
    style: Qt.PenStyle = Qt.PenStyle.SolidLine
    is_segments: bool = False
    """Whether the points are joined in pairs only."""
    dot: float = 0
    """Above 0, the size of dots that take the place of a line."""
    is_hollow: bool = False


class TracePlot(Plot):
    def __init__(self, name: str) -> None:
        super().__init__(name)
        self.traces: Sequence[Trace] = ()
        self.curves: list[pg.PlotCurveItem] = []
        self._dots: list[pg.ScatterPlotItem] = []
        self._pens: dict[int, object] = {}
        self._key = QLabel(self, textFormat=Qt.TextFormat.RichText)
        self._key.setAttribute(Qt.WidgetAttribute.WA_TransparentForMouseEvents)
        self._key.move(74, 2)
        self._cursor = pg.InfiniteLine()
        self.addItem(self._cursor, ignoreBounds=True)
        self._cursor.hide()

    def draw(self, traces: Sequence[Trace], across: Span | None = None, upward: Span | None = None) -> None:
        """A span is in the axis's own scale. One that is not given is made to hold the traces."""
        self.traces = traces
        lines, dots = [one for one in traces if not one.dot], [one for one in traces if one.dot]
        for curve, one in zip(self._pool(self.curves, len(lines), pg.PlotCurveItem), lines, strict=True):
            if self._pens.get(id(curve)) != (look := (one.colour, one.width, one.style)):
                self._pens[id(curve)] = look
                pen = QPen(QColor(one.colour), one.width, one.style)
                pen.setCosmetic(True)
                curve.setPen(pen)
            curve.opts["name"] = one.label
            curve.setData(*self._scaled(one), connect="pairs" if one.is_segments else "finite", antialias=True)
        for item, one in zip(self._pool(self._dots, len(dots), pg.ScatterPlotItem), dots, strict=True):
            x, y = self._scaled(one)
            kept, fill = np.isfinite(x + y), colours().ground if one.is_hollow else one.colour
            item.setData(
                x[kept], y[kept], size=one.dot, pen=pg.mkPen(one.colour), brush=pg.mkBrush(fill), antialias=True
            )
            item.opts["name"] = one.label
            item.setZValue(1)
        self.frame(across or self._extent(0), upward or self._extent(1))

    def show_key(self, traces: Sequence[Trace]) -> None:
        """For a plot that has no legend beside it."""
        lines = (
            f"<span style='color:{one.colour}'>{'●' if one.dot else '━'}</span> {escape(one.label)}"
            for one in traces[:5]
        )
        self._key.setText("<br>".join(lines))
        self._key.adjustSize()

    def mark(self, x: float | None) -> None:
        place = np.nan if x is None else float(scaled(np.array(x), self.getAxis("bottom").is_log))
        self._cursor.setVisible(bool(np.isfinite(place)))
        if self._cursor.isVisible():
            self._cursor.setPen(colours().muted)
            self._cursor.setPos(place)

    def reading_at(self, x: float, y: float, pixel: tuple[float, float]) -> str:
        nearest, text = float(_REACH), ""
        for one in self.traces:
            if one.label and len(one.x):
                across, upward = self._scaled(one)
                gaps = np.nan_to_num(np.hypot((across - x) / pixel[0], (upward - y) / pixel[1]), nan=np.inf) - one.dot
                if gaps[point := gaps.argmin()] < nearest:
                    upright = f"{self.labels[1]}: {rounded_text(one.y[point])}"
                    level = f"{self.labels[0]}: {rounded_text(one.x[point], 5)}"
                    nearest, text = gaps[point], f"{one.label}\n{upright}\n{level}"
        return text

    def _pool(self, items: list[pg.GraphicsObject], count: int, kind: type) -> list[pg.GraphicsObject]:
        while len(items) < count:
            items.append(kind())
            self.addItem(items[-1], ignoreBounds=True)
        for place, item in enumerate(items):
            item.setVisible(place < count)
        return items[:count]

    def _scaled(self, trace: Trace) -> tuple[Floats, Floats]:
        return np.array(scaled(trace.x, self.getAxis("bottom").is_log)), np.array(
            scaled(trace.y, self.getAxis("left").is_log)
        )

    def _extent(self, axis: int) -> Span:
        """An upward axis that is not in logs takes in zero."""
        values = np.concatenate([np.zeros(0), *(self._scaled(one)[axis] for one in self.traces)])
        if axis and not self.getAxis("left").is_log:
            values = np.append(values, 0)
        return span_of(values)


def span_of(values: Floats) -> Span:
    finite = values[np.isfinite(values)]
    low, high = (float(finite.min()), float(finite.max())) if len(finite) else (0.0, 0.0)
    return low, high if high > low else low + 1


def value_span(values: Floats, is_log: bool) -> Span:
    """On a log axis, down to a little below the smallest value of the last row: earlier ones rise from zero."""
    top = float(values.max(initial=0)) or 1.0
    if not is_log:
        return min(0.0, float(values.min(initial=0))), top
    last = values[-1:][values[-1:] > 0]
    bottom = max(min(float(last.min(initial=top)) / 10, top / 1000), top * 1e-16, 1e-300)
    return float(np.floor(np.log10(bottom))), float(np.log10(top))
