"""A process's copy of the search index, as arrays, for the finder's counts and for borrowing.

It is never trusted: each use compares the sum of the published datasets' digests with the
database's, and reads again the blocks of datasets that differ. So it needs no message from a
writer, and survives a rollback or a restore.
"""

import threading
from collections.abc import Callable, Iterator
from typing import Any, Self

import numpy as np
from django.db.models import Case, Count, F, Q, QuerySet, Sum, When
from numpy.typing import NDArray

from alloys.models import Basis, Dataset
from alloys.utils import batches

from .conditions import Bound, counted_bases, entries_at
from .index import SPECIFIED

Table = NDArray[np.float64]  # A null is NaN.
Mask = NDArray[np.bool_]
Slugs = NDArray[np.object_]
FACTS = ("pk", "digest", "grade__family", "process", "source", "holdings", "fullness", "grade")
BASES = [*Basis.values, SPECIFIED]
MOST_IDS = 900  # Old SQLite builds take no more parameters.
BLOCK = 64  # Ids that are compared, and read again, together.
MOST_BLOCKS = 50  # Past this, reading everything is as quick.
MOST_KEYS = 16  # Held at once; all of them would outweigh the rest of the process.
BATCH = 2000  # rows


def _batches(rows: QuerySet[Any], *names: Any) -> Iterator[list[Any]]:
    """As tuples, a whole column would take ten times the memory of its array."""
    return batches(rows.values_list(*names).iterator(BATCH), BATCH)


def _facts(where: Q) -> tuple[Table, Slugs]:
    facts = [np.empty((0, len(FACTS)))]
    slugs: list[str] = []
    for batch in _batches(Dataset.objects.published().filter(where).order_by("pk"), "slug", *FACTS):
        facts.append(np.array([row[1:] for row in batch], dtype=float))
        slugs += (row[0] for row in batch)
    return np.concatenate(facts), np.array(slugs, dtype=np.object_)


def _entries(key: str, where: Q) -> Table:
    """Return a key's room-temperature entries, a dataset's best first."""
    basis = Case(*(When(basis=name, then=code) for code, name in enumerate(BASES)))
    rows = entries_at(None).filter(where, key=key).order_by("rank", "pk")
    read = _batches(rows, "dataset", "lower", "upper", "number", basis)
    return np.concatenate([np.empty((0, 5)), *(np.array(own, dtype=float) for own in read)])


def _within(field: str, blocks: list[int]) -> Q:
    spans = ((block * BLOCK, (block + 1) * BLOCK - 1) for block in blocks)
    return Q(Q(pk__in=[]), *(Q(**{f"{field}__range": own}) for own in spans), _connector=Q.OR)


class Snapshot:
    """Never changed once made, but for the keys that it reads when they are used."""

    def __init__(self, facts: Table, slugs: Slugs, entries: dict[str, Table]) -> None:
        order = np.argsort(facts[:, 0], kind="stable")
        self.slugs, self.entries = slugs[order], entries
        self.columns = np.nan_to_num(facts[order]).astype(np.int64).T.copy()  # No process is 0.
        self.ids, self.digests, self.families, self.processes, self.sources = self.columns[:5]
        self.holdings, self.fullness, self.grades = self.columns[5:]
        self.fingerprint = (len(self.ids), int(self.digests.sum()))
        self._numbers: dict[str, Table] = {}
        # Read during an edit. If that were undone, the digests would not show them to be wrong.
        self.doubtful: set[str] = set()

    @classmethod
    def empty(cls) -> Self:
        return cls(np.empty((0, len(FACTS))), np.empty(0, dtype=np.object_), {})

    def refreshed(self) -> Self:
        stale = self._stale_blocks() if len(self.ids) else None
        if stale is None or len(stale) > MOST_BLOCKS:
            return type(self)(*_facts(Q()), {})

        def patched(old: Table, new: Table) -> Table:
            return np.concatenate([old[~np.isin(old[:, 0] // BLOCK, stale)], new])

        with _keeping:
            held = {key: own for key, own in self.entries.items() if key not in self.doubtful}
        facts, slugs = _facts(_within("pk", stale))
        read = {key: _entries(key, _within("dataset__pk", stale)) for key in held}
        if not np.array_equal(facts, _facts(_within("pk", stale))[0], equal_nan=True):
            read = {}  # These datasets were edited again meanwhile.
        return type(self)(
            patched(self.columns.T.astype(float), facts),
            np.concatenate([self.slugs[~np.isin(self.ids // BLOCK, stale)], slugs]),
            {key: patched(held[key], new) for key, new in read.items()},
        )

    def _stale_blocks(self) -> list[int]:
        blocks, starts, counts = np.unique(self.ids // BLOCK, return_index=True, return_counts=True)
        totals = np.add.reduceat(self.digests, starts)
        held = set(zip(blocks.tolist(), counts.tolist(), totals.tolist(), strict=True))
        by_block = Dataset.objects.published().annotate(block=F("pk") / BLOCK).values_list("block")
        stored = set(by_block.annotate(Count("pk"), Sum("digest")))
        return sorted({block for block, *_ in held ^ stored})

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
        return _kept(self._numbers, key, lambda: self._best_of(self._entries_of(key)))

    def _best_of(self, entries: Table) -> Table:
        entries = entries[~np.isnan(entries[:, 3])]
        ids, best = np.unique(entries[:, 0].astype(np.int64), return_index=True)
        numbers = np.full(len(self.ids), np.nan)
        numbers[self.among(ids)] = entries[best[np.isin(ids, self.ids)], 3]
        return numbers

    def _entries_of(self, key: str) -> Table:
        def read() -> Table:
            table = _entries(key, Q())
            if _stored_fingerprint() != self.fingerprint:
                self.doubtful.add(key)
            return table

        return _kept(self.entries, key, read)


def _kept(held: dict[str, Table], key: str, read: Callable[[], Table]) -> Table:
    """Return a key's table, and let go of those that have gone unused the longest."""
    with _keeping:
        if (table := held.pop(key, None)) is not None:
            held[key] = table
            return table
    table = read()
    with _keeping:
        held[key] = table
        for old in list(held)[:-MOST_KEYS]:
            del held[old]
    return table


_latest = Snapshot.empty()
_lock, _keeping = threading.Lock(), threading.Lock()


def _stored_fingerprint() -> tuple[int, int]:
    stored = Dataset.objects.published().aggregate(count=Count("*"), total=Sum("digest", default=0))
    return stored["count"], stored["total"]


def current() -> Snapshot:
    global _latest
    seen = _latest
    if seen.fingerprint == (wanted := _stored_fingerprint()) and not seen.doubtful:
        return seen
    with _lock:  # Those who wait here can use what the first has read.
        if _latest.fingerprint != wanted or _latest.doubtful:
            _latest = _latest.refreshed()
        return _latest
