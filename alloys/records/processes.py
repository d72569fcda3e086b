"""A process statement and its limits, as one record.

A statement is what one source says about a casting process. A limit is one of its numbers, such
as the heaviest casting. A record is a plain dict, and each of its items is called a part.
"""

from collections.abc import Iterable
from itertools import product
from typing import Any

from django.core.exceptions import ValidationError
from django.db.models import Prefetch, QuerySet

from alloys.models import Family, ProcessLimit, ProcessStatement

from .many_to_many import ManyToManyRecordType
from .types import (
    Lookups,
    Record,
    RecordMessage,
    UnsavedRecord,
    filled_fields,
    parts_with_prefix,
    reject_unknown_fields,
)

# The fields that have the same name and content in a ProcessLimit and in a record.
COPIED_FIELDS = ("reach", "up_to", "note")
# The fields that ``clean_fields`` skips: relations, and the numbers that ``ProcessLimit.clean``
# parses from the published text.
NOT_VALIDATED = ("statement", "family", "value", "low", "high", "step")


def flatten_limits(limits: Iterable[Record]) -> Record:
    """Group limits into parts called ``limits.NAME``, where NAME is each one's "limit" item."""
    record: Record = {}
    for limit in limits:
        fields = {name: content for name, content in limit.items() if name != "limit"}
        record.setdefault(f"limits.{limit.get('limit')}", []).append(fields)
    return record


def limit_conflicts(limits: Iterable[ProcessLimit]) -> list[RecordMessage]:
    """Return an error for each lower limit that is above the upper one for the same metal."""
    errors = []
    for low, high in product(limits, repeat=2):
        is_pair = (
            low.limit.startswith("min_")
            and high.limit == low.limit.replace("min_", "max_")
            and low.family == high.family
        )
        if is_pair and min(low.amount.numbers) > max(high.amount.numbers):
            errors.append(RecordMessage(f"“{low}” is above “{high}”.", "limits", low.as_published))
    return errors


class StatementRecordType(ManyToManyRecordType):
    """Adds a part ``limits.NAME`` for each kind of limit, such as ``limits.max_weight``."""

    nested_keys = ("limits",)
    child_relations = ("limits",)
    catalogue_list = "processes"

    def queryset(self) -> QuerySet[Any]:
        limits = Prefetch("limits", ProcessLimit.objects.select_related("family"))
        return super().queryset().prefetch_related(limits)

    def flatten(self, nested: Record) -> Record:
        return super().flatten(nested) | flatten_limits(nested.get("limits", []))

    def to_record(self, instance: ProcessStatement) -> Record:
        limits = [_limit_fields(limit) for limit in instance.limits.all()]
        return super().to_record(instance) | flatten_limits(limits)

    def build(
        self, key: str, record: Record, lookups: Lookups, instance: Any = None
    ) -> UnsavedRecord:
        unsaved = super().build(key, record, lookups, instance)
        for name, limits in parts_with_prefix(record, "limits.").items():
            for fields in limits:
                limit = _build_limit(name, fields, lookups)
                try:
                    limit.clean_fields(exclude=NOT_VALIDATED)
                    limit.clean()
                    unsaved.children.append(limit)
                except ValidationError as error:
                    invalid_field = next(iter(error.message_dict))
                    invalid_text = fields.get(invalid_field, limit.as_published)
                    unsaved.errors.append(RecordMessage(error.messages[0], "limits", invalid_text))
        return unsaved

    def extra_errors(self, unsaved: UnsavedRecord) -> list[RecordMessage]:
        return limit_conflicts(unsaved.children_of_type(ProcessLimit))

    def save(self, unsaved: UnsavedRecord, lookups: Lookups) -> None:
        super().save(unsaved, lookups)
        unsaved.instance.limits.all().delete()
        limits = unsaved.children_of_type(ProcessLimit)
        for limit in limits:
            limit.statement = unsaved.instance
        ProcessLimit.objects.bulk_create(limits)


def _limit_fields(limit: ProcessLimit) -> Record:
    fields: Record = {"limit": limit.limit, "value": limit.as_published}
    fields |= filled_fields(limit, COPIED_FIELDS)
    if limit.family:
        fields["family"] = limit.family.key
    return fields


def _build_limit(name: str, fields: Record, lookups: Lookups) -> ProcessLimit:
    """Return an unsaved limit whose published text has not been parsed yet."""
    reject_unknown_fields(fields, ["value", "family", *COPIED_FIELDS])
    return ProcessLimit(
        limit=name,
        as_published=fields.get("value", ""),
        family=lookups.get(Family, fields["family"]) if fields.get("family") else None,
        **{field: fields[field] for field in COPIED_FIELDS if field in fields},
    )


STATEMENTS = StatementRecordType(ProcessStatement)
