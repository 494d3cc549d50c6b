"""Tables with a row for each link, or for each species: Ecopath's, Rpath's, cheddar's, GATEWAy's and our own."""

import re
from collections.abc import Collection, Mapping

from foodweb_gui.files.entries import Entry
from foodweb_gui.files.importing import attributes
from foodweb_gui.files.importing.draft import Draft, ImportOptions, is_outside, observe
from foodweb_gui.files.importing.edges import Edges, add_edges, directed
from foodweb_gui.files.importing.grid import Grid, is_summary, key_of
from foodweb_gui.files.tables.sheet import is_missing
from foodweb_gui.model.errors import InputError
from foodweb_gui.model.parameters import Parameter
from foodweb_gui.model.project import LinkKey, tidy_name
from foodweb_gui.model.wording import counted, listed, quoted

EDGE_ENDS = (("from", "to"), ("source", "target"))
_WEIGHT_KEYS = ("weight", "value", "strength")
_WEB_KEYS = ("foodwebname", "foodweb", "web")
_IN_HABITAT, _HABITAT, _MORTALITY = "biomassinhabitatarea", "habarea", "totalmortality"
SPECIES_KEYS = {*attributes.SPECIES_NUMBERS, *attributes.SPECIES_TEXTS, _IN_HABITAT, "category", "functionalgroup"}


def link_columns(keys: list[str], options: ImportOptions) -> tuple[int, int, bool] | None:
    """The two columns of names, and whether the headings say that the first is the prey."""
    chosen = [
        (key_of(wanted),) if wanted else usual
        for wanted, usual in (
            (options.prey_column, attributes.PREY_KEYS),
            (options.predator_column, attributes.PREDATOR_KEYS),
        )
    ]
    for firsts, seconds in (chosen, *(((first,), (second,)) for first, second in EDGE_ENDS)):
        ends = [next((keys.index(key) for key in names if key in keys), None) for names in (firsts, seconds)]
        if ends[0] is not None and ends[1] is not None and ends[0] != ends[1]:
            return ends[0], ends[1], firsts is chosen[0]
    return None


def read_link_list(draft: Draft, grid: Grid, options: ImportOptions) -> None:
    ends = link_columns(grid.keys, options)
    assert ends is not None
    first, second, is_labelled = ends
    draft.headings = [heading for heading in grid.headings if heading]
    weight, web = grid.column(*_WEIGHT_KEYS), grid.column(*_WEB_KEYS)
    numbers, texts = _known_columns(
        draft, grid, attributes.LINK_NUMBERS, attributes.LINK_TEXTS, {first, second, weight, web}
    )
    measured = (
        next((column for column, (block, _) in numbers.items() if block == "observed"), None)
        if "other" not in grid.keys
        else None
    )
    weight = weight if measured is None else measured
    grid.expect_numbers([*numbers, *([] if weight is None else [weight])])
    _heed_headings(draft, grid, [*numbers])

    edges: Edges = {}
    rows: dict[LinkKey, int] = {}
    repeats = zeros = 0
    for row in _rows_of_one_web(draft, grid, web, options.table.sheet):
        key = tidy_name(grid.text(row, first)), tidy_name(grid.text(row, second))
        named = [
            name for name in key if name and (name in draft.species or "other" in grid.keys or not is_missing(name))
        ]
        if len(named) < 2:
            if (
                named
                and not is_summary(named[0])
                and sum(cell != "" for cell in grid.body[row]) > (len(grid.body[row]) < 2)
            ):
                draft.note(f"Row {row + 1} names only {quoted(named[0])}, so it gives no link.")
            continue
        if "other" not in grid.keys and any(is_summary(name) and name not in draft.species for name in key):
            draft.note("Rows of totals were left out.")
            continue
        value = 1.0 if weight is None else grid.number(row, weight)
        if value is not None and value < 0:
            raise grid.refusal(row, weight or 0, "It cannot be negative.")
        zeros, repeats = zeros + (value == 0), repeats + (key in edges)
        if value is None:
            raise grid.refusal(
                row, weight or 0, "It is blank, while other links have a value. Fill it in, or remove the column."
            )
        if value:
            edges[key], rows[key] = value + edges.get(key, 0.0) * (weight is not None), row
    if repeats:
        draft.note(f"{counted(repeats, 'repeated row')} merged{', with the values added' * (weight is not None)}.")
    if zeros:
        draft.note(f"{counted(zeros, 'row')} with a value of 0 gave no link.")

    forward = directed(draft, edges, options, "first names", True if is_labelled else None)
    kind = "links" if weight is None else None if measured is None else numbers[measured][1].key + "s"
    add_edges(draft, forward, options, kind)
    numbers.pop(measured if measured is not None else -1, None)
    for key, row in zip(forward, rows.values(), strict=True) if numbers or texts else ():
        if key in draft.links:
            _fill(draft, grid, row, draft.links[key], numbers, texts)


