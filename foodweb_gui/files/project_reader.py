"""Opening a `.foodweb` file. docs/file-format.md describes the format."""

import json
import math
import os
import re
from collections import Counter
from collections.abc import Collection, Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Any

from foodweb_gui.files import strict_json
from foodweb_gui.files.project_writer import FORMAT, VERSION
from foodweb_gui.files.text import decode, read_bytes
from foodweb_gui.model.colours import PALETTE
from foodweb_gui.model.edits import ALL_AUTOMATIC
from foodweb_gui.model.errors import InputError
from foodweb_gui.model.layout import placed
from foodweb_gui.model.numbers import parse_number, whole
from foodweb_gui.model.parameters import LINK_PARAMETERS, SPECIES_PARAMETERS, Parameter, Role
from foodweb_gui.model.project import (
    FARTHEST,
    EulerSettings,
    Link,
    Point,
    Project,
    Species,
    Units,
    check_size,
    checked_name,
    role_named,
    tidy_name,
)
from foodweb_gui.model.wording import quoted

_FOREIGN = "It is not a Food Web Studio project."
_PROJECT_KEYS = frozenset({"format", "version", "title", "notes", "units", "euler", "species", "links"})
_SPECIES_KEYS = frozenset({"name", "role", "position", "colour", "notes", "automatic", "flow"})
_LINK_KEYS = frozenset({"prey", "predator", "notes", "flow"})
_UNIT_KEYS = frozenset({"biomass", "time"})
_EULER_KEYS = frozenset({"step", "max_iterations", "single_precision"})
_SPECIES_FLOW_KEYS = frozenset(parameter.key for parameter in SPECIES_PARAMETERS)
_LINK_FLOW_KEYS = frozenset(parameter.key for parameter in LINK_PARAMETERS)

Entry = dict[str, Any]


def load(path: str | os.PathLike[str]) -> Project:
    """Open a project file. Raises `InputError`, naming the cause and the place, if it cannot be used."""
    try:
        content = read_bytes(Path(path))
        if content.strip() and b"{" not in content[:4096].lstrip(b"\0\t\n\r \xbb\xbf\xef\xfe\xff")[:1]:
            opening = content[:200].decode("utf-8", "replace").strip().partition("\n")[0]
            hint = f" It starts with {quoted(opening, 30)}, where a project starts with “{{”."
            raise InputError(_FOREIGN + hint * opening.isprintable())
        return project_from_text(decode(content))
    except InputError as error:
        raise InputError(f"{quoted(Path(path).name)} could not be opened. {error}") from error


def project_from_text(text: str) -> Project:
    if not text.strip():
        raise InputError("It is empty.")
    parsed = strict_json.parse(text)
    if not isinstance(parsed, dict):
        raise InputError(_FOREIGN)
    top, unknown = _split(parsed, _PROJECT_KEYS)
    _check_format(top)
    if "species" not in top:
        raise InputError("It has no list called “species”.")
    species_entries, link_entries = _list(top, "species"), _list(top, "links")
    if "links" not in top and (stray := _stray_links(unknown)):
        raise InputError(f"Its links are in a list called {quoted(stray)}, which should be called “links”.")
    check_size(len(species_entries), len(link_entries))

    entries = _named_entries(species_entries)
    links = _links(link_entries, entries)
    eaters = {link.predator for link in links if link.prey != link.predator}
    species = []
    for index, (name, (known, rest)) in enumerate(entries.items()):
        with _place(f"Species {quoted(name)}"):
            species.append(_species(name, known, rest, name in eaters, index))
    with _place("Units"):
        units = _block(top, "units", _UNIT_KEYS, unknown)
        chosen = Units(**{key: _text(units, key) for key in units})
    with _place("Euler settings"):
        euler = _euler(_block(top, "euler", _EULER_KEYS, unknown))
    project = Project(_text(top, "title"), _text(top, "notes"), chosen, tuple(species), links, euler, unknown)
    return placed(project, [name for name, (known, _) in entries.items() if "position" not in known])


@contextmanager
def _place(place: str) -> Iterator[None]:
    try:
        yield
    except InputError as error:
        raise InputError(f"{place}: {error}") from error


def _check_format(top: Entry) -> None:
    if str(top.get("format")).strip().lower() != FORMAT:
        found = f"is {_shown(top['format'])}, not “{FORMAT}”" if "format" in top else "is missing"
        raise InputError(f"{_FOREIGN} Its “format” {found}.")
    if "version" not in top:
        raise InputError(f'It does not say which version of the format it has. Add "version": {VERSION}.')
    version = _number(top["version"], "version")
    if version > VERSION:
        raise InputError(
            f"It was saved by a newer Food Web Studio (format version {version:g}; this one reads up to "
            f"{VERSION}). Update the program to open it."
        )
    if version != VERSION:
        raise InputError(f"There is no format version {version:g}.")


def _stray_links(unknown: Entry) -> str | None:
    for key, value in unknown.items():
        if isinstance(value, list) and value and isinstance(value[0], dict) and "prey" in value[0]:
            return key
    return None


def _split(entry: Any, keys: frozenset[str]) -> tuple[Entry, Entry]:
    """The keys that we know, in whatever case they were typed, and the rest. A null is a missing value."""
    if not isinstance(entry, dict):
        raise InputError(f"Expected an entry in curly brackets, but found {_shown(entry)}.")
    known: Entry = {}
    unknown: Entry = {}
    for key, value in entry.items():
        if key not in keys and (tidy := key.strip().lower()) in keys:
            if tidy in entry or tidy in known:
                raise InputError(f"Both {quoted(key)} and {quoted(tidy)} are given. Keep only one.")
            key = tidy
        if key not in keys:
            strict_json.check_can_be_saved(value, key)
            unknown[key] = value
        elif value is not None:
            known[key] = value
    return known, unknown


