"""The population model's tabs."""

from PySide6.QtWidgets import QWidget

from foodweb_gui.ui.document import Document
from foodweb_gui.ui.panels.fit import FitPanel
from foodweb_gui.ui.panels.harvest import HarvestPanel
from foodweb_gui.ui.panels.population_results import PopulationResults
from foodweb_gui.ui.panels.steady_states import SteadyStatesPanel
from foodweb_gui.ui.plots.population_plots import PopulationPlots
from foodweb_gui.ui.running.runners import Runners


class PopulationPanels:
    def __init__(self, document: Document, runners: Runners) -> None:
        self.plots, self.results = PopulationPlots(document, runners), PopulationResults(document, runners.populations)
        self.steady, self.harvest = SteadyStatesPanel(document, runners), HarvestPanel(document, runners)
        self.fit = FitPanel(document, runners)
        self.pages: dict[str, QWidget] = {
            "Plots": self.plots,
            "Results": self.results,
            "Steady States": self.steady,
            "Harvest": self.harvest,
            "Fit": self.fit,
        }
