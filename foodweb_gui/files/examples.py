"""The examples and icons that ship with the program."""

from importlib.resources import files
from importlib.resources.abc import Traversable
from pathlib import Path

from foodweb_gui.files.project_reader import project_from_text
from foodweb_gui.files.project_writer import SUFFIX
from foodweb_gui.model.project import Project


def resource(folder: str) -> Traversable:
    packaged = files("foodweb_gui") / "resources"
    # In a checkout the folder lies beside the package; the wheel moves it inside.
    return (packaged if packaged.is_dir() else Path(__file__).parents[2] / "resources") / folder


def examples() -> list[Project]:
    """In the order of the gallery. The first line of each one's notes is its caption there."""
    entries = sorted(
        (one for one in resource("examples").iterdir() if one.name.endswith(SUFFIX)), key=lambda one: one.name
    )
    return [project_from_text(entry.read_text(encoding="utf-8")) for entry in entries]
