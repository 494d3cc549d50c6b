"""Redraws the pictures in docs/images from the real window.

.venv/bin/python packaging/screenshots.py
"""

import os
import tempfile
from pathlib import Path

from PySide6.QtWidgets import QApplication

from foodweb_gui.files.examples import examples
from foodweb_gui.model.project import Selection
from foodweb_gui.ui.application import shown_window
from foodweb_gui.ui.running.runner import Phase

IMAGES = Path(__file__).resolve().parent.parent / "docs" / "images"


def main() -> None:
    window = shown_window(QApplication([]))
    window.set_theme("light")
    window.resize(1366, 768)
    window.document.open(examples()[0])
    window.document.select(Selection(frozenset({"Sardines"})))
    window.runners.flows.run()
    window.runners.flows.skip_to_end()
    while window.runners.flows.phase is not Phase.IDLE:
        QApplication.processEvents()
    QApplication.processEvents()
    window.grab().save(str(IMAGES / "window.png"))
    window.close()


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as folder:
        os.environ["FOODWEB_DATA_DIR"] = folder
        main()
