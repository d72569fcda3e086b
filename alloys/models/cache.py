"""Each server process's cache of slow results, cleared when the catalogue changes."""

from collections.abc import Callable, Hashable
from functools import lru_cache
from typing import Any, TypeVar

from django.db import connection
from django.utils.functional import cached_property

from . import Change, IndexEntry

T = TypeVar("T")


class CatalogueCache:
    """Access to this server process's cache.

    Create an instance for each request, because it checks the catalogue's version only once.
    Threads share the cached results, so never modify one.
    """

    @cached_property
    def _results(self) -> dict[Hashable, Any]:
        if connection.in_atomic_block:
            # Do not share results that depend on changes which may still be rolled back.
            return {}
        return _results_for(_catalogue_version())

    def get_or_set(self, key: Hashable, compute: Callable[[], T]) -> T:
        """Return the result cached under ``key``, calling ``compute`` if there is none."""
        if key not in self._results:
            self._results[key] = compute()
        result: T = self._results[key]
        return result


@lru_cache(maxsize=1)
def _results_for(version: Hashable) -> dict[Hashable, Any]:
    """Return the same dict until the version changes. ``lru_cache`` then drops the old one."""
    return {}


def _catalogue_version() -> Hashable:
    """Return a value that differs after any edit, import or restore, by any server process."""
    changes = Change._meta.db_table  # The history of edits.
    entries = IndexEntry._meta.db_table  # The search index.
    with connection.cursor() as cursor:
        # The latest change is not enough, because a transaction can commit after another that has
        # higher ids. The count of changes catches that.
        cursor.execute(
            f"SELECT (SELECT COUNT(*) FROM {changes}), (SELECT MAX(id) FROM {entries}), "
            f"(SELECT time FROM {changes} ORDER BY id DESC LIMIT 1)"
        )
        return (connection.settings_dict["NAME"], *cursor.fetchone())
