"""Species' labels: each takes a free place beside its own symbol, and covers no other label or symbol."""

import math
from collections.abc import Mapping
from typing import NamedTuple

import numpy as np
from PySide6.QtCore import QRectF, Qt
from PySide6.QtGui import QColor, QFontMetricsF, QPainter

from foodweb_gui.model.numbers import rounded_text
from foodweb_gui.ui.canvas.camera import Camera
from foodweb_gui.ui.canvas.picture import HEADINGS, Picture
from foodweb_gui.ui.canvas.shapes import tint
from foodweb_gui.ui.theme import Colours

_WIDEST = 240
_MOST_ON_SCREEN = 250
MOST_WITH_VALUES = 30
_GAP, _CLEARANCE = 3, 9
"""From its own symbol, and from any other, so that it is plain whose it is."""


class Words(NamedTuple):
    name: str
    """It may hold a line break."""
    value: str = ""


Labels = dict[int, tuple[QRectF, Words]]


def value_text(picture: Picture, species: int) -> str:
    now, before = picture.biomass[species], picture.ghost_biomass[species]
    text, was = ("absent" if value == 0 else rounded_text(value, 3) for value in (now, before))
    return "" if math.isnan(now) else text if math.isnan(before) or text == was else f"{text}, was {was}"


def shortened(name: str, metrics: QFontMetricsF) -> str:
    return metrics.elidedText(name, Qt.TextElideMode.ElideRight, _WIDEST)


class _Placer:
    def __init__(
        self, picture: Picture, camera: Camera, metrics: QFontMetricsF, symbols: list[int], bounds: QRectF
    ) -> None:
        self._sides, self._metrics, self._bounds = picture.sides, metrics, bounds
        self._places, self._reach = camera.to_screen(picture.places), picture.reach(camera)
        self._symbols = np.array(symbols, dtype=np.intp)
        self._taken = np.zeros((0, 4))
        self.placed: Labels = {}

    def put(self, species: int, words: Words, clearance: float) -> bool:
        lines = [*words.name.split("\n"), *[words.value] * bool(words.value)]
        half = np.array((max(map(self._metrics.horizontalAdvance, lines)) + 6, len(lines) * self._metrics.height())) / 2
        headings = HEADINGS[self._sides[species]]
        away = np.where(np.abs(headings) == 1, self._reach[species] + _GAP, 0)
        centres = self._places[species] + headings * (half + away)
        others = self._symbols[self._symbols != species]
        gaps = np.maximum(np.abs(centres[:, None] - self._places[others]) - half, 0)
        # A label between two symbols in a row is the easiest to mistake.
        clearances = np.where(headings[:, 1], clearance, 2 * clearance)
        is_free = (np.hypot(gaps[..., 0], gaps[..., 1]) >= self._reach[others] + clearances[:, None]).all(axis=1)
        is_free &= (np.abs(centres[:, None] - self._taken[:, :2]) >= half + self._taken[:, 2:]).any(axis=2).all(axis=1)
        for centre in centres[is_free]:
            box = QRectF(*(centre - half), *(2 * half))
            if self._bounds.contains(box):
                self._taken = np.vstack((self._taken, (*centre, *half)))
                self.placed[species] = box, words
                return True
        return False


def labels_that_fit(
    picture: Picture, camera: Camera, metrics: QFontMetricsF, order: list[int], bounds: QRectF
) -> Labels:
    """Quickly, for the species in `order`. A label with no room loses its value, and then is left out."""
    placer, shown = _Placer(picture, camera, metrics, order * (len(order) <= 100), bounds), picture.shown
    with_values = shown and not shown.is_stale and len(order) <= (12 if shown.rings_changes else MOST_WITH_VALUES)
    for species in order[:_MOST_ON_SCREEN]:
        name = Words(shortened(picture.project.species[species].name, metrics))
        tries = [(name, _CLEARANCE), (name, 0)] if len(order) <= 100 else [(name, 0)]
        if with_values:
            tries.insert(0, (Words(name.name, value_text(picture, species)), _CLEARANCE))
        any(placer.put(species, *one) for one in tries)
    return placer.placed


def all_labels(
    picture: Picture, camera: Camera, metrics: QFontMetricsF, wanted: Mapping[int, Words], bounds: QRectF
) -> Labels | None:
    """Every one, or None. Those that find no room go first in the next try."""
    order = sorted(wanted, key=lambda species: -len(wanted[species].name))
    for _ in range(max(2, min(12, 1000 // (len(order) + 1)))):
        placer = _Placer(picture, camera, metrics, order, bounds)
        if not (left_out := [one for one in order if not placer.put(one, wanted[one], _CLEARANCE)]):
            return placer.placed
        if len(left_out) > 3 + len(order) // 4:
            break
        order = left_out + [one for one in order if one in placer.placed]
    return None


def paint_labels(painter: QPainter, picture: Picture, labels: Labels, colours: Colours) -> None:
    for species, (box, words) in labels.items():
        painter.setPen(Qt.PenStyle.NoPen)
        painter.setBrush(tint(colours.ground, 0.82))
        painter.drawRoundedRect(box, 3, 3)
        painter.setPen(QColor(colours.muted if picture.biomass[species] == 0 else colours.ink))
        painter.drawText(box, Qt.AlignmentFlag.AlignHCenter | Qt.AlignmentFlag.AlignTop, words.name)
        painter.setPen(QColor(colours.muted))
        painter.drawText(box, Qt.AlignmentFlag.AlignHCenter | Qt.AlignmentFlag.AlignBottom, words.value)
