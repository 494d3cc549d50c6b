"""Runs, live solves and searches, and which of their answers belongs to the web on screen."""

import time
from collections.abc import Callable
from dataclasses import replace
from enum import Enum, auto
from functools import partial

from PySide6.QtCore import QObject, Qt, QTimer, Signal

from foodweb_gui.flows.alternatives import Alternatives, find_alternatives
from foodweb_gui.flows.result import Result
from foodweb_gui.flows.run import Outcome, euler_run, outcome_of, path_run, solved, solved_from
from foodweb_gui.flows.summary import census
from foodweb_gui.flows.watch import Watch
from foodweb_gui.model.graph import same_model
from foodweb_gui.model.numbers import rounded_text
from foodweb_gui.ui.document import Document
from foodweb_gui.ui.running.recording import Recording
from foodweb_gui.ui.running.shown import Shown
from foodweb_gui.ui.running.worker import Job, Worker
from foodweb_gui.ui.widgets import Tone

FRAMES_PER_SECOND = 45
_PATIENCE_WHEN_SKIPPING = 1.5
_WAIT_FOR_LIVE = 0.008
_EULER_TIME = "Iteration"


class Phase(Enum):
    IDLE = auto()
    PLAYING = auto()
    PAUSED = auto()
    SKIPPING = auto()
    SOLVING = auto()
    SEARCHING = auto()


