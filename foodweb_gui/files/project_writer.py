"""Saving a `.foodweb` file: one species or link to a line, so that it diffs well."""

import json
from dataclasses import asdict
from pathlib import Path
from typing import Any

from foodweb_gui.files.atomic import write_atomically
from foodweb_gui.files.text import MOST_BYTES
from foodweb_gui.model.errors import InputError
from foodweb_gui.model.parameters import LINK_PARAMETERS, SPECIES_PARAMETERS, Parameter
from foodweb_gui.model.project import EulerSettings, Link, Project, Species
from foodweb_gui.model.wording import quoted

FORMAT = "foodweb"
VERSION = 1
SUFFIX = ".foodweb"

_encode = json.JSONEncoder(ensure_ascii=False, allow_nan=False).encode


def save(project: Project, path: Path) -> None:
    # Half of a surrogate pair has no UTF-8 form; its backslash form is valid JSON.
    content = project_to_text(project).encode("utf-8", "backslashreplace")
    if len(content) > MOST_BYTES:
        raise InputError(f"{quoted(path.name)} could not be saved: it would be too large to open again.")
    write_atomically(path, content)


def project_to_text(project: Project) -> str:
    unknown = dict(project.unknown)
    units = {"biomass": project.units.biomass, "time": project.units.time, **unknown.pop("units", {})}
    head = {
        "format": FORMAT,
        "version": VERSION,
        "title": project.title,
        "notes": project.notes,
        "units": units,
    }
    if project.euler != EulerSettings() or "euler" in unknown:
        head["euler"] = asdict(project.euler) | unknown.pop("euler", {})
    parts = [
        *(f"  {_encode(key)}: {_encode(value)}" for key, value in head.items()),
        _lines("species", [_species_entry(species) for species in project.species]),
        _lines("links", [_link_entry(link) for link in project.links]),
        *(f"  {_encode(key)}: {_encode(value)}" for key, value in unknown.items()),
    ]
    return "{\n" + ",\n".join(parts) + "\n}\n"


def _lines(key: str, entries: list[dict[str, Any]]) -> str:
    body = ",".join(f"\n    {_encode(entry)}" for entry in entries)
    return f'  "{key}": [{body}\n  ]'


def _species_entry(species: Species) -> dict[str, Any]:
    entry = {
        "name": species.name,
        "role": species.role,
        "position": species.position,
        "colour": species.colour,
    }
    automatic = {"automatic": sorted(species.automatic)} if species.automatic else {}
    return {**entry, **_shared_keys(species, SPECIES_PARAMETERS), **automatic}


def _link_entry(link: Link) -> dict[str, Any]:
    return {"prey": link.prey, "predator": link.predator, **_shared_keys(link, LINK_PARAMETERS)}


def _shared_keys(item: Species | Link, table: tuple[Parameter, ...]) -> dict[str, Any]:
    flow = {
        parameter.key: value
        for parameter, value in zip(table, item.flow, strict=True)
        if not (parameter.advanced and value == parameter.neutral)
    }
    unknown = dict(item.unknown)
    entry = {"flow": flow | unknown.pop("flow", {}), **unknown}
    return {**entry, "notes": item.notes} if item.notes else entry
