"""Reading nested dataclasses back from the JSON that `dataclasses.asdict` gives."""

from dataclasses import MISSING, fields, is_dataclass
from typing import Any, get_args

from foodweb_gui.files.entries import at, flag_of, list_of, number, split, text_of
from foodweb_gui.model.errors import InputError
from foodweb_gui.model.numbers import whole
from foodweb_gui.model.wording import quoted


def typed(kind: Any, value: Any, key: str) -> Any:
    """`kind` is a dataclass, a tuple type, str, bool, int or float."""
    if is_dataclass(kind):
        with at(quoted(key)):
            given = split(value, frozenset(one.name for one in fields(kind)))[0]
            if missing := [one.name for one in fields(kind) if one.default is MISSING and one.name not in given]:
                raise InputError(f"It has no {quoted(missing[0])}.")
            read = {one.name: typed(one.type, given[one.name], one.name) for one in fields(kind) if one.name in given}
            return kind(**read)  # type: ignore[operator]
    if kinds := get_args(kind):
        parts = list_of({key: value}, key)
        kinds = kinds[:1] * len(parts) if kinds[-1] is ... else kinds
        if len(kinds) != len(parts):
            raise InputError(f"{quoted(key)} must have {len(kinds)} parts, not {len(parts)}.")
        return tuple(typed(one, part, key) for one, part in zip(kinds, parts, strict=True))
    if kind in (str, bool):
        return (text_of if kind is str else flag_of)({key: value}, key)
    return whole(number(value, key)) if kind is int else number(value, key)
