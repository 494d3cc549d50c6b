"""Named sets of changes, compared with the web as it stands."""

from collections.abc import Callable, Iterator
from functools import partial

import numpy as np

from foodweb_gui.model.errors import InputError
from foodweb_gui.model.graph import Floats, Indices, Mask
from foodweb_gui.model.parameters import Model, Role
from foodweb_gui.model.project import Project, Species
from foodweb_gui.model.questions import Questions
from foodweb_gui.model.wording import listed, quoted
from foodweb_gui.model.work import Watch
from foodweb_gui.studies.collecting import collect
from foodweb_gui.studies.findings import (
    LEAST_PER_CENT,
    Bars,
    Findings,
    Heat,
    Table,
    View,
    per_cent_change,
    per_cent_text,
)
from foodweb_gui.studies.solving import Listed, base_of
from foodweb_gui.studies.varying import Variant, applies, check_values, describe, lever_for, worded
from foodweb_gui.studies.workers import Workers

_CHANGE = "Change (%)"
_MOST_BARS, _MOST_FLEETS = 12, 3


def _marked(species: Species) -> str:
    """A fleet may be called after its catch."""
    return species.name + " (fishery)" * (species.role is Role.FISHERY and "fisher" not in species.name.lower())


def _bars(across: str, names: list[str], changes: Floats, chosen: Indices, note: str = "") -> Bars:
    chosen = chosen[np.argsort(-_arrivals_first(changes[chosen]), kind="stable")]
    blank = "no value" if np.isnan(changes).all() else "new"
    return Bars(across, [names[one] for one in chosen], changes[chosen], is_change=True, blank=blank, note=note)


def _arrivals_first(changes: Floats) -> Floats:
    """A species that arrives from nothing has no per cent, and is the greatest winner."""
    return np.where(np.isnan(changes), np.inf, changes)


def _extremes(changes: Floats, is_fleet: Mask) -> Indices:
    """The largest gains and the largest losses in turn. Fleets must not crowd out the species."""
    fleets = sorted(np.flatnonzero(is_fleet), key=lambda one: -abs(changes[one]))
    among = np.setdiff1d(np.arange(len(changes)), fleets[_MOST_FLEETS:])
    changes = _arrivals_first(changes[among])
    order = np.argsort(-np.abs(changes), kind="stable")
    is_gain = changes[order] > 0
    is_slight = np.abs(changes[order]) < LEAST_PER_CENT
    turn = np.where(is_gain, is_gain.cumsum(), (~is_gain).cumsum()) + len(order) * is_slight
    return among[order[np.argsort(turn, kind="stable")][:_MOST_BARS]]


def _share_shown(is_fleet: Mask, chosen: Indices) -> str:
    kinds = {"species": ~is_fleet, "fisheries": is_fleet}
    shares = [
        f"{are[chosen].sum()} of {are.sum():,} {kind}" for kind, are in kinds.items() if are[chosen].sum() < are.sum()
    ]
    return f"Only {listed(shares)} are shown: those that gain or lose the most."


def _verdict(title: str, names: list[str], before: Floats, after: Floats) -> str:
    if np.isnan(after).all():
        return ""
    changes = np.where(after > 0, np.nan_to_num(per_cent_change(after, before)), 0)
    largest = [
        f"the largest {kind} is {per_cent_text(changes[place])}, for {names[place]}"
        for place, kind, sign in ((changes.argmax(), "gain", 1), (changes.argmin(), "loss", -1))
        if sign * changes[place] >= LEAST_PER_CENT
    ]
    parts = [
        f"{listed([names[one] for one in np.flatnonzero(chosen)], 3)} {verb}"
        for chosen, verb in (((after == 0) & (before > 0), "gone"), ((after > 0) & (before == 0), "newly present"))
        if chosen.any()
    ]
    if largest:
        parts.append("of the others, " * bool(parts) + ", and ".join(largest))
    return f"{title}: {'; '.join(parts) or 'no species changes'}."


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
    is_fleet = np.array([one.role is Role.FISHERY for one in project.species])
    measure = "biomass" if model is Model.FLOWS else "long-run mean"
    marked = list(map(_marked, project.species))
    for outcomes in collect(Listed(base, len(variants), 1, tuple(variants)), workers, watch):
        after = outcomes.biomass.copy()
        changes = per_cent_change(after, before)
        columns = [
            column
            for title, values, change in zip(titles, after, changes, strict=True)
            for column in ((title, values), (f"{title}: change (%)", change))
        ]
        views: dict[str, Callable[[], View]] = {}
        charts, details = {}, ["All scenarios"] * (len(titles) == 1)
        for place, (title, change) in enumerate(zip(titles, changes, strict=True)):
            name, bars = f"{place + 1}. {title}", partial(_bars, f"{title}: change in {measure} (%)", marked, change)
            if len(names) > _MOST_BARS:
                chosen = _extremes(change, is_fleet)
                views[name], charts[name] = partial(bars, chosen, _share_shown(is_fleet, chosen)), place
                name += f": all {len(names):,}"
                details.append(name)
            views[name], charts[name] = partial(bars, np.arange(len(names))), place
        states = np.repeat(np.arange(len(titles))[:, None], len(names), axis=1)
        views["All scenarios"] = partial(Heat, "Species", "Scenario", _CHANGE, names, titles, changes, states)
        views["Table"] = partial(Table, [("Species", names), ("As it stands", before), *columns])
        verdicts = [_verdict(title, marked, before, row) for title, row in zip(titles, after, strict=True)]
        sentence = f"Nothing in this model is changed by {listed(idle, 3)}." * bool(idle)
        yield Findings(sentence, views, outcomes, base.point, titles.__getitem__, charts, details, verdicts)


def method(questions: Questions, model: Model) -> list[str]:
    return [f"{one.name}: {'; '.join(map(worded, one.changes)) or 'no change'}." for one in questions.scenarios]
