"""The key in the corner of the canvas."""

import math
from collections.abc import Callable

import numpy as np
from PySide6.QtCore import QPointF, QRectF, Qt
from PySide6.QtGui import QColor, QFont, QPainter

from foodweb_gui.model.numbers import rounded_text
from foodweb_gui.model.parameters import Role
from foodweb_gui.ui.canvas.camera import Camera
from foodweb_gui.ui.canvas.picture import MOST_DETAILED_LINKS, MOST_DRAWN_LINKS, Picture, radius_for, width_for
from foodweb_gui.ui.canvas.shapes import draw_arrow, link_scale, pen, shape, tint
from foodweb_gui.ui.running.shown import Shown
from foodweb_gui.ui.theme import Colours

WIDTH = 176
_SYMBOL_WIDTH = 54


class Legend:
    def __init__(self, painter: QPainter, picture: Picture, camera: Camera, colours: Colours) -> None:
        self._painter, self._picture, self._camera, self._colours = painter, picture, camera, colours
        self._rows: list[tuple[str, float, Callable[[QPointF], None] | None]] = []

    def paint(self, area: QRectF) -> None:
        painter, picture, colours = self._painter, self._picture, self._colours
        painter.save()
        font = QFont(painter.font())
        font.setPointSizeF(font.pointSizeF() * 0.9)
        painter.setFont(font)
        roles = {species.role for species in picture.project.species}
        for role in Role:
            if role in roles:
                self._symbol(role.capitalize(), role, 7)
        self._arrow("Prey to predator", 1.6)
        if len(picture.prey) > MOST_DRAWN_LINKS:
            self._add(f"Only {MOST_DRAWN_LINKS:,} links are drawn")
        if picture.shown is not None and not picture.shown.is_stale:
            self._results(picture.shown)

        while len(self._rows) > 1 and sum(height for _, height, _ in self._rows) > area.height() - 28:
            self._rows.pop(0)
        box = QRectF(area.right() - WIDTH - 8, area.top() + 8, WIDTH, sum(height for _, height, _ in self._rows) + 12)
        painter.setPen(pen(tint(colours.faint, 0.6)))
        painter.setBrush(tint(colours.ground, 0.92))
        painter.drawRoundedRect(box, 5, 5)
        top = box.top() + 6
        for text, height, draw in self._rows:
            left = box.left() + (_SYMBOL_WIDTH + 6 if draw else 8)
            if draw:
                draw(QPointF(box.left() + _SYMBOL_WIDTH / 2 + 3, top + height / 2))
            painter.setPen(QColor(colours.muted if draw else colours.ink))
            shortened = painter.fontMetrics().elidedText(text, Qt.TextElideMode.ElideRight, int(box.right() - left - 2))
            painter.drawText(QRectF(left, top, WIDTH, height), Qt.AlignmentFlag.AlignVCenter, shortened)
            top += height
        painter.restore()

    def _results(self, shown: Shown) -> None:
        self._add(shown.quantities[0])
        for sample in _samples(shown.largest_biomass):
            radius = float(radius_for(np.array(sample / shown.largest_biomass))) * self._camera.symbol_scale
            self._symbol(rounded_text(sample), Role.CONSUMER, max(radius, 3))
        self._symbol("Absent", Role.CONSUMER, 6, hollow=True)
        if shown.ghost is not None:
            self._symbol("Before the change", Role.CONSUMER, 7, hollow=True, dashed=True)
        if len(self._picture.prey) <= MOST_DETAILED_LINKS:
            self._add(shown.quantities[1])
            for sample in _samples(shown.largest_flow):
                width = float(width_for(np.array(sample / shown.largest_flow))) * link_scale(self._camera.symbol_scale)
                self._arrow(rounded_text(sample), width)
            self._arrow("Unused", 1, dashed=True)

    def _add(self, text: str, height: float = 0, draw: Callable[[QPointF], None] | None = None) -> None:
        self._rows.append((text, max(height, self._painter.fontMetrics().height() + (1 if draw else 5)), draw))

    def _symbol(self, text: str, role: Role, radius: float, hollow: bool = False, dashed: bool = False) -> None:
        def draw(centre: QPointF) -> None:
            outline = shape(role, centre.x(), centre.y(), radius)
            if hollow:
                self._painter.strokePath(outline, pen(self._colours.muted, 1 if dashed else 1.5, dashed))
            else:
                self._painter.fillPath(outline, tint(self._colours.muted, 0.6))

        self._add(text, 2 * radius + 3, draw)

    def _arrow(self, text: str, width: float, dashed: bool = False) -> None:
        stroke = pen(self._colours.faint if dashed else self._colours.muted, width, dashed)
        reach = QPointF(18, 0)
        self._add(text, 0, lambda centre: draw_arrow(self._painter, centre - reach, centre + reach, stroke))


def _samples(largest: float) -> list[float]:
    """Two round values whose symbols fit the key."""
    if not 1e-300 < largest < 1e300:
        return []
    top = 10.0 ** math.floor(math.log10(largest / 5))
    return [top, top / 100]
