"""Numbers drawn from a whole web."""
