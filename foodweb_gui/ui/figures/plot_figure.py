"""Any plot as a figure. pyqtgraph's own export keeps the screen's size, theme and one-pixel lines."""

from dataclasses import asdict
from typing import Any

import numpy as np
import pyqtgraph as pg
from PySide6.QtCore import QLineF, QPointF, QRectF, Qt
from PySide6.QtGui import QBrush, QColor, QPainter, QPen, QTransform

from foodweb_gui.ui.figures.paper import Figure
from foodweb_gui.ui.plots.plot import Plot
from foodweb_gui.ui.theme import DARK, LIGHT

_FOR_PRINT = dict(zip(asdict(DARK).values(), asdict(LIGHT).values(), strict=True))
_Align = Qt.AlignmentFlag
_WIDEST_NAME = 190


def _ink(colour: QColor) -> QColor:
    printed = QColor(_FOR_PRINT.get(colour.name(), colour.name()))
    printed.setAlpha(colour.alpha())
    return printed


def _pen(made: Any) -> QPen:
    screen = pg.mkPen(made)
    return QPen(_ink(screen.color()), max(screen.widthF(), 1), screen.style())


def _brush(made: Any) -> QBrush:
    screen = pg.mkBrush(made)
    return QBrush(_ink(screen.color()), screen.style())


def plot_figure(plot: Plot) -> Figure:
    return lambda painter, area: _PlotPainter(plot, painter, area).paint()


