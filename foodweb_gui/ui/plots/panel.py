"""The Plots tab: a run's path through time, or in Live the equilibrium beside the one before."""

import numpy as np
from PySide6.QtCore import Qt
from PySide6.QtWidgets import QComboBox, QSlider, QSplitter, QStackedWidget, QWidget

from foodweb_gui.model.numbers import rounded_text
from foodweb_gui.model.project import Selection
from foodweb_gui.ui.document import Document
from foodweb_gui.ui.plots.level_plot import LevelPlot
from foodweb_gui.ui.plots.series import Series, SeriesLegend
from foodweb_gui.ui.plots.time_plot import TimePlot
from foodweb_gui.ui.running.recording import Recording
from foodweb_gui.ui.running.runner import Phase, Runner
from foodweb_gui.ui.running.shown import Shown
from foodweb_gui.ui.theme import colours
from foodweb_gui.ui.widgets import Label, Refresher, column, described, holding, row, tick_box

_SPEEDS = {"¼×": 0.25, "½×": 0.5, "1×": 1.0, "2×": 2.0, "4×": 4.0, "8×": 8.0}
_TIME_MEANING = "Adjustment time measures how the flows shift toward balance. It is not calendar time."


class PlotsPanel(QWidget):
    def __init__(self, document: Document, runner: Runner) -> None:
        super().__init__()
        self._document, self._runner = document, runner
        self.biomass, self.flows = TimePlot("Biomass through time"), TimePlot("Flows through time")
        self.distance = TimePlot("Distance from equilibrium through time")
        self.biomass_levels, self.flow_levels = (
            LevelPlot("Biomass at equilibrium"),
            LevelPlot("Flows at equilibrium"),
        )
        self.legend = SeriesLegend(document)
        self._drawn: object = None
        self._ghost: object = None

        paths, levels = (
            row(self.biomass, self.flows, self.distance, spacing=0),
            row(self.biomass_levels, self.flow_levels, spacing=0),
        )
        for layout, stretches in ((paths, (4, 4, 3)), (levels, (2, 3))):
            for place, stretch in enumerate(stretches):
                layout.setStretch(place, stretch)
        self._empty = Label("Press Run to watch the biomasses and flows settle.", tone="muted")
        self._empty.setAlignment(Qt.AlignmentFlag.AlignCenter)
        self._pages = QStackedWidget()
        for page in (self._empty, holding(paths), holding(levels)):
            self._pages.addWidget(page)
        body = QSplitter()
        body.addWidget(self._pages)
        body.addWidget(self.legend)
        body.setStretchFactor(0, 1)
        body.setSizes([850, 180])

        self.scrubber = described(QSlider(Qt.Orientation.Horizontal), "Time", "Drag to look back through the run.")
        self.scrubber.valueChanged.connect(runner.scrub)
        self._time = Label(wrap=False)
        self._time.setToolTip(_TIME_MEANING)
        self._time.setMinimumWidth(self.fontMetrics().horizontalAdvance("Adjustment time 8.88e-88"))
        self.speed = described(QComboBox(), "Speed")
        self.speed.addItems([f"Speed {name}" for name in _SPEEDS])
        self.speed.setCurrentIndex(list(_SPEEDS.values()).index(runner.speed))
        self.speed.currentIndexChanged.connect(self._set_speed)
        self.log_time, self.log_values = (
            tick_box("Log time", True),
            tick_box("Log values", True),
        )
        self._note = Label(tone="muted", wrap=False)
        self._transport = holding(row(self.scrubber, self._time, self.speed, self.log_time))
        controls = row(self._note, self._transport, self.log_values, spacing=10)
        controls.setStretch(0, 1)
        controls.setStretch(1, 50)
        layout = column(body, controls, margin=4, spacing=3)
        layout.setStretch(0, 1)
        self.setLayout(layout)

        refresher = Refresher(self, self._refresh)
        signals = (self.log_time.toggled, self.log_values.toggled, self.legend.toggled, self.biomass.restyled)
        for signal in (runner.advanced, document.selection_changed, *signals):
            signal.connect(refresher.request)

    def _set_speed(self, index: int) -> None:
        self._runner.speed = list(_SPEEDS.values())[index]

    def _refresh(self) -> None:
        runner = self._runner
        recording = runner.recording
        shown = runner.shown if recording is None else None
        self._pages.setCurrentIndex(1 if recording is not None else 2 if shown else 0)
        self._transport.setVisible(recording is not None)
        self.legend.setVisible(self._pages.currentIndex() > 0)
        self.log_values.setVisible(self._pages.currentIndex() > 0)
        ghost_note = (
            "Dashed: before the change."
            if shown and shown.ghost
            else "Move a slider to compare." * bool(shown and runner.is_live)
        )
        self._note.say(*(("Out of date", "warning") if runner.is_stale else (ghost_note, "muted")))
        self._note.setVisible(runner.is_stale or recording is None)
        if recording is not None:
            self._draw_path(recording)
        elif shown is not None:
            self._draw_levels(shown)

    def _draw_path(self, recording: Recording) -> None:
        project, runner = recording.project, self._runner
        scales = self.log_time.isChecked(), self.log_values.isChecked()
        is_streaming = runner.phase in (Phase.PLAYING, Phase.SKIPPING)
        if len(recording):
            # Ranked on a frame that changes ever more rarely, so that the legend of a large web does not flicker.
            ranked = len(recording) - 1 if runner.phase is Phase.IDLE else (1 << len(recording).bit_length() - 1) - 1
            self.legend.choose(project, recording.biomass[ranked], recording.flows[ranked])
        species, links = self.legend.visible(0), self.legend.visible(1)
        distance = [Series(0, "Distance from equilibrium", colours().ink, Qt.PenStyle.SolidLine, Selection())]
        if runner.is_stale:
            species, links, distance = (
                [one.greyed(colours().faint) for one in series] for series in (species, links, distance)
            )
        drawing = (
            recording,
            len(recording),
            recording.revealed,
            scales,
            species,
            links,
            distance,
            is_streaming,
            project.units,
        )
        for plot, series, table, quantity, unit in (
            (self.biomass, species, recording.biomass, "Biomass", project.units.biomass),
            (self.flows, links, recording.flows, "Flow", project.units.flow),
            (self.distance, distance, recording.distances, "Distance from equilibrium", ""),
        ):
            if drawing != self._drawn:
                plot.set_series(series if len(recording) else [], recording.time_label, quantity, unit, is_streaming)
                plot.draw(recording.times, table, recording.revealed, scales[0], scales[1] or plot is self.distance)
            plot.mark(float(recording.times[recording.index]) if recording.index < recording.revealed - 1 else None)
        self._drawn = drawing

        self.scrubber.blockSignals(True)
        self.scrubber.setRange(0, max(len(recording) - 1, 0))
        self.scrubber.setValue(recording.index)
        self.scrubber.blockSignals(False)
        time = recording.times[recording.index] if len(recording) else 0
        self._time.setText(f"{recording.time_label} {rounded_text(time, 3)}")

    def _draw_levels(self, shown: Shown) -> None:
        project, ghost, is_log = shown.project, shown.ghost, self.log_values.isChecked()
        biomass = ghost.biomass_in(project) if ghost else np.full(len(shown.biomass), np.nan)
        flows = ghost.flows_in(project) if ghost else np.full(len(shown.flows), np.nan)
        # While one slider moves, the ghost stays the same; so do the bars chosen and the axes.
        is_same_drag, self._ghost = (
            ghost is not None and self._ghost is self._runner.ghost,
            self._runner.ghost,
        )
        self.legend.choose(
            project,
            *(np.where(np.isnan(was), now, was) for was, now in ((biomass, shown.biomass), (flows, shown.flows))),
        )
        for group, (plot, values, before, across, quantity, unit) in enumerate((
            (self.biomass_levels, shown.biomass, biomass, "Species", "Biomass", project.units.biomass),
            (self.flow_levels, shown.flows, flows, "Links", "Flow", project.units.flow),
        )):  # fmt: skip
            series = self.legend.visible(group)
            plot.label(across, f"{quantity} ({unit})")
            faded = [one.greyed(colours().faint) for one in series] if shown.is_stale else series
            plot.draw(faded, values, before, unit, is_log, is_same_drag)
