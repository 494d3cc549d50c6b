"""What the user asks of a web: scenarios and the settings of the studies. They are saved with the project."""

from dataclasses import dataclass, replace

from foodweb_gui.model.errors import InputError
from foodweb_gui.model.parameters import Model

REMOVAL, BOTTOM_UP, TOP_DOWN, ENVIRONMENT = "remove", "bottom-up", "top-down", "environment"
MOST_RUNS = 1_000_000
Span = tuple[float, float]


@dataclass(frozen=True)
class Target:
    """A parameter or a preset, of some species and links. With none named, it is of all.

    The name of a deleted species stays, and counts for nothing unless the species comes back.
    """

    key: str
    species: tuple[str, ...] = ()
    links: tuple[tuple[str, str], ...] = ()

    def renamed(self, old: str, new: str) -> "Target":
        def name(one: str) -> str:
            return new if one == old else one

        return Target(self.key, tuple(map(name, self.species)), tuple((name(a), name(b)) for a, b in self.links))


@dataclass(frozen=True)
class Change:
    target: Target
    value: float = 1.0
    is_factor: bool = True


@dataclass(frozen=True)
class Scenario:
    name: str
    changes: tuple[Change, ...] = ()


@dataclass(frozen=True)
class Axis:
    target: Target
    low: float = 0.5
    high: float = 2.0
    points: int = 31
    is_factor: bool = True

    def __post_init__(self) -> None:
        if not 2 <= self.points <= 10_000:
            raise InputError("A sweep takes from 2 to 10,000 points.")


PRESET_AXES = {
    BOTTOM_UP: Axis(Target(BOTTOM_UP), 0.5, 2.0, 16),
    TOP_DOWN: Axis(Target(TOP_DOWN), 0.8, 1.25, 10),
    ENVIRONMENT: Axis(Target(ENVIRONMENT), 0.8, 1.25, 19),
}


@dataclass(frozen=True)
class Uncertainty:
    runs: int = 1000
    spread: float = 0.1
    """Each value is drawn evenly from within this share of itself."""
    seed: int = 1
    spreads: tuple[tuple[str, float], ...] = ()
    """The parameters that have a spread of their own."""

    def __post_init__(self) -> None:
        if not 1 <= self.runs <= MOST_RUNS:
            raise InputError(f"The number of draws must be from 1 to {MOST_RUNS:,}.")
        if not all(0 <= spread < 1 for spread in (self.spread, *dict(self.spreads).values())):
            raise InputError("A spread must be 0 or more, and less than 1: write 0.1 for ±10%.")
        if self.seed < 0:
            raise InputError("The seed must be 0 or more.")


@dataclass(frozen=True)
class Diversity:
    """The ranges are those of Mullon et al. (2009), section 3.2."""

    prey: int = 8
    predators: int = 50
    draws: int = 50
    seed: int = 1
    levels: tuple[float, ...] = (0, 1e-7, 1e-6, 3e-6, 1e-5, 3e-5, 1e-4, 1e-3, 0.02, 0.1)
    inflow: Span = (1000, 2000)
    prey_assimilation: Span = (1, 2)
    prey_maintenance: Span = (0.5, 1)
    accessibility: Span = (0.1, 0.2)
    predator_assimilation: Span = (0.1, 0.2)
    predator_maintenance: Span = (0.2, 0.4)
    cost: Span = (0.1, 0.3)

    def __post_init__(self) -> None:
        if not (1 <= self.prey <= 100 and 1 <= self.predators <= 500 and 2 <= self.draws <= 10_000):
            raise InputError("It takes 1 to 100 prey, 1 to 500 predators, and 2 to 10,000 draws.")
        if not 0 < len(self.levels) <= 100 or min(*self.levels, self.seed) < 0:
            raise InputError("Give up to 100 levels of competition. Neither they nor the seed can be negative.")
        if not all(0 < low <= high for low, high in (getattr(self, key) for key in DIVERSITY_RANGES)):
            raise InputError("A range must be above 0, with its lower end first.")


DIVERSITY_RANGES = (
    *("inflow", "prey_assimilation", "prey_maintenance", "accessibility"),
    *("predator_assimilation", "predator_maintenance", "cost"),
)


@dataclass(frozen=True)
class Questions:
    scenarios: tuple[Scenario, ...] = ()
    sweep: tuple[Axis, ...] = (PRESET_AXES[BOTTOM_UP],)
    population_sweep: tuple[Axis, ...] = (Axis(Target("growth")),)
    both_ways: bool = False
    keystone_factor: float = 1.25
    uncertainty: Uncertainty = Uncertainty()
    diversity: Diversity = Diversity()
    indices_of_model: bool = False

    def __post_init__(self) -> None:
        if not (1 <= len(self.sweep) <= 2 and 1 <= len(self.population_sweep) <= 2):
            raise InputError("A sweep varies one thing or two.")
        if not self.keystone_factor > 1:
            raise InputError("The factor must be more than 1.")

    def sweep_of(self, model: Model) -> tuple[Axis, ...]:
        return self.sweep if model is Model.FLOWS else self.population_sweep

    def renamed(self, old: str, new: str) -> "Questions":
        def axes(sweep: tuple[Axis, ...]) -> tuple[Axis, ...]:
            return tuple(replace(axis, target=axis.target.renamed(old, new)) for axis in sweep)

        scenarios = tuple(
            Scenario(one.name, tuple(replace(it, target=it.target.renamed(old, new)) for it in one.changes))
            for one in self.scenarios
        )
        return replace(self, scenarios=scenarios, sweep=axes(self.sweep), population_sweep=axes(self.population_sweep))
