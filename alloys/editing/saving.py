"""Change one record with everything that goes with it: permission, checks, history and index."""

from collections.abc import Iterable
from typing import Any

from django.db import IntegrityError, transaction
from django.db.models import ProtectedError

from alloys.models import Change, Dataset, Family, Status
from alloys.models.trees import Tree
from alloys.records import DATASETS, RECORD_TYPES, Lookups, Record, RecordError, merge
from alloys.records.checks.errors import errors
from alloys.records.types import key_field
from alloys.search.index import reindex

from .history import Journal
from .roles import require_permission

BATCH = 500


def lock(kind: str, keys: Iterable[str]) -> dict[str, Any]:
    """Return stored rows, which nobody else can change until this transaction ends."""
    table, wanted = RECORD_TYPES[kind], list(keys)
    rows = table.model._default_manager.filter(**{f"{key_field(table.model)}__in": wanted})
    if not list(rows.select_for_update().order_by("pk").values_list("pk")):
        return {}
    return table.stored(wanted)


def reindex_after(kind: str, key: str) -> None:
    lookups: dict[str, dict[str, Any]] = {
        "dataset": {"slug": key},
        "grade": {"grade__slug": key},
        "process": {"process__key": key},
        "property": {"values__property__key": key},
    }
    if kind == "family":
        tree = Tree(Family.objects.all())
        lookups[kind] = {
            "grade__family__in": tree.branch_ids(tree.by_key[key]) if key in tree.by_key else []
        }
    if kind in lookups:
        reindex(Dataset.objects.filter(**lookups[kind]).distinct())


@transaction.atomic
def store(
    journal: Journal, kind: str, key: str, record: Record | None, lookups: Lookups | None = None
) -> Record | None:
    """Create, replace or, given ``None``, delete a record. Return it as it now stands."""
    table, row, lookups = RECORD_TYPES[kind], lock(kind, [key]).get(key), lookups or Lookups()
    before = table.describe(row) if row else None
    if before == record:
        return before
    require_permission(journal.user, kind, key, before, record)
    try:
        if record is None:
            lookups.rows(table.model).pop(key, None)
            table.rows().filter(pk=row.pk if row else None).delete()
        else:
            built = table.build(key, record, lookups, row)
            if faults := errors(built) + table.faults(built):
                raise RecordError(faults)
            if kind in ("family", "process") and row:
                _refuse_loop(built.row)
            table.save(built, lookups)
    except ProtectedError:
        raise RecordError(f"The {kind} {key} is in use, so it cannot be removed.") from None
    except IntegrityError:
        raise RecordError(f"The {kind} {key} would clash with another record.") from None
    saved = table.stored([key]).get(key)
    after = table.describe(saved) if saved else None
    journal.record(kind, [(key, before, after)])
    reindex_after(kind, key)
    return after


def _refuse_loop(node: Any) -> None:
    tree = Tree(type(node).objects.all())
    if node.parent_id in tree.branch_ids(node):
        raise RecordError(f"{node} cannot lie under itself.")


@transaction.atomic
def set_status(journal: Journal, slugs: list[str], status: Status, kind: str = "dataset") -> int:
    """Publish, withdraw or redraft records, and return how many changed."""
    table, count = RECORD_TYPES[kind], 0
    for start in range(0, len(slugs), BATCH):
        steps = []
        for slug, row in lock(kind, slugs[start : start + BATCH]).items():
            before = table.describe(row)
            if row.status != status:
                after = before | {"status": status.value}
                require_permission(journal.user, kind, slug, before, after)
                steps.append((slug, before, after))
        changed: Any = table.model._default_manager.filter(slug__in=[slug for slug, _, _ in steps])
        count += changed.update(status=status)
        journal.record(kind, steps)
        if table is DATASETS:
            reindex(changed)
    return count


@transaction.atomic
def revert(journal: Journal, changes: Iterable[Change]) -> None:
    """Undo changes, newest first, or none of them. Later edits to other parts are kept."""
    lookups = Lookups()
    for change in sorted(changes, key=lambda change: -change.pk):
        table, row = RECORD_TYPES[change.kind], lock(change.kind, [change.key]).get(change.key)
        stored = table.describe(row) if row else None
        before, after = (own and table.completed(own) for own in (change.before, change.after))
        record: Record | None = before
        if stored and before and after:
            record, in_the_way = merge(after, before, stored)
        else:
            in_the_way = [] if stored in (after, before) else ["the record"]
        if in_the_way:
            raise RecordError(
                f"“{change}” cannot be reverted: {', '.join(in_the_way)} has changed since. "
                "Revert the later change first."
            )
        store(journal, change.kind, change.key, record, lookups)