def _block(entry: Entry, name: str, keys: frozenset[str], unknown: Entry) -> Entry:
    """The known keys of a nested block. Its other keys are put in `unknown`, under the block's name."""
    known, rest = _split(entry.get(name, {}), keys)
    if rest:
        unknown[name] = rest
    return known


def _named_entries(entries: list[Any]) -> dict[str, tuple[Entry, Entry]]:
    named: dict[str, tuple[Entry, Entry]] = {}
    for number, entry in enumerate(entries, 1):
        with _place(f"Species number {number}"):
            known, unknown = _split(entry, _SPECIES_KEYS)
            if (name := checked_name(_text(known, "name"))) in named:
                raise InputError(f"There is already a species called {quoted(name)}. Names must differ.")
        named[name] = known, unknown
    return named


def _species(name: str, entry: Entry, unknown: Entry, eats: bool, index: int) -> Species:
    block = _block(entry, "flow", _SPECIES_FLOW_KEYS, unknown)
    role = role_named(_text(entry, "role")) if "role" in entry else Role.CONSUMER if eats else Role.PRODUCER
    flow = _values(block, SPECIES_PARAMETERS, role)
    automatic = frozenset(str(key) for key in _list(entry, "automatic"))
    if not block:
        automatic |= ALL_AUTOMATIC - entry.keys()
    colour = _text(entry, "colour").strip().lower() or PALETTE[index % len(PALETTE)]
    if not re.fullmatch("#[0-9a-f]{6}", colour):
        raise InputError(f"{quoted(colour)} is not a colour. Write it like #0072b2.")
    position = _position(entry["position"]) if "position" in entry else (0.0, 0.0)
    return Species(name, role, flow, position, colour, _text(entry, "notes"), automatic, unknown)


def _links(entries: list[Any], names: Collection[str]) -> tuple[Link, ...]:
    links = []
    for number, entry in enumerate(entries, 1):
        ends = ""
        try:
            known, unknown = _split(entry, _LINK_KEYS)
            prey, predator = _end(known, "prey", names), _end(known, "predator", names)
            ends = f" ({prey} → {predator})"
            flow = _values(_block(known, "flow", _LINK_FLOW_KEYS, unknown), LINK_PARAMETERS, None)
            links.append(Link(prey, predator, flow, _text(known, "notes"), unknown))
        except InputError as error:
            raise InputError(f"Link number {number}{ends}: {error}") from error
    for (prey, predator), times in Counter(link.key for link in links).most_common(1):
        if times > 1:
            raise InputError(f"The link {prey} → {predator} is listed {times} times. Keep only one.")
    return tuple(links)


def _end(entry: Entry, key: str, names: Collection[str]) -> str:
    name = _text(entry, key)
    if name in names or (name := tidy_name(name)) in names:
        return name
    if not name:
        raise InputError(f"It has no {key}.")
    alike = [other for other in names if other.casefold() == name.casefold()]
    hint = f" Was {quoted(alike[0])} meant?" if alike else ""
    raise InputError(f"Its {key}, {quoted(name)}, is not in the list of species.{hint}")


def _values(block: Entry, table: tuple[Parameter, ...], role: Role | None) -> tuple[float, ...]:
    def value_of(parameter: Parameter) -> float:
        if parameter.key in block:
            return parameter.checked(_number(block[parameter.key], parameter.key))
        return parameter.neutral if block and parameter.neutral is not None else parameter.default_for(role)

    return tuple(map(value_of, table))


def _euler(block: Entry) -> EulerSettings:
    usual = EulerSettings()
    if not isinstance(single := block.get("single_precision", usual.single_precision), bool):
        raise InputError(f"“single_precision” must be true or false, not {_shown(single)}.")
    cap = whole(_number(block.get("max_iterations", usual.max_iterations), "max_iterations"))
    return EulerSettings(_number(block.get("step", usual.step), "step"), cap, single)


def _number(value: Any, key: str) -> float:
    if isinstance(value, str):
        with _place(quoted(key)):
            return parse_number(value)
    if type(value) not in (int, float) or abs(value) > 1e308 or math.isnan(value):
        raise InputError(f"{quoted(key)} must be an ordinary number, not {_shown(value)}.")
    return float(value)


def _position(value: Any) -> Point:
    if not isinstance(value, list) or len(value) != 2:
        raise InputError(f"“position” must be two numbers, like [120, -40], not {_shown(value)}.")
    x, y = (_number(part, "position") for part in value)
    if max(abs(x), abs(y)) > FARTHEST:
        raise InputError(f"Its position is off the canvas, which reaches to {FARTHEST:,.0f}.")
    return x, y


def _text(entry: Entry, key: str) -> str:
    value = entry.get(key, "")
    if type(value) not in (str, int):
        raise InputError(f"{quoted(key)} must be text in quotation marks, not {_shown(value)}.")
    return str(value)


def _list(entry: Entry, key: str) -> list[Any]:
    if not isinstance(value := entry.get(key, []), list):
        raise InputError(f"{quoted(key)} must be a list in square brackets, not {_shown(value)}.")
    return value


def _shown(value: Any) -> str:
    if isinstance(value, dict | list):
        return "a list" if isinstance(value, list) else "a block in curly brackets"
    return quoted(value if isinstance(value, str) else json.dumps(value))
