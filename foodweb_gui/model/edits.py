"""Edits. Each takes a project and returns a new one, or raises `InputError` and changes nothing."""

import re
from collections.abc import Callable, Collection, Container, Iterable, Mapping
from dataclasses import replace
from itertools import count
from typing import TypeVar

import numpy as np

from foodweb_gui.model.colours import least_used_colour
from foodweb_gui.model.errors import InputError
from foodweb_gui.model.graph import link_ends, reached_from
from foodweb_gui.model.parameters import (
    HARVEST,
    INFLOW,
    OF_SPECIES,
    SLOT,
    SPECIES_FLOW,
    SPECIES_POPULATION,
    Model,
    Parameter,
    Role,
    defaults,
)
from foodweb_gui.model.project import (
    FARTHEST,
    Link,
    LinkKey,
    Point,
    Project,
    Selection,
    Species,
    check_size,
    checked_name,
)
from foodweb_gui.model.wording import quoted

Item = TypeVar("Item", Species, Link)

ALL_AUTOMATIC = frozenset({"role", *(parameter.key for table in OF_SPECIES.values() for parameter in table)})


def unused_name(wanted: str, taken: Container[str]) -> str:
    """`wanted`, or the first of 'wanted 2', 'wanted 3', … that is free."""
    if wanted not in taken:
        return wanted
    stem = re.sub(r" [0-9]+$", "", wanted)
    return next(name for number in count(2) if (name := f"{stem} {number}") not in taken)


def new_species(name: str, position: Point, colour: str) -> Species:
    """A species with nothing typed yet. It is a producer until it is given something to eat."""
    flow, population = defaults(SPECIES_FLOW, Role.PRODUCER), defaults(SPECIES_POPULATION, Role.PRODUCER)
    return Species(name, Role.PRODUCER, flow, population, _on_canvas(position), colour, automatic=ALL_AUTOMATIC)


def add_species(project: Project, name: str, position: Point) -> Project:
    check_size(len(project.species) + 1, 0)
    colour = least_used_colour(species.colour for species in project.species)
    added = new_species(_free_name(project, name), position, colour)
    return replace(project, species=(*project.species, added))


def with_species(project: Project, names: Iterable[str]) -> Project:
    """With a new species, not yet placed, for each of the names that it lacks."""
    new = [name for name in dict.fromkeys(names) if name not in project.species_index]
    check_size(len(project.species) + len(new), 0)
    spellings = {name.casefold(): name for name in project.species_index}
    species = list(project.species)
    for name in new:
        if (other := spellings.setdefault(name.casefold(), name)) != name:
            raise InputError(f"{quoted(name)} differs from {quoted(other)} only in capitals. Spell them alike.")
        species.append(new_species(name, (0, 0), least_used_colour(one.colour for one in species[-200:])))
    return replace(project, species=tuple(species))


def rename(project: Project, old: str, text: str) -> Project:
    if checked_name(text) == old:
        return project
    new = _free_name(project, text)
    links = tuple(_relinked(link, {old: new}) if old in link.key else link for link in project.links)
    counts = tuple(replace(one, species=new) if one.species == old else one for one in project.counts)

    def renamed(species: Species) -> Species:
        fate = tuple((new if pool == old else pool, share) for pool, share in species.detritus_fate)
        return replace(species, name=new if species.name == old else species.name, detritus_fate=fate)

    touched = {old, *(one.name for one in project.species if old in dict(one.detritus_fate))}
    return replace(
        change_species(project, touched, renamed),
        links=links,
        counts=counts,
        questions=project.questions.renamed(old, new),
    )


def renaming_between(before: Project, after: Project) -> Callable[[Project], Project] | None:
    """If the one edit from `before` to `after` renamed a species: that edit, for older versions of the web."""
    if before.species is after.species or len(before.species) != len(after.species):
        return None
    pairs = [
        (old.name, new.name) for old, new in zip(before.species, after.species, strict=True) if old.name != new.name
    ]
    if len(pairs) != 1:
        return None
    old, new = pairs[0]
    return lambda one: rename(one, old, new) if old in one.species_index and new not in one.species_index else one


