"""The one error that users are meant to read."""


class InputError(ValueError):
    """Something that the user typed, drew or opened cannot be used. The message says why, and where."""
