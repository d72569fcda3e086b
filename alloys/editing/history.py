"""Log who changed which record, and describe the changes.

A record is a model instance and its children as a plain dict. Each of its items is a *part*, such
as "values.uts". A record is identified by its kind, such as "dataset", and its key.
"""

import hashlib
import json
import uuid
from collections.abc import Iterable

from django.contrib.auth.models import User

from alloys.models import Change
from alloys.records import Record
from alloys.utils import printable

MAX_REASON_LENGTH = 300
MAX_DETAIL_LENGTH = 300  # Characters shown of one field, such as a curve's points.

RecordChange = tuple[str, Record | None, Record | None]  # A key, and its record before and after.


class Journal:
    """Logs the changes of one action, such as an import, as a batch that can be reverted together.

    Without a ``user``, no permissions are checked and the changes are credited to ``author``.
    """

    def __init__(self, user: User | None, reason: str, author: str = "command line") -> None:
        self.user = user
        self.author = user.get_username() if user else author
        self.reason = printable(reason)[:MAX_REASON_LENGTH]
        self.batch = uuid.uuid4()

    def log(self, kind: str, changes: Iterable[RecordChange]) -> None:
        """Add a ``Change`` to the history for each record that differs before and after."""
        Change.objects.bulk_create(
            Change(
                kind=kind,
                key=key,
                before=before,
                after=after,
                user=self.user,
                author=self.author,
                reason=self.reason,
                batch=self.batch,
            )
            for key, before, after in changes
            if before != after
        )


def version_of(record: Record | None) -> str:
    """Return a checksum that shows whether a record has changed since it was read."""
    return hashlib.sha256(json.dumps(record, sort_keys=True).encode()).hexdigest()[:16]


def stale_edit_message(kind: str, key: str) -> str:
    """Return the error message for saving a record that someone else has just changed."""
    latest = Change.objects.filter(kind=kind, key=key).first()
    if latest:
        cause = f"{latest.author} changed it at {latest.time:%H:%M} UTC on {latest.time:%Y-%m-%d}"
    else:
        cause = "it changed"
    return f"This {kind} was not saved: {cause}, after you opened it."


def differences(before: Record | None, after: Record | None) -> list[tuple[str, str, str]]:
    """Return a label, the old text and the new text for each part that differs."""
    before = before or {}
    after = after or {}
    changed_parts = []
    for part in before | after:
        if before.get(part) == after.get(part):
            continue
        old_text = _as_text(before.get(part))
        new_text = _as_text(after.get(part))
        if old_text or new_text:
            label = part.removeprefix("values.").replace(".", " ").replace("_", " ")
            changed_parts.append((label, old_text, new_text))
    return changed_parts


def _as_text(content: object) -> str:
    """Format the content of a part for people to read."""
    if isinstance(content, list):
        return "\n".join(_as_text(item) for item in content)
    if isinstance(content, dict):
        return _fields_as_text(content)
    if isinstance(content, bool):
        return "yes" if content else "no"
    return "" if content is None else str(content)


def _fields_as_text(fields: Record) -> str:
    """Format a child's fields, as in “300 MPa (basis typical, cycles 1000)”."""
    details = []
    for name in sorted(fields.keys() - {"value"}):
        label = name.replace("_", " ")
        if fields[name] is True:
            details.append(label)
        else:
            details.append(f"{label} {str(fields[name])[:MAX_DETAIL_LENGTH]}")
    if "value" not in fields:
        return ", ".join(details)
    if not details:
        return str(fields["value"])
    return f"{fields['value']} ({', '.join(details)})"
