"""The canvas with its panels around it."""

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QSplitter

from foodweb_gui.ui.canvas.view import Canvas
from foodweb_gui.ui.document import Document
from foodweb_gui.ui.panels.inspector import Inspector
from foodweb_gui.ui.panels.market import MarketPanel
from foodweb_gui.ui.panels.problems import ProblemsPanel
from foodweb_gui.ui.panels.results import ResultsPanel
from foodweb_gui.ui.panels.tables import TablesPanel
from foodweb_gui.ui.panels.why import WhyPanel
from foodweb_gui.ui.plots.panel import PlotsPanel
from foodweb_gui.ui.running.runner import Runner
from foodweb_gui.ui.widgets import Tabs, column, holding


class Workspace(QSplitter):
    def __init__(self, document: Document, runner: Runner) -> None:
        super().__init__(childrenCollapsible=False)
        self.canvas = Canvas(document, runner)
        self.inspector, self.why = Inspector(document), WhyPanel(document, runner)
        self.plots, self.results = PlotsPanel(document, runner), ResultsPanel(document, runner)
        self.market, self.tables = MarketPanel(document, runner), TablesPanel(document)
        self.problems = ProblemsPanel(document)
        self.tabs = Tabs(
            {
                "Plots": self.plots,
                "Results": self.results,
                "Market": self.market,
                "Tables": self.tables,
                "Problems": self.problems,
            }
        )
        self.tabs.setAccessibleName("Panels")
        self.problems.counted.connect(self._count_problems)
        self.problems.chosen.connect(self.canvas.reveal)

        left = QSplitter(Qt.Orientation.Vertical, childrenCollapsible=False)
        left.addWidget(self.canvas)
        left.addWidget(self.tabs)
        left.setStretchFactor(0, 3)
        left.setStretchFactor(1, 2)
        left.setSizes([390, 270])
        right = holding(column(self.inspector, self.why, spacing=0))
        right.setMinimumWidth(self.fontMetrics().averageCharWidth() * 42)
        self.addWidget(left)
        self.addWidget(right)
        self.setStretchFactor(0, 1)
        self.setSizes([1040, 320])

    def _count_problems(self, count: int) -> None:
        self.tabs.setTabText(self.tabs.indexOf(self.problems), f"Problems ({count:,})" if count else "Problems")
