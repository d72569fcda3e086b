"""A source's statement about a process, with its limits, as one record."""

from collections.abc import Iterable
from itertools import product
from typing import Any

from django.core.exceptions import ValidationError
from django.db.models import Prefetch, QuerySet

from alloys.models import Family, ProcessLimit, ProcessStatement

from .listed import ListedRecordType
from .types import Fault, Lookups, Record, RecordError, UnsavedRecord, parts, stated

LIMIT_FIELDS = ("reach", "up_to", "note")  # Beside limit, value and family.


def flat_limits(listed: Iterable[Record]) -> Record:
    flat: Record = {}
    for limit in listed:
        own = {name: given for name, given in limit.items() if name != "limit"}
        flat.setdefault(f"limits.{limit.get('limit')}", []).append(own)
    return flat


def limit_conflicts(limits: Iterable[ProcessLimit]) -> list[Fault]:
    """Find a lower limit that lies above the upper one for the same metal."""
    return [
        Fault(f"“{low}” is above “{high}”.", "limits", low.as_published)
        for low, high in product(limits, repeat=2)
        if low.limit.startswith("min_")
        and high.limit == low.limit.replace("min_", "max_")
        and low.family == high.family
        and min(low.amount.numbers) > max(high.amount.numbers)
    ]


class StatementRecordType(ListedRecordType):
    nested = relations = ("limits",)
    bundled_as = "processes"

    def rows(self) -> QuerySet[Any]:
        limits = Prefetch("limits", ProcessLimit.objects.select_related("family"))
        return super().rows().prefetch_related(limits)

    def flatten(self, record: Record) -> Record:
        return super().flatten(record) | flat_limits(record.get("limits", []))

    def describe(self, row: ProcessStatement) -> Record:
        return super().describe(row) | flat_limits(
            {"limit": limit.limit, "value": limit.as_published, **stated(limit, LIMIT_FIELDS)}
            | ({"family": limit.family.key} if limit.family else {})
            for limit in row.limits.all()
        )

    def build(self, key: str, flat: Record, lookups: Lookups, row: Any = None) -> UnsavedRecord:
        built = super().build(key, flat, lookups, row)
        for name, listed in parts(flat, "limits.").items():
            for own in listed:
                limit = _unread_limit(name, own, lookups)
                try:
                    limit.clean_fields(
                        exclude=["statement", "family", "value", "low", "high", "step"]
                    )
                    limit.clean()
                    built.children.append(limit)
                except ValidationError as error:
                    at_fault = own.get(next(iter(error.message_dict)), limit.as_published)
                    built.faults.append(Fault(error.messages[0], "limits", at_fault))
        return built

    def faults(self, built: UnsavedRecord) -> list[Fault]:
        return limit_conflicts(built.of(ProcessLimit))

    def save(self, built: UnsavedRecord, lookups: Lookups) -> None:
        super().save(built, lookups)
        built.row.limits.all().delete()
        for limit in built.of(ProcessLimit):
            limit.statement = built.row
        ProcessLimit.objects.bulk_create(built.of(ProcessLimit))


def _unread_limit(name: str, own: Record, lookups: Lookups) -> ProcessLimit:
    if unknown := own.keys() - {"value", "family", *LIMIT_FIELDS}:
        raise RecordError(f"Unknown field: {', '.join(sorted(unknown))}.")
    return ProcessLimit(
        limit=name,
        as_published=own.get("value", ""),
        family=lookups.get(Family, own["family"]) if own.get("family") else None,
        **{field: own[field] for field in LIMIT_FIELDS if field in own},
    )


STATEMENTS = StatementRecordType(ProcessStatement)
