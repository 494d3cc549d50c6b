"""How competition within species lets many predators share a few prey (Mullon et al. 2009, 3.2)."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass
from functools import partial

import numpy as np

from foodweb_gui.flows.web import FlowWeb
from foodweb_gui.model.edits import new_species
from foodweb_gui.model.graph import Floats
from foodweb_gui.model.numbers import exact_text, rounded_text
from foodweb_gui.model.parameters import Model
from foodweb_gui.model.project import Project
from foodweb_gui.model.questions import DIVERSITY_RANGES, Diversity, Questions
from foodweb_gui.model.work import Watch
from foodweb_gui.studies.collecting import collect
from foodweb_gui.studies.findings import Findings, Lines, Table, View
from foodweb_gui.studies.solving import Base, Plan
from foodweb_gui.studies.varying import Variant
from foodweb_gui.studies.workers import Workers

_INDICES = ("Richness", "Shannon", "Inverse Simpson")
_ACROSS = "Competition Λ"


@dataclass(frozen=True, eq=False)
class _Communities(Plan):
    """Each draw at every level in turn, so that the whole curve fills at once."""

    settings: Diversity

    keeps_flows = False

    def variants(self, places: range) -> Iterator[Variant]:
        for draw, level in (divmod(place, len(self.settings.levels)) for place in places):
            yield Variant(_community(self.settings, draw, self.settings.levels[level]))


def _community(settings: Diversity, draw: int, level: float) -> FlowWeb:
    rng, prey, predators = np.random.default_rng([settings.seed, draw]), settings.prey, settings.predators

    def drawn(of_prey: tuple[float, float], of_predators: tuple[float, float]) -> Floats:
        return np.concatenate((rng.uniform(*of_prey, prey), rng.uniform(*of_predators, predators)))

    links = prey * predators
    return FlowWeb(
        prey=np.repeat(np.arange(prey), predators),
        predator=np.tile(prey + np.arange(predators), prey),
        cost=rng.uniform(*settings.cost, links),
        congestion=np.zeros(links),
        congestion_exponent=np.ones(links),
        inflow=drawn(settings.inflow, (0, 0)),
        assimilation=drawn(settings.prey_assimilation, settings.predator_assimilation),
        maintenance=drawn(settings.prey_maintenance, settings.predator_maintenance),
        accessibility=drawn(settings.accessibility, (0, 0)),
        competition=drawn((0, 0), (level, 2 * level)),
        accessibility_exponent=np.ones(prey + predators),
        competition_exponent=np.ones(prey + predators),
    )


def diversity(project: Project, model: Model, workers: Workers, watch: Watch) -> Iterator[Findings]:
    settings = project.questions.diversity
    species = tuple(new_species(str(number), (0, 0), "#000000") for number in range(settings.prey + settings.predators))
    base, levels = Base(Project(species=species), _community(settings, 0, 0), None), np.array(settings.levels, float)
    for outcomes in collect(_Communities(base, settings.draws * len(levels), len(levels), settings), workers, watch):
        predators = np.nan_to_num(outcomes.biomass[:, settings.prey :])
        shares = predators / (predators.sum(axis=1, keepdims=True) + 1e-300)
        shannon, squares = -(shares * np.log(np.where(shares > 0, shares, 1))).sum(axis=1), (shares**2).sum(axis=1)
        indices = np.column_stack(((predators > 0).sum(axis=1), shannon, 1 / np.where(squares > 0, squares, np.inf)))
        table = np.ma.array(indices, mask=np.tile(~outcomes.is_solved[:, None], 3)).reshape(-1, len(levels), 3)
        means, deviations = table.mean(axis=0).filled(np.nan), table.std(axis=0, ddof=1).filled(np.nan)
        views: dict[str, Callable[[], View]] = {
            name: partial(
                Lines,
                _ACROSS,
                f"{name}, mean ± s.d.",
                levels,
                [name],
                means[:, [place]],
                None,
                deviations[:, [place]],
                (),
                (True, False),
            )
            for place, name in enumerate(_INDICES)
        }
        columns = [
            column
            for place, name in enumerate(_INDICES)
            for column in ((name, means[:, place]), (f"{name} s.d.", deviations[:, place]))
        ]
        views["Table"] = partial(Table, [(_ACROSS, levels), *columns])
        ends = (
            f"{rounded_text(means[place, 0], 3)} at Λ = {rounded_text(levels[place])}"
            for place in (0, -1)
            if np.isfinite(means[place, 0])
        )
        yield Findings(f"Predators that persist, on average: {', and '.join(ends)}.", views, outcomes)


def method(questions: Questions, model: Model) -> list[str]:
    settings = questions.diversity
    ranges = (
        f"{key.replace('_', ' ')} {' to '.join(map(exact_text, getattr(settings, key)))}" for key in DIVERSITY_RANGES
    )
    return [
        f"After Mullon et al. (2009, 3.2): {settings.draws} random webs of {settings.prey} prey and "
        f"{settings.predators} predators, with the seed {settings.seed}. Competition was drawn from Λ to 2Λ, "
        f"{', '.join(ranges)}."
    ]
