"""Record who changed what."""

import hashlib
import json
import uuid
from collections.abc import Iterable

from django.contrib.auth.models import User

from alloys.models import Change
from alloys.records import Record
from alloys.utils import printable

Step = tuple[str, Record | None, Record | None]  # A key, and its record before and after.


class Journal:
    """The changes of one action by one person."""

    def __init__(self, user: User | None, reason: str, author: str = "command line") -> None:
        self.user, self.reason, self.batch = user, printable(reason)[:300], uuid.uuid4()
        self.author = user.get_username() if user else author

    def record(self, kind: str, steps: Iterable[Step]) -> None:
        shared = {
            "user": self.user,
            "author": self.author,
            "reason": self.reason,
            "batch": self.batch,
        }
        Change.objects.bulk_create(
            Change(kind=kind, key=key, before=before, after=after, **shared)
            for key, before, after in steps
            if before != after
        )


def version_of(record: Record | None) -> str:
    """Return a fingerprint that shows whether a record has changed since it was read."""
    return hashlib.sha256(json.dumps(record, sort_keys=True).encode()).hexdigest()[:16]


def changed_meanwhile(kind: str, key: str) -> str:
    last = Change.objects.filter(kind=kind, key=key).first()
    who = (
        f"{last.author} changed it at {last.time:%H:%M} UTC on {last.time:%Y-%m-%d}"
        if last
        else "it changed"
    )
    return f"This {kind} was not saved: {who}, after you opened it."


def differences(before: Record | None, after: Record | None) -> list[tuple[str, str, str]]:
    """Return each part that differs, with its content before and after, for people to read."""
    before, after = before or {}, after or {}
    texts = ((part, _text(before.get(part)), _text(after.get(part))) for part in before | after)
    return [
        (part.removeprefix("values.").replace(".", " ").replace("_", " "), old, new)
        for part, old, new in texts
        if before.get(part) != after.get(part) and (old or new)
    ]


def _text(content: object) -> str:
    if isinstance(content, list):
        return "\n".join(map(_text, content))
    if isinstance(content, dict):
        others = {name: own for name, own in content.items() if name != "value"}
        details = ", ".join(_detail(name, others[name]) for name in sorted(others))
        if "value" not in content:
            return details
        return f"{content['value']} ({details})" if details else str(content["value"])
    if isinstance(content, bool):
        return "yes" if content else "no"
    return "" if content is None else str(content)


def _detail(name: str, content: object) -> str:
    label = name.replace("_", " ")
    return label if content is True else f"{label} {str(content)[:300]}"
