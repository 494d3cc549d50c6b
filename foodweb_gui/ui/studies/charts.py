"""One plot that draws any study's lines, bars or heat map."""

from collections.abc import Callable, Mapping, Sequence

import numpy as np
import pyqtgraph as pg
from PySide6.QtCore import QRectF, Qt, Signal
from PySide6.QtGui import QColor, QMouseEvent

from foodweb_gui.model.graph import Floats
from foodweb_gui.model.numbers import rounded_text
from foodweb_gui.studies.findings import Bars, Heat, Lines
from foodweb_gui.ui.canvas.shapes import tint
from foodweb_gui.ui.plots.plot import Plot, Span, scaled
from foodweb_gui.ui.theme import GAIN, LOSS, colours

_MOST_LINES = 60
_MOST_MARKS = 100
_MOST_NAMED_BARS = 150
Reading = tuple[str, int | None]
"""What to say of a place in the plot, and the variant that a click there shows."""


def _span(*values: Floats) -> Span:
    finite = np.concatenate([one[np.isfinite(one)] for one in values])
    low, high = (float(finite.min()), float(finite.max())) if len(finite) else (0.0, 1.0)
    return (
        (low, high)
        if high - low > 1e-9 * abs(high)
        else (low - abs(low) / 2 - 0.5 * (not low), high + abs(high) / 2 + 0.5 * (not high))
    )


def _text(value: float, digits: int = 4) -> str:
    return rounded_text(value, digits) if np.isfinite(value) else "no value"


