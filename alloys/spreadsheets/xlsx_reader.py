"""The rows of an XLSX workbook."""

import io
import re
import zipfile
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from functools import cache, lru_cache, partial
from itertools import islice
from xml.etree.ElementTree import Element

from django.utils.functional import cached_property
from openpyxl.styles.numbers import BUILTIN_FORMATS, is_date_format, is_timedelta_format
from openpyxl.utils import column_index_from_string
from openpyxl.utils.datetime import MAC_EPOCH, WINDOWS_EPOCH, from_excel, from_ISO8601

from .cells import DateText, FormulaText, NumberText, Row, TableError
from .time_limit import BusyError
from .xlsx_fast_rows import MARKER, LikeRows, Reader, Stored
from .xlsx_parts import children, chunks, name_of, relations
from .xlsx_writer import without_controls

LARGEST_UNPACKED = 300 * 10**6
# Empty ones count: one far-off cell in each row costs as much as a full row.
MOST_CELLS = 30 * 10**6
MOST_ROWS = 2**21  # Twice what Excel holds, and enough for the longest history.
MOST_STYLES = 100_000  # Excel stops at 65,490.
REPEATS_KEPT = 2**14
READ_AHEAD = 100  # shared texts
LONGEST_FORMAT = 255  # Excel's limit
_BOUNDS = ("<", ">", "<=", ">=", "≤", "≥")
_BOUND_WORD = re.compile(r"(min|max)\.?", re.IGNORECASE)
# Built into East Asian and Thai editions of Excel, so a file does not spell them out.
_REGIONAL_FORMATS = {
    **dict.fromkeys([*range(27, 37), *range(50, 59), *range(71, 82)], "yyyy-mm-dd"),
    **dict.fromkeys([67, 68], "0%"),
}
_ESCAPE = re.compile(r"_x((?![Dd][89A-Fa-f])[0-9A-Fa-f]{4})_")
_RAISED = str.maketrans("-−–0123456789", "⁻⁻⁻⁰¹²³⁴⁵⁶⁷⁸⁹")


@contextmanager
def _refusing_damage() -> Iterator[None]:
    try:
        yield
    except (TableError, BusyError, MemoryError):
        raise
    except Exception as error:  # A broken part may raise anything.
        raise TableError(
            "The file is not a readable XLSX workbook. Save it as XLSX or CSV."
        ) from error


def read_sheets(content: bytes) -> dict[str, Iterator[Row]]:
    with _refusing_damage():
        archive = zipfile.ZipFile(io.BytesIO(content))
        _check_unpacked(sum(member.file_size for member in archive.infolist()))
        workbook = _Workbook(archive)
        return {name: workbook.rows(path) for name, path in workbook.sheets.items()}


def _check_unpacked(size: int) -> None:
    if size > LARGEST_UNPACKED:
        limit = LARGEST_UNPACKED // 10**6
        raise TableError(f"The workbook is larger than the limit of {limit} MB when unpacked.")


