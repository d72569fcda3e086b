"""Apply the user's choice of sheet and heading row, and report what there is to choose from.

A reader calls ``sheets_to_search``, then ``report_sheet`` for each sheet that it looks at. Once it
has found the headings, it sets ``upload.report.heading_row``.
"""

from collections.abc import Mapping, Sequence

from alloys.spreadsheets.cells import Row, TableError
from alloys.spreadsheets.sheets import TableSheet
from alloys.spreadsheets.upload import TableUpload, list_headings
from alloys.utils import quoted

REPORTED_ROWS = 60
REPORTED_COLUMNS = 12
REPORTED_CHARACTERS = 80  # In one cell.


def sheets_to_search(
    upload: TableUpload, sheets: Mapping[str, TableSheet]
) -> dict[str, TableSheet]:
    """Report the sheets' names. Return the sheet that the user chose, or else all of them."""
    names = [name for name in sheets if name]
    upload.report.sheet_names = names
    if not upload.sheet:
        return dict(sheets)
    if not names:
        raise TableError(f"The file has no sheet {quoted(upload.sheet)}: it is not a workbook.")
    wanted = upload.sheet.strip().casefold()
    for name in sorted(names, key=lambda name: name != upload.sheet):
        if name.strip().casefold() == wanted:
            return {name: sheets[name]}
    raise TableError(
        f"The workbook has no sheet {quoted(upload.sheet)}. Its sheets are {list_headings(names)}."
    )


def report_sheet(upload: TableUpload, name: str, top_rows: Sequence[Row]) -> None:
    """Report a sheet as the one that is read, with its first rows cut short."""
    upload.report.sheet = name
    upload.report.top_rows = [shortened(row) for row in top_rows[:REPORTED_ROWS]]


def shortened(row: Row) -> Row:
    """Return as much of a row as a user needs to recognize it."""
    return Row(row.number, [text[:REPORTED_CHARACTERS] for text in row.cells[:REPORTED_COLUMNS]])


def heading_row_index(rows: Sequence[Row], heading_row: int) -> int:
    """Return the index in ``rows`` of the row that the user chose. Raise TableError if none."""
    for index, row in enumerate(rows):
        if row.number == heading_row:
            return index
    last_number = rows[-1].number if rows else 0
    if heading_row > last_number:
        cause = f"the last row that can hold them is row {last_number:,}"
    else:
        cause = "it is empty"
    raise TableError(f"Row {heading_row:,} cannot be the headings: {cause}.")
