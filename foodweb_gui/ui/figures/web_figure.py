"""The drawing of the web as a figure."""

from PySide6.QtCore import QRectF
from PySide6.QtGui import QColor, QPainter

from foodweb_gui.flows.result import Result
from foodweb_gui.model.parameters import Model
from foodweb_gui.model.project import Project, Selection
from foodweb_gui.ui.canvas import legend
from foodweb_gui.ui.canvas.camera import Camera
from foodweb_gui.ui.canvas.painting import WebPainter
from foodweb_gui.ui.canvas.picture import Picture
from foodweb_gui.ui.figures.paper import Figure
from foodweb_gui.ui.running.shown import Shown
from foodweb_gui.ui.theme import LIGHT


def shown_of(result: Result) -> Shown | None:
    if result.status != "equilibrium":
        return None
    largest = float(result.flows.max(initial=0)), float(result.biomass.max(initial=0))
    return Shown(result.project, Model.FLOWS, result.flows, result.biomass, "At equilibrium", *largest)


def web_figure(project: Project, shown: Shown | None) -> Figure:
    """The drawing is stretched to the shape of the paper, which makes room for more of its names."""
    shown = None if shown is None or shown.is_stale else shown

    def paint(painter: QPainter, area: QRectF) -> None:
        has_key = area.width() > 2.5 * legend.WIDTH
        room = area.adjusted(60, 70, -60 - (legend.WIDTH + 10) * has_key, -56)
        picture, camera = Picture(project).stretched(room.width() / max(room.height(), 1)).showing(shown), Camera()
        camera.fit(picture.places, room)
        within = area.adjusted(0, 24, -(legend.WIDTH + 10) * has_key, 0)
        WebPainter(painter, picture, camera, LIGHT, area).paint(Selection(), labels_within=within)
        painter.setPen(QColor(LIGHT.muted))
        painter.drawText(area.adjusted(8, 4, 0, 0), shown.caption if shown else "")
        if has_key:
            legend.Legend(painter, picture, camera, LIGHT).paint(area.adjusted(0, 18, 0, 0))

    return paint