class Runner(QObject):
    changed = Signal()
    """The phase, the outcome or its staleness changed."""
    advanced = Signal()
    """There is another frame to draw, or more progress to report."""

    def __init__(self, document: Document) -> None:
        super().__init__(document)
        self._document = document
        self._worker = Worker(self)
        self._worker.job_done.connect(self._tick, Qt.ConnectionType.QueuedConnection)
        self._timer = QTimer(self, timerType=Qt.TimerType.PreciseTimer, interval=16)
        self._timer.timeout.connect(self._tick)
        self._ticked = self._skipping_since = 0.0
        self.speed = 1.0
        self.is_live = False
        self._forget()
        document.opened.connect(self._on_opened)
        document.changed.connect(self._on_edit)

    def _forget(self) -> None:
        self._job: Job | None = None
        # The webs that the numbers on screen, and the job in hand, belong to.
        self._subject = self._job_subject = self._document.project
        self._gesture: object | None = None
        self.phase = Phase.IDLE
        self.recording: Recording | None = None
        self.outcome: Outcome | None = None
        self.alternatives: Alternatives | None = None
        self.last_equilibrium: Result | None = None
        self.ghost: Result | None = None
        self.is_stale = False

    @property
    def equilibrium(self) -> Result | None:
        """The certified equilibrium of the web as it now is, if there is one to show."""
        result = self.outcome.result if self.outcome and not self.is_stale else None
        return result if result and result.status == "equilibrium" else None

    @property
    def progress(self) -> float | None:
        return self._job.progress if self._job else None

    def run(self, start: Result | None = None, nudged: bool = False) -> None:
        self._play(partial(path_run, self._document.project, start, nudged=nudged), "Adjustment time")

    def run_euler(self) -> None:
        self._play(partial(euler_run, self._document.project), _EULER_TIME)

    def solve(self) -> None:
        """Straight to the equilibrium, from the last one if there is one."""
        self._begin(Phase.SOLVING, partial(solved, self._document.project, self.last_equilibrium))
        self.recording = None
        # A small web is solved before the next repaint, so its old result never flickers as stale.
        if self._job and self._job.done.wait(_WAIT_FOR_LIVE):
            self._tick()
        else:
            self._announce()

    def find_alternatives(self) -> None:
        self._begin(Phase.SEARCHING, partial(find_alternatives, self._document.project))
        self.recording = self.outcome = self.alternatives = self.ghost = None
        self.is_stale = False
        self._announce()

    def view_alternative(self, index: int) -> None:
        if self.alternatives is None or self.is_stale:
            return
        self._halt()
        chosen = self.alternatives.found[index]
        sentence = f"State {index + 1} of {len(self.alternatives.found)}, {chosen.stability}: {census(chosen.result)}."
        self.recording, self.ghost = None, self.equilibrium
        self._land(Outcome(chosen.result, sentence))

    def set_live(self, is_live: bool) -> None:
        self.is_live = is_live
        if is_live and self._document.project.species:
            self.ghost = None
            self.solve()
        else:
            self._announce()

    def toggle_pause(self) -> None:
        if self.phase in (Phase.PLAYING, Phase.PAUSED):
            self.phase = Phase.PAUSED if self.phase is Phase.PLAYING else Phase.PLAYING
            self._announce()

    def skip_to_end(self) -> None:
        if self.phase in (Phase.PLAYING, Phase.PAUSED):
            self.phase, self._skipping_since = Phase.SKIPPING, time.monotonic()
            self._announce()
            self._tick()
        elif self.recording:
            self.scrub(len(self.recording) - 1)

    def stop(self) -> None:
        if self.phase is not Phase.IDLE:
            self._halt()
            self._announce()

    def scrub(self, index: int) -> None:
        if self.recording:
            self.recording.move_to(index)
            if self.phase is Phase.PLAYING:
                self.toggle_pause()
            self.advanced.emit()

    def close(self) -> None:
        self._halt()
        self._worker.close()

    @property
    def shown(self) -> Shown | None:
        recording, outcome = self.recording, self.outcome
        result = outcome.stopped or outcome.result if outcome else None
        if result is not None and result.status != "failed" and (not recording or recording.is_at_end):
            shown = _shown_result(result)
            if self.ghost is not None:
                ghost = _shown_result(self.ghost)
                shown = replace(shown, ghost=ghost)
                if self._gesture is not None and ghost.largest_flow:
                    shown = replace(shown, largest_flow=ghost.largest_flow, largest_biomass=ghost.largest_biomass)
        elif recording:
            frame = recording.frame(recording.index)
            caption = f"Not an equilibrium: {recording.time_label.lower()} {rounded_text(frame.time, 3)}"
            shown = Shown(recording.project, frame.flows, frame.biomass, caption, 0, 0)
        else:
            return None
        if recording:
            shown = replace(shown, largest_flow=recording.largest_flow, largest_biomass=recording.largest_biomass)
        return replace(shown, is_stale=True, caption="Out of date: the web has changed") if self.is_stale else shown

    @property
    def status(self) -> tuple[str, Tone]:
        if self.phase is not Phase.IDLE:
            return _DOING[self.phase], "plain"
        if self.is_stale:
            return "The web has changed since the last run. Press Run, or turn on Live.", "warning"
        if self.outcome is not None:
            is_sure = self.equilibrium is not None and self.outcome.stopped is None
            return self.outcome.sentence, "plain" if is_sure else "warning"
        if self.recording is not None:
            return "Stopped before the flows settled. This is not an equilibrium.", "warning"
        if self._document.project.links:
            return "Press Run to watch the web settle.", "muted"
        return "Double-click the canvas to add a species. Drag from prey to predator to link them.", "muted"

    def _play(self, work: Callable[[Watch], object], time_label: str) -> None:
        self._begin(Phase.PLAYING, work)
        if self.is_stale:
            self.alternatives = None
        self.recording = Recording(self._document.project, time_label)
        self.outcome, self.ghost, self.is_stale = None, None, False
        self._announce()

    def _begin(self, phase: Phase, work: Callable[[Watch], object]) -> None:
        self._job, self.phase, self._ticked = self._worker.start(work), phase, time.monotonic()
        self._job_subject = self._document.project
        if not self.is_stale or phase is not Phase.SOLVING:
            self._subject = self._job_subject
        self._timer.start()

    def _halt(self) -> None:
        self._worker.cancel()
        self._timer.stop()
        if self.recording is not None and self.phase is not Phase.IDLE:
            self.recording.drop_unplayed()
        self._job, self.phase = None, Phase.IDLE

    def _tick(self) -> None:
        job, recording, now = self._job, self.recording, time.monotonic()
        if job is None:
            return
        elapsed, self._ticked = min(now - self._ticked, 0.1), now
        # Read before the frames are taken, so that none can arrive unseen.
        is_done = job.done.is_set()
        if recording is not None:
            for frame in job.take_frames():
                recording.add(frame)
            if self.phase is Phase.PLAYING:
                # A run with very many frames plays faster, so that none takes minutes to watch.
                pace = max(FRAMES_PER_SECOND, len(recording) / 15)
                recording.move_to(recording.playhead + elapsed * pace * self.speed)
            elif self.phase is not Phase.PAUSED:
                recording.move_to(len(recording))
        if is_done and (job.error or recording is None or (recording.is_at_end and self.phase is not Phase.PAUSED)):
            self._finish(job)
            return
        if self.phase is Phase.SKIPPING and now - self._skipping_since > _PATIENCE_WHEN_SKIPPING:
            self._leap()
        self.advanced.emit()

    def _leap(self) -> None:
        """Leave a long path unfinished, and solve from where it has got to."""
        if self.recording and self.recording.time_label != _EULER_TIME:
            frame = self.recording.frame(len(self.recording) - 1)
            self._begin(Phase.SOLVING, partial(solved_from, self._document.project, frame))
            self._announce()

    def _finish(self, job: Job) -> None:
        self._halt()
        if isinstance(job.answer, Alternatives):
            self.alternatives = job.answer
            if job.answer.found:
                self.view_alternative(0)
            else:
                self._land(outcome_of(job.answer.usual))
        elif isinstance(job.answer, Outcome):
            if self.is_stale:
                self.alternatives = None
            self._land(job.answer)
        else:
            self._announce()
        if job.error is not None:
            raise job.error

    def _land(self, outcome: Outcome) -> None:
        self.outcome, self.is_stale = outcome, False
        self._adopt_names()
        self.last_equilibrium = self.equilibrium or self.last_equilibrium
        self._announce()

    def _adopt_names(self) -> None:
        """The numbers still hold, but names, colours or units may have been edited."""
        self._subject = project = self._document.project
        if self.recording is not None:
            self.recording.project = project
        if (outcome := self.outcome) is not None and outcome.result.project is not project:
            stopped = outcome.stopped and replace(outcome.stopped, project=project)
            self.outcome = replace(outcome, result=replace(outcome.result, project=project), stopped=stopped)
            self.last_equilibrium = self.equilibrium or self.last_equilibrium

    def _on_opened(self) -> None:
        self._halt()
        self._forget()
        self.set_live(self.is_live)

    def _on_edit(self) -> None:
        document = self._document
        if self.is_stale and self._job and same_model(self._job_subject, document.project):
            return
        if same_model(self._subject, document.project):
            if self.is_stale and self.phase is Phase.SOLVING:
                self._halt()
            self.is_stale = False
            self._adopt_names()
            self._announce()
            return
        self._halt()
        self.is_stale = self.outcome is not None or self.recording is not None
        if not self.is_live or not document.project.species:
            self._announce()
            return
        if document.gesture is None or document.gesture is not self._gesture:
            self.ghost, self._gesture = self.last_equilibrium, document.gesture
        self.solve()

    def _announce(self) -> None:
        self.changed.emit()
        self.advanced.emit()


_DOING = {
    Phase.PLAYING: "The flows are adjusting…",
    Phase.PAUSED: "Paused. Drag the time slider to look back, or press Resume.",
    Phase.SKIPPING: "Skipping to the end…",
    Phase.SOLVING: "Solving…",
    Phase.SEARCHING: "Searching for alternative states…",
}


def _shown_result(result: Result) -> Shown:
    caption = "At equilibrium" if result.status == "equilibrium" else "Not an equilibrium: where Euler stopped"
    largest = float(result.flows.max(initial=0)), float(result.biomass.max(initial=0))
    return Shown(result.project, result.flows, result.biomass, caption, *largest)
