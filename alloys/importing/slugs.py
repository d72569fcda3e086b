"""Give each imported dataset its slug."""

import hashlib
from collections import Counter

from alloys.models import Grade, Property
from alloys.models.datasets import RESERVED_SLUG, is_remainder
from alloys.models.reference import slug_of
from alloys.records import Fault, Lookups, Record, RecordError
from alloys.search.terms import atoms
from alloys.units import QuantityError, parse_amount

from .entries import Entry

LONGEST_STEM = 70


class Slugs:
    """A row without a slug gets one made from its content.

    The same row therefore finds its own dataset when it is imported again, while another heat of
    the same grade never overwrites it. Changing how the slug is made would break the first.
    """

    def __init__(self, lookups: Lookups) -> None:
        self.lookups = lookups
        self.taken: Counter[str] = Counter()

    def take(self, entry: Entry, fields: Record) -> str:
        if slug := entry.fields.get("slug"):
            self.taken[slug] += 1
            if self.taken[slug] > 1 or slug == RESERVED_SLUG:
                cause = "is reserved" if slug == RESERVED_SLUG else "is used twice in the file"
                raise RecordError([Fault(f"This slug {cause}.", "slug", slug)])
            return slug
        if not fields.get("grade"):
            raise RecordError([Fault("The family and grade are missing.", "grade")])
        grade = self.lookups.get(Grade, fields["grade"])
        stem = slug_of(grade.name, fields.get("condition", "")[:25], fields["source"])[
            :LONGEST_STEM
        ]
        slug = f"{stem.strip('-')}-{self._digest(entry, fields)}"
        self.taken[slug] += 1
        return slug if self.taken[slug] == 1 else f"{slug}-{self.taken[slug]}"

    def _digest(self, entry: Entry, fields: Record) -> str:
        kinds = self.lookups.rows(Property)
        content = [
            f"{name} {atoms(own)}" for name, own in fields.items() if own and name != "status"
        ]
        for value in entry.values:
            others = sorted((name, str(own)) for name, own in value.items() if name != "value")
            content.append(f"{others} {_meaning(value['value'], kinds[value['property']].kind)}")
        content += (
            f"{role} {element} {_meaning(text, 'percent')}"
            for role, element, text in entry.chemistry
        )
        content += (f"{name} {rows}" for name, rows in entry.lists.items() if rows)
        return hashlib.sha256("\n".join(sorted(content)).encode()).hexdigest()[:8]


def _meaning(text: str, kind: str) -> object:
    try:
        amount = parse_amount(text, kind)
    except QuantityError:
        return is_remainder(text)
    return (amount.value, amount.low, amount.high, amount.text.casefold())
