"""The canvas with its panels around it."""

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QSplitter, QWidget

from foodweb_gui.model.parameters import Model
from foodweb_gui.ui.canvas.view import Canvas
from foodweb_gui.ui.document import Document
from foodweb_gui.ui.panels.fit import FitPanel
from foodweb_gui.ui.panels.harvest import HarvestPanel
from foodweb_gui.ui.panels.inspector import Inspector
from foodweb_gui.ui.panels.market import MarketPanel
from foodweb_gui.ui.panels.population_results import PopulationResults
from foodweb_gui.ui.panels.problems import ProblemsPanel
from foodweb_gui.ui.panels.results import ResultsPanel
from foodweb_gui.ui.panels.steady_states import SteadyStatesPanel
from foodweb_gui.ui.panels.tables import TablesPanel
from foodweb_gui.ui.panels.why import WhyPanel
from foodweb_gui.ui.plots.flow_plots import FlowPlots
from foodweb_gui.ui.plots.population_plots import PopulationPlots
from foodweb_gui.ui.running.runners import Runners
from foodweb_gui.ui.widgets import Tabs, column, described, holding

MOST_TABS = 7


class Workspace(QSplitter):
    def __init__(self, document: Document, runners: Runners) -> None:
        super().__init__(childrenCollapsible=False)
        self._document, flows = document, runners.flows
        self.canvas = Canvas(document, runners)
        self.inspector, self.why = Inspector(document), WhyPanel(document, flows)
        self.plots, self.results = FlowPlots(document, flows), ResultsPanel(document, flows)
        self.market, self.tables, self.problems = (
            MarketPanel(document, flows),
            TablesPanel(document),
            ProblemsPanel(document),
        )
        self.population_plots = PopulationPlots(document, runners)
        self.population_results = PopulationResults(document, runners.populations)
        self.steady, self.harvest = SteadyStatesPanel(document, runners), HarvestPanel(document, runners)
        self.fit = FitPanel(document, runners)
        shared = {"Tables": self.tables, "Problems": self.problems}
        self._pages: dict[Model, dict[str, QWidget]] = {
            Model.FLOWS: {"Plots": self.plots, "Results": self.results, "Market": self.market, **shared},
            Model.POPULATIONS: {
                "Plots": self.population_plots,
                "Results": self.population_results,
                "Steady States": self.steady,
                "Harvest": self.harvest,
                "Fit": self.fit,
                **shared,
            },
        }
        self.tabs = described(Tabs({}), "Panels")
        for page in (*self._pages[Model.FLOWS].values(), *self._pages[Model.POPULATIONS].values()):
            self.tabs.addTab(page, "")  # Owned by the tabs from now on, whether or not it is listed.
        self._problem_count = 0
        self._list_tabs()
        document.model_changed.connect(self._list_tabs)
        self.problems.counted.connect(self._count_problems)
        self.problems.chosen.connect(self.canvas.reveal)
        self.tables.species.grown.connect(self.canvas.fit)
        self.tables.links.grown.connect(self.canvas.fit)
        self.harvest.compare.clicked.connect(self.show_plots)

        self._left = left = QSplitter(Qt.Orientation.Vertical, childrenCollapsible=False)
        left.addWidget(self.canvas)
        left.addWidget(self.tabs)
        self._share_height()
        right = holding(column(self.inspector, self.why, spacing=0))
        right.setMinimumWidth(self.fontMetrics().averageCharWidth() * 42)
        document.model_changed.connect(self._share_height)
        self.addWidget(left)
        self.addWidget(right)
        self.setStretchFactor(0, 1)
        self.setSizes([1040, 320])

    def show_plots(self) -> None:
        self.tabs.setCurrentIndex(0)

    def _share_height(self) -> None:
        """In the population model, the plots matter more than the drawing."""
        plots = 275 if self._document.model is Model.FLOWS else 345
        self._left.setSizes([6600 - 10 * plots, 10 * plots])

    def _list_tabs(self) -> None:
        current = self.tabs.currentWidget()
        # From the end, so that no other page comes to the front and starts its work.
        self.tabs.setCurrentIndex(0)
        while self.tabs.count():
            self.tabs.removeTab(self.tabs.count() - 1)
        for title, page in self._pages[self._document.model].items():
            self.tabs.addTab(page, title)
        if current is not None and self.tabs.indexOf(current) >= 0:
            self.tabs.setCurrentWidget(current)
        self._count_problems(self._problem_count)

    def _count_problems(self, count: int) -> None:
        self._problem_count = count
        self.tabs.setTabText(self.tabs.indexOf(self.problems), f"Problems ({count:,})" if count else "Problems")
