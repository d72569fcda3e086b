"""Rebuild the search index. It holds published datasets only, and nothing that is not derived."""

import hashlib
from collections.abc import Iterable, Iterator
from itertools import pairwise
from typing import Any

from django.db import transaction
from django.db.models import QuerySet

from alloys.models import Basis, Chemistry, Dataset, Family, IndexEntry, SearchTerm, Value
from alloys.models.bulk import insert_rows, update_tuples
from alloys.models.datasets import ROOM
from alloys.models.prefetch import FIGURES, each_with_everything
from alloys.models.trees import Tree
from alloys.properties import representative
from alloys.units import Amount

from .terms import dataset_terms

VERSION = 4  # Raise it when the index's content changes; the next start then rebuilds it.
BATCH = 500
ANY_TEMPERATURE = (-1e6, 1e6)
SAME_TEMPERATURE = 0.5  # °C. Sources round what they convert from °F.
UNBOUNDED = -1e300
SPECIFIED = "specified"
FEATURE_PREFIX = "has:"  # No property key can start so.
# What the finder counts beside “Must have”. Each is a bit of ``Dataset.holdings``.
COUNTED = ("strain_life", "chemistry", "temperature_data", "endurance_limit", "charpy_energy")
CHEMISTRY_BASES: dict[str, tuple[str, Basis]] = {
    Chemistry.Role.ANALYSED: (Basis.MEASURED, Basis.MEASURED),
    Chemistry.Role.TYPICAL: (Basis.TYPICAL, Basis.TYPICAL),
    Chemistry.Role.SPECIFIED: (SPECIFIED, Basis.MINIMUM),
}

Row = dict[str, Any]


def reindex(datasets: QuerySet[Dataset] | None = None) -> None:
    """Bring the index up to date. Whatever changes a dataset, or its grade's names, calls this."""
    ids = list((Dataset.objects if datasets is None else datasets).values_list("pk", flat=True))
    families = Tree(Family.objects.all())
    with transaction.atomic():
        for start in range(0, len(ids), BATCH):
            _reindex_batch(ids[start : start + BATCH], families)


def _reindex_batch(ids: list[int], families: Tree[Family]) -> None:
    IndexEntry.objects.filter(dataset__in=ids).delete()
    SearchTerm.objects.filter(dataset__in=ids).delete()
    entries: list[Row] = []
    terms: list[Row] = []
    summaries = []
    for dataset in each_with_everything(Dataset.objects.published().filter(pk__in=ids), FIGURES):
        own = list(_entries(dataset))
        entries += ({**entry, "dataset_id": dataset.pk} for entry in own)
        lineage = families.lineage(dataset.grade.family)
        terms += (
            {"dataset_id": dataset.pk, "term": term, "weight": weight}
            for term, weight in dataset_terms(dataset, lineage).items()
        )
        keys = {entry["key"].removeprefix(FEATURE_PREFIX) for entry in own}
        fullness = sum(not key[0].isupper() for key in keys)
        holdings = sum(1 << bit for bit, key in enumerate(COUNTED) if key in keys)
        names = (dataset.pk, dataset.slug, dataset.grade_id)
        facets = (dataset.grade.family_id, dataset.process_id, dataset.source_id)
        digest = hashlib.blake2b(repr((names, facets, own)).encode(), digest_size=5).digest()
        summaries.append((fullness, holdings, int.from_bytes(digest), dataset.pk))
    insert_rows(IndexEntry, entries)
    insert_rows(SearchTerm, terms)
    update_tuples(Dataset, ("fullness", "holdings", "digest"), summaries)


def _entries(dataset: Dataset) -> Iterator[Row]:
    values = representative.best_first(dataset.values.all())
    numbers = representative.room_numbers(values)
    for value in values:
        yield from _at_stated_temperatures(value)
    for series in representative.temperature_series(values):
        yield from _interpolated(series, numbers)
    for computed in representative.computed_values(values):
        fields = _figure(computed.key, Amount(computed.number), computed.number, Basis.DERIVED)
        yield _spanning(fields | {"note": computed.note}, ROOM, is_room=True)

    chemistry = list(dataset.chemistry.all())
    for element in chemistry:
        basis, ranked_as = CHEMISTRY_BASES[element.role]
        ends = element.amount.numbers
        middle = sum(ends) / len(ends) if ends else None
        fields = _figure(element.element, element.amount, middle, ranked_as) | {"basis": basis}
        yield _spanning(fields, ANY_TEMPERATURE, is_room=True)

    features = {
        "strain_life": all(key in numbers for key in representative.LIFE_CONSTANTS),
        "chemistry": bool(chemistry),
        "temperature_data": any(not value.is_room for value in values),
    }
    for feature in filter(features.get, features):
        fields = _figure(FEATURE_PREFIX + feature, Amount(text=feature), None, Basis.DERIVED)
        yield _spanning(fields, ANY_TEMPERATURE, is_room=True)


def _figure(key: str, amount: Amount, number: float | None, basis: str) -> Row:
    ends = amount.numbers
    lower, upper = (ends[0], ends[-1]) if ends else (None, None)
    if not ends:
        shape = IndexEntry.Shape.TEXT
    elif amount.value is not None:
        shape = IndexEntry.Shape.NUMBER
    elif len(ends) == 2:
        shape = IndexEntry.Shape.RANGE
    elif amount.low is not None:
        shape = IndexEntry.Shape.AT_LEAST
    else:
        # “At most 0.35 %” promises no lower limit, so it cannot meet one.
        shape, lower = IndexEntry.Shape.AT_MOST, 0 if ends[0] >= 0 else UNBOUNDED
    return {
        "key": key,
        "basis": str(basis),
        "rank": 2 * representative.BASIS_RANK[basis],
        "shape": shape.value,
        "lower": lower,
        "upper": upper,
        "number": number,
        "exclusive": amount.exclusive,
        "step": amount.step,
    }


def _of_value(value: Value) -> Row:
    fields = _figure(value.property.key, value.amount, representative.number_of(value), value.basis)
    return fields | {"basis_inferred": value.basis_inferred, "note": value.note}


def _spanning(fields: Row, span: tuple[float, float], *, is_room: bool) -> Row:
    return fields | {"t_from": span[0], "t_to": span[1], "is_room": is_room}


def _at_stated_temperatures(value: Value) -> Iterator[Row]:
    fields = _of_value(value)
    if not value.property.varies_with_temperature:
        yield _spanning(fields, ANY_TEMPERATURE, is_room=True)
        return
    if value.is_room:
        yield _spanning(fields, ROOM, is_room=True)
    if value.temperature is not None and not ROOM[0] <= value.temperature <= ROOM[1]:
        span = (value.temperature - SAME_TEMPERATURE, value.temperature + SAME_TEMPERATURE)
        yield _spanning(fields, span, is_room=False)


def _interpolated(series: Iterable[Value], numbers: dict[str, float]) -> Iterator[Row]:
    for cold, hot in pairwise(series):
        start, end = _of_value(cold), _of_value(hot)
        span = (representative.temperature_of(cold), representative.temperature_of(hot))
        if span[0] == span[1] or start["shape"] != end["shape"]:
            continue
        if representative.melts_between(*span, numbers):
            continue
        slopes = {
            f"{name}_slope": (end[name] - start[name]) / (span[1] - span[0])
            for name in ("lower", "upper", "number")
        }
        marks = {"interpolated": True, "rank": start["rank"] + 1, "step": None}
        yield _spanning(start | slopes | marks, span, is_room=False)
