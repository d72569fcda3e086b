"""The staff pages. Importing these modules registers their models with Django's admin."""

from . import changes, datasets, home, mappings, metalcasters, processes, reference

__all__ = ["changes", "datasets", "home", "mappings", "metalcasters", "processes", "reference"]
