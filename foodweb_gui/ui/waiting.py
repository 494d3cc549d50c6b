"""Work that the user must wait for, done off the window's thread so that the window keeps painting."""

import threading
from collections.abc import Callable
from concurrent.futures import Future
from typing import TypeVar

from PySide6.QtCore import QEventLoop, Qt, QTimer
from PySide6.QtWidgets import QProgressDialog, QWidget

from foodweb_gui.ui.widgets import APP_NAME, Label

Answer = TypeVar("Answer")


def wait_for(parent: QWidget, doing: str, work: Callable[[], Answer]) -> Answer:
    """What `work` returns or raises. If it takes more than a moment, a busy dialog blocks further input."""
    answer: Future[Answer] = Future()

    def run() -> None:
        try:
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
        dialog.setCancelButton(None)
        dialog.setWindowModality(Qt.WindowModality.ApplicationModal)
        dialog.show()
        wake = QTimer(dialog)
        wake.start(20)
        while thread.is_alive():
            QEventLoop().processEvents(
                QEventLoop.ProcessEventsFlag.ExcludeUserInputEvents | QEventLoop.ProcessEventsFlag.WaitForMoreEvents
            )
        dialog.hide()
        dialog.deleteLater()
    return answer.result()
