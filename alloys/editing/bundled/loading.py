"""Load the bundled catalogue, and later its corrections, without undoing the staff's work.

The ledger keeps each record as it was last bundled. Comparing the ledger, the new bundle and the
database shows who changed a part: only parts that staff left alone take a correction.
"""

from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

from django.db import IntegrityError, transaction

from alloys.editing.history import Journal
from alloys.editing.saving import Edit, saving_edits
from alloys.models import BundledRecord, Status
from alloys.records import (
    DATASETS,
    RECORD_TYPES,
    Lookups,
    Record,
    RecordError,
    RecordType,
    UnsavedRecord,
    merge,
)
from alloys.search import index

from .files import CatalogueError, digest, read_bundle

BUNDLE_AUTHOR = "bundled catalogue"
STAMP: dict[str, Any] = {"kind": "catalogue", "key": "stamp"}


@dataclass
class Report:
    added: int = 0
    others_added: int = 0
    corrected: int = 0
    withdrawn: int = 0
    skipped: list[str] = field(default_factory=list)


def load_catalogue(folder: Path) -> Report | None:
    """Apply the files in one transaction. Return ``None`` if they are those last applied."""
    stamp = {"files": digest(folder), "index": index.VERSION}
    if BundledRecord.objects.filter(**STAMP, content=stamp).exists():
        return None
    bundle, report, lookups = read_bundle(folder), Report(), Lookups()
    journal = Journal(None, "Catalogue update", author=BUNDLE_AUTHOR)
    with transaction.atomic():
        is_first_load = not BundledRecord.objects.exists()
        for kind, table in RECORD_TYPES.items():
            loader = _Loader(kind, table, lookups, report, journal, strict=is_first_load)
            loader.load(bundle.get(kind, {}))
        index.reindex()
        BundledRecord.objects.update_or_create(**STAMP, defaults={"content": stamp})
    return report


@dataclass
class _Loader:
    kind: str
    table: RecordType
    lookups: Lookups
    report: Report
    journal: Journal
    strict: bool  # With no staff edits to blame, a record that fails is a fault in the files.
    new_datasets: list[UnsavedRecord] = field(default_factory=list)

    def load(self, records: dict[str, Record]) -> None:
        noted = BundledRecord.objects.filter(kind=self.kind).values_list("key", "content")
        ledger = {key: self.table.completed(content) for key, content in noted}
        changed = {}
        for key, record in records.items():
            try:
                flat = self.table.flatten(record)
            except RecordError as error:
                raise CatalogueError(f"{self.kind} {key}: {error}") from None
            if flat != ledger.get(key):
                changed[key] = flat
        if self.table.is_reviewed:
            dropped = (key for key in ledger if key not in records)
            changed |= {key: ledger[key] | {"status": Status.WITHDRAWN} for key in dropped}

        stored = self.table.stored(changed)
        applied = [
            BundledRecord(kind=self.kind, key=key, content=flat)
            for key, flat in changed.items()
            if flat != ledger.get(key) and self._apply(key, ledger.get(key), flat, stored.get(key))
        ]
        if self.new_datasets:
            try:
                DATASETS.save_all(self.new_datasets)
            except IntegrityError as error:
                raise CatalogueError(f"A bundled dataset is not valid: {error}") from None
        BundledRecord.objects.bulk_create(
            applied, update_conflicts=True, unique_fields=["kind", "key"], update_fields=["content"]
        )

    def _apply(self, key: str, before: Record | None, now: Record, row: object) -> bool:
        """Add or correct one record. Return whether the ledger may note it as dealt with."""
        try:
            if before is None and row is None:
                self._add(key, now)
            elif before is None:
                self.report.skipped.append(f"{self.kind} {key}: staff made a record with this key")
                return False
            elif row is not None:  # Otherwise staff removed it, and it stays removed.
                self._correct(key, before, now, row)
        except (RecordError, IntegrityError) as cause:
            if self.strict:
                raise CatalogueError(f"{self.kind} {key}: {cause}") from None
            self.report.skipped.append(f"{self.kind} {key}: {cause}")
            return False
        return True

    def _add(self, key: str, flat: Record) -> None:
        self._save(Edit(key, None, flat), self._build(key, flat))
        if self.table is DATASETS:
            self.report.added += 1
        elif self.table.is_reviewed:
            self.report.others_added += 1

    def _correct(self, key: str, before: Record, now: Record, row: object) -> None:
        stored = self.table.describe(row)
        is_withdrawal = now.get("status") == Status.WITHDRAWN != stored.get("status")
        if is_withdrawal and stored != before:
            self.report.skipped.append(f"{self.kind} {key}: no longer bundled, but staff edited it")
            return
        merged, kept = merge(before, now, stored)
        if merged != stored:
            self._save(Edit(key, stored, merged), self._build(key, merged, row))
            self.report.withdrawn += is_withdrawal
            self.report.corrected += not is_withdrawal
        if kept:
            self.report.skipped.append(f"{self.kind} {key}: staff edited {', '.join(kept)}")

    def _build(self, key: str, flat: Record, row: object = None) -> UnsavedRecord:
        built = self.table.build(key, flat, self.lookups, row)
        if faults := built.faults + self.table.faults(built):
            raise RecordError(faults)
        return built

    def _save(self, edit: Edit, built: UnsavedRecord) -> None:
        edits = [] if self.strict else [edit]  # The first load is not part of the history.
        with saving_edits(self.journal, self.kind, edits, update_index="none"):
            if self.table is DATASETS and edit.before is None:
                self.new_datasets.append(built)
            else:
                with transaction.atomic():
                    self.table.save(built, self.lookups)
