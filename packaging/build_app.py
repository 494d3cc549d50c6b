"""Builds the self-contained app for this system, into dist.

pip install ".[app]"
python packaging/build_app.py
"""

import re
import shutil
import subprocess
import sys
from importlib import metadata
from pathlib import Path

from PySide6.QtCore import QSize
from PySide6.QtGui import QImageReader

from foodweb_gui.version import __version__

ROOT = Path(__file__).resolve().parent.parent
STAGE, DIST = ROOT / "build" / "app", ROOT / "dist"
_PREFACE = """Food Web Studio is under the MIT licence. It comes with Python (PSF licence) and the packages below.
Qt and PySide6 are used under the LGPL, version 3. They are separate files in this folder, which you may replace, and
their source is at https://download.qt.io/official_releases/."""


def notices() -> str:
    waiting, texts = ["foodweb-gui"], {}
    while waiting:
        package = metadata.distribution(waiting.pop())
        if package.name in texts:
            continue
        files = [file for file in package.files or () if re.match("LICEN[CS]E|COPYING|NOTICE", file.name.upper())]
        licence = " ".join(package.metadata.get_all("License-Expression") or package.metadata.get_all("License") or ())
        bodies = [Path(str(file.locate())).read_text("utf-8", "replace") for file in files] or [licence]
        texts[package.name] = "\n\n".join([f"{'=' * 79}\n{package.name} {package.version}", *bodies])
        waiting += [re.split(r"[^\w.-]", need)[0] for need in package.requires or () if ";" not in need]
    return "\n\n".join([_PREFACE, *texts.values()])


def write_icon() -> None:
    suffix = {"win32": "ico", "darwin": "icns"}.get(sys.platform, "png")
    reader = QImageReader(str(ROOT / "resources" / "icons" / "app.svg"))
    reader.setScaledSize(QSize(256, 256))
    if not reader.read().save(str(STAGE / f"app.{suffix}")):
        raise SystemExit(f"The icon could not be made: {reader.errorString()}")


def wrap_up() -> None:
    name = f"food-web-studio-{__version__}"
    if sys.platform == "win32":
        subprocess.run(["iscc", f"/DVersion={__version__}", ROOT / "packaging/windows/installer.iss"], check=True)
    elif sys.platform == "darwin":
        bundle = DIST / "Food Web Studio.app"
        subprocess.run(["hdiutil", "create", "-ov", "-srcfolder", bundle, DIST / f"{name}.dmg"], check=True)
    else:
        for file in (STAGE / "app.png", ROOT / "packaging/linux/add-to-menu.sh"):
            shutil.copy(file, DIST / "foodweb")
        shutil.make_archive(str(DIST / f"{name}-linux"), "gztar", DIST, "foodweb")


if __name__ == "__main__":
    STAGE.mkdir(parents=True, exist_ok=True)
    (STAGE / "THIRD-PARTY-NOTICES.txt").write_text(notices(), "utf-8")
    write_icon()
    places = "--distpath", str(DIST), "--workpath", str(STAGE / "work")
    subprocess.run([sys.executable, "-m", "PyInstaller", "-y", *places, ROOT / "packaging/foodweb.spec"], check=True)
    wrap_up()