def add_links(project: Project, links: Collection[Link]) -> Project:
    check_size(0, len(project.links) + len(links))
    taken = set(project.link_index)
    for link in links:
        for name in link.key:
            if name not in project.species_index:
                raise InputError(f"There is no species called {quoted(name)}.")
        if link.key in taken:
            raise InputError(f"{link.predator} already eats {link.prey}.")
        taken.add(link.key)
    return _with_roles_guessed(replace(project, links=(*project.links, *links)), (link.key for link in links))


def reverse_links(project: Project, keys: Collection[LinkKey]) -> Project:
    for prey, predator in sorted(keys):
        if (predator, prey) in project.link_index and (predator, prey) not in keys:
            raise InputError(f"{prey} already eats {predator}, so this link cannot be reversed.")
    turned = change_links(project, keys, lambda link: replace(link, prey=link.predator, predator=link.prey))
    return _with_roles_guessed(turned, keys)


def delete(project: Project, selection: Selection) -> Project:
    gone = selection.species
    return replace(
        project,
        species=tuple(species for species in project.species if species.name not in gone),
        links=tuple(link for link in project.links if link.key not in selection.links and gone.isdisjoint(link.key)),
    )


def move(project: Project, positions: Mapping[str, Point]) -> Project:
    return change_species(
        project, positions, lambda species: replace(species, position=_on_canvas(positions[species.name]))
    )


def shift(project: Project, names: Iterable[str], offset: Point) -> Project:
    return move(project, {name: _shifted(project.species_named(name).position, offset) for name in names})


def set_value(project: Project, selection: Selection, parameter: Parameter, value: float) -> Project:
    return change_value(project, selection, parameter, lambda _: value)


def change_value(
    project: Project, selection: Selection, parameter: Parameter, change: Callable[[float], float]
) -> Project:
    """Change one parameter on each selected species or link that has it."""
    if parameter in OF_SPECIES[parameter.model]:
        return change_species(
            project, selection.species, lambda species: with_value(species, parameter, change(species[parameter]))
        )
    return change_links(project, selection.links, lambda link: with_value(link, parameter, change(link[parameter])))


def set_notes(project: Project, selection: Selection, notes: str) -> Project:
    project = change_species(project, selection.species, lambda species: replace(species, notes=notes))
    return change_links(project, selection.links, lambda link: replace(link, notes=notes))


def with_value(item: Item, parameter: Parameter, value: float) -> Item:
    values = list(getattr(item, parameter.model))
    values[SLOT[parameter]] = parameter.checked(value)
    block = tuple(values)
    changed = replace(item, flow=block) if parameter.model is Model.FLOWS else replace(item, population=block)
    changed = replace(changed, suggested=changed.suggested - {parameter.key}) if changed.suggested else changed
    if isinstance(changed, Link):
        return changed
    return replace(changed, automatic=changed.automatic - {parameter.key})


def with_observation(item: Item, what: Parameter, value: float | None) -> Item:
    others = {key: kept for key, kept in item.observed.items() if key != what.key}
    return replace(item, observed=others if value is None else others | {what.key: what.checked(value)})


def with_harvest_changes(species: Species, changes: Collection[tuple[float, float]]) -> Species:
    times = {time for time, _ in changes}
    if len(times) < len(changes):
        raise InputError("The harvest changes twice at the same time.")
    if min(times, default=1) <= 0:
        raise InputError("The harvest can change only after the start.")
    return replace(species, harvest_changes=tuple(sorted((time, HARVEST.checked(rate)) for time, rate in changes)))


def without_harvest(project: Project) -> Project:
    unfished = (replace(with_value(species, HARVEST, 0), harvest_changes=()) for species in project.species)
    return replace(project, species=tuple(unfished))


def with_role(species: Species, role: Role) -> Species:
    """The species in a role that the user chose."""
    return replace(_recast(species, role), automatic=species.automatic - {"role"})


def change_species(project: Project, names: Container[str], change: Callable[[Species], Species]) -> Project:
    return replace(project, species=tuple(change(one) if one.name in names else one for one in project.species))


def change_links(project: Project, keys: Container[LinkKey], change: Callable[[Link], Link]) -> Project:
    if not keys:
        return project
    links = tuple(change(link) if (link.prey, link.predator) in keys else link for link in project.links)
    return replace(project, links=links)


