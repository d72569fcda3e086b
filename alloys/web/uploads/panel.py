"""Describe how a table was read, for table_reading.html."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import Any

from alloys.headings.parsing import NO_SCALE
from alloys.spreadsheets.cells import column_letters
from alloys.spreadsheets.upload import ColumnReport, TableReport, TableUpload
from alloys.units import KINDS

from .corrections import FormState, ShownColumn
from .selection import NOT_USED, STRAIN_RATIO, UNDECIDED, Selection, selection_of

COLUMNS_PER_PAGE = 40
# Columns that are used, corrected or asked about are listed on every page, up to this many.
MAX_IMPORTANT_COLUMNS = 80
MAX_CELLS_IN_ROW_LABEL = 8
SCALES = ["× 10^3", "× 10^4", "× 10^5", "× 10^6", "log10"]
STRAIN_SCALES = ["× 10^-3", "× 10^-4", "× 10^-5", "× 10^-6", "log10"]
_TO_SUPERSCRIPT = str.maketrans("-0123456789", "⁻⁰¹²³⁴⁵⁶⁷⁸⁹")

Option = tuple[str, str]  # The value and the label of an option in a select.


@dataclass(frozen=True)
class PanelColumn:
    """One row of the panel."""

    number: int  # Counts from 0.
    report: ColumnReport
    selection: Selection
    meanings: list[Option]
    units: list[Option]
    scales: list[Option]

    @property
    def letters(self) -> str:
        return column_letters(self.number)

    @property
    def is_guess(self) -> bool:
        return bool(self.report.question) and not self.report.is_refused


def reading_panel(
    upload: TableUpload, form: Mapping[str, Any], table_id: str, *, failed: bool
) -> dict[str, Any]:
    """Return the ``reading`` that table_reading.html expects. Call it after reading the table.

    ``form`` and ``table_id`` are as for ``corrected_upload``. ``failed`` says that the table has
    errors or open questions, which opens the panel.
    """
    report = upload.report
    page_starts = range(0, len(report.columns), COLUMNS_PER_PAGE)
    first_column = next(
        (start for start in page_starts if str(start) == form.get("reading_first_column")), 0
    )
    options_by_kind = {choice.kind: _options_of(choice.kind) for choice in report.choices}
    columns = [
        _panel_column(number, report, options_by_kind, failed=failed)
        for number in _listed_columns(report.columns, first_column)
    ]
    state = FormState(
        table_id,
        upload.sheet,
        upload.heading_row,
        dict(upload.columns),
        shown_sheet=report.sheet,
        shown_heading_row=report.heading_row,
        shown_columns=[
            ShownColumn(column.number, column.report.name, column.selection, column.is_guess)
            for column in columns
        ],
        kind_by_meaning=dict(report.choices),
    )
    question_count = sum(bool(column.question) for column in report.columns)
    return {
        "state": state.signed(),
        "report": report,
        "has_content": bool(report.columns or report.top_rows or len(report.sheet_names) > 1),
        "is_open": failed or question_count > 0 or first_column > 0,
        "has_failed": failed,
        "question_count": question_count,
        "has_choices": state.has_choices,
        "used_columns": [column for column in columns if column.report.meaning],
        "unused_count": sum(column.meaning is None for column in report.columns),
        "heading_rows": _heading_rows(report),
        "columns": columns,
        "first_column": first_column,
        "column_pages": [(start, _page_label(start, len(report.columns))) for start in page_starts],
        "script_data": {"kinds": state.kind_by_meaning, "options": options_by_kind},
    }


def _listed_columns(columns: Sequence[ColumnReport], first_column: int) -> list[int]:
    """Return one page of the columns, and the most important of the others."""
    important = [
        *(number for number, column in enumerate(columns) if column.is_refused),
        *(number for number, column in enumerate(columns) if column.meaning),
        *(number for number, column in enumerate(columns) if column.question),
        *(number for number, column in enumerate(columns) if column.is_corrected),
    ]
    page = range(len(columns))[first_column : first_column + COLUMNS_PER_PAGE]
    return sorted({*page, *list(dict.fromkeys(important))[:MAX_IMPORTANT_COLUMNS]})


def _page_label(start: int, column_count: int) -> str:
    last = min(start + COLUMNS_PER_PAGE, column_count) - 1
    return f"{column_letters(start)} to {column_letters(last)}"


def _heading_rows(report: TableReport) -> list[tuple[int, str]]:
    """Return the number of each row that could hold the headings, and the start of its text."""
    labels = {0: "No headings"}
    if report.heading_row:
        labels[report.heading_row] = f"Row {report.heading_row}"
    for row in report.top_rows:
        text = " | ".join(cell[:30] for cell in row.cells[:MAX_CELLS_IN_ROW_LABEL] if cell)
        labels[row.number] = f"Row {row.number}: {text[:70]}{'…' if len(text) > 70 else ''}"
    return sorted(labels.items())


def _panel_column(
    number: int,
    report: TableReport,
    options_by_kind: Mapping[str, Mapping[str, list[Option]]],
    *,
    failed: bool,
) -> PanelColumn:
    column = report.columns[number]
    selection = selection_of(column, report.choices, failed=failed)
    kind = dict(report.choices).get(selection.meaning)
    meanings = [(NOT_USED, "Not used")]
    if selection.meaning == UNDECIDED:
        meanings.insert(0, (UNDECIDED, "Choose…" if column.question else "Not read yet"))
    elif selection.meaning != NOT_USED and kind is None:
        meanings.append((selection.meaning, selection.meaning))
    meanings += [(choice.label, choice.label) for choice in report.choices]

    # Without JavaScript, a column with no meaning yet must offer the units of every meaning.
    kinds = [options_by_kind[kind]] if kind else list(options_by_kind.values())
    units = {"": "As in the file"}
    scales = {"": "None"}
    if column.is_refused:  # Unlike “None”, this overrules a heading that seems to have a scale.
        scales[NO_SCALE] = _scale_label(NO_SCALE)
    for options in kinds:
        units.update(options["units"])
        scales.update(options["scales"])
    units.setdefault(selection.unit, selection.unit)
    scales.setdefault(selection.scale, _scale_label(selection.scale))
    return PanelColumn(
        number, column, selection, meanings, list(units.items()), list(scales.items())
    )


def _options_of(kind: str) -> dict[str, list[Option]]:
    """Return the units and the scales that a kind of quantity can have."""
    if kind == "text":
        return {"units": [], "scales": []}
    units = [(unit.symbol, unit.symbol) for unit in KINDS[kind].units if unit.symbol]
    if kind == "strain":
        units.insert(0, (STRAIN_RATIO, STRAIN_RATIO))
    scales = STRAIN_SCALES if kind == "strain" else SCALES
    return {"units": units, "scales": [(scale, _scale_label(scale)) for scale in scales]}


def _scale_label(scale: str) -> str:
    """Write “× 10^3” as “× 10³”."""
    base, _, exponent = scale.partition("^")
    return base + exponent.translate(_TO_SUPERSCRIPT)