def _heed_headings(draft: Draft, grid: Grid, columns: list[int]) -> None:
    grid.heed_per_cent(columns)
    for column in sorted(grid.in_per_cent):
        draft.note(f"{quoted(grid.headings[column])} was divided by 100.")
    for key, heading in zip(grid.keys, grid.headings, strict=True):
        if not (found := re.search(r"[(\[]([^%]+)[)\]]$", heading)):
            continue
        period = re.search(r"\b(day|d|week|month|hour|season)\b", found[1], re.I)
        if key in ("biomass", "b", _IN_HABITAT) and not re.fullmatch(r"t(onnes?)?\W*km.{0,3}", found[1], re.I):
            kind, unit = "biomass", found[1].strip()
        elif key in ("pb", "qb", "productionbiomass", "consumptionbiomass") and period:
            kind, unit = "time", "day" if period[1].lower() == "d" else period[1].lower()
        else:
            continue
        if draft.head.setdefault("units", {}).setdefault(kind, unit) != unit:
            raise InputError(f"{quoted(heading)} is in other units than an earlier column. Convert one of them.")
        draft.note(f"The unit of {kind} is {quoted(unit)}, as in the headings. Nothing was converted.")


def _rows_of_one_web(draft: Draft, grid: Grid, column: int | None, wanted: str | None) -> list[int]:
    if column is None:
        return list(grid.body)
    webs = list(dict.fromkeys(name for row in grid.body if (name := grid.text(row, column)))) or [""]
    if wanted is not None and wanted not in webs and not grid.sheet.sheet_names:
        raise InputError(f"It has no web called {quoted(wanted)}. It has {listed(webs, 8)}.")
    chosen = wanted if wanted in webs else webs[0]
    draft.head["title"] = chosen
    if len(webs) > 1:
        draft.sheets += webs
        draft.note(f"It holds {len(webs)} webs, and only {quoted(chosen or '')} was read.")
    return [row for row in grid.body if grid.text(row, column) in (chosen, "")]


def read_species_table(draft: Draft, grid: Grid) -> None:
    name_column = grid.column(*attributes.NAME_KEYS)
    assert name_column is not None
    rpath = _rpath_columns(grid)
    special = {
        key: grid.column(key)
        for key in (_IN_HABITAT, _HABITAT, _MORTALITY, "x", "y", "category", "functionalgroup", "m", "n")
    }
    taken = {name_column, *special.values(), *rpath}
    numbers, texts = _known_columns(draft, grid, attributes.SPECIES_NUMBERS, attributes.SPECIES_TEXTS, taken)
    grid.expect_numbers([*numbers, *rpath, *(column for column in special.values() if column is not None)])
    _heed_headings(draft, grid, [*numbers])
    is_ecopath = special[_IN_HABITAT] is not None
    rows = [
        row
        for row in grid.body
        if tidy_name(name := grid.text(row, name_column))
        and ("other" in grid.keys or not (is_summary(name) or is_outside(name)))
    ]
    # EwE heads the stages of a stanza group with a row that holds only their common name.
    if headings := [row for row in rows if is_ecopath and sum(cell != "" for cell in grid.body[row]) == 1]:
        names = listed([grid.text(row, name_column) for row in headings])
        draft.note(f"The age stages of {names} came in as plain groups, at their stored values.")
    rows = [row for row in rows if row not in headings]

    entries = [draft.add_species(name) for name in draft.distinct_names([grid.text(row, name_column) for row in rows])]
    for row, entry in zip(rows, entries, strict=True):
        _fill(draft, grid, row, entry, numbers, texts)
        _fill_special(draft, grid, row, entry, special)
    if rpath:
        _read_rpath_fleets(draft, grid, dict(zip(rows, entries, strict=True)), rpath)


def _fill_special(draft: Draft, grid: Grid, row: int, entry: Entry, columns: Mapping[str, int | None]) -> None:
    def number(key: str) -> float | None:
        return None if (column := columns[key]) is None else grid.number(row, column)

    observed = entry.get("observed", {})
    if (density := number(_IN_HABITAT)) is not None and "biomass" not in observed:
        observe(entry, "biomass", density * (number(_HABITAT) or 1.0))
    if (mortality := number(_MORTALITY)) is not None and "pb" not in observed:
        observe(entry, "pb", mortality)
    if columns[_IN_HABITAT] is not None and not any(entry.get("observed", {}).get(key) for key in ("pb", "qb", "pq")):
        entry["role"] = "detritus"
    if (x := number("x")) is not None and (y := number("y")) is not None:
        entry["position"] = [x, y]
    if columns["m"] is not None and (mass := number("m")) and (density := number("n")):
        observe(entry, "biomass", mass * density)
        draft.note("Biomass was taken as body mass M × abundance N.")
    for key in ("category", "functionalgroup"):
        role = None if (column := columns[key]) is None else attributes.role_called(grid.text(row, column))
        if role in ("producer", "detritus"):
            entry.setdefault("role", role)


