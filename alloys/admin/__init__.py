from . import changes, datasets, reference

__all__ = ["changes", "datasets", "reference"]
