"""The colours that species are given."""

from collections import Counter
from collections.abc import Iterable

# From the colour-blind-safe sets of Okabe & Ito and of Paul Tol: those that show on light and dark grounds.
PALETTE = (
    "#009e73",
    "#e69f00",
    "#0072b2",
    "#d55e00",
    "#cc79a7",
    "#56b4e9",
    "#999933",
    "#aa4499",
    "#44aa99",
    "#cc6677",
    "#8c8c8c",
    "#ccbb44",
)


def least_used_colour(used: Iterable[str]) -> str:
    return min(PALETTE, key=Counter(used).__getitem__)
