"""Reading tables as people really save them. Every import of tabular data starts here."""
