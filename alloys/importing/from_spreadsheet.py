"""Read records from CSV, TSV or XLSX."""

import re
from collections.abc import Iterator, Mapping
from dataclasses import replace

from django.utils.text import get_text_list

from alloys.models import Basis
from alloys.spreadsheets.cells import Located, Problem, Row, TableError, is_nothing, unusable
from alloys.spreadsheets.decimal_marks import NumberStyle
from alloys.spreadsheets.reading import read_book
from alloys.spreadsheets.writing import from_text
from alloys.units import QuantityError, parse_amount
from alloys.utils import not_known

from .cell_values import published_text, reconciled
from .entries import Entry, Reading, basis_named, check_count, role_of
from .extra_sheets import EXTRA_SHEETS, add_extra_sheet
from .grids import Grid, find_grid
from .headings import FIELD_KINDS, VALUE_FIELD_NAMES, Heading, Headings
from .kinds import DATASET, ImportKind
from .names import plain

OWN_SHEETS = ("Summary", "Guide")  # Written by our exports and templates, and not data.
NUMERIC_FIELDS = ("section", "value", "low", "high", "temperature", "temperature_from", "cycles")
VALUE_FIELDS = frozenset([*VALUE_FIELD_NAMES.values(), "basis"])
_DATE = re.compile(
    r"(19|20)\d\d-[01]\d-[0-3]\d( .*)?|\d\d?[./]\d\d?[./](19|20)\d\d"
    r"|\d\d?[-. ]+(jan|feb|mar|apr|may|jun|jul|aug|sep|oct|nov|dec)([-. ]+\d+)?",
    re.IGNORECASE,
)


def read_spreadsheet(content: bytes | str, kind: ImportKind) -> Reading:
    book, known = read_book(content), Headings(kind)
    reading, sheets = Reading(notes=book.notes, kind=kind), dict(book.sheets)
    is_export = kind is DATASET and "Values" in sheets
    grid = None
    for name, rows in sheets.items():
        if is_export and name in (*OWN_SHEETS, *EXTRA_SHEETS):
            continue
        if grid is None:
            grid = find_grid(rows, known, reading)
        elif name not in OWN_SHEETS and next(rows, None):
            reading.notes.append(Problem(f"Only the first table was read, not the sheet “{name}”."))
    if grid is None:
        needed = get_text_list([name.capitalize() for name in kind.required], "and")
        raise TableError(
            [*reading.errors, Problem(f"No headings were found. The table needs {needed}.")]
        )
    missing = [name.capitalize() for name in kind.required if grid.position_of(name) is None]
    if missing and grid.position_of("slug") is None:
        raise TableError(
            [*reading.errors, Problem(f"The table has no heading {' or '.join(missing)}.")]
        )

    _Lines(grid, known, NumberStyle.of(_numeric_cells(grid), book.delimiter), reading).read()
    for name in EXTRA_SHEETS if is_export else ():
        if name in sheets:
            add_extra_sheet(name, sheets[name], reading)
    return reading


def _numeric_cells(grid: Grid) -> Iterator[str]:
    positions = [
        at for at, h in grid.headings.items() if h.field in NUMERIC_FIELDS or h.kind() != "text"
    ]
    return (line.text(at) for line in grid.lines for at in positions)


