"""A process's copy of the search index, as arrays, which the finder page counts and sorts by.

It is never trusted: each use compares the sum of the published datasets' digests with the
database's, and reads again the datasets that differ. So it needs no message from a writer, and
survives a rollback or a restore.
"""

import threading
from functools import cached_property
from typing import Any, Self

import numpy as np
from django.db.models import Case, Count, QuerySet, Sum, When
from numpy.typing import NDArray

from alloys.models import Basis, Dataset

from .conditions import Bound, counted_bases, entries_at
from .index import SPECIFIED

Table = NDArray[np.float64]  # Its first column is a dataset's id. A null is NaN.
Mask = NDArray[np.bool_]
FACTS = ("pk", "digest", "grade__family", "process", "source", "holdings", "fullness")
BASES = [*Basis.values, SPECIFIED]
MOST_IDS = 900  # Old SQLite builds take no more parameters.


def _table(rows: QuerySet[Any], *names: Any) -> Table:
    return np.array(list(rows.values_list(*names)), dtype=float).reshape(-1, len(names))


def _entries(keys: list[str], **where: Any) -> list[Table]:
    """Return each key's room-temperature entries, a dataset's best first."""
    basis = Case(*(When(basis=name, then=code) for code, name in enumerate(BASES)))
    rows = entries_at(None).filter(**where).order_by("rank", "pk")
    return [
        _table(rows.filter(key=key), "dataset", "lower", "upper", "number", basis) for key in keys
    ]


class Snapshot:
    """Never changed once made, but for the keys that it reads on first use."""

    def __init__(self, facts: Table, entries: dict[str, Table]) -> None:
        self.facts, self.entries = facts[np.argsort(facts[:, 0])], entries
        whole = np.nan_to_num(self.facts).astype(np.int64).T.copy()  # No process is 0.
        self.ids, self.digests, self.families, self.processes, self.sources = whole[:5]
        self.holdings, self.fullness = whole[5:]
        self._numbers: dict[str, Table] = {}

    @cached_property
    def fingerprint(self) -> tuple[int, int]:
        return len(self.ids), int(self.digests.sum())

    def refreshed(self) -> Self:
        published = Dataset.objects.published().order_by()
        now = _table(published, "pk", "digest")
        same = now[np.isin(now[:, 0] + 1j * now[:, 1], self.ids + 1j * self.digests), 0]
        changed = np.setdiff1d(now[:, 0], same).astype(int).tolist()
        if len(changed) > MOST_IDS:
            return type(self)(_table(published, *FACTS), {})

        def patched(old: Table, new: Table) -> Table:
            return np.concatenate([old[np.isin(old[:, 0], same)], new])

        held = dict(self.entries)
        read = zip(held, _entries(list(held), dataset__in=changed), strict=True)
        return type(self)(
            patched(self.facts, _table(published.filter(pk__in=changed), *FACTS)),
            {key: patched(held[key], new) for key, new in read},
        )

    def among(self, ids: Any) -> Mask:
        return np.isin(self.ids, np.asarray(ids, dtype=np.int64), kind="table")

    def meeting(self, bound: Bound, bases: list[str]) -> Mask:
        """At room temperature, as ``Bound.on_entries`` has it."""
        ids, lower, upper, _, basis = self._entries_of(bound.measure.key).T
        least, most = bound.reach
        counted = counted_bases(bases) or BASES
        meets = np.array([own in counted for own in BASES])[basis.astype(int)]
        if least is not None:
            meets &= lower >= least
        if most is not None:
            meets &= upper <= most
        return self.among(ids[meets])

    def numbers(self, key: str) -> Table:
        """Return the number that represents each dataset at room temperature."""
        if key not in self._numbers:
            self._numbers[key] = self._best_of(self._entries_of(key))
        return self._numbers[key]

    def _best_of(self, entries: Table) -> Table:
        entries = entries[~np.isnan(entries[:, 3])]
        ids, best = np.unique(entries[:, 0].astype(np.int64), return_index=True)
        numbers = np.full(len(self.ids), np.nan)
        numbers[self.among(ids)] = entries[best[np.isin(ids, self.ids)], 3]
        return numbers

    def _entries_of(self, key: str) -> Table:
        if key not in self.entries:
            (self.entries[key],) = _entries([key])
        return self.entries[key]


_latest = Snapshot(np.empty((0, len(FACTS))), {})
_lock = threading.Lock()


def current() -> Snapshot:
    global _latest
    seen = _latest
    stored = Dataset.objects.published().aggregate(count=Count("*"), total=Sum("digest", default=0))
    if seen.fingerprint == (wanted := (stored["count"], stored["total"])):
        return seen
    with _lock:  # Those who wait here can use what the first has read.
        if _latest.fingerprint != wanted:
            _latest = _latest.refreshed()
        return _latest
