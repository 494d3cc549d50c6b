import numpy as np
import pytest
from pytest import approx
from scipy.integrate import solve_ivp

from foodweb_gui import solve
from foodweb_gui.flows.alternatives import find_alternatives
from foodweb_gui.flows.path import flows_at
from foodweb_gui.flows.run import path_run
from foodweb_gui.flows.web import FlowWeb
from foodweb_gui.model.work import unwatched
from tests import independent
from tests.random_webs import KINDS, random_web
from tests.webs import CHILE_BIOMASS, chile, cycling, example, runaway, web


def played(project, start=None, nudged=False):
    run, frames = path_run(project, start, unwatched, nudged), []
    with np.errstate(all="ignore"):
        try:
            while True:
                frames.append(next(run))
        except StopIteration as end:
            return frames, end.value


def integrated(project, times):
    """The path by SciPy, with a steep wall in place of X ≥ 0. For webs in which no biomass reaches zero."""
    matrix, offset = independent.affine_costs(project)
    wall = 1e6 * np.abs(matrix).max()

    def rate(_, flows):
        return -(matrix @ flows + offset) - wall * np.minimum(flows, 0)

    def jacobian(_, flows):
        return -matrix - np.diag(wall * (flows < 0))

    start = np.zeros(len(offset))
    return solve_ivp(rate, (0, times[-1]), start, "LSODA", times, jac=jacobian, rtol=1e-9, atol=1e-9).y.T


def test_one_link_follows_its_closed_form():
    project = web({"A": (100, 1, 0.5, 0.1, 0), "B": (0, 0.2, 0.4, 0, 0.3)}, {("A", "B"): (5, 0.05)})
    rate, times = 0.05 + 0.1 / 0.5 + 0.3 * 0.2 / 0.4, np.linspace(0, 30, 61)
    flows = np.array(list(flows_at(FlowWeb.of(project), times)))[:, 0]
    assert flows == approx((20 - 5) / rate * (1 - np.exp(-rate * times)), rel=2e-4)


def test_a_flow_stops_rising_when_its_prey_is_gone():
    project = web({"A": (100, 1, 0.5, 0.1, 0), "B": (0, 0.1, 0.2, 0, 0.01)}, {("A", "B"): (-2, 0.001)})
    rate, times = 0.001 + 0.2 + 0.005, np.linspace(0, 40, 81)
    flows = np.array(list(flows_at(FlowWeb.of(project), times)))[:, 0]
    assert flows == approx(np.minimum(22 / rate * (1 - np.exp(-rate * times)), 100), rel=2e-4)


@pytest.mark.parametrize(
    "project",
    [chile(), example("Two stable states"), example("Two prey, three predators"), random_web(4, "strong", 20)],
    ids=["chile", "two states", "no congestion", "random"],
)
def test_the_frames_of_a_run_are_the_true_path(project):
    frames, outcome = played(project)
    flows = np.array([frame.flows for frame in frames])
    truth = integrated(project, np.array([frame.time for frame in frames]))
    assert (np.abs(flows - truth).max(axis=1) <= 1e-3 * truth.max(axis=1)).all()
    assert outcome.result.flows == approx(truth[-1], abs=1e-3 * truth.max())
    assert outcome.result.flows == approx(solve(project).flows, rel=1e-7)


def test_the_chilean_run_ends_on_its_equilibrium():
    frames, outcome = played(chile())
    assert outcome.result.biomass == approx(CHILE_BIOMASS, rel=1e-8, abs=0)
    assert frames[-1].distance < 1e-6 < 0.1 < frames[0].distance


@pytest.mark.parametrize("kind", [kind for kind in KINDS if kind not in ("wide values", "mixed")])
def test_runs_of_every_kind_end_certified(kind):
    for seed in range(2):
        project = random_web(seed, kind, 10)
        result = played(project)[1].result
        assert independent.certificate(project, result.flows, result.biomass, result.scarcity) <= 1e-8


def test_a_nudge_leaves_an_unstable_state_and_returns_to_a_stable_one():
    project = example("Two stable states")
    first, second, unstable = (one.result for one in find_alternatives(project, unwatched).found)
    assert played(project, second, nudged=True)[1].result.biomass == approx(second.biomass)
    assert played(project, unstable, nudged=True)[1].result.biomass.tolist() in (
        approx(first.biomass),
        approx(second.biomass),
    )
    assert played(project, unstable)[1].sentence.startswith("Unstable equilibrium")


def test_a_cycle_is_reported_as_one():
    frames, outcome = played(cycling())
    assert (outcome.result.status, "keep cycling" in outcome.sentence) == ("failed", True)
    late = integrated(cycling(), np.linspace(0, 3 * frames[-1].time, 600))[-200:]
    assert np.ptp(late, axis=0).max() > 0.05 * late.max()
    assert False in [one.stable for one in find_alternatives(cycling(), unwatched).found]


def test_a_runaway_names_its_loop():
    assert "the loop Blob → Blob" in played(runaway())[1].sentence
