"""A project: everything that the user made. Immutable, so any thread may hold a snapshot."""

import re
import unicodedata
from collections.abc import Mapping
from dataclasses import dataclass, field
from functools import cached_property
from typing import Any

from foodweb_gui.model.errors import InputError
from foodweb_gui.model.parameters import LINK_FLOW, LINK_POPULATION, SLOT, Model, Parameter, Role, defaults
from foodweb_gui.model.questions import Questions
from foodweb_gui.model.wording import quoted

MOST_SPECIES = 5_000
MOST_LINKS = 500_000
FARTHEST = 1e7
"""No species is drawn farther than this from the origin."""

Point = tuple[float, float]
LinkKey = tuple[str, str]
"""The names of a link's prey and predator."""
Unknown = Mapping[str, Any]
"""Keys of a file that this version does not know, kept to be saved again."""


@dataclass(frozen=True, slots=True)
class Species:
    name: str
    role: Role
    flow: tuple[float, ...]
    population: tuple[float, ...]
    position: Point
    colour: str
    notes: str = ""
    automatic: frozenset[str] = frozenset()
    """`role` and the parameter keys, for as long as the user has not set them: these follow the drawing."""
    harvest_changes: tuple[tuple[float, float], ...] = ()
    """From each time since the start, a new harvest. In order of time."""
    fitted: frozenset[str] | None = None
    """The keys that a fit may change, if the user has chosen them."""
    detritus_fate: tuple[tuple[str, float], ...] = ()
    """Each detritus pool, with the share of this species' remains that was observed to go there."""
    observed: Mapping[str, float] = field(default_factory=dict)
    suggested: frozenset[str] = frozenset()
    """The parameters that a calibration guessed, for want of observations."""
    unknown: Unknown = field(default_factory=dict)

    def __getitem__(self, parameter: Parameter) -> float:
        return (self.flow if parameter.model is Model.FLOWS else self.population)[SLOT[parameter]]

    @property
    def label(self) -> str:
        return self.name


@dataclass(frozen=True, slots=True)
class Link:
    prey: str
    predator: str
    flow: tuple[float, ...] = defaults(LINK_FLOW)
    population: tuple[float, ...] = defaults(LINK_POPULATION)
    notes: str = ""
    fitted: frozenset[str] | None = None
    observed: Mapping[str, float] = field(default_factory=dict)
    suggested: frozenset[str] = frozenset()
    unknown: Unknown = field(default_factory=dict)

    def __getitem__(self, parameter: Parameter) -> float:
        return (self.flow if parameter.model is Model.FLOWS else self.population)[SLOT[parameter]]

    @property
    def key(self) -> LinkKey:
        return self.prey, self.predator

    @property
    def label(self) -> str:
        return f"{self.prey} → {self.predator}"


@dataclass(frozen=True, slots=True)
class Units:
    """Labels only: changing one converts nothing."""

    biomass: str = "t/km²"
    time: str = "year"
    abundance: str = "individuals"

    def of(self, parameter: Parameter) -> str:
        return parameter.unit.format(biomass=self.biomass, time=self.time, abundance=self.abundance)

    @property
    def flow(self) -> str:
        return f"{self.biomass} per {self.time}"


@dataclass(frozen=True, slots=True)
class EulerSettings:
    """For the published Euler method. The defaults are those of the spatial-price paper."""

    step: float = 0.1
    max_iterations: int = 500_500
    single_precision: bool = False

    def __post_init__(self) -> None:
        if not self.step > 0:
            raise InputError("The step must be more than 0.")
        if not 1 <= self.max_iterations <= 10**9:
            raise InputError("The cap on iterations must be between 1 and 1,000,000,000.")


@dataclass(frozen=True, slots=True)
class Simulation:
    duration: float = 50.0
    start: float = 0.0
    """What the clock reads at the start, such as 1900. Every other time in a project counts from there."""
    log_errors: bool = False
    """Whether a fit weighs errors by ratio rather than by difference."""

    def __post_init__(self) -> None:
        if not 1e-100 < self.duration < 1e100:
            raise InputError("The duration must be more than 0, and less than 1e100.")


@dataclass(frozen=True, slots=True)
class Counts:
    """Field data on one species. It stays in the project, unused, if that species is deleted."""

    species: str
    times: tuple[float, ...]
    values: tuple[float, ...]
    is_catch_share: bool = False
    """Whether the values are per cent of the total catch, which is plotted but not fitted."""
    unknown: Unknown = field(default_factory=dict)


@dataclass(frozen=True)
class Project:
    title: str = ""
    notes: str = ""
    units: Units = Units()
    species: tuple[Species, ...] = ()
    links: tuple[Link, ...] = ()
    euler: EulerSettings = EulerSettings()
    simulation: Simulation = Simulation()
    counts: tuple[Counts, ...] = ()
    opens_in: Model = field(default=Model.FLOWS, compare=False)
    unknown: Unknown = field(default_factory=dict)
    questions: Questions = field(default_factory=Questions)

    @cached_property
    def species_index(self) -> dict[str, int]:
        return {species.name: index for index, species in enumerate(self.species)}

    @cached_property
    def link_index(self) -> dict[LinkKey, int]:
        return {(link.prey, link.predator): index for index, link in enumerate(self.links)}

    def species_named(self, name: str) -> Species:
        return self.species[self.species_index[name]]


@dataclass(frozen=True, slots=True)
class Selection:
    species: frozenset[str] = frozenset()
    links: frozenset[LinkKey] = frozenset()

    def __bool__(self) -> bool:
        return bool(self.species or self.links)

    def __contains__(self, item: Species | Link) -> bool:
        return item.name in self.species if isinstance(item, Species) else item.key in self.links

    def __or__(self, other: "Selection") -> "Selection":
        return Selection(self.species | other.species, self.links | other.links)

    def __xor__(self, other: "Selection") -> "Selection":
        return Selection(self.species ^ other.species, self.links ^ other.links)

    @staticmethod
    def of(*items: Species | Link) -> "Selection":
        return Selection(
            frozenset(item.name for item in items if isinstance(item, Species)),
            frozenset(item.key for item in items if isinstance(item, Link)),
        )

    def species_in(self, project: Project) -> list[Species]:
        return [species for species in project.species if species.name in self.species]

    def links_in(self, project: Project) -> list[Link]:
        return [link for link in project.links if link.key in self.links] if self.links else []


_INVISIBLE = re.compile("[\x00-\x08\x0e-\x1b\x7f\u200b\ufeff\ud800-\udfff]")


def tidy_name(text: str) -> str:
    """One spelling for names that look the same: no stray spaces, and accents composed."""
    return " ".join(unicodedata.normalize("NFC", _INVISIBLE.sub("", text)).split())


def checked_name(text: str) -> str:
    if not (name := tidy_name(text)):
        raise InputError("A species needs a name.")
    return name


def role_named(text: str) -> Role:
    try:
        return Role(text.strip().lower())
    except ValueError:
        raise InputError(f"{quoted(text)} is not a role. Use producer, consumer, detritus or fishery.") from None


def check_size(species: int, links: int) -> None:
    if species > MOST_SPECIES:
        raise InputError(f"That makes {species:,} species, and a web can hold at most {MOST_SPECIES:,}.")
    if links > MOST_LINKS:
        raise InputError(f"That makes {links:,} links, and a web can hold at most {MOST_LINKS:,}.")
