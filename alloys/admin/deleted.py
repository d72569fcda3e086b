"""Keep what was entered in the form of a record that somebody has since deleted.

The submitted data is rewritten as if it came from the form for a new record, and shown again there.
``kind`` is the type of record, such as "dataset", and ``key`` is the record's slug or key.
"""

import re
from collections.abc import Iterable
from typing import Any

from django.http import QueryDict

from alloys.models import Change
from alloys.records import RECORD_TYPES
from alloys.records.types import key_field

# The rewritten data holds the deleted record's key under this name, and the form's ``clean``
# reports the deletion if it finds the name. No field has this name, so it is not submitted again,
# and the next save creates the record.
DELETED_KEY = "_deleted_key"


def as_new_record(
    data: QueryDict, kind: str, key: str, formset_classes: Iterable[Any]
) -> QueryDict:
    """Return a change form's data without its references to the deleted record and its children."""
    new_data = data.copy()
    new_data["version"] = ""
    new_data[DELETED_KEY] = key
    new_data[key_field(RECORD_TYPES[kind].model)] = key
    for formset_class in formset_classes:
        _make_rows_new(new_data, formset_class.get_default_prefix(), formset_class.fk.name)
    return new_data


def _make_rows_new(data: QueryDict, prefix: str, parent_field: str) -> None:
    """Remove the ids from an inline's rows, and drop the rows that are marked for deletion."""
    rows: dict[int, dict[str, list[str]]] = {}
    for name in list(data):
        if match := re.fullmatch(rf"{prefix}-(\d{{1,9}})-(\w+)", name):
            rows.setdefault(int(match[1]), {})[match[2]] = data.getlist(name)
            del data[name]

    kept_rows = [rows[number] for number in sorted(rows) if "DELETE" not in rows[number]]
    for number, row in enumerate(kept_rows):
        for field_name, values in row.items():
            if field_name not in ("id", parent_field):
                data.setlist(f"{prefix}-{number}-{field_name}", values)
    data[f"{prefix}-TOTAL_FORMS"] = str(len(kept_rows))
    data[f"{prefix}-INITIAL_FORMS"] = "0"


def deletion_message(kind: str, key: str, advice: str) -> str:
    """Say who deleted the record. End with ``advice``, unless the record has been restored."""
    record_type = RECORD_TYPES[kind]
    if not key.isprintable():  # PostgreSQL refuses a query that contains a NUL.
        key = ""
    changes = Change.objects.filter(kind=kind, key=key)
    if deletion := changes.filter(after__isnull=True).first():
        cause = f"{deletion.author} deleted it at {deletion.time:%H:%M UTC on %Y-%m-%d}"
    else:
        cause = "it was deleted"
    if record_type.stored([key]):
        advice = "It has since been restored. Open it in a new tab and make your changes there."
    return (
        f"This {record_type.model._meta.verbose_name} was not saved: {cause}, after you opened it. "
        f"What you entered is still below. {advice}"
    )
