"""How long work reports its progress, and is stopped."""

from collections.abc import Callable

Watch = Callable[[float | None], None]
"""Called often, with the share of the work that is done if that is known. It stops the work by raising."""


def unwatched(_: float | None) -> None:
    """For work that nobody follows."""
