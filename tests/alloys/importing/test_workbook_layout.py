"""Merged cells are imported as the sheet shows them, and hidden ones are reported."""

from pathlib import Path

import openpyxl
import pytest

from alloys.importing.running import read_file
from alloys.models import Dataset
from alloys.spreadsheets import limits
from alloys.spreadsheets.cells import TableError
from alloys.spreadsheets.lab_tests.specimens import read_specimens
from alloys.spreadsheets.tables import read_columns
from tests.alloys.spreadsheets.workbooks import replace_in_parts, workbook_bytes

pytestmark = pytest.mark.django_db

TABLES = Path(__file__).parents[2] / "cases" / "tables"


def workbook(rows, *merged):
    """Return a workbook. Unlike ``merge_cells``, this keeps the values under a merged cell."""
    book = openpyxl.Workbook()
    for row in rows:
        book.active.append(row)
    ranges = "".join(f'<mergeCell ref="{cells}"/>' for cells in merged)
    end = f"</sheetData><mergeCells>{ranges}</mergeCells>"
    return replace_in_parts(workbook_bytes(book), b"</sheetData>", end.encode())


def imported(result):
    assert result.errors == []
    return [Dataset.objects.get(slug=outcome.slug) for outcome in result.outcomes]


def test_a_grade_merged_over_its_heats_applies_to_each(load):
    datasets = imported(load((TABLES / "merged-down.xlsx").read_bytes()))
    assert [(each.grade.name, each.sample, each.values.get().value) for each in datasets] == [
        ("EN-GJS-500-7", "H1", 540),
        ("EN-GJS-500-7", "H2", 545),
        ("EN-GJS-500-7", "H3", 551),
    ]


def test_a_merged_condition_section_and_basis_apply_to_each_row(load):
    result = load((TABLES / "merged-condition.xlsx").read_bytes())
    first, second = imported(result)
    assert (second.condition, second.values.get().basis) == ("T6", "minimum")
    assert second.section == first.section == "25 mm"
    assert result.warnings[0].place == "cells D2:D3, E2:E3 and F2:F3"


def test_a_hidden_row_is_imported_with_a_warning(load):
    result = load((TABLES / "hidden-row.xlsx").read_bytes())
    assert [each.values.get().value for each in imported(result)] == [540, 410, 399]
    assert str(result.warnings[0]).startswith("Row 3: Hidden rows were read")


@pytest.mark.parametrize("name", ["merged-min-max", "merged-vertical-heading"])
def test_merged_headings_are_not_repeated_as_data(name):
    parsed = read_file((TABLES / f"{name}.xlsx").read_bytes())
    assert "row 2" not in [entry.place for entry in parsed.entries]


def test_in_a_transposed_table_a_merged_cell_applies_to_each_column(load):
    rows = [
        ["Family", "Aluminum"],
        ["Grade", "A356.0", None, "A357.0"],
        ["Source", "Lab"],
        ["Condition", "F", "T6"],
        ["HB", 60, 80, 90],
    ]
    datasets = imported(load(workbook(rows, "B1:E1", "B2:C2", "B3:E3", "C4:D4", "D5:E5")))
    assert [(each.grade.name, each.condition, each.values.get().value) for each in datasets] == [
        ("A356.0", "F", 60),
        ("A356.0", "T6", 80),
        ("A357.0", "T6", 90),
    ]


def test_a_value_merged_across_two_properties_is_not_given_to_both(load):
    rows = [
        ["Family", "Grade", "Source", "UTS (MPa)", "Yield strength (MPa)"],
        ["Aluminum", "A356.0", "Lab", 250, 199],  # The merged cell hides the 199.
    ]
    result = load(workbook(rows, "D2:E2"))
    assert imported(result)[0].values.get().value == 250
    assert "Cell D2:E2: A merged cell that spans several headings" in str(result.warnings[0])


def test_a_specimen_that_is_two_rows_high_counts_once():
    rows = [["Stress amplitude (MPa)", "Cycles"], [300, 1000], [999, 999], [None, 1200], [200, 9e4]]
    tests, _ = read_specimens(workbook(rows, "A2:A4", "B2:B3"))
    assert [(test.stress_amplitude, test.cycles) for test in tests] == [
        (300, 1000),
        (300, 1200),
        (200, 90_000),
    ]


def test_merged_cells_count_towards_the_limits_on_size(monkeypatch):
    monkeypatch.setattr(limits, "MAX_CELLS", 1000)
    rows = [[1, *[None] * 200, 2], *[[1]] * 10]
    with pytest.raises(TableError, match="limit of 1,000 cells"):
        read_columns(workbook(rows, "GT1:GT11"))


@pytest.mark.exhaustive
def test_an_export_with_semicolons_in_every_row_imports_again(client, load):
    response = client.get("/api/v1/datasets/export/csv/", {"source": "kubota-hk"})
    result = load(response.getvalue())
    assert result.errors == []
    assert set(result.counts) == {"unchanged"}
