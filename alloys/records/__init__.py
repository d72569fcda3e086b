"""Records: the plain form in which the catalogue's files, imports and history hold a row."""

from alloys.models import Dataset, Family, Grade, Metalcaster, Process, Property, Source

from .datasets import DatasetRecordType
from .listed import ListedRecordType
from .processes import STATEMENTS
from .types import (
    Fault,
    GradeRecordType,
    Lookups,
    Record,
    RecordError,
    RecordType,
    UnsavedRecord,
    merge,
)

DATASETS = DatasetRecordType(Dataset)

# In the order of loading: each refers only to those before it. An app adds its own.
RECORD_TYPES: dict[str, RecordType] = {
    "property": RecordType(Property),
    "family": RecordType(Family),
    "process": RecordType(Process),
    "source": RecordType(Source),
    "grade": GradeRecordType(Grade),
    "dataset": DATASETS,
    "processstatement": STATEMENTS,
    "metalcaster": ListedRecordType(Metalcaster),
}

TABLES = RECORD_TYPES  # The name in release 1, which programs may still import.

__all__ = [
    "DATASETS",
    "RECORD_TYPES",
    "TABLES",
    "Fault",
    "Lookups",
    "Record",
    "RecordError",
    "RecordType",
    "UnsavedRecord",
    "merge",
]
