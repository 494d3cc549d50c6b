"""Painting a picture of the web."""

import math

import numpy as np
from PySide6.QtCore import QLineF, QPointF, QRectF, Qt
from PySide6.QtGui import QColor, QPainter, QPainterPath, QPen

from foodweb_gui.model.graph import Floats, Indices
from foodweb_gui.model.numbers import rounded_text
from foodweb_gui.model.project import Selection
from foodweb_gui.ui.canvas.camera import Camera
from foodweb_gui.ui.canvas.picture import MOST_DETAILED_LINKS, Picture
from foodweb_gui.ui.canvas.shapes import draw_head, head_length, link_scale, pen, shape, tint
from foodweb_gui.ui.theme import GAIN, LOSS, Colours

_WIDEST_LABEL = 240
_MOST_LABELS = 250
_MOST_UNCROWDED_LINKS = 150


class WebPainter:
    def __init__(self, painter: QPainter, picture: Picture, camera: Camera, colours: Colours, area: QRectF) -> None:
        self._painter, self._picture, self._camera, self._colours, self._area = (
            painter,
            picture,
            camera,
            colours,
            area,
        )
        self._places, self._radii = camera.to_screen(picture.places), picture.screen_radii(camera)
        self._bounds: QRectF | None = None
        self._curves = picture.curves(camera)
        self._is_stale = bool(picture.shown and picture.shown.is_stale)
        corners = np.array(area.adjusted(-60, -60, 60, 60).getCoords()).reshape(2, 2)
        self._in_view = ((self._places >= corners[0]) & (self._places <= corners[1])).all(1).nonzero()[0].tolist()

    def paint(
        self, selection: Selection, labelled: bool = True, labels_within: QRectF | None = None
    ) -> dict[int, QRectF]:
        """Paints it all, and gives the place of each label that found room."""
        project, self._bounds = self._picture.project, labels_within
        species = {project.species_index[name] for name in selection.species if name in project.species_index}
        self._painter.setRenderHint(QPainter.RenderHint.Antialiasing)
        self._links(species, [project.link_index[key] for key in selection.links if key in project.link_index])
        self._species(species)
        return self._labels(species) if labelled else {}

    def _links(self, species: set[int], selected: list[int]) -> None:
        picture, colours = self._picture, self._colours
        touching = (np.isin(picture.prey, list(species)) | np.isin(picture.predator, list(species))).nonzero()[0]
        if len(picture.prey) > MOST_DETAILED_LINKS:
            picture.hairlines.paint(self._painter, self._camera, colours, self._area)
            links = touching[:MOST_DETAILED_LINKS]
        else:
            links = np.argsort(np.nan_to_num(picture.flows), kind="stable")
        scale = link_scale(self._camera.symbol_scale)
        widths, ghosts = np.maximum(picture.widths * scale, 1.0), picture.ghost_widths * scale
        is_crowded = len(links) > _MOST_UNCROWDED_LINKS
        if is_crowded:
            # Few widths mean few batches. Qt draws a line of one pixel many times faster than one a little wider.
            widths, ghosts = np.where(widths < 2.2, 1.0, widths.round()), ghosts.round()

        def draw(chosen: Indices, ink: QColor, sizes: Floats, heads: bool, dashed: bool = False) -> None:
            if is_crowded:
                is_plain = (picture.bends[chosen] == 0) & (picture.prey[chosen] != picture.predator[chosen])
                for width in np.unique(sizes[chosen[is_plain]]):
                    self._straight_arrows(chosen[is_plain & (sizes[chosen] == width)], pen(ink, width), heads)
                chosen = chosen[~is_plain]
            self._arrows(chosen, [pen(ink, width, dashed) for width in sizes[chosen].tolist()], heads)

        draw(links[ghosts[links] > widths[links] + 0.5], tint(colours.muted, 0.25), ghosts, heads=False)
        draw(
            np.array(selected[:MOST_DETAILED_LINKS], dtype=np.intp), tint(colours.accent, 0.4), widths + 7, heads=False
        )
        unused = picture.flows[links] <= 0
        faint = tint(colours.faint, 0.5 if is_crowded else 1)
        draw(links[unused], faint, np.ones(len(widths)), heads=not is_crowded, dashed=not is_crowded)
        lit = np.zeros(len(picture.prey), dtype=np.intp)
        lit[touching], lit[selected] = 1, 2
        plain = QColor(colours.faint) if self._is_stale else tint(colours.muted, 0.45 if is_crowded else 1)
        for level, ink in enumerate((plain, plain if self._is_stale else QColor(colours.ink), QColor(colours.accent))):
            draw(links[~unused & (lit[links] == level)], ink, widths, heads=True)

    def _ends(self, links: Indices) -> tuple[Floats, Floats, Floats, Floats]:
        """The start, control point and tip of each link at the edges of its species, and its heading at the tip."""
        picture = self._picture
        start, control, end = (points[links] for points in self._curves)
        leaving, arriving = _unit(control - start), _unit(end - control)
        start = start + leaving * self._radii[picture.prey[links], None]
        return start, control, end - arriving * (self._radii[picture.predator[links], None] + 2), arriving

    def _straight_arrows(self, links: Indices, stroke: QPen, heads: bool) -> None:
        """In one call, with a barb on either side for a head."""
        start, _, tip, heading = self._ends(links)
        back, aside = tip - heading * head_length(stroke.widthF()), heading[:, ::-1] * (-3, 3)
        tails = np.vstack((start, back + aside, back - aside)) if heads else start
        self._painter.setPen(stroke)
        self._painter.drawLines([QLineF(*ends) for ends in np.hstack((tails, np.resize(tip, tails.shape))).tolist()])

    def _arrows(self, links: Indices, strokes: list[QPen], heads: bool) -> None:
        if not len(links):
            return
        painter, picture = self._painter, self._picture
        rows = np.column_stack((*self._ends(links), picture.bends[links])).tolist()
        for stroke, row, eaten, eater in zip(strokes, rows, picture.prey[links], picture.predator[links], strict=True):
            painter.setPen(stroke)
            if eaten == eater:
                self._loop(eaten, stroke, heads)
                continue
            tip, heading = QPointF(row[4], row[5]), QPointF(row[6], row[7])
            neck = tip - heading * (0.9 * head_length(stroke.widthF())) if heads else tip
            if row[8]:
                path = QPainterPath(QPointF(row[0], row[1]))
                path.quadTo(QPointF(row[2], row[3]), neck)
                painter.strokePath(path, stroke)
            else:
                painter.drawLine(QPointF(row[0], row[1]), neck)
            if heads:
                draw_head(painter, tip, heading, stroke.widthF(), stroke.color())

    def _loop(self, species: int, stroke: QPen, head: bool) -> None:
        (x, y), size = self._picture.loop(species, self._camera)
        box = QRectF(x - size, y - size, 2 * size, 2 * size)
        path = QPainterPath()
        path.arcMoveTo(box, 185)
        path.arcTo(box, 185, -225 if head else -280)
        self._painter.strokePath(path, stroke)
        if head:
            neck = path.currentPosition()
            heading = QPointF(-math.sqrt(0.78), math.sqrt(0.22))
            tip = neck + heading * (0.85 * head_length(stroke.widthF()))
            draw_head(self._painter, tip, heading, stroke.widthF(), stroke.color())

    def _species(self, selected: set[int]) -> None:
        painter, picture, colours = self._painter, self._picture, self._colours
        ground = QColor(colours.ground)
        for index in self._in_view:
            species, (x, y), radius = picture.project.species[index], self._places[index], self._radii[index]
            outline = shape(species.role, x, y, radius)
            if index in selected:
                painter.strokePath(outline, pen(tint(colours.accent, 0.5), 11))
            if picture.shown and picture.shown.rings_changes:
                now, before = picture.biomass[index], picture.ghost_biomass[index]
                if abs(now - before) > 1e-4 * (now + before):
                    width = 5 + 12 * float(abs(now - before) / (now + before)) ** 0.5
                    painter.strokePath(outline, pen(GAIN if now > before else LOSS, width))
                    painter.strokePath(outline, pen(ground, 3))
            painter.fillPath(outline, ground)
            colour = tint(species.colour, 0.35 if self._is_stale and not np.isnan(picture.biomass[index]) else 1)
            if picture.biomass[index] <= 0:
                painter.strokePath(outline, pen(colour, 2))
            else:
                painter.fillPath(outline, colour)
            ghost = picture.ghost_radii[index] * self._camera.symbol_scale
            if ghost and abs(ghost - radius) > 0.3:
                painter.strokePath(shape(species.role, x, y, ghost), pen(colours.ink, 1, dashed=True))

    def _labels(self, selected: set[int]) -> dict[int, QRectF]:
        """Each label takes the first free side of its species. One that would cover another is left out."""
        painter, picture, colours = self._painter, self._picture, self._colours
        metrics = painter.fontMetrics()
        order = sorted(self._in_view, key=lambda index: (index not in selected, -self._radii[index]))[:_MOST_LABELS]
        places, radii = self._places[self._in_view], self._radii[self._in_view, None] * 0.8
        taken = np.vstack((np.hstack((places - radii, places + radii)), np.zeros((len(order), 4))))
        if len(order) > 100:
            taken[: len(places)] = 0
        with_values = picture.shown is not None and not self._is_stale and len(order) <= 30
        with_values &= not (picture.shown and picture.shown.rings_changes and len(order) > 12)
        placed: dict[int, QRectF] = {}
        for index in order:
            name = metrics.elidedText(picture.project.species[index].name, Qt.TextElideMode.ElideRight, _WIDEST_LABEL)
            biomass = picture.biomass[index]
            value = _biomass_text(biomass, picture.ghost_biomass[index]) if with_values else ""
            width = max(metrics.horizontalAdvance(name), metrics.horizontalAdvance(value)) + 6
            box = self._free_box(index, width, metrics.height() * (2 if value else 1), taken)
            if box is None and value:
                value, box = "", self._free_box(index, metrics.horizontalAdvance(name) + 6, metrics.height(), taken)
            if box is None:
                continue
            taken[len(places) + len(placed)] = box.getCoords()
            placed[index] = box
            painter.setPen(Qt.PenStyle.NoPen)
            painter.setBrush(tint(colours.ground, 0.82))
            painter.drawRoundedRect(box, 3, 3)
            painter.setPen(QColor(colours.muted if biomass == 0 else colours.ink))
            painter.drawText(box, Qt.AlignmentFlag.AlignHCenter | Qt.AlignmentFlag.AlignTop, name)
            painter.setPen(QColor(colours.muted))
            painter.drawText(box, Qt.AlignmentFlag.AlignHCenter | Qt.AlignmentFlag.AlignBottom, value)
        return placed

    def _free_box(self, index: int, width: float, height: float, taken: Floats) -> QRectF | None:
        (x, y), gap = self._places[index], self._radii[index] + 4
        corners = (
            (x - width / 2, y + gap),
            (x - width / 2, y - gap - height),
            (x + gap, y - height / 2),
            (x - gap - width, y - height / 2),
        )
        places = [corners[side] for side in self._picture.sides[index]]
        if self._bounds is not None:
            # A figure has time to try above and below again, shifted to either side.
            places += [(left, top) for left in (x - width + gap, x - gap) for _, top in corners[:2]]
        for left, top in places:
            covers = (
                (taken[:, 0] < left + width) & (taken[:, 2] > left) & (taken[:, 1] < top + height) & (taken[:, 3] > top)
            )
            box = QRectF(left, top, width, height)
            if not np.count_nonzero(covers) and (self._bounds is None or self._bounds.contains(box)):
                return box
        return None


def _biomass_text(now: float, before: float) -> str:
    text, was = ("absent" if value == 0 else rounded_text(value, 3) for value in (now, before))
    return text if math.isnan(before) or text == was else f"{text}, was {was}"


def _unit(vectors: Floats) -> Floats:
    return np.asarray(vectors / np.maximum(np.hypot(*vectors.T), 1e-9)[:, None])
