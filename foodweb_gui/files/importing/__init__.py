"""Bringing in webs from other programs. Each reader fills a `Draft`, and `importer` makes that a project."""
