"""The line at the foot of the window."""

from PySide6.QtCore import QTimer
from PySide6.QtWidgets import QProgressBar, QWidget

from foodweb_gui.ui.document import Document
from foodweb_gui.ui.running.runner import Phase, Runner
from foodweb_gui.ui.widgets import Label, Tone, described, row


class StatusLine(QWidget):
    """The state of the run, unless there is a passing notice."""

    def __init__(self, document: Document, runner: Runner) -> None:
        super().__init__()
        self._runner = runner
        self.sentence = Label()
        self.sentence.setAccessibleName("Status")
        self.bar = described(QProgressBar(textVisible=False), "Progress")
        self.bar.setMaximumSize(180, 12)
        layout = row(self.sentence, self.bar)
        layout.setContentsMargins(8, 3, 8, 4)
        layout.setStretch(0, 1)
        self.setLayout(layout)
        self._notice = QTimer(self, singleShot=True)
        self._notice.timeout.connect(self._refresh)
        runner.changed.connect(self._refresh)
        runner.advanced.connect(self._show_progress)
        document.refused.connect(self.complain)
        self._refresh()

    def notify(self, text: str, tone: Tone = "plain") -> None:
        self.sentence.say(text, tone)
        self._notice.start(3000 if tone == "plain" else 12_000)

    def complain(self, text: str) -> None:
        self.notify(text, "error")

    def _refresh(self) -> None:
        self._notice.stop()
        self.sentence.say(*self._runner.status)
        self._show_progress()

    def _show_progress(self) -> None:
        progress = self._runner.progress
        self.bar.setVisible(self._runner.phase in (Phase.SOLVING, Phase.SEARCHING, Phase.SKIPPING))
        self.bar.setRange(0, 0 if progress is None else 100)
        self.bar.setValue(int(100 * (progress or 0)))
