"""Records: the plain form in which the catalogue's files, imports and history hold a row."""

from alloys.models import Dataset, Family, Grade, Process, Property, Source

from .datasets import DatasetTable
from .tables import Built, Fault, GradeTable, Lookups, Record, RecordError, Table, merge

DATASETS = DatasetTable(Dataset)

# In the order of loading: each refers only to those before it.
TABLES = {
    "property": Table(Property),
    "family": Table(Family),
    "process": Table(Process),
    "source": Table(Source),
    "grade": GradeTable(Grade),
    "dataset": DATASETS,
}

__all__ = [
    "DATASETS",
    "TABLES",
    "Built",
    "Fault",
    "Lookups",
    "Record",
    "RecordError",
    "Table",
    "merge",
]
