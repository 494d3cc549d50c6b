"""A web as arrays, and the changes that studies make to it."""

from collections.abc import Iterable
from dataclasses import dataclass, replace
from typing import NamedTuple

import numpy as np

from foodweb_gui.flows.web import FlowWeb
from foodweb_gui.model.errors import InputError
from foodweb_gui.model.graph import Floats, Mask
from foodweb_gui.model.numbers import exact_text
from foodweb_gui.model.parameters import OF_LINKS, OF_SPECIES, Model, Role
from foodweb_gui.model.project import Project
from foodweb_gui.model.questions import BOTTOM_UP, ENVIRONMENT, REMOVAL, TOP_DOWN, Change, Target
from foodweb_gui.model.wording import listed, quoted
from foodweb_gui.populations.web import PopulationWeb

Web = FlowWeb | PopulationWeb
PARAMETERS = {one.key: one for tables in (OF_SPECIES, OF_LINKS) for table in tables.values() for one in table}
LINK_KEYS = frozenset(one.key for table in OF_LINKS.values() for one in table)
PRESETS = {
    BOTTOM_UP: "Cost of eating producers (bottom-up)",
    TOP_DOWN: "Cost of fishing (top-down)",
    ENVIRONMENT: "Environment (wasp-waist)",
}


class Variant(NamedTuple):
    web: Web
    removed: Mask | None = None


@dataclass(frozen=True, eq=False)
class Lever:
    """A target, as places in one of the web's arrays."""

    key: str
    powers: Floats
    """1 where the value is multiplied by a factor, -1 where it is divided, and 0 where it is left alone."""

    def pulled(self, variant: Variant, value: float, is_factor: bool) -> Variant:
        web, removed = variant
        if self.key == REMOVAL:
            return Variant(web, (self.powers > 0) | (False if removed is None else removed))
        before = getattr(web, self.key)
        after = before * value**self.powers if is_factor else np.where(self.powers != 0, value, before)
        return Variant(replace(web, **{self.key: after}), removed)  # type: ignore[arg-type]


def web_of(project: Project, model: Model) -> Web:
    if not project.species:
        raise InputError("The web has no species yet.")
    return FlowWeb.of(project) if model is Model.FLOWS else replace(PopulationWeb.of(project), harvest_changes=())


def applies(target: Target, model: Model) -> bool:
    if target.key in PARAMETERS:
        return PARAMETERS[target.key].model is model
    return target.key == REMOVAL or (target.key in PRESETS and model is Model.FLOWS)


def environment_of(species: Mask, web: Web) -> Lever:
    """A factor above 1 makes them dearer to eat, and their own feeding cheaper."""
    return Lever("cost", species[web.prey].astype(np.float64) - species[web.predator])


def lever_for(target: Target, project: Project, web: Web) -> Lever:
    """A link's parameter, asked of a species, is that of the links by which it feeds."""
    is_all = not (target.species or target.links)
    species = np.array([is_all or one.name in target.species for one in project.species])
    roles = np.array([one.role.value for one in project.species])
    if target.key == BOTTOM_UP:
        return Lever("cost", 1.0 * (roles == Role.PRODUCER.value)[web.prey])
    if target.key == TOP_DOWN:
        is_top = ~np.isin(np.arange(len(roles)), web.prey[web.prey != web.predator])
        fleets = roles == Role.FISHERY.value
        return Lever("cost", (fleets if fleets.any() else is_top)[web.predator].astype(np.float64))
    if target.key == ENVIRONMENT:
        return environment_of(species, web)
    if target.key in LINK_KEYS:
        named = set(target.links)
        links = np.array([link.key in named for link in project.links], dtype=bool)
        return Lever(target.key, 1.0 * (links if named else species[web.predator]))
    return Lever(target.key, 1.0 * species)


def check_values(target: Target, values: Iterable[float], is_factor: bool) -> None:
    if target.key not in {REMOVAL, *PRESETS, *PARAMETERS}:
        raise InputError(f"There is no parameter called {quoted(target.key)}.")
    for value in values:
        if target.key == ENVIRONMENT and value <= 0:
            raise InputError("The factor for an environment must be more than 0.")
        if is_factor and value < 0:
            raise InputError("A factor cannot be negative.")
        if target.key in PARAMETERS:
            PARAMETERS[target.key].checked(value)


def whom(target: Target) -> str:
    links = [f"{prey} → {predator}" for prey, predator in target.links]
    names = links if links and (target.key in LINK_KEYS or not target.species) else list(target.species)
    return listed(names, 3) if names else "all links" if target.key in LINK_KEYS else "all species"


def describe(target: Target) -> str:
    if target.key in (BOTTOM_UP, TOP_DOWN):
        return PRESETS[target.key]
    if target.key == REMOVAL:
        return f"Remove {whom(target)}"
    label = PARAMETERS[target.key].label if target.key in PARAMETERS else target.key.capitalize()
    return f"{label} of {whom(target)}"


def worded(change: Change) -> str:
    amount = f" {'×' if change.is_factor else '='} {exact_text(change.value)}"
    return describe(change.target) + amount * (change.target.key != REMOVAL)
