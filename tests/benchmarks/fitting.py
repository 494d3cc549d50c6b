"""The lynx-hare fit beside SciPy's least_squares with finite differences over solve_ivp.

python -m tests.benchmarks.fitting

SciPy is given the slides' first estimates, and the loosest settings that still reach the same sum of squares
and six digits of each value. Ours includes finding its own start, and the standard errors.
"""

from functools import partial
from itertools import product

import numpy as np
from scipy.integrate import solve_ivp
from scipy.optimize import least_squares
from threadpoolctl import threadpool_limits

from foodweb_gui.model.work import ending, unwatched
from foodweb_gui.populations.fitting import fit_steps
from tests.benchmarks.measuring import milliseconds
from tests.synthetic_counts import HARES, LYNX, classical, with_pelts

BEST = np.array([34.914286, 0.4811991, 3.861868, 0.9260182, 0.02483176, 1.1087793])


def peer(method, tolerance, enough):
    def errors(values):
        hares, growth, lynx, mortality, attack, conversion = values

        def rates(_, n):
            return [growth * n[0] - attack * n[0] * n[1], conversion * attack * n[0] * n[1] - mortality * n[1]]

        run = solve_ivp(rates, (0, 20), [hares, lynx], method, range(21), rtol=tolerance, atol=tolerance)
        return (run.y - [HARES, LYNX]).ravel()

    start = np.array([30, 0.453, 4, 0.79, 0.0205, 1.117])
    return least_squares(errors, start, x_scale=start, ftol=enough).x


def main():
    ours, fit = milliseconds(lambda: ending(fit_steps(with_pelts(classical()), unwatched)), 9)
    assert np.allclose(fit.numbers, BEST, rtol=2e-6)
    print(f"ours: {ours:.0f} ms, sum of squares {fit.sum_of_squares:.4f}")
    for method in ("RK45", "DOP853", "LSODA"):
        for tolerance, enough in product((1e-6, 1e-7, 1e-8, 1e-9, 1e-10, 1e-11), (1e-8, 1e-10, 1e-12)):
            if np.allclose(peer(method, tolerance, enough), BEST, rtol=2e-6):
                taken = milliseconds(partial(peer, method, tolerance, enough), 5)[0]
                print(f"SciPy, {method} at {tolerance:g}: {taken:.0f} ms ({taken / ours:.1f}×)")
                break


if __name__ == "__main__":
    with threadpool_limits(1), np.errstate(all="ignore"):
        main()
