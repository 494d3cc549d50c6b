"""SCOR, the format of Ulanowicz's NETWRK.

A title; the counts of nodes and of living nodes; the names; then blocks of biomass, imports, exports,
respiration and flows, each ended by a line that starts with -1.
"""

import re

from foodweb_gui.files.entries import at
from foodweb_gui.files.importing.draft import Draft, ImportOptions, observe
from foodweb_gui.files.importing.edges import Edges, add_edges
from foodweb_gui.model.errors import InputError
from foodweb_gui.model.numbers import parse_number
from foodweb_gui.model.project import check_size

_COUNTS = re.compile(r"\s*([0-9]{1,9})\.?[\s,]+([0-9]{1,9})\.?\s*")
_END = re.compile(r"\s*-1\b")
_BLOCKS = ("biomass", "import", "catch", "respiration")


def _lines(text: str) -> list[tuple[int, str]]:
    """From the counts on."""
    lines = [(number, line) for number, line in enumerate(text.splitlines(), 1) if line.strip()]
    start = next((place for place, (_, line) in enumerate(lines[:4]) if _COUNTS.fullmatch(line)), len(lines))
    return lines[start:]


def is_scor(text: str) -> bool:
    return bool(_lines(text[:5000])) and re.search(r"^\s*-1\b", text, re.M) is not None


def read_scor(draft: Draft, text: str, options: ImportOptions) -> None:
    lines = _lines(text)
    count, living = map(int, re.findall("[0-9]+", lines[0][1]))
    check_size(count, 0)
    if not 0 <= living <= count < len(lines):
        raise InputError(
            f"Line {lines[0][0]} counts {count} nodes, {living} of them living, which the file does not hold."
        )
    draft.head["title"] = " ".join(text.strip().splitlines()[0].split())[:120]
    names = draft.distinct_names([line for _, line in lines[1 : count + 1]])
    for place, name in enumerate(names):
        entry = draft.add_species(name)
        entry |= {"role": "detritus"} if place >= living else {}
        observe(entry, "respiration", 0.0)
    edges: Edges = {}
    block = 0
    for number, line in lines[count + 1 :]:
        if block > len(_BLOCKS):
            draft.note(f"What follows the flows, from line {number} on, was left out.")
            break
        if _END.match(line):
            block += 1
            continue
        with at(f"Line {number}"):
            ends, value = _entry(line, 1 + (block == len(_BLOCKS)), names)
        if block < len(_BLOCKS):
            observe(draft.species[ends[0]], _BLOCKS[block], value)
        elif value:
            edges[ends[0], ends[1]] = edges.get((ends[0], ends[1]), 0.0) + value
    if block <= len(_BLOCKS):
        raise InputError(f"It breaks off in block {block + 1} of 5. Each must end with a line that starts with -1.")
    add_edges(draft, edges, options, "flows")


def _entry(line: str, ends: int, names: list[str]) -> tuple[list[str], float]:
    words = line.split()
    if len(words) == ends and ends == 2 and len(words[0]) > 3:
        words = [words[0][:-3], words[0][-3:], words[1]]  # Fixed columns of three run together from node 100 on.
    if len(words) != ends + 1 or not all(
        re.fullmatch(r"[0-9]{1,9}\.?", word) and 1 <= float(word) <= len(names) for word in words[:-1]
    ):
        raise InputError(f"Expected {'a node' if ends == 1 else 'two nodes'} from 1 to {len(names)}, and a value.")
    # Fortran may write an exponent with D, or with no letter at all.
    value = parse_number(re.sub(r"(?<=[0-9.])[dD]?(?=[+-][0-9]+$)", "E", words[-1]))
    if value < 0:
        raise InputError("A value cannot be negative.")
    return [names[int(float(word)) - 1] for word in words[:-1]], value
