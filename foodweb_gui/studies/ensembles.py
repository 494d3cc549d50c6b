"""How sure the answer is, when every parameter is drawn from a range."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass, replace
from functools import partial

import numpy as np

from foodweb_gui.flows.web import FlowWeb
from foodweb_gui.model.graph import Floats, Mask
from foodweb_gui.model.parameters import OF_LINKS, OF_SPECIES, Model, Parameter
from foodweb_gui.model.project import Project
from foodweb_gui.model.questions import Questions
from foodweb_gui.model.wording import counted, listed
from foodweb_gui.model.work import Watch
from foodweb_gui.studies.collecting import Outcomes, collect
from foodweb_gui.studies.findings import Bars, Findings, Table, View, per_cent_change, ranked
from foodweb_gui.studies.solving import Plan, base_of, batch_for
from foodweb_gui.studies.varying import LINK_KEYS, PARAMETERS, Variant
from foodweb_gui.studies.workers import Workers

_MOST_PAIRS = 20_000_000


def drawn_parameters(model: Model) -> list[Parameter]:
    return [one for one in (*OF_SPECIES[model], *OF_LINKS[model]) if not one.advanced and one.key != "initial"]


@dataclass(frozen=True, eq=False)
class Draws(Plan):
    seed: int
    spreads: dict[str, float]
    is_tied: Mask
    """The species whose competition stays at assimilation × accessibility, which keeps the equilibrium unique."""

    keeps_flows = False

    def shifts(self, places: range) -> dict[str, Floats]:
        """From -1 to 1. Each parameter has its own stream, so that one's range leaves the others' draws alone."""
        return {
            key: np.random.default_rng([self.seed, places.start, *key.encode()]).uniform(
                -1, 1, (len(places), len(getattr(self.base.web, key)))
            )
            for key in self.spreads
        }

    def variants(self, places: range) -> Iterator[Variant]:
        web = self.base.web
        values = {key: getattr(web, key) * (1 + self.spreads[key] * one) for key, one in self.shifts(places).items()}
        if self.is_tied.any():
            tied = values["assimilation"] * values["accessibility"]
            values["competition"] = np.where(self.is_tied, tied, values["competition"])
        for row in range(len(places)):
            yield Variant(replace(web, **{key: table[row] for key, table in values.items()}))


def draws_for(project: Project, model: Model, watch: Watch) -> Draws:
    settings, base = project.questions.uncertainty, base_of(project, model, watch)
    own, web, is_tied = dict(settings.spreads), base.web, np.zeros(len(project.species), dtype=bool)
    if isinstance(web, FlowWeb) and "competition" not in own:
        is_tied = np.isclose(web.competition, web.assimilation * web.accessibility, rtol=1e-12, atol=0)
    spreads = {one.key: own.get(one.key, settings.spread) for one in drawn_parameters(model)}
    return Draws(base, settings.runs, batch_for(web), settings.seed, spreads, is_tied)


def bands(outcomes: Outcomes) -> dict[str, Floats]:
    """Over the draws that settled: the median, the middle 95%, and the share in which each species persists."""
    solved = outcomes.biomass[outcomes.is_solved]
    if not len(solved):
        return dict.fromkeys(("median", "low", "high", "persistence"), np.full(solved.shape[1], np.nan))
    median, low, high = np.quantile(solved, (0.5, 0.025, 0.975), axis=0)
    return {"median": median, "low": low, "high": high, "persistence": (solved > 0).mean(axis=0)}


def uncertainty(project: Project, model: Model, workers: Workers, watch: Watch) -> Iterator[Findings]:
    plan, names = draws_for(project, model, watch), list(project.species_index)
    assert plan.base.point is not None
    before = plan.base.point.biomass
    for outcomes in collect(plan, workers, watch):
        median, low, high, chance = bands(outcomes).values()
        middle, lower, upper = (per_cent_change(values, before) for values in (median, low, high))
        columns = [("Median", median), ("2.5%", low), ("97.5%", high), ("Chance of persisting", chance)]
        views: dict[str, Callable[[], View]] = {
            "Bands": partial(Bars, "Change (%): the median and the middle 95% of draws", names, middle, (lower, upper)),
            "Risk of being absent": partial(
                ranked, "Share of draws in which it is absent (%)", names, 100 * (1 - chance)
            ),
            "Table": partial(Table, [("Species", names), ("As it stands", before), *columns]),
        }
        solved = int(outcomes.is_solved.sum())
        if outcomes.is_done.all() and solved > 2 and len(names) * (len(names) + len(project.links)) * 4 < _MOST_PAIRS:
            labels, shares = influences(project, plan, outcomes, watch)
            top = np.argsort(-shares, kind="stable")[:20]
            across = "Share of the species' variation that it explains, on average (%)"
            views["What matters most"] = partial(Bars, across, [labels[one] for one in top], 100 * shares[top])
        sentence = (
            f"{int((chance == 1).sum())} of {len(names)} species persist in all of {counted(solved, 'settled draw')}."
        )
        at_risk = [names[one] for one in np.argsort(chance, kind="stable") if 0 < chance[one] < 1]
        yield Findings(sentence + f" Absent from some: {listed(at_risk)}." * bool(at_risk), views, outcomes)


def influences(project: Project, plan: Draws, outcomes: Outcomes, watch: Watch) -> tuple[list[str], Floats]:
    """For each value drawn, its squared correlation with each species' biomass, less that of chance, averaged."""
    is_solved = outcomes.is_solved
    solved, count = outcomes.biomass[is_solved], int(is_solved.sum())
    varies = solved.std(axis=0) > 1e-9 * solved.mean(axis=0)
    scores = np.zeros((plan.count, int(varies.sum())))
    scores[is_solved] = (solved[:, varies] - solved[:, varies].mean(axis=0)) / solved[:, varies].std(axis=0)
    totals = {key: np.zeros((len(getattr(plan.base.web, key)), scores.shape[1])) for key in plan.spreads}
    for places in plan.batches:
        watch(None)
        for key, shifts in plan.shifts(places).items():
            totals[key] += shifts.T @ scores[places.start : places.stop]
    sums = np.vstack(list(totals.values()))
    # An even draw from -1 to 1 has the variance 1/3.
    shares = (3 * (sums / count) ** 2 - 1 / count).sum(axis=1) / max(scores.shape[1], 1)
    labels = [
        f"{PARAMETERS[key].label}: {item.label}"
        for key in plan.spreads
        for item in (project.links if key in LINK_KEYS else project.species)
    ]
    is_drawn = np.concatenate(
        [
            getattr(plan.base.web, key) * spread * (~plan.is_tied if key == "competition" else 1) != 0
            for key, spread in plan.spreads.items()
        ]
    )
    return [label for label, kept in zip(labels, is_drawn, strict=True) if kept], shares[is_drawn].clip(0, 1)


def method(questions: Questions, model: Model) -> list[str]:
    settings = questions.uncertainty
    own = dict(settings.spreads)
    ranges = ", ".join(
        f"{one.label.lower()} ±{100 * own.get(one.key, settings.spread):g}%" for one in drawn_parameters(model)
    )
    tied = " Where competition was assimilation × accessibility, it stayed so." * (
        model is Model.FLOWS and "competition" not in own
    )
    return [
        f"{counted(settings.runs, 'draw')} with the seed {settings.seed}, each even within its range: {ranges}.{tied}"
    ]
