"""Take the rows that are not records out of a table: footers, and summaries such as “SD”."""

import re

from alloys.spreadsheets.cells import FileMessage, Row, is_blank, looks_like_number
from alloys.spreadsheets.layout.summary_rows import is_summary_label
from alloys.spreadsheets.upload import TableUpload
from alloys.utils import quoted

from .heading_reader import HeadingReader
from .kinds import ImportKind
from .sheet_tables import SheetTable

# The fields in which a summary's label can stand. A condition can be “N”, and a basis “min”.
LABEL_FIELDS = ("sample", "family", "grade", "source", "locator")
MAX_FOOTER_ROWS = 50
_WORDS = re.compile(r"[^\W\d]{2}\W* .*[^\W\d]{2}")  # Two words or more.
_SPECIFICATION = re.compile(
    r"(?:spec(?:ification|ified)?|required|requirements?|limits?|target|soll(?:werte?)?|vorgabe"
    r"|exigences?)(?:[ .]+(?:min|max)\w*)?[.:]?",
    re.IGNORECASE,
)
_MEAN = re.compile(r"mean|av|mittel|mw|durchschnitt|moy|x|ø|⌀", re.IGNORECASE)


def take_footer(table: SheetTable, reader: HeadingReader) -> list[Row]:
    """Remove the rows of text that follow the last record, and return them."""
    fields = [reader.field_of(text) for text in table.main_row.cells]
    footer: list[Row] = []
    while len(table.rows) > 1 and len(footer) < MAX_FOOTER_ROWS:
        if not _is_text_row(table.rows[-1], fields, reader.kind):
            break
        footer.insert(0, table.rows.pop())
    return footer


def _is_text_row(row: Row, fields: list[str], kind: ImportKind) -> bool:
    """Return whether a row neither names a record nor gives a value.

    ``fields`` has each column's field, or "" for a column that may hold values.
    """
    cells = [
        (fields[column] if column < len(fields) else "", text)
        for column, text in enumerate(row.cells)
        if not is_blank(text)
    ]
    if any(looks_like_number(text) for field, text in cells if field in ("", "value")):
        return False
    first_field, first_text = cells[0]
    if first_text.endswith(":"):  # Such as “Approved:” and then a date.
        return True
    if first_field == "slug" and " " not in first_text:
        return False
    if not kind.properties_of:  # A metalcaster needs only its name.
        return len(cells) == 1 and (first_field,) != kind.required
    if any(not field and not _WORDS.search(text[:200]) for field, text in cells):
        return False
    required = set(kind.required).intersection(fields)
    return len(cells) == 1 or not required <= {field for field, _ in cells}


def take_summary_rows(table: SheetTable) -> list[FileMessage]:
    """Remove each row that sums up others, and return a note on it.

    A mean stays if the rows that it was worked out from are not in the table.
    """
    labels = _summary_labels(table)
    if (basis_column := table.column_by_field.get("basis")) is not None:
        for row in table.rows:  # A row named “Min” with such a basis is a limit.
            if row.text(basis_column).lower().startswith(("min", "max", "spec")):
                labels.pop(row.number, None)
    if not labels:
        return []
    grade_column = table.column_by_field.get("grade")

    def grade_of(row: Row) -> str:
        text = "" if grade_column is None else row.text(grade_column)
        return "" if is_summary_label(text) else text

    grades_with_heats = {grade_of(row) for row in table.rows if row.number not in labels}
    notes = []
    kept = []
    for row in table.rows:
        label = labels.get(row.number)
        has_heats = grade_of(row) in grades_with_heats or (grades_with_heats and not grade_of(row))
        if label is None or (_MEAN.match(label) and not has_heats):
            kept.append(row)
        else:
            message = "This sums up other results and is not a heat, so it was not imported."
            if label.lower().startswith(("min", "max")):
                message += " If it holds limits, read the column of its name as the basis."
            notes.append(FileMessage(message, table.row_place(row), label))
    table.rows = kept
    return notes


def ask_about_odd_rows(table: SheetTable, upload: TableUpload, *, has_basis: bool) -> None:
    """Ask about a row that was kept, but that may be a specification or an unnamed mean."""
    for column in _label_columns(table):
        labels = sorted(filter(_SPECIFICATION.fullmatch, _words_in(table, column)))
        is_source = column == table.column_by_field.get("source")
        if labels and not has_basis and not is_source:
            upload.ask(
                column,
                f"The row {quoted(labels[0])} was read as test results. If it holds limits, give "
                "it the basis “minimum” or “maximum” in a Basis column.",
            )
    sample_column = table.column_by_field.get("sample")
    if sample_column is not None and len(table.rows) > 2:
        *others, last = table.rows
        if not last.text(sample_column) and all(row.text(sample_column) for row in others):
            place = table.row_place(last)
            upload.ask(
                sample_column, f"Only {place} has no name. It was read as a heat, not as a mean."
            )


def _label_columns(table: SheetTable) -> list[int]:
    width = max(len(row.cells) for row in table.heading_rows)
    return [
        column
        for column in range(width)
        if column not in table.headings or table.headings[column].field in LABEL_FIELDS
    ]


def _summary_labels(table: SheetTable) -> dict[int, str]:
    """Return the label of each summary row, by the row's number."""
    labels: dict[int, str] = {}
    for column in _label_columns(table):
        found = set(filter(is_summary_label, _words_in(table, column)))
        # A sample can be called “N” or “s”, so a letter counts only beside other labels.
        if all(len(text) == 1 and text.isascii() for text in found):
            continue
        labels |= {row.number: row.text(column) for row in table.rows if row.text(column) in found}
    return labels


def _words_in(table: SheetTable, column: int) -> set[str]:
    """Return a column's cells, without those that are plain numbers."""
    return {text for row in table.rows if (text := row.text(column)).strip("0123456789.,-")}