class Chart(Plot):
    picked = Signal(int)

    def __init__(self) -> None:
        super().__init__("The study's chart")
        self._read: Callable[[float, float], Reading] = lambda _x, _y: ("", None)
        self.key = ""
        """A line that explains the chart."""

    def show_view(self, view: Lines | Bars | Heat, inks: Mapping[str, str], logs: tuple[bool, bool]) -> None:
        self.plotItem.clear()
        self.named_ticks, self.figure_note = {}, ""
        for side in ("left", "bottom"):
            self.getAxis(side).setTicks(None)
        self.getAxis("left").setWidth(64)
        # Every bar has room for its name, even if the chart must then be scrolled.
        bars = min(len(view.names), _MOST_NAMED_BARS) if isinstance(view, Bars) else 0
        self.setMinimumHeight(max(110, 60 + int(0.8 * bars * self.fontMetrics().height())))
        self.set_scales(*(logs if isinstance(view, Lines) else (False, False)))
        if isinstance(view, Lines):
            self._lines(view, inks, logs)
        elif isinstance(view, Bars):
            self._bars(view)
        else:
            self._heat(view)

    def reading_at(self, x: float, y: float, pixel: tuple[float, float]) -> str:
        return self._read(x, y)[0]

    def mousePressEvent(self, event: QMouseEvent) -> None:
        point = self.getViewBox().mapSceneToView(self.mapToScene(event.position().toPoint()))
        if (variant := self._read(point.x(), point.y())[1]) is not None:
            self.picked.emit(variant)

    def _lines(self, view: Lines, inks: Mapping[str, str], logs: tuple[bool, bool]) -> None:
        shown = [place for place, name in enumerate(view.names) if name in inks or len(view.names) == 1][:_MOST_LINES]
        x = scaled(view.x, logs[0])
        ways = [scaled(values[:, shown], logs[1]) for values in (view.values, view.way_back) if values is not None]
        ends = (
            [scaled(view.values + sign * view.spread, logs[1])[:, 0] for sign in (-1, 1)]
            if view.spread is not None
            else []
        )
        marks = {place: "enters" in text or "vanishes" in text for place, text in view.marks[::-1]}
        for place, is_species in list(marks.items())[:_MOST_MARKS]:
            style = Qt.PenStyle.SolidLine if is_species else Qt.PenStyle.DotLine
            self.addItem(pg.InfiniteLine(float(np.nan_to_num(x[place])), pen=pg.mkPen(colours().faint, style=style)))
        for way, style in zip(ways, (Qt.PenStyle.SolidLine, Qt.PenStyle.DashLine), strict=False):
            for place, values in zip(shown, way.T, strict=True):
                if (np.isfinite(values) & np.isfinite(x)).any():
                    stroke = pg.mkPen(inks.get(view.names[place], colours().accent), width=2, style=style)
                    self.addItem(
                        pg.PlotCurveItem(
                            x,
                            values,
                            pen=stroke,
                            connect="finite",
                            antialias=len(x) < 300,
                            name=view.names[place] * (way is ways[0]),
                        )
                    )
        if ends and (kept := np.isfinite(x + ends[0])).any():
            middle, height = (ends[0] + ends[1])[kept] / 2, (ends[1] - ends[0])[kept]
            self.addItem(pg.ErrorBarItem(x=x[kept], y=middle, height=height, pen=pg.mkPen(colours().ink, width=2)))
        self.label(view.across, view.upward)
        self.frame(_span(x), _span(*ways, *ends))
        self.key = "Point at a line to name it, or click to see that state on the drawing." * (view.spread is None)
        self.figure_note = " Upright lines mark entries and losses, and dotted ones switches of diet." * bool(marks)
        self.figure_note += " Dashed curves are the way back." * (len(ways) > 1)
        self.key += self.figure_note
        self.key += f" {len(shown)} species are drawn: select others to see them." * (len(shown) < len(view.names))

        def read(across: float, upward: float) -> Reading:
            place = int(np.nan_to_num(np.abs(x - across), nan=np.inf).argmin())
            gaps = np.nan_to_num(np.abs(np.array([way[place] for way in ways]) - upward), nan=np.inf)
            is_back, line = divmod(int(gaps.argmin()), len(shown))
            values = view.way_back if is_back and view.way_back is not None else view.values
            events = [text for at, text in view.marks if at == place][:6]
            value = f"{view.names[shown[line]]}: {_text(values[place, shown[line]])} at {_text(view.x[place])}"
            return "\n".join([value, *events]), 2 * len(x) - 1 - place if is_back else place

        self._read = read

    def _bars(self, view: Bars) -> None:
        places, values = -np.arange(len(view.names)), np.nan_to_num(view.values)
        if view.band is None:
            brushes = [QColor(GAIN if value >= 0 else LOSS) for value in values]
            self.addItem(pg.BarGraphItem(x0=0, x1=values, y=places, height=0.72, brushes=brushes, pen=pg.mkPen(None)))
        else:
            low, high = np.nan_to_num(view.band)
            self.addItem(
                pg.BarGraphItem(x0=low, x1=high, y=places, height=0.72, brush=tint(GAIN, 0.4), pen=pg.mkPen(None))
            )
            self.addItem(pg.ScatterPlotItem(values, places, size=5, brush=colours().ink, pen=None))
        self.addItem(pg.InfiniteLine(0, pen=pg.mkPen(colours().muted)))
        self._name_rows([f"{name}  {_text(value, 3)}" for name, value in zip(view.names, view.values, strict=True)])
        self.label(view.across, "")
        self.frame(_span(np.append(values, 0), *(view.band or ())), (0.5 - len(places), 0.5))
        self.key = f"{view.across}." + " Click a bar to see that state on the drawing." * (view.states is not None)

        def read(_: float, upward: float) -> Reading:
            place = int(np.clip(round(-upward), 0, len(places) - 1))
            band = f" ({_text(view.band[0][place])} to {_text(view.band[1][place])})" if view.band else ""
            state = None if view.states is None else int(view.states[place])
            return f"{view.names[place]}: {_text(view.values[place])}{band}", state

        self._read = read

    def _heat(self, view: Heat) -> None:
        values, (rows, columns) = view.values, view.values.shape
        finite = values[np.isfinite(values)]
        is_signed = bool((finite < 0).any()) or "%" in view.quantity
        if is_signed:
            # A few huge effects would wash out all the others.
            top = float(np.quantile(np.abs(finite[finite != 0]), 0.95)) if finite.any() else 1.0
            depth, self.key = (
                np.abs(values) / top,
                f"Orange is a loss and blue a gain, at full depth from {_text(top)}.",
            )
        else:
            low, high = _span(values)
            depth, self.key = (values - low) / (high - low), f"From {_text(low)} (pale) to {_text(high)} (deep)."
        self.figure_note = f"{view.quantity}. {self.key}"
        self.key = f"{self.figure_note} Point at a cell to read it."
        gain, loss, grey = (np.array(QColor(one).getRgb(), dtype=float) for one in (GAIN, LOSS, colours().muted))
        cells = np.where(np.isfinite(values)[..., None], np.where((values < 0)[..., None], loss, gain), grey)
        cells[..., 3] = 255 * np.nan_to_num(depth, nan=0.25).clip(0, 1)
        image = pg.ImageItem(cells[::-1].astype(np.uint8), axisOrder="row-major", levels=(0, 255))
        image.setRect(QRectF(-0.5, 0.5 - rows, columns, rows))
        self.addItem(image)
        self._name_rows(view.rows)
        self._name_columns(view.columns)
        self.label(view.across, view.upward)
        self.frame((-0.5, columns - 0.5), (0.5 - rows, 0.5))

        def read(across: float, upward: float) -> Reading:
            cell = int(np.clip(round(-upward), 0, rows - 1)), int(np.clip(round(across), 0, columns - 1))
            lines = f"{view.upward}: {view.rows[cell[0]]}", f"{view.across}: {view.columns[cell[1]]}"
            state = None if view.states is None else int(view.states[cell])
            return "\n".join([*lines, f"{view.quantity}: {_text(values[cell])}"]), state

        self._read = read

    def _name_rows(self, names: Sequence[str]) -> None:
        metrics, axis = self.fontMetrics(), self.getAxis("left")
        self.named_ticks["left"] = [(-at, name) for at, name in enumerate(names)]
        every = 1 + int(len(names) * 0.72 * metrics.height() / max(self.height() - 55, 1))
        ticks = [
            (-at, metrics.elidedText(names[at], Qt.TextElideMode.ElideMiddle, 260))
            for at in range(0, len(names), every)
        ]
        axis.setTicks([ticks])
        axis.setWidth(30 + max((metrics.horizontalAdvance(text) for _, text in ticks), default=0))

    def _name_columns(self, names: Sequence[str]) -> None:
        metrics, room = self.fontMetrics(), max(self.width() - 200, 100) / len(names)
        every = 1 + int(min(max(map(metrics.horizontalAdvance, names)) + 14, 90) / room)
        self.named_ticks["bottom"] = list(enumerate(names))
        width = int(every * room) - 8
        ticks = [
            (at, metrics.elidedText(names[at], Qt.TextElideMode.ElideRight, width))
            for at in range(0, len(names), every)
        ]
        self.getAxis("bottom").setTicks([ticks])
