"""Any plot as a figure. pyqtgraph's own export keeps the screen's size, theme and one-pixel lines."""

import math

from PySide6.QtCore import QRectF
from PySide6.QtGui import QFontMetricsF, QPainter

from foodweb_gui.ui.figures.paper import UNITS_PER_MM, Figure, Paper, print_font
from foodweb_gui.ui.plots.sketch import Sketch
from foodweb_gui.ui.plots.sketch_layout import SketchLayout
from foodweb_gui.ui.plots.sketch_painter import SketchPainter
from foodweb_gui.ui.theme import LIGHT


def sketch_figure(sketch: Sketch) -> Figure:
    def layout_in(area: QRectF) -> SketchLayout:
        return SketchLayout(sketch, QFontMetricsF(print_font()), area)

    def paint(painter: QPainter, area: QRectF) -> str:
        SketchPainter(painter, layout := layout_in(area), LIGHT).paint()
        return "" if layout.lacking.isNull() else "Some names have no room at this size."

    def usual_paper() -> Paper:
        rows = len(sketch.upward.names)
        paper = Paper(180, min(max(55, 20 + 5 * rows), 110) if rows and sketch.cells is None else 110)
        for _ in range(8):
            width, height = (5 * math.ceil(more / UNITS_PER_MM / 5) for more in layout_in(paper.area).lacking.toTuple())
            paper = Paper(min(paper.width + width, 2000), min(paper.height + height, 2000))
        return paper

    return Figure(paint, usual_paper)
