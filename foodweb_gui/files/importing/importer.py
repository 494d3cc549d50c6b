"""From files or pasted cells to a project that solves, with a report of all that was assumed."""

import json
import re
from collections.abc import Sequence
from dataclasses import dataclass
from difflib import SequenceMatcher
from itertools import pairwise, takewhile
from pathlib import Path
from unicodedata import normalize
from xml.etree.ElementTree import Element, ParseError

from defusedxml import DefusedXmlException
from defusedxml.ElementTree import fromstring

from foodweb_gui.files.entries import at
from foodweb_gui.files.importing import ewe, graphs
from foodweb_gui.files.importing.draft import Draft, ImportOptions
from foodweb_gui.files.importing.grid import candidate_headers
from foodweb_gui.files.importing.scor import is_scor, read_scor
from foodweb_gui.files.importing.sheets import read_tables
from foodweb_gui.files.project_reader import project_from_parsed
from foodweb_gui.files.project_writer import FORMAT, VERSION, project_to_text
from foodweb_gui.files.tables.delimited import decoded
from foodweb_gui.files.tables.reader import read_sheets
from foodweb_gui.files.tables.sheet import Sheet, text_of
from foodweb_gui.files.text import read_bytes
from foodweb_gui.flows.calibration import calibrate, sources_for
from foodweb_gui.model.balance import budget_of
from foodweb_gui.model.errors import InputError
from foodweb_gui.model.parameters import Role
from foodweb_gui.model.project import Project
from foodweb_gui.model.survey import Survey
from foodweb_gui.model.wording import counted, listed, quoted

_MOST_TAGS = 12_000_000
_MOST_COMPLAINTS = 12