class _Lines:
    def __init__(self, grid: Grid, known: Headings, style: NumberStyle, reading: Reading) -> None:
        self.grid, self.known, self.style, self.reading = grid, known, style, reading
        self.by_field = {heading.field: heading for heading in grid.headings.values()}
        self.properties: dict[str, Heading | None] = {}

    def read(self) -> None:
        is_by_value = "property" in self.by_field
        entries: dict[object, Entry] = {}
        for line in self.grid.lines:
            cells = dict(self._cells(line))
            fields = {
                h.field: cell for at, cell in cells.items() if (h := self.grid.headings[at]).field
            }
            of_line = {n: fields.pop(n) for n in self.known.kind.line_fields if n in fields}
            own = self._record_fields(fields)
            identity = self._identity(own, is_by_value) or line.number
            entry = entries.setdefault(identity, Entry(self.grid.line_place(line)))
            check_count(len(entries), self.known.kind)
            self._merge_fields(entry, own)
            if of_line:
                entry.lines.append(self._with_plain_value(of_line, line))
            basis = self._basis(fields.get("basis"))
            temperature = self._line_temperature(fields, line)
            for at, cell in cells.items():
                if not (heading := self.grid.headings[at]).field:
                    self._add_cell(
                        entry, _tested_at(heading, temperature), cell, line.cells[at], basis
                    )
            if is_by_value and fields.keys() & {"property", "value", "low", "high", "as_published"}:
                self._add_row(entry, fields, line, basis)
        self.reading.entries += entries.values()

    def _identity(self, fields: dict[str, Located], is_by_value: bool) -> object:
        """Return what the lines of one record share, or nothing if each line is a record."""
        names = self.known.kind.identity
        if names is None:
            return is_by_value and (fields.get("slug") or ("", *fields.items()))
        return fields.get("slug") or ("", *(plain(fields.get(name, "")) for name in names))

    def _with_plain_value(self, cells: dict[str, Located], line: Row) -> dict[str, Located]:
        if (cell := cells.get("value")) and not cell[0].isalpha():
            try:
                raw = line.text(self.grid.position_of("value") or 0)
                text = self.style.plain(raw if raw == cell else cell)
                return cells | {"value": Located(text, cell.place, cell.typed)}
            except QuantityError as error:
                self._complain(cell, str(error))
        return cells

    def _line_temperature(self, fields: dict[str, Located], line: Row) -> float | None:
        if "property" in self.by_field or "temperature" not in fields:
            return None
        try:
            return self._number("temperature", line)
        except QuantityError as error:
            self._complain(fields["temperature"], str(error))
            return None

    def _cells(self, line: Row) -> Iterator[tuple[int, Located]]:
        for at, heading in self.grid.headings.items():
            text = line.text(at)
            # “Na” in the Property column is sodium.
            if not text or (is_nothing(text) and heading.field != "property"):
                continue
            cell = Located(from_text(text), self.grid.place(line, at, heading.text), text)
            cause = unusable(text)
            if (
                not cause
                and (heading.field in ("grade", "value", "weight") or not heading.field)
                and _DATE.fullmatch(text)
            ):
                cause = "This looks like a date that a spreadsheet made. Type it again as text."
            if cause:
                self._complain(cell, cause)
            if not cause or heading.field == "grade":
                yield at, cell

    def _complain(self, cell: Located, message: str) -> None:
        self.reading.errors.append(Problem.about(cell, message))

    def _record_fields(self, fields: dict[str, Located]) -> dict[str, Located]:
        own = {name: cell for name, cell in fields.items() if name not in VALUE_FIELDS}
        for name in [name for name in own if name in FIELD_KINDS]:
            cell, heading = own.pop(name), self.by_field[name]
            try:
                text = published_text(cell, heading, self.style)
                own[name] = Located(text, cell.place, cell.typed)
            except QuantityError as error:
                self._complain(cell, str(error))
        return own

    def _merge_fields(self, entry: Entry, fields: dict[str, Located]) -> None:
        for name, cell in fields.items():
            held = entry.source_details if name in ("citation", "confidence") else entry.fields
            if plain(held.setdefault(name, cell)) != plain(cell):
                self._complain(cell, f"An earlier row of this record says “{held[name]}”.")

    def _basis(self, cell: Located | None) -> str:
        try:
            return basis_named(cell) if cell else ""
        except QuantityError as error:
            self.reading.errors.append(Problem.about(cell, str(error)))
            return ""

    def _add_cell(
        self, entry: Entry, heading: Heading, cell: Located, raw: str, basis: str
    ) -> None:
        try:
            text = Located(published_text(raw, heading, self.style), cell.place, cell.typed)
        except QuantityError as error:
            self._complain(cell, str(error))
            return
        _add(entry, heading, text, heading.basis or basis, {})
        # Each line of a temperature table repeats what does not vary, such as the grain fineness.
        is_repeat = "temperature" in self.by_field and heading.temperature is None
        if is_repeat and heading.property and entry.values[-1] in entry.values[:-1]:
            entry.values.pop()

    def _add_row(self, entry: Entry, fields: dict[str, Located], line: Row, basis: str) -> None:
        at_fault = fields.get("property") or Located("", self.grid.line_place(line))
        try:
            heading = self._property(str(at_fault))
            numbers: dict[str, float | None] = {}
            for name in NUMERIC_FIELDS[1:]:
                if name in fields:
                    at_fault = fields[name]
                    numbers[name] = self._number(name, line)
            at_fault = next(
                (fields[n] for n in ("value", "low", "high", "as_published") if n in fields),
                at_fault,
            )
            unit = fields.get("unit", heading.units[0].symbol if heading.units else "")
            text = reconciled(fields.get("as_published", ""), numbers, unit, heading.kind())
        except QuantityError as error:
            self._complain(at_fault, str(error))
            return
        temperatures = {name: numbers.get(name) for name in ("temperature", "temperature_from")}
        if numbers.get("temperature") is not None:
            heading = replace(heading, **temperatures)  # type: ignore[arg-type]
        more = {
            "basis_inferred": fields.get("basis_inferred", "").lower() in ("yes", "true", "1"),
            "cycles": numbers.get("cycles"),
            "note": str(fields.get("value_note", "")),
        }
        located = Located(text, at_fault.place, at_fault.typed)
        more = {name: own for name, own in more.items() if own}
        _add(entry, heading, located, heading.basis or basis, more)

    def _property(self, name: str) -> Heading:
        if name not in self.properties:
            self.properties[name] = self.known.read(name)
        heading = self.properties[name]
        if heading is None or heading.field:
            raise QuantityError(
                not_known(
                    name, "property", self.known.kind.properties().values_list("key", flat=True)
                )
            )
        return heading

    def _number(self, field: str, line: Row) -> float:
        heading, raw = self.by_field[field], line.text(self.grid.position_of(field) or 0)
        kind = "temperature" if field.startswith("temperature") else "number"
        default = heading.units[0] if heading.units else None
        number = parse_amount(self.style.plain(raw), kind, default).value
        if number is None:
            raise QuantityError("Give one number. A range goes under Low and High.")
        return round(number, 6) if kind == "temperature" else number


