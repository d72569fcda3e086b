"""Import the sheets of curves and specimens that our own XLSX export writes."""

from collections.abc import Iterator

from alloys.records import Record
from alloys.records.types import without_blanks
from alloys.spreadsheets.cells import FileMessage, Row, is_blank
from alloys.spreadsheets.lab_tests.outcomes import read_flag, read_remark
from alloys.spreadsheets.upload import list_headings
from alloys.units import QuantityError, parse_amount
from alloys.utils import quoted

from .entries import ParsedFile

EXTRA_SHEETS = ("Curves", "Specimens")
# The quantity kinds of x and y, by the kind of curve. The remaining kinds are stress-strain.
AXIS_KINDS = {"s-n": ("cycles", "stress"), "other": ("number", "number")}
SPECIMEN_HEADINGS = (
    "Slug",
    "Specimen",
    "Strain amplitude",
    "Stress amplitude",
    "Mean stress",
    "Cycles",
    "Run-out",
    "Note",
)


class _RowCells:
    """One row's cells, looked up by heading. A heading may end in a unit: “Mean stress (MPa)”."""

    def __init__(self, headings: Row, row: Row) -> None:
        self._texts: dict[str, str] = {}
        self._units: dict[str, str] = {}
        for column, heading in enumerate(headings.cells):
            name, _, unit = heading.removesuffix(")").partition(" (")
            self._texts[name] = str(row.text(column))
            self._units[name] = unit

    def text(self, name: str) -> str:
        return self._texts.get(name, "")

    def number(self, name: str, quantity_kind: str = "number") -> float | None:
        """Return the number in SI units. Its unit is in the heading or in a column “NAME unit”."""
        if not self.text(name):
            return None
        unit = self._units[name] or self.text(f"{name} unit")
        return parse_amount(f"{self.text(name)} {unit}", quantity_kind).value


def read_extra_sheet(sheet_name: str, rows: Iterator[Row], parsed: ParsedFile) -> None:
    """Add a sheet's curves or specimens to the parsed datasets that its Slug column names."""
    entries_by_slug = {entry.fields.get("slug"): entry for entry in parsed.entries}
    headings = next(rows, Row(0, []))
    if sheet_name == "Specimens":
        unused = [
            text
            for text in headings.cells
            if text.partition(" (")[0] not in ("", *SPECIMEN_HEADINGS)
        ]
        if unused:
            message = f"Columns not used: {list_headings(unused)}."
            parsed.notes.append(FileMessage(message, f"sheet “{sheet_name}”"))
    curves: dict[tuple[str, str], Record] = {}  # By the row's Slug and Curve cells.
    for row in rows:
        cells = _RowCells(headings, row)
        try:
            entry = entries_by_slug.get(cells.text("Slug"))
            if entry is None:
                raise QuantityError("No dataset in the sheet “Values” has this slug.")
            if sheet_name == "Specimens":
                entry.lists.setdefault("specimens", []).append(_read_specimen(cells))
            else:
                key = (cells.text("Slug"), cells.text("Curve"))
                if key not in curves:
                    entry_curves = entry.lists.setdefault("curves", [])
                    curves[key] = _read_empty_curve(cells)
                    entry_curves.append(curves[key])
                curves[key]["points"].append(_read_point(cells))  # Each row is one point.
        except QuantityError as error:
            parsed.errors.append(FileMessage(str(error), f"sheet “{sheet_name}”, row {row.number}"))


def _read_empty_curve(cells: _RowCells) -> Record:
    """Return the curve that a row belongs to, with no points yet."""
    curve: Record = {
        "kind": cells.text("Kind"),
        "title": cells.text("Title"),
        "basis": cells.text("Basis"),
        "note": cells.text("Note"),
    }
    if curve["kind"] == "other":  # The axes of the remaining kinds have fixed labels.
        curve["x_label"] = cells.text("X label")
        curve["y_label"] = cells.text("Y label")
    curve["stress_ratio"] = cells.number("Stress ratio")
    curve["temperature"] = cells.number("Temperature", "temperature")
    curve["points"] = []
    return without_blanks(curve)


def _read_point(cells: _RowCells) -> list[float]:
    x_kind, y_kind = AXIS_KINDS.get(cells.text("Kind"), ("strain", "stress"))
    x = cells.number("X", x_kind)
    y = cells.number("Y", y_kind)
    if x is None or y is None:
        raise QuantityError("A point needs both X and Y.")
    return [x, y]


def _is_runout(text: str) -> bool:
    flag = read_flag(text) if not is_blank(text) else False
    if flag is not None:
        return flag
    remark = read_remark(text)
    if not remark.is_understood or remark.outcome not in ("run-out", "failure"):
        raise QuantityError(f"Write “yes” or “no” under “Run-out”, not {quoted(text)}.")
    return remark.outcome == "run-out"


def _read_specimen(cells: _RowCells) -> Record:
    return without_blanks(
        {
            "label": cells.text("Specimen"),
            "strain_amplitude": cells.number("Strain amplitude", "strain"),
            "stress_amplitude": cells.number("Stress amplitude", "stress"),
            "mean_stress": cells.number("Mean stress", "stress"),
            "cycles": cells.number("Cycles") or 0,
            "runout": _is_runout(cells.text("Run-out")),
            "note": cells.text("Note"),
        }
    )
