"""Insert and update in bulk with plain SQL, which is several times as fast as ``bulk_create``."""

from collections.abc import Iterable, Mapping, Sequence
from typing import Any

from django.db import DEFAULT_DB_ALIAS, connections
from django.db.models import Model

from alloys.utils import batches

MAX_QUERY_PARAMETERS = 999  # The limit of old SQLite builds.


def insert_rows(model: type[Model], rows: Iterable[Mapping[str, Any]]) -> None:
    """Insert rows of numbers, booleans and text, keyed by ``attname`` (such as ``dataset_id``).

    A missing key gets the field's default. The new ids are not returned.
    """
    defaults = {
        field.attname: field.get_default() for field in model._meta.fields if not field.primary_key
    }
    tuples = ([row.get(name, default) for name, default in defaults.items()] for row in rows)
    insert_tuples(model, list(defaults), tuples)


def insert_tuples(
    model: type[Model],
    columns: Sequence[str],
    rows: Iterable[Sequence[Any]],
    using: str = DEFAULT_DB_ALIAS,
) -> None:
    """Insert rows whose items are in the order of ``columns``."""
    connection = connections[using]
    quote = connection.ops.quote_name
    table = quote(model._meta.db_table)
    column_names = ", ".join(map(quote, columns))
    row_placeholders = "(" + ", ".join(["%s"] * len(columns)) + ")"
    with connection.cursor() as cursor:
        for batch in batches(rows, MAX_QUERY_PARAMETERS // len(columns)):
            placeholders = ", ".join([row_placeholders] * len(batch))
            parameters = [item for row in batch for item in row]
            cursor.execute(
                f"INSERT INTO {table} ({column_names}) VALUES {placeholders}", parameters
            )


def update_tuples(
    model: type[Model], columns: Sequence[str], rows: Sequence[Sequence[Any]]
) -> None:
    """Update rows, each given as its new values in the order of ``columns`` and then its id."""
    connection = connections[DEFAULT_DB_ALIAS]
    quote = connection.ops.quote_name
    table = quote(model._meta.db_table)
    assignments = ", ".join(f"{quote(column)} = %s" for column in columns)
    with connection.cursor() as cursor:
        cursor.executemany(f"UPDATE {table} SET {assignments} WHERE id = %s", rows)
