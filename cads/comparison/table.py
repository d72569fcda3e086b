"""Add to the side-by-side table each value's difference from the baseline dataset."""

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
    mismatch: str  # Why the two are not alike, such as "minimum against measured"; else "".


def comparison_table(
    datasets: Sequence[Dataset], baseline_index: int, system: System
) -> SideBySide[Dataset]:
    """Return the datasets side by side, with a ``ComparedCell`` wherever there is a difference."""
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
    """Compare the first two values that are alike, or failing that each dataset's best value.

    The cell is returned as it is if either dataset has no number.
    """
    pairs = [
        (entry, base)
        for base in baseline.entries
        for entry in cell.entries
        if entry.number is not None and base.number is not None
    ]
    if not pairs:
        return cell
    alike_pairs = [(entry, base) for entry, base in pairs if not _mismatch(entry, base)]
    entry, base = alike_pairs[0] if alike_pairs else pairs[0]
    assert entry.number is not None
    assert base.number is not None

    difference = difference_text(entry.number, base.number, kind, system)
    if _is_middle_of_range(entry) or _is_middle_of_range(base):
        difference = f"≈ {difference}"
    if len(pairs) > 1:
        difference += f" in the {entry.display.basis} value"
    return ComparedCell(
        cell.entries, compared_entry=entry, difference=difference, mismatch=_mismatch(entry, base)
    )


def _is_middle_of_range(entry: Entry) -> bool:
    """A range is compared by its middle, except that a specified minimum uses its low end."""
    return len(entry.amount.numbers) == 2 and entry.display.basis != "minimum"


def _mismatch(entry: Entry, base: Entry) -> str:
    """Say why two values are not comparable like for like, or return "" if they are."""
    basis = _comparable_basis(entry)
    if basis != _comparable_basis(base):
        return f"{entry.display.basis} against {base.display.basis}"

    # A specified minimum or maximum is a bound, whether or not the source writes it as one.
    if basis not in ("minimum", "maximum"):
        entry_type = _value_or_bound(entry.amount)
        base_type = _value_or_bound(base.amount)
        if entry_type != base_type:
            return f"{entry_type} against {base_type}"

    if entry.test_conditions != base.test_conditions:
        return "other test conditions"
    is_yield_strength = entry.display.property.key.endswith("yield_strength")
    if is_yield_strength and yield_test(entry.display.note) != yield_test(base.display.note):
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
