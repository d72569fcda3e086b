"""Compare a corrected column's unit with the title. A saved mapping may not suit a new file."""

from alloys.headings import HeadingParser, Meaning
from alloys.spreadsheets.upload import TableUpload
from alloys.utils import quoted

from .sheet_tables import SheetTable


def compare_corrected_units(
    table: SheetTable, upload: TableUpload, parser: HeadingParser, clause: str
) -> None:
    """Ask if this clause of a title names another unit than the one that the user chose.

    Only units of stress and ppm are checked, since others can be mistaken for ordinary words.
    """
    for column, heading in table.headings.items():
        if heading.unit is None or not upload.report.columns[column].is_corrected:
            continue
        kind = heading.quantity_kind()
        if kind in ("stress", "modulus") or (heading.element and "ppm" in clause.lower()):
            unit = parser.parse_as(clause, Meaning("", kind)).unit
            if unit and unit != heading.unit:
                upload.ask(
                    column,
                    f"It was read in {heading.unit.symbol}, but {quoted(clause)} "
                    f"mentions {unit.symbol}.",
                )
