"""A web's indices as a study, each with its convention."""

from collections.abc import Callable, Iterator
from dataclasses import asdict
from functools import partial

import numpy as np

from foodweb_gui.model.errors import InputError
from foodweb_gui.model.parameters import Model
from foodweb_gui.model.project import Project
from foodweb_gui.model.survey import Budget, Survey
from foodweb_gui.model.work import Watch
from foodweb_gui.studies.findings import Columns, Findings, Heat, Table, View, ranked
from foodweb_gui.studies.impacts import keystoneness, mixed_trophic_impact
from foodweb_gui.studies.indices import analysis
from foodweb_gui.studies.workers import Workers

_AS_ENAR = "As enaR: with inputs, exports and respiration. EwE leaves out primary inflow, and so differs."
_CONVENTIONS = {
    "connectance": "Feeding links that carry a flow ÷ species², without fisheries",
    "total_throughput": f"The sum of all flows. {_AS_ENAR}",
    "finn_cycling": "The share of throughflow that returns to where it has been, as enaR",
    "ascendency": "Throughput × the flows' mutual information, in bits, as enaR",
    "capacity": "Throughput × the flows' entropy, in bits, as enaR",
    "trophic_level": "1 + Σ diet × level, with diets rescaled to leave out imports, as Ecopath",
    "omnivory": "The variance of its prey's levels, with diets as they are, as Ecopath",
    "mixed_trophic_impact": "(I − q)⁻¹ − I, where q is a prey's share of a diet less a predator's share of the losses",
    "keystoneness_(Libralato)": "log₁₀(ε × (1 − share of biomass)), where ε = √Σ impact² on other living groups",
    "keystoneness_(Valls)": "log₁₀(ε × rank of biomass), with the largest first",
}


def connectance(survey: Survey, budget: Budget) -> float:
    species = int(np.count_nonzero(~survey.is_fishery))
    return float(np.count_nonzero((budget.flows > 0) & survey.is_feeding) / max(species, 1) ** 2)


def indices(project: Project, model: Model, workers: Workers, watch: Watch) -> Iterator[Findings]:
    if not project.species:
        raise InputError("The web has no species yet.")
    found, names = analysis(project, project.questions.indices_of_model, watch), list(project.species_index)
    survey, budget, levels, omnivory = found.survey, found.budget, found.levels, found.omnivory
    libralato, valls = keystoneness(survey, budget, impacts := mixed_trophic_impact(survey, budget))
    network = {"connectance": connectance(survey, budget), **asdict(found.network)}
    titles = [key[0].upper() + key[1:].replace("_", " ") for key in _CONVENTIONS]
    whole: Columns = [
        ("Index", titles[:5]),
        ("Value", np.array([*network.values()])),
        ("Convention", [*_CONVENTIONS.values()][:5]),
    ]
    each: Columns = [
        ("Species", names),
        *zip([*titles[5:7], *titles[8:]], (levels, omnivory, libralato, valls), strict=True),
    ]
    views: dict[str, Callable[[], View]] = {
        "The whole web": partial(Table, whole),
        "Each species": partial(Table, each),
        "Mixed trophic impact": partial(Heat, "Affected", "Acting", "Impact", names, names, impacts),
        "Keystoneness": partial(ranked, titles[-1], names, np.where(np.isfinite(valls), valls, np.nan)),
        "Conventions": partial(Table, [("Index", titles), ("Convention", [*_CONVENTIONS.values()])]),
    }
    yield Findings(found.basis, views, details=["Keystoneness"])
