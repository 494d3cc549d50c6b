"""The one table of parameters. Panels, tables, files and the solver's arrays are all built from it."""

import math
from collections.abc import Mapping
from dataclasses import dataclass, field
from enum import Enum, StrEnum

from foodweb_gui.model.errors import InputError
from foodweb_gui.model.numbers import exact_text


class Role(StrEnum):
    PRODUCER = "producer"
    CONSUMER = "consumer"
    DETRITUS = "detritus"
    FISHERY = "fishery"

    @property
    def is_basal(self) -> bool:
        return self in (Role.PRODUCER, Role.DETRITUS)


class Range(Enum):
    POSITIVE = "more than 0"
    NOT_NEGATIVE = "0 or more"
    ANY = "any number"


@dataclass(frozen=True, eq=False)
class Parameter:
    key: str
    label: str
    symbol: str
    unit: str
    """May name the project's units as {biomass} and {time}."""
    help: str
    range: Range
    default: float
    role_defaults: Mapping[Role, float] = field(default_factory=dict)
    neutral: float | None = None
    """The value that switches its term off: what a file means when it gives the others but not this."""
    advanced: bool = False

    def default_for(self, role: Role | None) -> float:
        return self.default if role is None else self.role_defaults.get(role, self.default)

    def checked(self, value: float) -> float:
        if not math.isfinite(value):
            raise InputError(f"{self.label} must be an ordinary number.")
        if (self.range is Range.POSITIVE and value <= 0) or (self.range is Range.NOT_NEGATIVE and value < 0):
            raise InputError(f"{self.label} must be {self.range.value}, not {exact_text(value)}.")
        return float(value) + 0.0


def _basal(value: float) -> dict[Role, float]:
    return {Role.PRODUCER: value, Role.DETRITUS: value}


def _exponent(term: str, symbol: str, of: str) -> Parameter:
    return Parameter(
        key=f"{term}_exponent",
        label=f"{term.capitalize()} exponent",
        symbol=symbol,
        unit="",
        help=f"1 makes {term} proportional to {of}. Below 1 it levels off; above 1 it steepens.",
        range=Range.POSITIVE,
        default=1.0,
        neutral=1.0,
        advanced=True,
    )


# The defaults keep competition = assimilation × accessibility, so that a new web has one equilibrium,
# and keep the cost far below the gains, so that every species of an ordinary drawing persists.
INFLOW = Parameter(
    key="inflow",
    label="Inflow",
    symbol="E",
    unit="{biomass} per {time}",
    help="Food or energy that reaches it from outside the web.",
    range=Range.NOT_NEGATIVE,
    default=0.0,
    role_defaults=_basal(1000.0),
    neutral=0.0,
)
ASSIMILATION = Parameter(
    key="assimilation",
    label="Assimilation",
    symbol="γ",
    unit="share of intake",
    help="The share of its intake that becomes biomass. For a fishery, the price of the catch.",
    range=Range.POSITIVE,
    default=0.2,
    role_defaults=_basal(1.0),
)
MAINTENANCE = Parameter(
    key="maintenance",
    label="Maintenance",
    symbol="μ",
    unit="per {time}",
    help="How fast it loses biomass, predation aside. For a fishery, the cost of capital.",
    range=Range.POSITIVE,
    default=1.0,
)
ACCESSIBILITY = Parameter(
    key="accessibility",
    label="Accessibility",
    symbol="κ",
    unit="cost per {biomass}",
    help="How much its abundance makes it easier to catch.",
    range=Range.NOT_NEGATIVE,
    default=1.0,
    neutral=0.0,
)
COMPETITION = Parameter(
    key="competition",
    label="Competition",
    symbol="λ",
    unit="cost per {biomass}",
    help="How much its own abundance hinders its feeding.",
    range=Range.NOT_NEGATIVE,
    default=0.2,
    role_defaults=_basal(1.0),
    neutral=0.0,
)
ACCESSIBILITY_EXPONENT = _exponent("accessibility", "a", "its biomass")
COMPETITION_EXPONENT = _exponent("competition", "b", "its biomass")

COST = Parameter(
    key="cost",
    label="Cost",
    symbol="φ",
    unit="cost",
    help="The fixed cost of finding and handling this prey. It may be negative.",
    range=Range.ANY,
    default=0.01,
)
CONGESTION = Parameter(
    key="congestion",
    label="Congestion",
    symbol="η",
    unit="cost per ({biomass} per {time})",
    help="The extra cost for each unit of flow. Less makes diets switch more sharply.",
    range=Range.NOT_NEGATIVE,
    default=1.0,
    neutral=0.0,
)
CONGESTION_EXPONENT = _exponent("congestion", "p", "the flow")

SPECIES_PARAMETERS = (
    INFLOW,
    ASSIMILATION,
    MAINTENANCE,
    ACCESSIBILITY,
    COMPETITION,
    ACCESSIBILITY_EXPONENT,
    COMPETITION_EXPONENT,
)
LINK_PARAMETERS = (COST, CONGESTION, CONGESTION_EXPONENT)

SLOT: dict[Parameter, int] = {
    parameter: slot for table in (SPECIES_PARAMETERS, LINK_PARAMETERS) for slot, parameter in enumerate(table)
}
"""Where each parameter sits in the `flow` tuple of a species or link."""


def species_defaults(role: Role) -> tuple[float, ...]:
    return tuple(parameter.default_for(role) for parameter in SPECIES_PARAMETERS)


LINK_DEFAULTS = tuple(parameter.default for parameter in LINK_PARAMETERS)