@dataclass(frozen=True)
class Imported:
    project: Project
    report: list[str]
    sheets: list[str]
    headings: list[str]
    is_addition: bool
    """Whether this is the open web with more values, rather than another web."""

    @property
    def census(self) -> str:
        project = self.project
        fleets = {species.name for species in project.species if species.role is Role.FISHERY}
        feeding = sum(link.predator not in fleets for link in project.links)
        census = f"{len(project.species) - len(fleets):,} species and {counted(feeding, 'feeding link')}"
        return f"{census}, with {counted(len(fleets), 'fishery', 'fisheries')}" if fleets else census

    def samples(self, most: int = 4) -> list[str]:
        links = self.project.links
        chosen = links[:: max(1, -(-len(links) // most))]
        fleets = {species.name for species in self.project.species if species.role is Role.FISHERY}
        return [f"{link.predator} {'catches' if link.predator in fleets else 'eats'} {link.prey}" for link in chosen]


def import_web(sources: Sequence[Path] | str, options: ImportOptions, onto: Project | None = None) -> Imported:
    """One web from all the sources. Tables of species with no links are laid `onto` that project's web."""
    draft = _read(sources, options)
    if not draft.species:
        raise InputError("It holds no species.")
    is_addition = not draft.links and onto is not None and bool(onto.species)
    if onto is not None and is_addition:
        _lay_onto(draft, onto)
    elif not draft.links:
        draft.note("It holds no links. To bring in diets too, import their table together with this one.")
    _assume_efficiencies(draft)
    draft.notes += _near_duplicates(list(draft.species))
    project = _project_of(draft, "Pasted web" if isinstance(sources, str) else _title_of(sources))
    notes = [] if is_addition else _balance_notes(project)
    if not is_addition and not _has_parameters(draft):
        source = sources_for(project)[0]
        calibration = calibrate(project, source)
        project, notes = (
            calibration.project,
            [*notes, f"The model was calibrated to {source.value}.", *calibration.notes],
        )
    return Imported(project, [*draft.notes, *notes], draft.sheets, draft.headings, is_addition)


def _title_of(paths: Sequence[Path]) -> str:
    places = takewhile(lambda letters: len(set(letters)) == 1, zip(*(path.stem for path in paths), strict=False))
    shared = "".join(letters[0] for letters in places).rstrip(" -_")
    return shared if len(shared) > 2 else paths[0].stem


def headings_in(sources: Sequence[Path] | str, options: ImportOptions) -> list[str]:
    """Those of the first table, for the user to pick the prey and the predators from."""
    try:
        sheet = read_sheets(sources if isinstance(sources, str) else sources[0], options.table)[0]
    except InputError:
        return []
    widest = max(
        (sheet.rows[number] for number in candidate_headers(sheet)),
        key=lambda row: sum(cell != "" for cell in row),
        default=[],
    )
    return [text_of(cell) for cell in widest if cell != ""][:200]


def _read(sources: Sequence[Path] | str, options: ImportOptions) -> Draft:
    draft = Draft()
    if isinstance(sources, str):
        read_tables(draft, [("The pasted cells", sheet) for sheet in read_sheets(sources, options.table)], options)
        return draft
    paths = [
        file
        for path in sources
        for file in (
            sorted(one for one in path.iterdir() if one.is_file() and one.name[0] != ".") if path.is_dir() else [path]
        )
    ]
    sheets: list[tuple[str, Sheet]] = []
    for path in paths:
        with at(quoted(path.name)):
            if _read_whole_model(draft, path, options):
                if others := [quoted(other.name) for other in paths if other != path]:
                    draft.note(f"{quoted(path.name)} is a whole web, so this was left out: {listed(others)}.")
                return draft
            sheets += [(sheet.name or path.name, sheet) for sheet in read_sheets(path, options.table)]
    if not sheets:
        raise InputError("There is no file to import.")
    read_tables(draft, sheets, options)
    return draft


def _read_whole_model(draft: Draft, path: Path, options: ImportOptions) -> bool:
    """False, with nothing read, if the file may be a table."""
    content = read_bytes(path)
    if content[4:19] in (b"Standard Jet DB", b"Standard ACE DB"):
        ewe.read_access(draft, path)
        return True
    if content.startswith((b"PK\3\4", b"\xd0\xcf")):
        return False
    text, notes = decoded(content, options.table.encoding, ())
    text = text.replace("\r\n", "\n").replace("\r", "\n")
    opening = text[:5000].lstrip()
    if re.match(r"<[?!A-Za-z]", opening):
        root = _xml(text)
        if root.tag == "EwEModel":
            ewe.read_eiixml(draft, root)
        elif root.tag.endswith("graphml"):
            graphs.read_graph(draft, graphs.graphml(root), options)
        else:
            raise InputError("It is XML, but neither GraphML nor an EwE model.")
    elif opening.startswith("{"):
        raise InputError("It looks like a project. Open it, rather than import it.")
    elif re.search(r"^\s*graph\s*\[", opening, re.M):
        graphs.read_graph(draft, graphs.gml(text), options)
    elif re.search(r"^\s*\*vertices", opening, re.M | re.I):
        graphs.read_graph(draft, graphs.pajek(text), options)
    elif is_scor(text):
        read_scor(draft, text, options)
    else:
        return False
    draft.notes += notes
    return True


def _xml(text: str) -> Element:
    if text.count("<") > _MOST_TAGS or text.count("<node ") > 5_010 or text.count("<edge ") > 520_000:
        raise InputError("It holds more than a web can: at most 5,000 species and 500,000 links.")
    try:
        return fromstring(text.lstrip())
    except DefusedXmlException as error:
        raise InputError("It defines XML entities, which no food web needs.") from error
    except (ParseError, ValueError) as error:
        raise InputError(f"Its XML is damaged: {error}.") from error


def _project_of(draft: Draft, title: str) -> Project:
    eaters = {predator for prey, predator in draft.links if prey != predator}
    for name, entry in draft.species.items():
        if "role" not in entry and name not in eaters and re.search(r"detritus|\b[pd]o[cm]\b|litter", name, re.I):
            entry["role"] = "detritus"
        elif "role" not in entry and entry.get("observed", {}).get("imported_diet"):
            entry["role"] = "consumer"
    head = {"title": title} | {
        key: value for key, value in draft.head.items() if value or key != "title" or "format" in draft.head
    }
    return project_from_parsed(
        head
        | {"format": FORMAT, "version": VERSION, "species": [*draft.species.values()], "links": [*draft.links.values()]}
    )


def _lay_onto(draft: Draft, project: Project) -> None:
    whole, added = json.loads(project_to_text(project)), draft.species
    draft.species = {entry["name"]: entry for entry in whole.pop("species")}
    draft.links = {(entry["prey"], entry["predator"]): entry for entry in whole.pop("links")}
    new = [name for name in added if name not in draft.species]
    for kind, unit in draft.head.get("units", {}).items():
        if unit != whole["units"][kind]:
            draft.note(f"The table is in {quoted(unit)}, but the open web stays in {quoted(whole['units'][kind])}.")
    draft.head = whole
    for name, entry in added.items():
        kept = draft.species.setdefault(name, {})
        kept |= {key: kept.get(key, {}) | value if isinstance(value, dict) else value for key, value in entry.items()}
    draft.note("The table holds no links, so its values were added to the open web. Calibrate to use its observations.")
    if new:
        draft.note(f"These were not in the web, and were added: {listed(new, 8)}.")


def _assume_efficiencies(draft: Draft) -> None:
    """As Ecopath's users do. Rpath leaves both blank for age stages, whose biomass it takes from another file."""
    unknown = [
        one
        for one in draft.species.values()
        if one.get("observed", {}).keys() & {"pb", "biomass", "ee"} == {"pb"} and one.get("role") != "detritus"
    ]
    if unknown and not _has_parameters(draft):
        for entry in unknown:
            entry["observed"]["ee"] = 0.95
        names = listed([entry["name"] for entry in unknown], 6)
        draft.note(f"Neither biomass nor EE is given for {names}, so EE was put at 0.95.")


def _has_parameters(draft: Draft) -> bool:
    """A file that brings its own values is not to have them replaced."""
    return any("flow" in entry for entries in (draft.species, draft.links) for entry in entries.values())


def _balance_notes(project: Project) -> list[str]:
    budget = budget_of(Survey(project))
    sentences = [sentence for _, sentence in budget.complaints] if budget else []
    more = len(sentences) - _MOST_COMPLAINTS
    return sentences[:_MOST_COMPLAINTS] + [f"{more} more like these are listed under Problems."] * (more > 0)


def _near_duplicates(names: list[str]) -> list[str]:
    """Names that differ only in case, punctuation or a letter or two. Those told apart by a number are meant to be."""
    plain = {name: re.sub(r"[\W_]", "", normalize("NFKC", name)).casefold() for name in names}
    pairs: dict[tuple[str, str], None] = {}
    # A slip leaves either the start or the end of a name alone, so its twin sorts next to it one way or the other.
    for order in (sorted(names, key=plain.__getitem__), sorted(names, key=lambda name: plain[name][::-1])):
        for one, other in pairwise(order):
            first, second = plain[one], plain[other]
            differing = set(re.findall(r"\w+", one.casefold())) ^ set(re.findall(r"\w+", other.casefold()))
            is_labelled = any(len(word) < 4 or any(map(str.isdigit, word)) for word in differing)
            if first == second or (
                not is_labelled and abs(len(first) - len(second)) < 3 and _slips(first, second) <= 2
            ):
                pairs[min(one, other), max(one, other)] = None
    alike = [f"{quoted(one)} and {quoted(other)}" for one, other in pairs]
    shown = "; ".join(alike[:10]) + "; …" * (len(alike) > 10)
    return [f"These names are nearly the same, and were kept as different species: {shown}."] if alike else []


def _slips(one: str, other: str) -> int:
    """How many letters one has and the other lacks, both ways. Short words differ by little anyway."""
    shared = sum(block.size for block in SequenceMatcher(None, one, other).get_matching_blocks())
    return (len(one) + len(other) - 2 * shared) * (2 if min(len(one), len(other)) < 6 else 1)
