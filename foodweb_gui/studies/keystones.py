"""Which species matter most: by a change to each one's environment (Mullon et al. 2009, 3.3.2), or by its removal."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass
from functools import partial

import numpy as np

from foodweb_gui.model.numbers import exact_text
from foodweb_gui.model.parameters import Model
from foodweb_gui.model.project import Project
from foodweb_gui.model.questions import Questions
from foodweb_gui.model.wording import listed
from foodweb_gui.model.work import Watch
from foodweb_gui.studies.collecting import collect
from foodweb_gui.studies.findings import Findings, Heat, Table, View, per_cent_change, ranked
from foodweb_gui.studies.solving import Plan, base_of, batch_for
from foodweb_gui.studies.varying import Variant, environment_of
from foodweb_gui.studies.workers import Workers

_SCORE = "Others' change in biomass for each unit of its own, × (1 − its share of biomass)"


@dataclass(frozen=True, eq=False)
class _Environments(Plan):
    """For each species, a worse environment and then a better one."""

    factor: float

    keeps_flows = False

    def variants(self, places: range) -> Iterator[Variant]:
        web = self.base.web
        for species, is_better in (divmod(place, 2) for place in places):
            lever = environment_of(np.arange(web.species_count) == species, web)
            yield lever.pulled(Variant(web), self.factor if is_better else 1 / self.factor, is_factor=True)


class _Removals(Plan):
    def variants(self, places: range) -> Iterator[Variant]:
        return (Variant(self.base.web, np.arange(self.count) == place) for place in places)


def keystones(project: Project, model: Model, workers: Workers, watch: Watch) -> Iterator[Findings]:
    base, names = base_of(project, model, watch), list(project.species_index)
    assert base.point is not None
    before, others = base.point.biomass, 1 - np.eye(len(names))
    plan = _Environments(base, 2 * len(names), batch_for(base.web) // 8 + 1, project.questions.keystone_factor)
    for outcomes in collect(plan, workers, watch):
        shifts = outcomes.biomass[1::2] - outcomes.biomass[::2]
        own = np.abs(shifts.diagonal())
        leverage = (np.abs(shifts) * others).sum(axis=1) / np.where(own > 1e-9 * before, own, np.nan)
        share = before / (before.sum() or 1)
        scores, effects = leverage * (1 - share), 100 * shifts / np.where(before > 0, before, np.nan)
        bars = ranked(_SCORE, names, scores)
        columns = [("Keystone score", scores), ("Σ|ΔB of others| ÷ |own ΔB|", leverage), ("Share of biomass", share)]
        views: dict[str, Callable[[], View]] = {
            "Ranking": partial(ranked, _SCORE, names, scores),
            "Who affects whom": partial(
                Heat, "Affected", "In a better environment", "Change (%)", names, names, effects
            ),
            "Table": partial(Table, [("Species", names), *columns]),
        }
        leaders = [name for name, score in zip(bars.names[:3], bars.values, strict=False) if score > 0]
        sentence = f"Most leverage for their biomass: {listed(leaders)}." if leaders else "No species moves the others."
        yield Findings(sentence, views, outcomes)


def removals(project: Project, model: Model, workers: Workers, watch: Watch) -> Iterator[Findings]:
    base, names = base_of(project, model, watch), list(project.species_index)
    assert base.point is not None
    before, places = base.point.biomass, np.arange(len(names))
    for outcomes in collect(_Removals(base, len(names), batch_for(base.web) // 8 + 1), workers, watch):
        is_lost = (outcomes.biomass == 0) & (before > 0) & (places != places[:, None])
        counts, changes = (
            np.where(outcomes.is_solved, is_lost.sum(axis=1), np.nan),
            per_cent_change(outcomes.biomass, before),
        )
        lost = [", ".join(names[one] for one in np.flatnonzero(row)) for row in is_lost]
        states = np.repeat(places[:, None], len(names), axis=1)
        views: dict[str, Callable[[], View]] = {
            "Secondary extinctions": partial(ranked, "Other species lost", names, counts, places),
            "Who affects whom": partial(Heat, "Affected", "Removed", "Change (%)", names, names, changes, states),
            "Table": partial(Table, [("Removed", names), ("Secondary extinctions", counts), ("Lost", lost)]),
        }
        worst = int(is_lost.sum(axis=1).argmax())
        sentence = f"Removing {names[worst]} takes the most others with it: {is_lost[worst].sum()}."
        sentence = sentence if is_lost.any() else "No removal takes another species with it."
        yield Findings(sentence, views, outcomes, base.point, lambda place: f"Without {names[place]}")


def method(questions: Questions, model: Model) -> list[str]:
    return [
        f"After Mullon et al. (2009, 3.3.2), the costs of eating each species were multiplied by "
        f"{exact_text(questions.keystone_factor)} and those of its feeding divided by that, and then the reverse."
    ]
