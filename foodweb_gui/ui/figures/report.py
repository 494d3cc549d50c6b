"""A self-contained report, as HTML or PDF."""

import base64
from collections.abc import Callable
from html import escape

from PySide6.QtCore import QBuffer, QMarginsF, QSizeF, QUrl
from PySide6.QtGui import QPageLayout, QPageSize, QPdfWriter, QTextDocument

from foodweb_gui.flows.result import Result
from foodweb_gui.model.numbers import exact_text, rounded_text
from foodweb_gui.model.parameters import Model
from foodweb_gui.model.project import Project
from foodweb_gui.studies.dossier import Section
from foodweb_gui.studies.findings import Bars, Lines, Table
from foodweb_gui.ui.figures.paper import Figure, Paper, image_of, rendered
from foodweb_gui.ui.figures.plot_figure import plot_figure
from foodweb_gui.ui.figures.web_figure import shown_of, web_figure
from foodweb_gui.ui.studies.charts import Chart
from foodweb_gui.ui.widgets import APP_NAME
from foodweb_gui.version import __version__

_MOST_ROWS = 1200
_COLUMNS_TO_A_PAGE = 6
_METHODS = {
    Model.FLOWS: (
        "The flows X and biomasses B are the equilibrium of the network-economics model NEATS. Each species balances: "
        "γ (E + what it eats) = what is eaten of it + μB. A link is used only as far as it pays: its net cost, "
        "φ + ηX − κB of the prey + λB of the predator, is 0 where X > 0, and not negative elsewhere. Exponents and "
        "scarcity enter where they are listed. The residual is the largest relative error in any of these conditions.",
        "Mullon, C., Shin, Y. & Cury, P. (2009). NEATS: a network economics approach to trophic systems. "
        "Ecological Modelling 220: 3033–3045.",
        "Nagurney, A. & Nagurney, L. S. (2011). Spatial price equilibrium and food webs: the economics of "
        "predator-prey networks.",
    ),
    Model.POPULATIONS: (
        "The abundances follow Lotka-Volterra equations with crowding, immigration, harvest and Holling's functional "
        "responses, integrated with SciPy. Studies give long-run means.",
        "Volterra, V. (1926). Fluctuations in the abundance of a species considered mathematically. "
        "Nature 118: 558–560.",
        "Holling, C. S. (1959). Some characteristics of simple types of predation and parasitism. "
        "The Canadian Entomologist 91: 385–398.",
    ),
}
_STYLE = (
    "body {font-family: sans-serif; color: #1d2329; background: white; max-width: 60em; margin: 1em auto} "
    "table {border-collapse: collapse; margin-top: 12px} th, td {padding: 2px 8px; border-bottom: 1px solid #ddd} "
    "p {white-space: pre-wrap}"
)


def report(project: Project, result: Result | None, sections: list[Section], suffix: str) -> bytes:
    def as_svg(figure: Figure, paper: Paper) -> str:
        return f'src="data:image/svg+xml;base64,{base64.b64encode(rendered(figure, paper, ".svg")).decode()}"'

    if suffix != ".pdf":
        return _html(project, result, sections, as_svg).encode("utf-8", "replace")
    document, buffer, names = QTextDocument(), QBuffer(), iter(range(10**6))

    def as_resource(figure: Figure, paper: Paper) -> str:
        document.addResource(
            QTextDocument.ResourceType.ImageResource, QUrl(name := f"figure{next(names)}"), image_of(figure, paper)
        )
        return f'src="{name}" width="670" height="{670 * paper.height / paper.width:.0f}"'

    buffer.open(QBuffer.OpenModeFlag.WriteOnly)
    pdf, font = QPdfWriter(buffer), document.defaultFont()
    pdf.setResolution(96)
    pdf.setPageSize(QPageSize(QPageSize.PageSizeId.A4))
    pdf.setPageMargins(QMarginsF(14, 14, 14, 14), QPageLayout.Unit.Millimeter)
    font.setPointSizeF(7.5)
    document.setDefaultFont(font)
    document.documentLayout().setPaintDevice(pdf)
    document.setHtml(_html(project, result, sections, as_resource))
    document.setPageSize(QSizeF(pdf.width(), pdf.height()))
    document.print_(pdf)
    return bytes(buffer.data().data())


def _html(
    project: Project, result: Result | None, sections: list[Section], source: Callable[[Figure, Paper], str]
) -> str:
    title, chart = escape(project.title or "Food web"), Chart()
    chart.resize(900, 560)
    paper = Paper(180, 120) if len(project.species) <= 15 else Paper(260, 200, 200)
    drawing = source(web_figure(project, shown_of(result) if result else None), paper)
    parts = [f"<h1>{title}</h1><p>{escape(project.notes)}</p><p><img alt='The web' {drawing}></p>"]
    for section in sections:
        parts.append(f"<h2>{section.title}</h2><p>{escape(section.words)}</p>")
        for view in section.views:
            if isinstance(view, Table):
                parts += _tables(view, exact_text if section.is_exact else lambda value: rounded_text(value, 6))
                continue
            inks = {one.name: one.colour for one in project.species}
            chart.show_view(view, inks, view.prefers_log if isinstance(view, Lines) else (False, False))
            height = min(240, 30 + 3.6 * len(view.names)) if isinstance(view, Bars) else 110
            parts.append(f"<p><img alt='A chart' {source(plot_figure(chart), Paper(180, height))}></p>")
    chart.deleteLater()
    parts += ["<h2>Method</h2>", *(f"<p>{escape(text)}</p>" for text in _METHODS[project.opens_in])]
    parts.append(f"<p>Made with {APP_NAME} {__version__}. The project file holds all that is needed to repeat it.</p>")
    head = f"<meta charset='utf-8'><title>{title}</title><style>{_STYLE}</style>"
    return f"<!DOCTYPE html>\n<html lang='en'><head>{head}</head><body>\n" + "\n".join(parts) + "\n</body></html>\n"


def _tables(table: Table, write: Callable[[float], str]) -> list[str]:
    """A wide table is split, with its first column repeated."""

    def cell(value: str | float | None) -> str:
        return (
            f"<td align='right'>{write(value)}</td>" if isinstance(value, float) else f"<td>{escape(value or '')}</td>"
        )

    rows, parts = len(table.columns[0][1]), []
    for first in range(1, len(table.columns), _COLUMNS_TO_A_PAGE) if rows else ():
        columns = [0, *range(first, min(first + _COLUMNS_TO_A_PAGE, len(table.columns)))]
        head = "".join(f"<th>{escape(table.columns[column][0])}</th>" for column in columns)
        body = "".join(
            f"<tr>{''.join(cell(table.cell(column, row)) for column in columns)}</tr>"
            for row in range(min(rows, _MOST_ROWS))
        )
        parts.append(f"<table><thead><tr>{head}</tr></thead>{body}</table>")
    return parts + [f"<p>These are the first {_MOST_ROWS:,} of {rows:,} rows. Export gives them all.</p>"] * (
        rows > _MOST_ROWS
    )
