"""Records: a model instance and its children, such as a dataset and its values, as one plain dict.

Imports, the change history and the catalogue's files all work with records.
"""

from alloys.models import Dataset, Family, Grade, Metalcaster, Process, Property, Source

from .datasets import DatasetRecordType
from .grades import GradeRecordType
from .many_to_many import ManyToManyRecordType
from .merging import merge
from .processes import STATEMENTS
from .types import Lookups, Record, RecordError, RecordMessage, RecordType, UnsavedRecord

DATASETS = DatasetRecordType(Dataset)

# The keys are model names, called ``kind`` elsewhere. The types are loaded in this order, so each
# may refer only to earlier ones. Other apps add their types in ``AppConfig.ready``.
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
    "Lookups",
    "Record",
    "RecordError",
    "RecordMessage",
    "RecordType",
    "UnsavedRecord",
    "merge",
]
