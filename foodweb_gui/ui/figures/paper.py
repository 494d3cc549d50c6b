"""A figure as SVG, PDF or PNG, on a white ground."""

from collections.abc import Callable
from dataclasses import dataclass

from PySide6.QtCore import QBuffer, QMarginsF, QRectF, QSize, QSizeF, Qt
from PySide6.QtGui import QGuiApplication, QImage, QPageSize, QPaintDevice, QPainter, QPdfWriter
from PySide6.QtSvg import QSvgGenerator

from foodweb_gui.model.errors import InputError

Figure = Callable[[QPainter, QRectF], None]
_INCH = 25.4
_TEXT_POINTS = 8


@dataclass(frozen=True)
class Paper:
    width: float = 180
    height: float = 120
    """In millimetres."""
    dots_per_inch: float = 300

    def __post_init__(self) -> None:
        if not (40 <= self.width <= 2000 and 30 <= self.height <= 2000):
            raise InputError("A figure can be from 40 × 30 mm to 2,000 × 2,000 mm.")
        if self.dots_per_inch < 30 or self.width * self.height * (self.dots_per_inch / _INCH) ** 2 > 6e7:
            raise InputError("The resolution must be 30 dpi or more, and give at most 60 million pixels.")

    def pixels(self, per_inch: float) -> QSize:
        return (QSizeF(self.width, self.height) * per_inch / _INCH).toSize()


def _screen_dpi() -> int:
    """Every device is given this while it is painted, so that text is as large as it was measured to be."""
    return round(QGuiApplication.primaryScreen().logicalDotsPerInch())


def _paint(device: QPaintDevice, figure: Figure, paper: Paper, per_inch: float) -> None:
    font, size = QGuiApplication.font(), paper.pixels(per_inch)
    font.setPointSizeF(10)
    font.setHintingPreference(font.HintingPreference.PreferNoHinting)
    scale = per_inch / _screen_dpi() * _TEXT_POINTS / 10
    with QPainter(device) as painter:
        painter.fillRect(0, 0, size.width(), size.height(), Qt.GlobalColor.white)
        painter.setRenderHint(QPainter.RenderHint.Antialiasing)
        painter.setFont(font)
        painter.scale(scale, scale)
        figure(painter, QRectF(0, 0, size.width() / scale, size.height() / scale))


def image_of(figure: Figure, paper: Paper) -> QImage:
    image = QImage(paper.pixels(paper.dots_per_inch), QImage.Format.Format_RGB32)

    def set_resolution(per_inch: float) -> None:
        image.setDotsPerMeterX(round(1000 * per_inch / _INCH))
        image.setDotsPerMeterY(round(1000 * per_inch / _INCH))

    set_resolution(_screen_dpi())
    _paint(image, figure, paper, paper.dots_per_inch)
    set_resolution(paper.dots_per_inch)
    return image


def rendered(figure: Figure, paper: Paper, suffix: str) -> bytes:
    buffer = QBuffer()
    buffer.open(QBuffer.OpenModeFlag.WriteOnly)
    if suffix == ".png":
        image_of(figure, paper).save(buffer, "PNG")  # type: ignore[call-overload]
    elif suffix == ".svg":
        svg, size = QSvgGenerator(), paper.pixels(_screen_dpi())
        svg.setOutputDevice(buffer)
        svg.setResolution(_screen_dpi())
        svg.setSize(size)
        svg.setViewBox(QRectF(0, 0, size.width(), size.height()))
        svg.setTitle("")
        svg.setDescription("")
        _paint(svg, figure, paper, _screen_dpi())
    else:
        pdf = QPdfWriter(buffer)
        pdf.setResolution(_screen_dpi())
        exact = QPageSize.SizeMatchPolicy.ExactMatch
        pdf.setPageSize(QPageSize(QSizeF(paper.width, paper.height), QPageSize.Unit.Millimeter, "", exact))
        pdf.setPageMargins(QMarginsF())
        _paint(pdf, figure, paper, _screen_dpi())
    return bytes(buffer.data().data())
