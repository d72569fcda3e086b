"""Ask if a title contradicts the unit of a correction, which may come from an earlier file."""

from alloys.headings import HeadingParser, Meaning
from alloys.spreadsheets.upload import TableUpload
from alloys.utils import quoted

from .sheet_tables import SheetTable


def compare_corrected_units(
    table: SheetTable, upload: TableUpload, parser: HeadingParser, clause: str
) -> None:
    """Check one clause of a title. Only stresses and ppm are unlike any ordinary word."""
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
