"""The numbers that the canvas is to draw."""

from dataclasses import dataclass

import numpy as np

from foodweb_gui.model.graph import Floats
from foodweb_gui.model.project import Project


@dataclass(frozen=True, eq=False)
class Shown:
    project: Project
    """The web that the arrays are in the order of."""
    flows: Floats
    biomass: Floats
    caption: str
    largest_flow: float
    largest_biomass: float
    """Sizes are drawn relative to these, which hold still through a run or a slider's drag."""
    is_stale: bool = False
    ghost: "Shown | None" = None

    def biomass_in(self, project: Project) -> Floats:
        """In the order of another version of the web, with not-a-number for what this one lacks."""
        if project.species is self.project.species:
            return self.biomass
        index = self.project.species_index
        return np.append(self.biomass, np.nan)[[index.get(species.name, -1) for species in project.species]]

    def flows_in(self, project: Project) -> Floats:
        if project.links is self.project.links:
            return self.flows
        index = self.project.link_index
        return np.append(self.flows, np.nan)[[index.get((link.prey, link.predator), -1) for link in project.links]]
