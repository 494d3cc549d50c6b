"""Which part of the drawing is in view."""

import numpy as np
from PySide6.QtCore import QPointF, QRectF

from foodweb_gui.model.graph import Floats
from foodweb_gui.model.project import Point

_WIDEST, _CLOSEST = 1e-5, 6.0


class Camera:
    def __init__(self) -> None:
        self.zoom = 1.0
        self.offset = np.zeros(2)

    @property
    def symbol_scale(self) -> float:
        """Symbols grow with the zoom only so far: zooming in is for making room between them."""
        return min(self.zoom, 1.4)

    def to_screen(self, points: Floats) -> Floats:
        return points * self.zoom + self.offset

    def to_drawing(self, point: QPointF) -> Point:
        x, y = (as_array(point) - self.offset) / self.zoom
        return float(x), float(y)

    def pan(self, by: QPointF) -> None:
        self.offset = self.offset + as_array(by)

    def zoom_about(self, point: QPointF, factor: float) -> None:
        fixed = np.array(self.to_drawing(point))
        self.zoom = min(max(self.zoom * factor, _WIDEST), _CLOSEST)
        self.offset = as_array(point) - fixed * self.zoom

    def fit(self, points: Floats, area: QRectF) -> None:
        low, high = (points.min(axis=0), points.max(axis=0)) if len(points) else (np.zeros(2), np.zeros(2))
        room = np.maximum((area.width(), area.height()), 20) / np.maximum(high - low, 1)
        self.zoom = float(np.clip(room.min(), _WIDEST, 1.1 if len(points) > 1 else 1.0))
        self.offset = as_array(area.center()) - (low + high) / 2 * self.zoom


def as_array(point: QPointF) -> Floats:
    return np.array((point.x(), point.y()))
