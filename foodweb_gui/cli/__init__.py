"""The command line: a thin shell over the same core as the window."""
