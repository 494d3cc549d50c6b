"""Solve many seeded random webs and check each with code apart from the solver's.

python -m tests.benchmarks.robustness [FIRST_SEED] [END_SEED]
"""

import sys
import time
from collections import defaultdict
from concurrent.futures import ProcessPoolExecutor

import numpy as np
from threadpoolctl import threadpool_limits

from foodweb_gui import solve
from tests.independent import certificate
from tests.random_webs import KINDS, random_web


def trial(seed):
    project = random_web(seed)
    started = time.perf_counter()
    result = solve(project)
    seconds = time.perf_counter() - started
    if result.status != "equilibrium":
        return seed, seconds, None, f"{len(project.species)} species: {result.reason}"
    return seed, seconds, certificate(project, result.flows, result.biomass, result.scarcity), ""


def main(first=0, end=10_000):
    by_kind = defaultdict(list)
    with ProcessPoolExecutor(initializer=threadpool_limits, initargs=(1,)) as pool:
        for seed, seconds, residual, reason in pool.map(trial, range(first, end), chunksize=10):
            kind = KINDS[seed % len(KINDS)]
            by_kind[kind].append((seconds, np.nan if residual is None else residual))
            if reason or residual > 1e-8 or seconds > 5:
                print(f"seed {seed} ({kind}), {seconds:.1f} s, residual {residual} {reason[:90]}", flush=True)
    print("| Kind | Webs | Unsolved | Failed the certificate | Worst residual | Median | Slowest |")
    for kind, rows in by_kind.items():
        seconds, residuals = np.array(rows).T
        print(
            f"| {kind} | {len(rows)} | {np.isnan(residuals).sum()} | {(residuals > 1e-8).sum()} "
            f"| {np.nanmax(residuals):.0e} | {np.median(seconds) * 1e3:.1f} ms | {seconds.max():.2f} s |"
        )


if __name__ == "__main__":
    main(*map(int, sys.argv[1:]))
