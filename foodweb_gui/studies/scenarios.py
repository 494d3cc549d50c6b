"""Named sets of changes, compared with the web as it stands."""

from collections.abc import Callable, Iterator
from functools import partial

import numpy as np

from foodweb_gui.model.errors import InputError
from foodweb_gui.model.graph import Floats
from foodweb_gui.model.parameters import Model
from foodweb_gui.model.project import Project
from foodweb_gui.model.wording import listed, quoted
from foodweb_gui.model.work import Watch
from foodweb_gui.studies.collecting import collect
from foodweb_gui.studies.findings import Bars, Findings, Heat, Table, View, per_cent_change, ranked
from foodweb_gui.studies.solving import Listed, base_of
from foodweb_gui.studies.varying import Variant, applies, check_values, describe, lever_for
from foodweb_gui.studies.workers import Workers

_CHANGE = "Change (%)"
_EXTREMES = 6


def _winners_and_losers(title: str, names: list[str], changes: Floats) -> Bars:
    if len(names) <= 2 * _EXTREMES:
        return ranked(f"{title}: change (%)", names, changes)
    # A species that arrives from nothing has no per cent, and is the greatest winner.
    order = np.argsort(np.nan_to_num(changes, nan=np.inf), kind="stable")
    kept = [*order[:_EXTREMES], *order[-_EXTREMES:]]
    across = f"{title}: change (%), of the {_EXTREMES} highest and lowest"
    return ranked(across, [names[one] for one in kept], changes[kept])


def compare_scenarios(project: Project, model: Model, workers: Workers, watch: Watch) -> Iterator[Findings]:
    if not (scenarios := project.questions.scenarios):
        raise InputError("There is no scenario yet. Select species or links, choose a change, and press New Scenario.")
    base, variants, idle = base_of(project, model, watch), [], []
    assert base.point is not None
    for scenario in scenarios:
        variant = Variant(base.web)
        for change in scenario.changes:
            check_values(change.target, [change.value], change.is_factor)
            if applies(change.target, model) and (lever := lever_for(change.target, project, base.web)).powers.any():
                variant = lever.pulled(variant, change.value, change.is_factor)
            else:
                idle.append(quoted(describe(change.target)))
        variants.append(variant)
    names, titles, before = list(project.species_index), [one.name for one in scenarios], base.point.biomass
    for outcomes in collect(Listed(base, len(variants), 1, tuple(variants)), workers, watch):
        after = outcomes.biomass.copy()
        changes = per_cent_change(after, before)
        columns = [
            column
            for title, values, change in zip(titles, after, changes, strict=True)
            for column in ((title, values), (f"{title}: change (%)", change))
        ]
        charts = {f"{place + 1}. {title}": place for place, title in enumerate(titles)}
        views: dict[str, Callable[[], View]] = {
            title: partial(_winners_and_losers, titles[place], names, changes[place]) for title, place in charts.items()
        }
        states = np.repeat(np.arange(len(titles))[:, None], len(names), axis=1)
        views["All scenarios"] = partial(Heat, "Species", "Scenario", _CHANGE, names, titles, changes, states)
        views["Table"] = partial(Table, [("Species", names), ("As it stands", before), *columns])
        sentences = [
            f"{title}: {listed([names[one] for one in np.flatnonzero(chosen)], 3)} {verb}."
            for title, values in zip(titles, after, strict=True)
            for chosen, verb in (
                ((values == 0) & (before > 0), "gone"),
                ((values > 0) & (before == 0), "newly present"),
            )
            if chosen.any()
        ] or ["The same species persist in every scenario."]
        sentences += [f"Nothing in this model is changed by {listed(idle, 3)}."] * bool(idle)
        yield Findings(" ".join(sentences), views, outcomes, base.point, titles.__getitem__, charts)
