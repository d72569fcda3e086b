"""The line of small print under a dataset's name, on its datasheet and in lists."""

from alloys.models import Dataset
from alloys.units import System

from .sections import thickness_text


def dataset_subtitle(dataset: Dataset, system: System) -> str:
    """Return whichever of its family, standard, process, section and sample a dataset states."""
    section = f"{thickness_text(dataset, system)} section" if dataset.section else ""
    parts = (dataset.grade.family, dataset.standard, dataset.process, section, dataset.sample)
    return " · ".join(str(part) for part in parts if part)
