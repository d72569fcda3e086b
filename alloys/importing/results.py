"""What an import did, or in a preview would do.

A record is one imported object, such as a dataset with its values, as a plain dict.
"""

from collections import Counter
from dataclasses import dataclass, field

from alloys.records import Record
from alloys.spreadsheets.cells import FileMessage

CREATED = "created"
CHANGED = "changed"
UNCHANGED = "unchanged"


def action_between(before: Record | None, after: Record | None) -> str:
    if after == before:
        return UNCHANGED
    return CHANGED if before else CREATED


@dataclass(frozen=True)
class Outcome:
    """What happened to one record."""

    slug: str
    action: str  # CREATED, CHANGED or UNCHANGED.
    place: str  # Where it is in the file, such as "row 2".
    # These are set only for the first few changes, which the preview shows in detail.
    before: Record | None = None
    after: Record | None = None


@dataclass
class ImportResult:
    """The result of importing one file. If it has any errors, nothing was saved."""

    outcomes: list[Outcome] = field(default_factory=list)
    errors: list[FileMessage] = field(default_factory=list)
    warnings: list[FileMessage] = field(default_factory=list)
    also_created: list[str] = field(default_factory=list)  # Describes new grades and sources.
    # A checksum of the records before and after. It shows whether a preview is out of date.
    fingerprint: str = ""

    @property
    def counts(self) -> Counter[str]:
        """The number of records for each action."""
        return Counter(outcome.action for outcome in self.outcomes)

    @property
    def summary(self) -> str:
        """Text such as “2 created, 0 changed, 1 unchanged”."""
        counts = self.counts
        return ", ".join(f"{counts[action]:,} {action}" for action in (CREATED, CHANGED, UNCHANGED))
