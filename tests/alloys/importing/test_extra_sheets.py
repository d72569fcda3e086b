"""The sheet of specimens in our own export, after a user has edited it."""

from alloys.importing.entries import Entry, ParsedFile
from alloys.importing.extra_sheets import read_extra_sheet
from alloys.spreadsheets.cells import Row


def test_runouts_are_read_in_any_words_and_added_columns_are_named():
    lines = [["Slug", "Stress amplitude (MPa)", "Cycles", "Run-out", "R"]]
    lines += [["a", "200", "1e7", text, "0.1"] for text in ("", "no", "x", "DNF", "maybe")]
    parsed = ParsedFile([Entry("", {"slug": "a"})])

    read_extra_sheet("Specimens", (Row(*line) for line in enumerate(lines, start=1)), parsed)

    runouts = [bool(specimen.get("runout")) for specimen in parsed.entries[0].lists["specimens"]]
    assert runouts == [False, False, True, True]
    assert "row 6: Write “yes” or “no”" in str(parsed.errors[0])
    assert "Columns not used: “R”" in str(parsed.notes[0])