class _PlotPainter:
    def __init__(self, plot: Plot, painter: QPainter, area: QRectF) -> None:
        self._plot, self._painter, self._metrics = plot, painter, painter.fontMetrics()
        self._items = plot.figure_items()
        self._line, self._view = self._metrics.height(), plot.getViewBox().viewRect()
        self._named = {name: item for item in self._items if (name := getattr(item, "opts", {}).get("name"))}
        if len(self._named) < 2:
            self._named = {}
        notes = self._metrics.boundingRect(area.toRect(), Qt.TextFlag.TextWordWrap, plot.figure_note)
        self._area = area.adjusted(6, 8 + notes.height() * bool(plot.figure_note), -6, -4)
        self._note_box = area.adjusted(6, 2, 0, 0)
        self._upright = self._ticks("left", self._area.height() - 3 * self._line)
        left = max((self._width(text) for _, text in self._upright), default=0) + self._line + 12
        self._key_width = max(map(self._width, self._named), default=-26) + 42
        names = [self._width(text) for _, text in plot.named_ticks.get("bottom", ())]
        self._is_turned = sum(names) + 8 * len(names) > area.width() - left - self._key_width
        below = max(names) if names and self._is_turned else self._line
        self._box = box = self._area.adjusted(left, 0, -self._key_width, -self._line - 8 - below)
        across, upward = box.width() / self._view.width(), -box.height() / self._view.height()
        shift = box.left() - across * self._view.left(), box.bottom() - upward * self._view.top()
        self._to_paper = QTransform(across, 0, 0, upward, *shift)

    def _width(self, text: str) -> int:
        return min(self._metrics.horizontalAdvance(text), _WIDEST_NAME) + 2

    def _write(self, box: QRectF, alignment: Qt.AlignmentFlag, text: str) -> None:
        self._painter.setPen(QColor(LIGHT.ink))
        self._painter.drawText(
            box, alignment, self._metrics.elidedText(text, Qt.TextElideMode.ElideMiddle, int(box.width()))
        )

    def _ticks(self, side: str, room: float) -> list[tuple[float, str]]:
        if side in self._plot.named_ticks:
            return self._plot.named_ticks[side]
        axis, view = self._plot.getAxis(side), self._view
        low, high = (view.left(), view.right()) if side == "bottom" else (view.top(), view.bottom())
        levels = axis.tickValues(low, high, room)
        levels = levels[:1] if levels and len(levels[0][1]) > 3 else levels
        ticks = (zip(values, axis.tickStrings(values, 1, spacing), strict=True) for spacing, values in levels)
        return sorted(tick for level in ticks for tick in level if low <= tick[0] <= high)

    def paint(self) -> None:
        painter = self._painter
        painter.setPen(QColor(LIGHT.muted))
        painter.drawText(self._note_box, Qt.TextFlag.TextWordWrap, self._plot.figure_note)
        painter.save()
        painter.setClipRect(self._box)
        for item in sorted(self._items, key=lambda item: item.zValue()):
            self._item(item)
        painter.restore()
        self._axes()
        self._key()

    def _item(self, item: Any) -> None:
        painter, to_paper, box = self._painter, self._to_paper, self._box
        if isinstance(item, pg.PlotCurveItem | pg.ErrorBarItem):
            path = item.getPath() if isinstance(item, pg.PlotCurveItem) else item.drawPath() or item.path
            painter.strokePath(to_paper.map(path), _pen(item.opts["pen"]))
        elif isinstance(item, pg.ScatterPlotItem):
            for x, y in zip(*item.getData(), strict=True):
                self._dot(item, to_paper.map(QPointF(x, y)))
        elif isinstance(item, pg.BarGraphItem):
            options = item.opts
            y, half = options["y"], (options["height"] or 0) / 2
            bottoms, tops = (options["y0"], options["y1"]) if y is None else (y - half, y + half)
            edges = np.broadcast_arrays(options["x0"], bottoms, options["x1"], tops)
            for at, (left, bottom, right, top) in enumerate(zip(*edges, strict=True)):
                brush = _brush(options["brushes"][at] if options["brushes"] else options["brush"])
                painter.fillRect(to_paper.mapRect(QRectF(left, bottom, right - left, top - bottom)), brush)
        elif isinstance(item, pg.ImageItem):
            item.render()
            place = to_paper.mapRect(item.mapRectToParent(item.boundingRect()))
            # Enlarged first, as viewers would blur one pixel for each cell.
            painter.drawImage(place, item.qimage.flipped(Qt.Orientation.Vertical).scaled((3 * place.size()).toSize()))
        elif isinstance(item, pg.InfiniteLine):
            at = to_paper.map(item.pos())
            painter.setPen(_pen(item.pen))
            is_upright = item.angle % 180 == 90
            painter.drawLine(
                QLineF(at.x(), box.top(), at.x(), box.bottom())
                if is_upright
                else QLineF(box.left(), at.y(), box.right(), at.y())
            )

    def _dot(self, item: Any, at: QPointF) -> None:
        # Styles given along with the data are kept for each point.
        spot = item.points()[0] if len(item.data) else None
        if spot is not None:
            self._painter.setPen(_pen(spot.pen()))
            self._painter.setBrush(_brush(spot.brush()))
            self._painter.drawEllipse(at, spot.size() / 2, spot.size() / 2)

    def _axes(self) -> None:
        painter, box, line, area = self._painter, self._box, self._line, self._area
        strokes, taken = (
            [QLineF(box.bottomLeft(), box.topLeft()), QLineF(box.bottomLeft(), box.bottomRight())],
            QRectF(),
        )
        for value, text in self._upright:
            y = self._to_paper.map(QPointF(0, value)).y()
            place = QRectF(box.left() - 6 - self._width(text), y - line / 2, self._width(text), line)
            if not place.adjusted(0, 0.15 * line, 0, -0.15 * line).intersects(taken):
                taken = place.adjusted(0, 0.15 * line, 0, -0.15 * line)
                strokes.append(QLineF(box.left() - 4, y, box.left(), y))
                self._write(place, _Align.AlignRight | _Align.AlignVCenter, text)
        taken = QRectF()
        for value, text in self._ticks("bottom", box.width()):
            x = self._to_paper.map(QPointF(value, 0)).x()
            if self._is_turned:
                if x - 0.7 * line > taken.left():
                    taken = QRectF(x, 0, 0, 0)
                    self._write_upward(
                        QPointF(x - line / 2, box.bottom() + 5 + self._width(text)), self._width(text), text
                    )
                continue
            place = QRectF(x - self._width(text) / 2, box.bottom() + 5, self._width(text), line)
            if not place.intersects(taken) and place.right() < area.right() + 6:
                taken = place.adjusted(0, 0, 8, 0)
                strokes.append(QLineF(x, box.bottom(), x, box.bottom() + 4))
                self._write(place, _Align.AlignCenter, text)
        reach = min(box.center().x(), area.right() - box.center().x())
        self._write(
            QRectF(box.center().x() - reach, area.bottom() - line, 2 * reach, line),
            _Align.AlignCenter,
            self._plot.labels[0],
        )
        painter.setPen(QPen(QColor(LIGHT.muted), 1))
        painter.drawLines(strokes)
        length = min(area.height(), 2 * (area.bottom() - box.center().y()))
        self._write_upward(
            QPointF(area.left(), min(area.bottom(), box.center().y() + length / 2)), length, self._plot.labels[1]
        )

    def _write_upward(self, start: QPointF, length: float, text: str) -> None:
        self._painter.save()
        self._painter.translate(start)
        self._painter.rotate(-90)
        self._write(QRectF(0, 0, length, self._line), _Align.AlignCenter, text)
        self._painter.restore()

    def _key(self) -> None:
        left, line = self._box.right() + 10, self._line
        room = int(self._area.height() / line)
        names = list(self._named)
        names = names if len(names) <= room else [*names[: room - 1], f"and {len(names) - room + 1} more"]
        for place, name in enumerate(names):
            y, item = self._area.top() + (place + 0.5) * line, self._named.get(name)
            if isinstance(item, pg.ScatterPlotItem):
                self._dot(item, QPointF(left + 11, y))
            elif item is not None:
                self._painter.setPen(_pen(item.opts["pen"]))
                self._painter.drawLine(QLineF(left, y, left + 22, y))
            self._write(QRectF(left + 28, y - line / 2, self._key_width - 32, line), _Align.AlignVCenter, name)