def _rpath_columns(grid: Grid) -> list[int]:
    """After DetInput come each detritus pool's fate, each fleet's landings, and each fleet's discards."""
    start = grid.column("detinput")
    return (
        []
        if start is None or "type" not in grid.keys
        else [column for column in range(start + 1, len(grid.keys)) if grid.keys[column]]
    )


def _read_rpath_fleets(draft: Draft, grid: Grid, entries: dict[int, Entry], columns: list[int]) -> None:
    pools, fleets = (
        [one["name"] for one in entries.values() if one.get("role") == role] for role in ("detritus", "fishery")
    )
    if len(columns) != len(pools) + 2 * len(fleets):
        raise InputError(
            f"It has {counted(len(columns), 'column')} after DetInput, but {len(pools)} detritus groups and "
            f"{counted(len(fleets), 'fleet')} need {len(pools) + 2 * len(fleets)}."
        )

    def by_name(names: list[str], places: list[int]) -> dict[str, int]:
        """By heading where the headings are the names, and otherwise in Rpath's order."""
        headed = {grid.keys[place].removesuffix("disc"): place for place in places}
        return (
            {name: headed[key_of(name)] for name in names}
            if all(key_of(name) in headed for name in names)
            else dict(zip(names, places, strict=True))
        )

    fates = by_name(pools, columns[: len(pools)])
    landings, discards = (
        by_name(fleets, columns[start : start + len(fleets)]) for start in (len(pools), len(pools) + len(fleets))
    )
    for row, entry in entries.items():
        entry["detritus_fate"] = {pool: share for pool, column in fates.items() if (share := grid.number(row, column))}
        for fleet in fleets if entry.get("role") != "fishery" else ():
            add_catch(
                draft,
                entry["name"],
                fleet,
                grid.number(row, landings[fleet]) or 0.0,
                grid.number(row, discards[fleet]) or 0.0,
            )


def add_catch(draft: Draft, group: str, fleet: str, landed: float, discarded: float = 0.0) -> None:
    boat = draft.add_species(fleet)
    boat["role"] = "fishery"
    if discarded:
        observe(boat, "to_detritus", boat.get("observed", {}).get("to_detritus", 0.0) + discarded)
    if landed + discarded > 0:
        link = draft.add_link(group, fleet)
        observe(link, "flow", link.get("observed", {}).get("flow", 0.0) + landed + discarded)


def _known_columns(
    draft: Draft,
    grid: Grid,
    numbers: Mapping[str, tuple[str, Parameter]],
    texts: Mapping[str, str],
    taken: Collection[int | None],
) -> tuple[dict[int, tuple[str, Parameter]], dict[int, str]]:
    left = [column for column, key in enumerate(grid.keys) if column not in taken and key]
    known = {column: numbers[grid.keys[column]] for column in left if grid.keys[column] in numbers}
    if len(set(known.values())) < len(known):
        twice = [
            quoted(grid.headings[column]) for column, where in known.items() if list(known.values()).count(where) > 1
        ]
        raise InputError(f"The columns {listed(twice)} hold the same thing. Keep only one.")
    worded = {column: texts[grid.keys[column]] for column in left if grid.keys[column] in texts}
    unused = [
        quoted(grid.headings[column])
        for column in left
        if column not in known and column not in worded and any(grid.cell(row, column) != "" for row in grid.body)
    ]
    if unused:
        draft.note(f"In {quoted(grid.source)}, these columns were not used: {listed(unused, 8)}.")
    return known, worded


def _fill(
    draft: Draft,
    grid: Grid,
    row: int,
    entry: Entry,
    numbers: Mapping[int, tuple[str, Parameter]],
    texts: Mapping[int, str],
) -> None:
    for column in (*numbers, *texts):
        value = grid.number(row, column) if column in numbers else None
        try:
            if value is not None:
                attributes.set_number(entry, numbers[column], value)
            elif (
                column in texts
                and (text := grid.text(row, column))
                and (texts[column] == "notes" or not is_missing(text))
            ):
                attributes.set_text(entry, texts[column], text, draft.note)
        except InputError as error:
            raise grid.refusal(row, column, error) from error
