"""Records: the plain form in which the catalogue's files, imports and history hold a row."""

from alloys.models import Dataset, Family, Grade, Metalcaster, Process, Property, Source

from .datasets import DatasetTable
from .listed import ListedTable
from .processes import STATEMENTS
from .tables import Built, Fault, GradeTable, Lookups, Record, RecordError, Table, merge

DATASETS = DatasetTable(Dataset)

# In the order of loading: each refers only to those before it. An app adds its own.
TABLES: dict[str, Table] = {
    "property": Table(Property),
    "family": Table(Family),
    "process": Table(Process),
    "source": Table(Source),
    "grade": GradeTable(Grade),
    "dataset": DATASETS,
    "processstatement": STATEMENTS,
    "metalcaster": ListedTable(Metalcaster),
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
