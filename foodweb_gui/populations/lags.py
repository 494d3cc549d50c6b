"""Guessing from two series of counts which is the predator."""

import numpy as np

from foodweb_gui.model.project import Counts


def lags_behind(one: Counts, other: Counts) -> bool:
    """Whether `one` tends to rise while `other` is common, as a predator does with its prey."""
    times = np.union1d(one.times, other.times)
    follower, leader = (np.interp(times, counts.times, counts.values) for counts in (one, other))
    return bool(
        (leader - leader.mean())[:-1] @ np.diff(follower) >= (follower - follower.mean())[:-1] @ np.diff(leader)
    )
