"""Every study: how the window asks it, and how a report sets it out."""

from collections.abc import Callable
from typing import NamedTuple

from foodweb_gui.model.parameters import Model
from foodweb_gui.model.questions import Questions
from foodweb_gui.studies import diversity, ensembles, index_tables, keystones, scenarios, sweeps
from foodweb_gui.studies.findings import Study

_BOTH, _FLOWS = tuple(Model), (Model.FLOWS,)


class Listing(NamedTuple):
    study: Study
    question: str
    title: str
    models: tuple[Model, ...]
    method: Callable[[Questions, Model], list[str]]
    """What was done and with what settings, in paragraphs."""
    settings: Callable[[Questions, Model], object]
    """The part of the questions that it reads."""


CATALOGUE = (
    Listing(
        scenarios.compare_scenarios, "What if…? Compare scenarios", "Scenarios", _BOTH,
        scenarios.method, lambda asked, _: asked.scenarios,
    ),
    Listing(
        sweeps.sweep, "How does the web respond to a change?", "Sweep", _BOTH,
        sweeps.method, lambda asked, model: (asked.sweep_of(model), asked.both_ways),
    ),
    Listing(
        keystones.keystones, "Which species are keystones?", "Keystone species", _FLOWS,
        keystones.method, lambda asked, _: asked.keystone_factor,
    ),
    Listing(
        keystones.removals, "Who is lost when each species goes?", "Removals", _BOTH,
        lambda *_: ["Each species in turn was taken out of the web."], lambda *_: None,
    ),
    Listing(
        ensembles.uncertainty, "How sure is the answer?", "Uncertainty", _BOTH,
        ensembles.method, lambda asked, _: asked.uncertainty,
    ),
    Listing(
        diversity.diversity, "Does competition bring diversity?", "Diversity", _FLOWS,
        diversity.method, lambda asked, _: asked.diversity,
    ),
    Listing(
        index_tables.indices, "What are the web's indices?", "Indices", _FLOWS,
        lambda *_: [], lambda asked, _: asked.indices_of_model,
    ),
)  # fmt: skip