class _Workbook:
    """Reads cells straight from the XML, several times as fast as openpyxl."""

    def __init__(self, archive: zipfile.ZipFile) -> None:
        main = dict(relations(archive, "").values())["officeDocument"]
        links, present = relations(archive, main), set(archive.namelist())
        self.archive, self.epoch = archive, WINDOWS_EPOCH
        self.cells_seen = self.characters_seen = 0
        self.parts = {kind: path for kind, path in links.values() if path in present}
        self.sheets: dict[str, str] = {}
        self.strings: list[str] = []
        self.is_uncalculated = False
        for setting in children(chunks(archive, main)):
            if name_of(setting) == "workbookPr" and setting.get("date1904") in ("1", "true"):
                self.epoch = MAC_EPOCH
            if name_of(setting) == "calcPr":
                self.is_uncalculated = setting.get("fullCalcOnLoad") in ("1", "true")
            for sheet in setting if name_of(setting) == "sheets" else ():
                link = next((own for name, own in sheet.items() if name.endswith("}id")), "")
                kind, path = links.get(link, ("", ""))
                is_visible = sheet.get("state", "visible") == "visible"
                if kind == "worksheet" and path in present and is_visible:
                    self.sheets[sheet.attrib["name"]] = path
                    present.remove(path)  # Or many names could have one part read many times.

    def rows(self, path: str) -> Iterator[Row]:
        number = 0
        with _refusing_damage():
            for stated, texts in self._stored_rows(path):
                previous, number = number, number + 1 if stated is None else stated
                if number <= previous:
                    raise TableError(
                        f"The workbook stores row {number} out of order. Open it and save it again."
                    )
                if number > MOST_ROWS:
                    raise TableError(f"A sheet has more than the limit of {MOST_ROWS:,} rows.")
                self.cells_seen += len(texts) + 1
                if self.cells_seen > MOST_CELLS:
                    raise TableError(f"A sheet spans more than the limit of {MOST_CELLS:,} cells.")
                # A shared text is stored once, however many cells repeat it.
                self.characters_seen += sum(map(len, texts))
                _check_unpacked(self.characters_seen)
                if any(texts):
                    yield Row(number, texts)

    def _stored_rows(self, path: str) -> Iterator[tuple[int | None, tuple[str, ...]]]:
        alike = LikeRows(cache(self._reader), trusts_formulas=not self.is_uncalculated)
        for row in children(alike.taken_from(chunks(self.archive, path)), "sheetData"):
            if row.tag.endswith(MARKER):
                yield from alike.run_of(row)
            else:
                stated = row.get("r")
                yield int(float(stated)) if stated else None, tuple(self._texts(row))
        alike.finish()

    def _reader(self, cell: Stored) -> Reader:
        """Cells that repeat a value share its text, which saves both time and memory."""
        if cell.kind != "n":
            return lambda stored: self._stored_text(cell.kind, stored.decode())
        write = self.styles[cell.style]
        return lru_cache(REPEATS_KEPT)(lambda stored: write(float(stored)))

    def _texts(self, row: Element) -> list[str]:
        texts: list[str] = []
        space, column, styles = row.tag[:-3], -1, self.styles
        value_tag = f"{space}v"
        for cell in row:
            kind, stored = cell.get("t", "n"), cell.findtext(value_tag)
            if stored == "0" and self.is_uncalculated and cell.find(f"{space}f") is not None:
                stored = None  # XlsxWriter, and so pandas, stores 0 in place of every result.
            if stored and kind == "n":
                text = styles[cell.get("s", "0")](float(stored))
            else:
                text = self._other_text(cell, kind, stored, space)
            place = cell.get("r")
            column = _column(place.rstrip("0123456789")) if place else column + 1
            if column == len(texts):
                texts.append(text)
            else:
                texts += [""] * (column + 1 - len(texts))
                texts[column] = text
        return texts

    def _other_text(self, cell: Element, kind: str, stored: str | None, space: str) -> str:
        if kind == "inlineStr" and (inline := cell.find(f"{space}is")) is not None:
            return _unescaped(_joined(inline))
        if not stored:
            # A result of empty text is stored, as a string; a formula never calculated has none.
            formula = cell.findtext(f"{space}f") if kind == "n" or stored is None else None
            return "" if formula is None else FormulaText(f"={formula}")
        return self._stored_text(kind, stored)

    def _stored_text(self, kind: str, stored: str) -> str:
        if kind == "s":
            return self._shared(int(stored))
        if kind == "d":
            return _date(from_ISO8601(stored))
        return str(bool(int(stored))) if kind == "b" else _unescaped(stored)

    def _shared(self, place: int) -> str:
        """Read the shared texts only as far as they are needed."""
        if place >= len(self.strings):
            unread = islice(self._unread_strings, place + READ_AHEAD - len(self.strings))
            self.strings += (_unescaped(_joined(own)) for own in unread)
        return self.strings[place]

    @cached_property
    def _unread_strings(self) -> Iterator[Element]:
        return children(chunks(self.archive, self.parts["sharedStrings"]))

    @cached_property
    def styles(self) -> dict[str, Callable[[float], str]]:
        """Return how each style writes a number."""

        def listed(parent: str) -> Iterator[Element]:
            path = self.parts.get("styles")
            return islice(children(chunks(self.archive, path), parent) if path else (), MOST_STYLES)

        formats = _REGIONAL_FORMATS | BUILTIN_FORMATS
        formats |= {
            int(own.attrib["numFmtId"]): own.get("formatCode", "") for own in listed("numFmts")
        }
        used = [formats.get(int(own.get("numFmtId", 0)), "General") for own in listed("cellXfs")]
        writers = {own: self._writer(own[:LONGEST_FORMAT]) for own in {"General", *used}}
        return {str(place): writers[own] for place, own in enumerate(used or ["General"])}

    def _writer(self, number_format: str) -> Callable[[float], str]:
        if is_date_format(number_format):
            return partial(self._serial_date, is_timedelta_format(number_format))
        shown = _shown_with(number_format)
        return partial(_decorated, *shown) if any(shown) else _bare

    def _serial_date(self, is_duration: bool, number: float) -> str:
        try:
            return _date(from_excel(number, self.epoch, timedelta=is_duration))
        except (OverflowError, ValueError):
            return "#VALUE!"


