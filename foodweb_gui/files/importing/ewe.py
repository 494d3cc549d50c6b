"""Whole Ecopath with Ecosim models: the .eiixml export and the Access database hold the same tables."""

import csv
import logging
import math
from collections.abc import Callable
from pathlib import Path
from typing import Any
from urllib.parse import unquote_plus
from xml.etree.ElementTree import Element

from foodweb_gui.files.importing.draft import Draft, add_catch, observe
from foodweb_gui.model.errors import InputError
from foodweb_gui.model.wording import listed

Row = dict[str, Any]
_OBSERVED = {
    "ProdBiom": "pb",
    "ConsBiom": "qb",
    "EcoEfficiency": "ee",
    "ProdCons": "pq",
    "Unassim": "unassimilated",
    "ImpVar": "imported_diet",
    "DtImports": "import",
}


def read_eiixml(draft: Draft, root: Element) -> None:
    def rows(name: str) -> list[Row]:
        table = next((one for one in root if one.get("Name") == name), None)
        if table is None:
            return []
        columns = [column.partition(":")[0] for column in table.get("Columns", "").split(",")]
        cells = list(csv.reader(row.text or "" for row in table))
        if wrong := [number for number, row in enumerate(cells, 1) if len(row) != len(columns)]:
            if name == "EcopathModel":
                return []
            raise InputError(f"Row {wrong[0]} of its table {name} does not fit the headings.")
        return [
            {column: unquote_plus(cell) if "%2" in cell else cell for column, cell in zip(columns, row, strict=True)}
            for row in cells
        ]

    _read_model(draft, rows)


def read_access(draft: Draft, path: Path) -> None:
    from access_parser import AccessParser  # Imported late, as it would slow the start of the program.

    logging.getLogger("access_parser").setLevel(logging.CRITICAL)
    try:
        database = AccessParser(str(path))
        names = (
            "EcopathModel",
            "EcopathGroup",
            "EcopathDietComp",
            "EcopathFleet",
            "EcopathCatch",
            "EcopathDiscardFate",
            "StanzaLifeStage",
        )
        tables = {name: database.parse_table(name) or {} for name in names if name in database.catalog}
        rows = {
            name: [dict(zip(table, row, strict=True)) for row in zip(*table.values(), strict=True)]
            for name, table in tables.items()
            if any(table.values())
        }
    except Exception as error:
        # The parser raises errors of every kind on a damaged database.
        raise InputError("It is an Access database that cannot be read. Export it from EwE as .eiixml.") from error
    _read_model(draft, lambda name: rows.get(name, []))


def _number(row: Row, column: str, least: float = 0.0) -> float | None:
    """EwE marks a blank with a negative number. Its single-precision values are given their own seven digits."""
    try:
        value = float(row[column])
    except (KeyError, TypeError, ValueError):
        if row.get(column) in (None, ""):
            return None
        raise InputError(f"“{row[column]}” in its column {column} is not a number.") from None
    return float(f"{value:.7g}") if math.isfinite(value) and value >= least and value != -9999 else None


def _read_model(draft: Draft, rows: Callable[[str], list[Row]]) -> None:
    groups, fleets = (
        sorted(rows(name), key=lambda row: _number(row, "Sequence") or 0) for name in ("EcopathGroup", "EcopathFleet")
    )
    if not groups:
        raise InputError("It holds no Ecopath groups.")
    for model in rows("EcopathModel"):
        draft.head |= {"title": str(model.get("Name") or ""), "notes": str(model.get("Description") or "")}
    names = [str(row.get("GroupName") or "") for row in groups]
    boats = (str(row.get("FleetName") or "") for row in fleets)
    names = draft.distinct_names([*names, *(f"{name} (fleet)" if name in names else name for name in boats)])
    group_names = {str(row.get("GroupID")): name for row, name in zip(groups, names, strict=False)}
    fleet_names = {str(row.get("FleetID")): name for row, name in zip(fleets, names[len(groups) :], strict=True)}
    for row, name in zip(groups, names, strict=False):
        _read_group(draft.add_species(name), row)
    if stages := [
        group_names[key] for row in rows("StanzaLifeStage") if (key := str(row.get("GroupID"))) in group_names
    ]:
        draft.note(f"The age stages {listed(stages)} came in as plain groups, at their stored values.")

    for row in rows("EcopathDietComp"):
        prey, predator = group_names.get(str(row.get("PreyID"))), group_names.get(str(row.get("PredID")))
        if prey is None or predator is None:
            continue
        if (share := _number(row, "Diet")) and draft.species[predator]["role"] == "consumer":
            observe(draft.add_link(prey, predator), "diet", share)
        if (share := _number(row, "DetritusFate")) and draft.species[prey]["role"] == "detritus":
            draft.species[predator].setdefault("detritus_fate", {})[prey] = share
    for name in fleet_names.values():
        draft.add_species(name)["role"] = "fishery"
    for row in (*rows("EcopathCatch"), *rows("EcopathDiscardFate")):
        group, fleet = group_names.get(str(row.get("GroupID"))), fleet_names.get(str(row.get("FleetID")))
        if group and fleet and (share := _number(row, "DiscardFate")):
            draft.species[fleet].setdefault("detritus_fate", {})[group] = share
        elif group and fleet:
            add_catch(draft, group, fleet, _number(row, "Landing") or 0.0, _number(row, "Discards") or 0.0)


def _read_group(entry: Row, row: Row) -> None:
    kind = _number(row, "Type") or 0
    entry["role"] = "detritus" if kind >= 2 else "producer" if kind == 1 else "consumer"
    for column, key in _OBSERVED.items():
        value = _number(row, column)
        if value or (value == 0 and key == "unassimilated"):
            observe(entry, key, value)
    # The stored biomass is over the whole model, however small the group's habitat.
    if biomass := _number(row, "Biomass"):
        observe(entry, "biomass", biomass)
    gains = [
        _number(row, column, -math.inf) or 0.0
        for column in ("BiomAcc", "BiomAccRate", "Emigration", "EmigRate", "Immigration")
    ]
    if leaving := (gains[0] or gains[1] * (biomass or 0)) + (gains[2] or gains[3] * (biomass or 0)) - gains[4]:
        observe(entry, "accumulation", leaving)
