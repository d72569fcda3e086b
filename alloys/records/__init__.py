"""Records: a row and its child rows as plain data, for imports, the history and catalogue files."""

from alloys.models import Dataset, Family, Grade, Metalcaster, Process, Property, Source

from .datasets import DatasetRecordType
from .grades import GradeRecordType
from .many_to_many import ManyToManyRecordType
from .merging import merge
from .processes import STATEMENTS
from .types import Fault, Lookups, Record, RecordError, RecordType, UnsavedRecord

DATASETS = DatasetRecordType(Dataset)

# The keys are model names, called ``kind`` elsewhere. The order is that of loading: each type
# refers only to those before it. Another app adds its types when it starts.
RECORD_TYPES: dict[str, RecordType] = {
    "property": RecordType(Property),
    "family": RecordType(Family),
    "process": RecordType(Process),
    "source": RecordType(Source),
    "grade": GradeRecordType(Grade),
    "dataset": DATASETS,
    "processstatement": STATEMENTS,
    "metalcaster": ManyToManyRecordType(Metalcaster),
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
