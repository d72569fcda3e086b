"""Three-way merge of records, for reverting a change and for applying catalogue corrections.

A record is a dict of plain data that describes one stored object. A part is one of its items.
"""

from .types import Record


def merge(old: Record, new: Record, stored: Record) -> tuple[Record, list[str]]:
    """Apply the change from ``old`` to ``new`` to a stored record.

    Return the merged record and the names of the parts in conflict. A part is in conflict if
    ``new`` and ``stored`` have changed it in different ways. Such a part keeps its stored content.
    """
    merged = dict(stored)
    conflicts = []
    for part in old | new:
        is_unchanged = new.get(part) == old.get(part)
        is_already_applied = new.get(part) == stored.get(part)
        if is_unchanged or is_already_applied:
            continue
        if stored.get(part) != old.get(part):
            conflicts.append(part)
        elif part in new:
            merged[part] = new[part]
        else:
            del merged[part]
    return merged, conflicts