def excerpt(project: Project, selection: Selection) -> Project:
    """The selected species and the links among them, as a project of their own."""
    links = tuple(link for link in project.links if selection.species.issuperset(link.key))
    return Project(species=tuple(selection.species_in(project)), links=links)


def paste(project: Project, piece: Project, offset: Point) -> Project:
    """Add the species and links of `piece`, under new names and colours where theirs are taken."""
    check_size(len(project.species) + len(piece.species), len(project.links) + len(piece.links))
    taken = set(project.species_index)
    colours = [species.colour for species in project.species]
    names: dict[str, str] = {}
    added = []
    for species in piece.species:
        names[species.name] = name = unused_name(species.name, taken)
        taken.add(name)
        colours.append(least_used_colour(colours) if species.colour in colours else species.colour)
        position = _on_canvas(_shifted(species.position, offset))
        added.append(replace(species, name=name, colour=colours[-1], position=position))
    links = (_relinked(link, names) for link in piece.links)
    return replace(project, species=(*project.species, *added), links=(*project.links, *links))


def duplicate(project: Project, selection: Selection, offset: Point) -> Project:
    """Copy the selected species with their place in the web: each copy eats and is eaten as its original."""
    piece = excerpt(project, selection)
    pasted = paste(project, piece, offset)
    copies = pasted.species[len(project.species) :]
    names = {original.name: copy.name for original, copy in zip(piece.species, copies, strict=True)}
    outward = [_relinked(link, names) for link in project.links if (link.prey in names) != (link.predator in names)]
    check_size(0, len(pasted.links) + len(outward))
    return replace(pasted, links=(*pasted.links, *outward))


def _free_name(project: Project, text: str) -> str:
    if (name := checked_name(text)) in project.species_index:
        raise InputError(f"There is already a species called {quoted(name)}.")
    return name


def _relinked(link: Link, names: Mapping[str, str]) -> Link:
    return replace(link, prey=names.get(link.prey, link.prey), predator=names.get(link.predator, link.predator))


def _shifted(point: Point, offset: Point) -> Point:
    return point[0] + offset[0], point[1] + offset[1]


def _on_canvas(point: Point) -> Point:
    x, y = (round(max(-FARTHEST, min(FARTHEST, float(value))), 1) for value in point)
    return x, y


def _with_roles_guessed(project: Project, drawn: Iterable[LinkKey]) -> Project:
    # Only drawing a link changes a role. A consumer whose prey is deleted must starve, not turn into a plant.
    fed = {link.predator for link in project.links if link.prey != link.predator}

    def guessed(species: Species) -> Species:
        if "role" not in species.automatic:
            return species
        is_consumer = species.name in fed and not (species.role.is_basal and _feeds_its_only_food(project, species))
        return _recast(species, Role.CONSUMER if is_consumer else Role.PRODUCER)

    return change_species(project, {name for key in drawn if key[0] != key[1] for name in key}, guessed)


def _feeds_its_only_food(project: Project, species: Species) -> bool:
    """Whether all its prey live on it alone. Taking away its inflow would then starve the whole loop."""
    if len(project.links) > 2000:
        return False
    prey, predator = link_ends(project)
    itself = np.arange(len(project.species)) == project.species_index[species.name]
    diet = prey[itself[predator] & (prey != predator)]
    # Producers that eat are left out: in a pasted list of links, they are about to become consumers.
    others = np.array([one[INFLOW] > 0 for one in project.species]) & ~itself
    others &= np.bincount(predator[prey != predator], minlength=len(itself)) == 0
    return bool(
        reached_from(itself, prey, predator)[diet].all() and not reached_from(others, prey, predator)[diet].any()
    )


def _recast(species: Species, role: Role) -> Species:
    def following(parameter: Parameter) -> float:
        follows = parameter.key in species.automatic and species[parameter] == parameter.default_for(species.role)
        return parameter.default_for(role) if follows else species[parameter]

    flow, population = (tuple(map(following, table)) for table in (SPECIES_FLOW, SPECIES_POPULATION))
    return replace(species, role=role, flow=flow, population=population)
