"""The Problems list: things in a web that are allowed, but probably not meant."""

from collections.abc import Iterator
from dataclasses import dataclass
from difflib import get_close_matches
from functools import cache

import numpy as np

from foodweb_gui.model.balance import budget_of
from foodweb_gui.model.graph import link_ends, reached_from
from foodweb_gui.model.parameters import (
    ACCESSIBILITY,
    COST,
    CROWDING,
    GROWTH,
    HARVEST,
    IMMIGRATION,
    INFLOW,
    INITIAL,
    MORTALITY,
    OF_LINKS,
    OF_SPECIES,
    Model,
    Parameter,
    Role,
)
from foodweb_gui.model.project import Link, Project, Selection, Species
from foodweb_gui.model.survey import Survey
from foodweb_gui.model.wording import quoted


@dataclass(frozen=True, slots=True)
class Problem:
    sentence: str
    culprit: Selection


def problems(project: Project, model: Model = Model.FLOWS) -> list[Problem]:
    found = _feeding_problems(project) if model is Model.FLOWS else _population_problems(project)
    budget = budget_of(Survey(project)) if any(species.observed for species in project.species) else None
    complaints = budget.complaints if budget and model is Model.FLOWS else []
    unbalanced = (Problem(sentence, Selection.of(project.species[index])) for index, sentence in complaints)
    return [*found, *unbalanced, *unread_values(project)]


def unread_values(project: Project) -> Iterator[Problem]:
    """Values in the file that the model does not read: most often a misspelt or misplaced key."""
    items: tuple[Species | Link, ...] = (*project.species, *project.links)
    for item in items:
        if not item.unknown:
            continue
        for model, table in (OF_SPECIES if isinstance(item, Species) else OF_LINKS).items():
            for key in item.unknown.get(model, ()):
                meant = _likely_meant(key, table)
                hint = f" Was {quoted(meant)} meant?" if meant else ""
                sentence = f"{item.label} has a value called {quoted(key)} in the file. It is kept, but not used.{hint}"
                yield Problem(sentence, Selection.of(item))
            for key in item.unknown:
                if any(key.lower() == parameter.key for parameter in table):
                    sentence = (
                        f"{item.label} has {quoted(key)} outside its “{model}” block in the file, so it is not used."
                    )
                    yield Problem(sentence, Selection.of(item))


@cache
def _likely_meant(key: str, table: tuple[Parameter, ...]) -> str | None:
    return next(iter(get_close_matches(key.lower(), [parameter.key for parameter in table], n=1)), None)


def _feeding_problems(project: Project) -> Iterator[Problem]:
    prey, predator = link_ends(project)
    count = len(project.species)
    has_inflow = np.array([species[INFLOW] > 0 for species in project.species], dtype=bool)
    supplied = reached_from(has_inflow, prey, predator)
    others = prey != predator
    eats = np.bincount(predator[others], minlength=count) > 0
    eaten = np.bincount(prey, minlength=count) > 0
    never_worth_eating = {
        species.name for species, is_prey in zip(project.species, eaten, strict=True)
        if is_prey and species[ACCESSIBILITY] == 0
    }  # fmt: skip
    if never_worth_eating:
        never_worth_eating -= {link.prey for link in project.links if link[COST] <= 0}

    for index, species in enumerate(project.species):
        name, sentences = species.name, []
        if species.role.is_basal and not has_inflow[index]:
            kind = "detritus" if species.role is Role.DETRITUS else "a producer"
            if not supplied[index]:
                sentences.append(f"{name} is {kind} with no inflow, so it will be absent. Give it an inflow.")
            elif species.role is Role.PRODUCER:
                sentences.append(f"{name} is a producer with no inflow. Give it one, or make it a consumer.")
        elif not supplied[index] and not eats[index]:
            lack = "a fishery with nothing to catch" if species.role is Role.FISHERY else "a consumer with no food"
            sentences.append(f"{name} is {lack}. Draw a link to it from its prey, or make it a producer.")
        elif not supplied[index]:
            sentences.append(f"No food can reach {name}: nothing below it in the web has an inflow.")
        if species.role is Role.PRODUCER and eats[index] and has_inflow[index]:
            sentences.append(f"{name} is a producer, yet it eats. Links run from prey to predator.")
        if species.role is Role.FISHERY and eaten[index]:
            sentences.append(f"{name} is a fishery, yet it is eaten. Links run from prey to predator.")
        if name in never_worth_eating:
            sentences.append(f"{name} has predators but an accessibility of 0, so it is never worth catching.")
        if count > 1 and has_inflow[index] and not eats[index] and not eaten[index]:
            sentences.append(f"{name} has no links yet. Drag from prey to predator to draw one.")
        yield from (Problem(sentence, Selection.of(species)) for sentence in sentences)


def _population_problems(project: Project) -> Iterator[Problem]:
    eaters, eaten = (
        {link.predator for link in project.links if link.prey != link.predator},
        {link.prey for link in project.links},
    )
    for species in project.species:
        name, net_growth = species.name, species[GROWTH] - species[MORTALITY] - species[HARVEST]
        if species[INITIAL] == species[IMMIGRATION] == 0:
            sentence = f"{name} starts at 0 and has no immigration, so it will never appear."
        elif net_growth < 0 == species[IMMIGRATION] and name not in eaters:
            sentence = f"{name} has no prey, and loses more than it grows, so it will die out."
        elif net_growth > 0 == species[CROWDING] and name not in eaten:
            sentence = f"{name} has no predator and no crowding, so it will grow without limit."
        else:
            continue
        yield Problem(sentence, Selection.of(species))
    for counts in project.counts:
        if counts.species not in project.species_index:
            yield Problem(
                f"There are counts of {counts.species}, but no species of that name, so they are not used.", Selection()
            )
