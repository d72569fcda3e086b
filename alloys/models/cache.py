"""Keep what takes a pass over the catalogue to work out, until the catalogue changes."""

from collections.abc import Callable, Hashable
from functools import lru_cache
from typing import Any, TypeVar

from django.db import connection
from django.utils.functional import cached_property

from . import Change, IndexEntry

T = TypeVar("T")


class CatalogueCache:
    """One request's access to the results that its process keeps. Never change a result."""

    @cached_property
    def _results(self) -> dict[Hashable, Any]:
        # A transaction sees changes that may yet be rolled back, so it shares nothing.
        return {} if connection.in_atomic_block else _results_of(_catalogue_version())

    def get_or_set(self, name: Hashable, work_out: Callable[[], T]) -> T:
        if name not in self._results:
            self._results[name] = work_out()
        result: T = self._results[name]
        return result


@lru_cache(maxsize=1)
def _results_of(edition: Hashable) -> dict[Hashable, Any]:
    return {}


def _catalogue_version() -> Hashable:
    """Return a mark that differs after any edit, import or restore, by any process."""
    changes, entries = Change._meta.db_table, IndexEntry._meta.db_table
    with connection.cursor() as cursor:
        # The count notices a transaction that commits after one with higher ids.
        cursor.execute(
            f"SELECT (SELECT COUNT(*) FROM {changes}), (SELECT MAX(id) FROM {entries}), "
            f"(SELECT time FROM {changes} ORDER BY id DESC LIMIT 1)"
        )
        return (connection.settings_dict["NAME"], *cursor.fetchone())
