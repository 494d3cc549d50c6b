"""Blocks of cells, as spreadsheets put them on the clipboard."""

import csv
import io
import re
from collections.abc import Iterable, Sequence

from foodweb_gui.model.errors import InputError
from foodweb_gui.model.numbers import DecimalMark, exact_text

Cell = str | float | None

_FORMULA = re.compile(r"'*\s*[=+\-@]")


def cells_to_text(rows: Iterable[Sequence[Cell]], mark: DecimalMark, separator: str = "\t") -> str:
    def written(cell: Cell) -> str:
        if isinstance(cell, str):
            # A spreadsheet would run such text as a formula. The apostrophe comes off again on pasting here.
            return "'" + cell if _FORMULA.match(cell) else cell
        return "" if cell is None else exact_text(cell).replace(".", mark)

    text = io.StringIO()
    csv.writer(text, delimiter=separator, lineterminator="\n").writerows(
        [written(cell) for cell in row] for row in rows
    )
    return text.getvalue()


def cells_from_text(text: str, separator: str = "\t") -> list[list[str]]:
    def read(cell: str) -> str:
        return (cell[1:] if cell.startswith("'") and _FORMULA.match(cell) else cell).strip()

    source = io.StringIO(text.lstrip("\ufeff").replace("\0", ""), newline=None)
    try:
        rows = list(csv.reader(source, delimiter=separator, strict=True))
    except csv.Error:
        # Spreadsheets leave a quotation mark bare unless its cell also holds a line break.
        rows = [line.split(separator) for line in source.getvalue().splitlines()]
    cells = [[read(cell) for cell in row] for row in rows]
    while cells and not any(cells[-1]):
        cells.pop()
    if not cells:
        raise InputError("There is nothing to paste. Copy some cells first.")
    return cells