def _tested_at(heading: Heading, temperature: float | None) -> Heading:
    """Give a column the temperature of its line, unless its heading has one."""
    varies = heading.property and heading.property.varies_with_temperature
    return (
        replace(heading, temperature=temperature)
        if varies and heading.temperature is None
        else heading
    )


def _limit_sign(heading: Heading, text: str, basis: str) -> str:
    """Return what makes a lone amount under “Cu max” or “Mg min” a limit."""
    if not re.fullmatch(r"[\d.]+(e-?\d+)? ?(%|wt ?%|ppm)?", text, re.IGNORECASE):
        return ""
    if basis == Basis.MAXIMUM:
        return "<="
    return ">=" if heading.basis and re.search(r"(?i)(\b|_)min", heading.text) else ""


def _add(
    entry: Entry, heading: Heading, text: Located, basis: str, more: Mapping[str, object]
) -> None:
    if heading.property is None:
        role = role_of(text, basis)
        if sign := _limit_sign(heading, text, basis):
            text = Located(sign + text, text.place, text.typed)
        entry.chemistry.append((role, heading.element, text))
        return
    stated = {
        "basis": basis or None,
        "temperature": heading.temperature,
        "temperature_from": heading.temperature_from,
    }
    given = {name: own for name, own in stated.items() if own is not None}
    entry.values.append({"property": heading.property.key, "value": text, **given, **more})