@lru_cache(maxsize=2**15)
def _column(letters: str) -> int:
    return column_index_from_string(letters.replace("$", "")) - 1


def _joined(text: Element) -> str:
    """Return a text's runs without its phonetic guide."""
    if len(text) == 1 and text[0].tag.endswith("}t"):
        return text[0].text or ""
    return text.findtext("{*}t", "") + "".join(map(_run, text.findall("{*}r")))


def _run(run: Element) -> str:
    """Keep raised digits raised, or 10⁷ would be 107, and 250 with a footnote 2501."""
    text = run.findtext("{*}t", "")
    is_raised = run.find("{*}rPr/{*}vertAlign[@val='superscript']") is not None
    return text.translate(_RAISED) if is_raised else text


def _unescaped(text: str) -> str:
    """Excel writes a carriage return as _x000D_."""
    if "_x" in text:
        text = without_controls(_ESCAPE.sub(lambda match: chr(int(match[1], 16)), text))
    return text.strip()


def _date(moment: object) -> str:
    return DateText(str(moment).removesuffix(" 00:00:00"))


def _bare(number: float) -> str:
    return NumberText(f"{number:.15g}")


def _decorated(before: str, is_percent: bool, after: str, number: float) -> str:
    digits = f"{number * 100:.13g} %" if is_percent else f"{number:.15g}"
    return NumberText(f"{before}{digits} {after}".strip())


def _shown_with(number_format: str) -> tuple[str, bool, str]:
    """Return the bound that a format shows before a number, if it is a percentage, its unit."""
    texts, codes = ["", ""], ""
    for part in re.findall(r'"[^"]*"|\[[^\]]*\]|[\\_*].|(?i:General)|.', number_format):
        if part == ";":
            break
        if part[0] in '"\\<>≤≥=°µCFK':  # A unit of temperature may be unquoted.
            texts[bool(codes)] += part.strip('"').removeprefix("\\")
        elif part.lower() == "general" or part in "0#?,%":
            codes += part
    before, after = (text.strip() for text in texts)
    # A cell that shows 12 % holds 0.12, and one that shows “5 k” through “0,” holds 5000.
    has_unit = re.search(r"[^\W\d]|%", after) and not codes.endswith(",")
    bound = f"{before} " if _BOUND_WORD.fullmatch(before) else before * (before in _BOUNDS)
    return bound, "%" in codes, after if has_unit else ""
