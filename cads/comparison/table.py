"""Build the table of a comparison: datasets side by side, with differences from a baseline.

A cell holds an entry for each value that one dataset has of one property. A value's basis says what
kind of value it is, such as measured, typical or a specified minimum.
"""

from collections.abc import Sequence
from dataclasses import dataclass

from alloys.choosing.differences import difference_text, yield_test
from alloys.datasheet.sections import thickness_text
from alloys.datasheet.side_by_side import Cell, Entry, SideBySide, dataset_table
from alloys.models import Dataset
from alloys.units import Amount, System

# In chemistry, "analysed" means what "measured" means for a property.
EQUIVALENT_BASES = {"analysed": "measured"}


@dataclass(kw_only=True)
class ComparedCell(Cell):
    """A cell in which one value has been compared with one of the baseline's."""

    compared_entry: Entry
    difference: str  # Such as "−23 %".
    mismatch: str  # Why the values are not comparable, such as "minimum against measured", or "".


def comparison_table(
    datasets: Sequence[Dataset], baseline_index: int, system: System
) -> SideBySide[Dataset]:
    """Return the datasets side by side. Cells that can be compared become ``ComparedCell``s."""
    table = dataset_table(datasets, system)
    for row in table.rows:
        baseline = row.cells[baseline_index]
        for index, cell in enumerate(row.cells):
            if index != baseline_index:
                row.cells[index] = _compare_cells(cell, baseline, row.property.kind, system)
    return table


def fact_rows(datasets: Sequence[Dataset], system: System) -> dict[str, list[str]]:
    """Return the rows that describe the datasets, by label. Rows that are all blank are omitted."""
    rows: dict[str, list[str]] = {}
    for dataset in datasets:
        facts = {
            "Family": dataset.grade.family,
            "Standard": dataset.standard,
            "Process": dataset.process,
            "Section": thickness_text(dataset, system),
            "Sample": dataset.sample,
            "Note": dataset.note,
            "Source": dataset.source,
            "Place in the source": dataset.locator,
        }
        for label, fact in facts.items():
            rows.setdefault(label, []).append(str(fact or ""))
    return {label: texts for label, texts in rows.items() if any(texts)}


def _compare_cells(cell: Cell, baseline: Cell, kind: str, system: System) -> Cell:
    """Compare one of a cell's values with one of the baseline cell's.

    Use the first pair that is comparable like for like. If there is none, use the first number of
    each cell. If either cell has no number, return ``cell`` unchanged.
    """
    pairs = [
        (entry, baseline_entry)
        for baseline_entry in baseline.entries
        for entry in cell.entries
        if entry.number is not None and baseline_entry.number is not None
    ]
    if not pairs:
        return cell
    comparable_pairs = [pair for pair in pairs if not _mismatch(*pair)]
    entry, baseline_entry = comparable_pairs[0] if comparable_pairs else pairs[0]
    assert entry.number is not None
    assert baseline_entry.number is not None

    difference = difference_text(entry.number, baseline_entry.number, kind, system)
    if _is_middle_of_range(entry) or _is_middle_of_range(baseline_entry):
        difference = f"≈ {difference}"
    if len(pairs) > 1:
        difference += f" in the {entry.display.basis} value"
    return ComparedCell(
        cell.entries,
        compared_entry=entry,
        difference=difference,
        mismatch=_mismatch(entry, baseline_entry),
    )


def _is_middle_of_range(entry: Entry) -> bool:
    """Return whether the entry's number is a range's midpoint.

    If the range is a specified minimum, the number is its low end instead.
    """
    return len(entry.amount.numbers) == 2 and entry.display.basis != "minimum"


def _mismatch(entry: Entry, baseline_entry: Entry) -> str:
    """Say why two values are not comparable like for like, or return "" if they are."""
    basis = _comparable_basis(entry)
    if basis != _comparable_basis(baseline_entry):
        return f"{entry.display.basis} against {baseline_entry.display.basis}"

    # A specified minimum or maximum is a bound, whether or not the source writes it as one.
    if basis not in ("minimum", "maximum"):
        entry_type = _value_or_bound(entry.amount)
        baseline_type = _value_or_bound(baseline_entry.amount)
        if entry_type != baseline_type:
            return f"{entry_type} against {baseline_type}"

    if entry.test_conditions != baseline_entry.test_conditions:
        return "other test conditions"
    is_yield_strength = entry.display.property.key.endswith("yield_strength")
    note, baseline_note = entry.display.note, baseline_entry.display.note
    if is_yield_strength and yield_test(note) != yield_test(baseline_note):
        return "other test conditions"
    return ""


def _comparable_basis(entry: Entry) -> str:
    return EQUIVALENT_BASES.get(entry.display.basis, entry.display.basis)


def _value_or_bound(amount: Amount) -> str:
    if amount.low is None and amount.high is not None:
        return "an upper bound"
    if amount.high is None and amount.low is not None:
        return "a lower bound"
    return "a value"
