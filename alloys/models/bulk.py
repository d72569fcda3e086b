"""Write many plain rows. Model instances and ``bulk_create`` take several times longer."""

from collections.abc import Iterable, Mapping, Sequence
from typing import Any

from django.db import DEFAULT_DB_ALIAS, connections
from django.db.models import Model

from alloys.utils import batches

MOST_PARAMETERS = 999  # Old SQLite builds take no more.


def insert_rows(model: type[Model], rows: Iterable[Mapping[str, Any]]) -> None:
    """Insert rows of numbers, flags and text, keyed by attribute name. Ids are not returned."""
    defaults = {f.attname: f.get_default() for f in model._meta.fields if not f.primary_key}
    tuples = ([row.get(name, default) for name, default in defaults.items()] for row in rows)
    insert_tuples(model, list(defaults), tuples)


def insert_tuples(
    model: type[Model],
    columns: Sequence[str],
    rows: Iterable[Sequence[Any]],
    using: str = DEFAULT_DB_ALIAS,
) -> None:
    connection = connections[using]
    quote = connection.ops.quote_name
    head = f"INSERT INTO {quote(model._meta.db_table)} ({', '.join(map(quote, columns))}) VALUES "
    marks = f"({', '.join(['%s'] * len(columns))})"
    with connection.cursor() as cursor:
        for batch in batches(rows, MOST_PARAMETERS // len(columns)):
            cursor.execute(
                head + ", ".join([marks] * len(batch)), [c for row in batch for c in row]
            )


def update_tuples(
    model: type[Model], columns: Sequence[str], rows: Sequence[Sequence[Any]]
) -> None:
    """Set the columns of each row, whose last item is its id."""
    connection = connections[DEFAULT_DB_ALIAS]
    quote = connection.ops.quote_name
    settings = ", ".join(f"{quote(column)} = %s" for column in columns)
    with connection.cursor() as cursor:
        cursor.executemany(
            f"UPDATE {quote(model._meta.db_table)} SET {settings} WHERE id = %s", rows
        )
