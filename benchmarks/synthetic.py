"""Multiply the bundled catalogue in a scratch database. The copies are synthetic: never ship them.

Run by ``benchmarks/sites.py``, as: python benchmarks/synthetic.py TIMES
"""

import os
import random
import re
import sys
from collections.abc import Iterable, Iterator
from typing import Any

import django

os.environ["DJANGO_SETTINGS_MODULE"] = "cads.settings"
django.setup()

from django.core.management.color import no_style  # noqa: E402
from django.db import connection, transaction  # noqa: E402

from alloys.models import Chemistry, Dataset, Designation, Grade, Source, Value  # noqa: E402
from alloys.models.bulk import insert_rows, insert_tuples  # noqa: E402
from alloys.search.index import reindex  # noqa: E402
from cads.server.startup import prepare_database  # noqa: E402

STRIDE = 10_000  # Between the ids of one copy and the next.
VARIED = ("stress", "percent", "brinell")
WARNING = "Synthetic data for a benchmark."
Row = dict[str, Any]


def renamed(rows: Iterable[Row], copy: int) -> Iterator[Row]:
    for row in rows:
        own = {
            name: row[name] + copy * STRIDE
            for name in ("id", "grade_id", "source_id")
            if row.get(name)
        }
        own |= {name: f"{row[name]}-synthetic-{copy}" for name in ("slug", "key") if name in row}
        own |= {name: f"{row[name]} S{copy}" for name in ("name", "sort_key") if name in row}
        yield row | own | ({"caution": WARNING} if "caution" in row else {})


def varied(row: Row, factor: float) -> Row:
    """Scale a value's numbers, and those of its text, so that no two copies are alike."""
    text = re.sub(
        r"^[<>=\d.-]+",
        lambda m: re.sub(r"[\d.]+", lambda n: f"{float(n[0]) * factor:.6g}", m[0]),
        row["as_published"],
    )
    return (
        row
        | {end: row[end] and row[end] * factor for end in ("value", "low", "high")}
        | {"as_published": text}
    )


@transaction.atomic
def multiply(times: int) -> None:
    chance = random.Random(1)
    named = {model: list(model.objects.values()) for model in (Source, Grade, Designation, Dataset)}
    values, chemistry = list(Value.objects.values()), list(Chemistry.objects.values())
    scaled = set(Value.objects.filter(property__kind__in=VARIED).values_list("pk", flat=True))
    for copy in range(1, times):
        for model, rows in named.items():
            insert_tuples(model, list(rows[0]), (list(row.values()) for row in renamed(rows, copy)))
        factors = {row["id"]: chance.uniform(0.9, 1.1) for row in named[Dataset]}
        own = [
            varied(row, factors[row["dataset_id"]]) if row["id"] in scaled else row
            for row in values
        ]
        for model, rows in ((Value, own), (Chemistry, chemistry)):
            insert_rows(
                model, (row | {"dataset_id": row["dataset_id"] + copy * STRIDE} for row in rows)
            )
    with connection.cursor() as cursor:
        for statement in connection.ops.sequence_reset_sql(no_style(), list(named)):
            cursor.execute(statement)


if __name__ == "__main__":
    prepare_database()
    multiply(int(sys.argv[1]))
    with connection.cursor() as cursor:
        cursor.execute("ANALYZE") if connection.vendor == "postgresql" else None
        reindex(Dataset.objects.filter(caution=WARNING))
        cursor.execute("VACUUM ANALYZE") if connection.vendor == "postgresql" else None
