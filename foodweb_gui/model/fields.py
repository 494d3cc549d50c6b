"""The columns of the species and link tables."""

import re
from dataclasses import dataclass

from foodweb_gui.model.observations import OF_A_LINK, OF_A_SPECIES
from foodweb_gui.model.parameters import LINK_FLOW, LINK_POPULATION, SPECIES_FLOW, SPECIES_POPULATION, Parameter
from foodweb_gui.model.project import Link, Species


@dataclass(frozen=True)
class Field:
    key: str
    label: str
    help: str
    parameter: Parameter | None = None
    also_called: tuple[str, ...] = ()

    @property
    def is_observed(self) -> bool:
        return self.parameter in OF_A_SPECIES or self.parameter in OF_A_LINK

    def of(self, item: Species | Link) -> str | float | None:
        if self.is_observed:
            return item.observed.get(self.key)
        return item[self.parameter] if self.parameter else str(getattr(item, self.key))

    def is_called(self, heading: str) -> bool:
        """Whatever the case, and with or without the symbol or a unit in brackets."""
        words = re.sub(r"\(.*\)|\[.*\]", " ", heading).replace("_", " ").replace("µ", "μ").lower().split()
        if self.parameter and len(words) > 1 and words[-1] == self.parameter.symbol.lower():
            words.pop()
        return " ".join(words) in (self.label.lower(), self.key, *self.also_called)


def _of_parameters(table: tuple[Parameter, ...]) -> tuple[Field, ...]:
    return tuple(Field(parameter.key, parameter.label, parameter.help, parameter) for parameter in table)


NAME = Field("name", "Species", "Each species has its own name.", also_called=("name", "species name", "group"))
ROLE = Field("role", "Role", "Producer, consumer, detritus or fishery.")
PREY = Field("prey", "Prey", "The species that is eaten.", also_called=("resource",))
PREDATOR = Field("predator", "Predator", "The species that eats it.", also_called=("consumer",))
NOTES = Field("notes", "Notes", "Anything you want to remember.")

SPECIES_FIELDS = (NAME, ROLE, *_of_parameters(SPECIES_FLOW + SPECIES_POPULATION + OF_A_SPECIES), NOTES)
LINK_FIELDS = (PREY, PREDATOR, *_of_parameters(LINK_FLOW + LINK_POPULATION + OF_A_LINK), NOTES)
