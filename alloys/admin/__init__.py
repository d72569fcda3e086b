from . import changes, datasets, metalcasters, processes, reference

__all__ = ["changes", "datasets", "metalcasters", "processes", "reference"]
