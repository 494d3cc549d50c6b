"""Taking values out of parsed JSON, with errors that say what was wrong and where."""

import json
import math
from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any

from foodweb_gui.files import strict_json
from foodweb_gui.model.errors import InputError
from foodweb_gui.model.numbers import parse_number
from foodweb_gui.model.wording import quoted

Entry = dict[str, Any]


@contextmanager
def at(place: str) -> Iterator[None]:
    try:
        yield
    except InputError as error:
        raise InputError(f"{place}: {error}") from error


def split(entry: Any, keys: frozenset[str]) -> tuple[Entry, Entry]:
    """The keys that we know, in whatever case they were typed, and the rest. A null is a missing value."""
    if not isinstance(entry, dict):
        raise InputError(f"Expected an entry in curly brackets, but found {shown(entry)}.")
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


def block_of(entry: Entry, name: str, keys: frozenset[str], unknown: Entry) -> Entry:
    """The known keys of a nested block. Its other keys are put in `unknown`, under the block's name."""
    known, rest = split(entry.get(name, {}), keys)
    if rest:
        unknown[name] = rest
    return known


def number(value: Any, key: str) -> float:
    if isinstance(value, str):
        with at(quoted(key)):
            return parse_number(value)
    if type(value) not in (int, float) or abs(value) > 1e308 or math.isnan(value):
        raise InputError(f"{quoted(key)} must be an ordinary number, not {shown(value)}.")
    return float(value)


def text_of(entry: Entry, key: str) -> str:
    value = entry.get(key, "")
    if type(value) not in (str, int):
        raise InputError(f"{quoted(key)} must be text in quotation marks, not {shown(value)}.")
    return str(value)


def list_of(entry: Entry, key: str) -> list[Any]:
    if not isinstance(value := entry.get(key, []), list):
        raise InputError(f"{quoted(key)} must be a list in square brackets, not {shown(value)}.")
    return value


def shown(value: Any) -> str:
    if isinstance(value, dict | list):
        return "a list" if isinstance(value, list) else "a block in curly brackets"
    return quoted(value if isinstance(value, str) else json.dumps(value))


def flag_of(entry: Entry, key: str) -> bool:
    if not isinstance(value := entry.get(key, False), bool):
        raise InputError(f"{quoted(key)} must be true or false, not {shown(value)}.")
    return value


def pair(value: Any, key: str) -> tuple[float, float]:
    if not isinstance(value, list) or len(value) != 2:
        raise InputError(f"{quoted(key)} must be two numbers, like [120, 0.5], not {shown(value)}.")
    return number(value[0], key), number(value[1], key)
