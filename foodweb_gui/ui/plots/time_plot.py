"""Values against time, drawn as far as the run has been played."""

import numpy as np
import pyqtgraph as pg

from foodweb_gui.model.graph import Floats
from foodweb_gui.model.numbers import rounded_text
from foodweb_gui.ui.plots.plot import Plot, Span, scaled
from foodweb_gui.ui.plots.series import Series
from foodweb_gui.ui.theme import colours

_REACH = 18
"""How near, in pixels, the mouse must be to a curve to read it."""


class TimePlot(Plot):
    def __init__(self, name: str) -> None:
        super().__init__(name)
        self.curves: list[pg.PlotCurveItem] = []
        self._series: list[Series] = []
        self._style: object = None
        self._times, self._values = np.zeros(0), np.zeros((0, 0))
        self._unit = self._time_label = ""
        self._cursor = pg.InfiniteLine()
        self.addItem(self._cursor, ignoreBounds=True)
        self._cursor.hide()

    def set_series(self, series: list[Series], time_label: str, quantity: str, unit: str, is_streaming: bool) -> None:
        self._series, self._unit, self._time_label = series, unit, time_label.lower()
        self.label(time_label, f"{quantity} ({unit})" if unit else quantity)
        if (style := (series, is_streaming, colours())) == self._style:
            return
        self._style = style
        while len(self.curves) < len(series):
            self.curves.append(pg.PlotCurveItem(antialias=True, connect="finite"))
            self.addItem(self.curves[-1], ignoreBounds=True)
        for curve, one in zip(self.curves, series, strict=False):
            # Qt draws wide lines many times more slowly.
            curve.setPen(one.pen(3 if one.is_selected and not is_streaming else 1 if is_streaming else 1.6))
        for place, curve in enumerate(self.curves):
            curve.setVisible(place < len(series))
        self._cursor.setPen(colours().muted)

    def draw(self, times: Floats, table: Floats, revealed: int, log_time: bool, log_values: bool) -> None:
        """`table` has a row for each time, played or not, so that the axes can hold still."""
        values = table[:, [one.index for one in self._series]]
        self.set_scales(log_time, log_values)
        across = scaled(times, log_time)
        self.frame(_span(across), value_span(values, log_values))
        self._times, self._values = times[:revealed].copy(), values[:revealed]
        upward = np.ascontiguousarray(scaled(self._values, log_values).T)
        for curve, heights in zip(self.curves, upward, strict=False):
            curve.setData(across[:revealed].copy(), heights, connect="finite")

    def mark(self, time: float | None) -> None:
        is_log = self.getAxis("bottom").is_log
        is_on_axis = time is not None and (time > 0 or not is_log)
        self._cursor.setVisible(is_on_axis)
        if is_on_axis:
            self._cursor.setPos(float(scaled(np.array(time), is_log)))

    def reading_at(self, x: float, y: float, pixel: tuple[float, float]) -> str:
        if not self._values.size:
            return ""
        across = (scaled(self._times, self.getAxis("bottom").is_log) - x) / pixel[0]
        upward = (scaled(self._values, self.getAxis("left").is_log) - y) / pixel[1]
        gaps = np.nan_to_num(np.hypot(across[:, None], upward), nan=np.inf)
        frame, curve = np.unravel_index(gaps.argmin(), gaps.shape)
        if gaps[frame, curve] > _REACH:
            return ""
        value, time = rounded_text(self._values[frame, curve]), rounded_text(self._times[frame], 3)
        return f"{self._series[curve].label}\n{value} {self._unit}\nat {self._time_label} {time}"


def value_span(values: Floats, is_log: bool) -> Span:
    """On a log axis, down to a little below the smallest value of the last row: earlier ones rise from zero."""
    top = float(values.max(initial=0)) or 1.0
    if not is_log:
        return min(0.0, float(values.min(initial=0))), top
    last = values[-1:][values[-1:] > 0]
    bottom = max(min(float(last.min(initial=top)) / 10, top / 1000), top * 1e-16)
    return float(np.floor(np.log10(bottom))), float(np.log10(top))


def _span(values: Floats) -> Span:
    finite = values[np.isfinite(values)]
    return (float(finite[0]), float(finite[-1])) if len(finite) > 1 else (0.0, 1.0)
