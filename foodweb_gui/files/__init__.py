"""Reading and writing: project files, examples and spreadsheet cells."""
