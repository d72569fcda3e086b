"""Read back the sheets of curves and specimens that our workbook export writes."""

from collections.abc import Iterator
from typing import Any

from alloys.records import Record
from alloys.spreadsheets.cells import Problem, Row
from alloys.units import QuantityError, parse_amount

from .entries import Reading

EXTRA_SHEETS = ("Curves", "Specimens")
CURVE_KINDS = {"s-n": ("cycles", "stress"), "other": ("number", "number")}


class _Cells:
    """A row's cells by heading, where a heading may end in its unit."""

    def __init__(self, headings: Row, row: Row) -> None:
        split = (heading.removesuffix(")").partition(" (") for heading in headings.cells)
        self.cells = {name: (row.text(at), unit) for at, (name, _, unit) in enumerate(split)}

    def text(self, name: str) -> str:
        return str(self.cells.get(name, ("", ""))[0])

    def number(self, name: str, kind: str = "number") -> float | None:
        text, unit = self.cells.get(name, ("", ""))
        return (
            parse_amount(f"{text} {unit or self.text(f'{name} unit')}", kind).value
            if text
            else None
        )


def add_extra_sheet(name: str, rows: Iterator[Row], reading: Reading) -> None:
    entries = {entry.fields.get("slug"): entry for entry in reading.entries}
    headings = next(rows, Row(0, []))
    curves: dict[tuple[str, str], Record] = {}
    for row in rows:
        cells = _Cells(headings, row)
        try:
            if cells.text("Slug") not in entries:
                raise QuantityError("No dataset in the sheet “Values” has this slug.")
            own = entries[cells.text("Slug")].lists.setdefault(name.lower(), [])
            if name == "Specimens":
                own.append(_specimen(cells))
                continue
            key = (cells.text("Slug"), cells.text("Curve"))
            if key not in curves:
                own.append(curves.setdefault(key, _curve(cells)))
            x_kind, y_kind = CURVE_KINDS.get(cells.text("Kind"), ("strain", "stress"))
            point = [cells.number("X", x_kind), cells.number("Y", y_kind)]
            if None in point:
                raise QuantityError("A point needs both X and Y.")
            curves[key]["points"].append(point)
        except QuantityError as error:
            reading.errors.append(Problem(str(error), f"sheet “{name}”, row {row.number}"))


def _given(fields: dict[str, Any]) -> Record:
    return {
        name: own
        for name, own in fields.items()
        if own is not None and own != "" and own is not False
    }


def _curve(cells: _Cells) -> Record:
    labels = ("X label", "Y label") if cells.text("Kind") == "other" else ()
    texts = {
        h.lower().replace(" ", "_"): cells.text(h)
        for h in ("Kind", "Title", "Basis", "Note", *labels)
    }
    numbers = {
        "stress_ratio": cells.number("Stress ratio"),
        "temperature": cells.number("Temperature", "temperature"),
    }
    return _given(texts | numbers) | {"points": []}


def _specimen(cells: _Cells) -> Record:
    return _given(
        {
            "label": cells.text("Specimen"),
            "strain_amplitude": cells.number("Strain amplitude", "strain"),
            "stress_amplitude": cells.number("Stress amplitude", "stress"),
            "mean_stress": cells.number("Mean stress", "stress"),
            "cycles": cells.number("Cycles") or 0,
            "runout": cells.text("Run-out").lower() in ("yes", "true", "1"),
            "note": cells.text("Note"),
        }
    )
