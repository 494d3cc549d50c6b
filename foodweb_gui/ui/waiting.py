"""Work that the user must wait for, done off the window's thread so that the window keeps painting."""

import threading
from collections.abc import Callable
from concurrent.futures import Future
from typing import TypeVar

import numpy as np
from PySide6.QtCore import QEventLoop, Qt, QTimer
from PySide6.QtWidgets import QProgressDialog, QWidget

from foodweb_gui.model.work import Watch
from foodweb_gui.ui.widgets import APP_NAME, Label

Answer = TypeVar("Answer")
_Flag = QEventLoop.ProcessEventsFlag


class StoppedError(Exception):
    """The user pressed Stop."""


def wait_for(parent: QWidget, doing: str, work: Callable[[], Answer]) -> Answer:
    """What `work` returns or raises. If it takes more than a moment, a busy dialog blocks further input."""
    return _wait(parent, doing, work, None)


def wait_or_stop(parent: QWidget, doing: str, work: Callable[[Watch], Answer]) -> Answer:
    """As `wait_for`, with a Stop button that raises `StoppedError`."""
    stop = threading.Event()

    def watch(_: float | None) -> None:
        if stop.is_set():
            raise StoppedError

    return _wait(parent, doing, lambda: work(watch), stop)


def _wait(parent: QWidget, doing: str, work: Callable[[], Answer], stop: threading.Event | None) -> Answer:
    answer: Future[Answer] = Future()

    def run() -> None:
        try:
            with np.errstate(all="ignore"):
                answer.set_result(work())
        except BaseException as error:
            answer.set_exception(error)

    thread = threading.Thread(target=run, name=doing, daemon=True)
    thread.start()
    thread.join(0.2)
    if thread.is_alive():
        dialog = QProgressDialog(parent, minimum=0, maximum=0)
        dialog.setWindowTitle(APP_NAME)
        dialog.setLabel(Label(doing))
        dialog.setCancelButtonText("Stop") if stop else dialog.setCancelButton(None)
        dialog.setWindowModality(Qt.WindowModality.ApplicationModal)
        dialog.show()
        wake = QTimer(dialog)
        wake.start(20)
        while thread.is_alive():
            if stop and not dialog.isVisible():
                stop.set()
            heeded = _Flag.AllEvents if stop and not stop.is_set() else _Flag.ExcludeUserInputEvents
            QEventLoop().processEvents(heeded | _Flag.WaitForMoreEvents)
        dialog.hide()
        dialog.deleteLater()
    return answer.result()
