"""Read the sheets of an XLSX workbook as rows of text.

Reading the XML directly is several times as fast as openpyxl. In the XML, a cell is a ``<c>``
element with a position ``r``, a type ``t`` and a style ``s``. It holds a value ``<v>`` or an inline
string ``<is>``, and perhaps a formula ``<f>``.

A *run* is a series of rows with the same cell layout. The fast path, in ``xlsx_fast_rows``, reads
runs with a regex. The XML parser reads all other rows.
"""

import re
from collections.abc import Iterator
from functools import cache, lru_cache, partial
from itertools import islice
from xml.etree.ElementTree import Element

from django.utils.functional import cached_property
from openpyxl.utils import column_index_from_string
from openpyxl.utils.datetime import MAC_EPOCH, WINDOWS_EPOCH, from_ISO8601

from .cells import FormulaText, Row, TableError, as_superscript
from .limits import SizeCounter, damage_as_table_error
from .number_formats import PREDEFINED_FORMATS, NumberFormatter, date_text, formatter_for
from .sheets import SheetLayout, TableSheet
from .xlsx_fast_rows import PLACEHOLDER_TAG, CellConverter, CellFormat, RunExtractor
from .xlsx_layout import read_layout
from .xlsx_writer import remove_control_characters
from .xml_parts import Archive, Relationship, iter_children, local_name, read_relationships

UNREADABLE = "The file is not a readable XLSX workbook. Save it as XLSX or CSV."
MAX_STYLES = 100_000  # Excel's limit is 65,490.
NUMBER_CACHE_SIZE = 2**14  # For each style.
SHARED_STRINGS_READ_AHEAD = 100
_ESCAPED_CHARACTER = re.compile(r"_x((?![Dd][89A-Fa-f])[0-9A-Fa-f]{4})_")  # Except surrogates.


def read_xlsx(archive: Archive) -> dict[str, TableSheet]:
    """Return each visible sheet, by name. Both this and iterating rows may raise TableError."""
    with damage_as_table_error(UNREADABLE):
        reader = _WorkbookReader(archive)
    return {
        name: TableSheet(reader.rows(path), partial(reader.layout, path))
        for name, path in reader.sheet_paths.items()
    }


class _WorkbookReader:
    """Reads one workbook. Its sheets share the styles, the strings and the limits on size."""

    def __init__(self, archive: Archive) -> None:
        self.archive = archive
        root_links = {link.kind: link.path for link in read_relationships(archive, "").values()}
        workbook_path = root_links["officeDocument"]
        archive_paths = archive.paths
        links = read_relationships(archive, workbook_path)
        self.paths_by_kind = {kind: path for kind, path in links.values() if path in archive_paths}

        self.sheet_paths: dict[str, str] = {}
        self.epoch = WINDOWS_EPOCH
        self.needs_recalculation = False
        for element in iter_children(archive.read_chunks(workbook_path)):
            name = local_name(element)
            if name == "workbookPr" and element.get("date1904") in ("1", "true"):
                self.epoch = MAC_EPOCH
            elif name == "calcPr":
                self.needs_recalculation = element.get("fullCalcOnLoad") in ("1", "true")
            elif name == "sheets":
                self._add_visible_sheets(element, links, unused_paths=archive_paths)

        self.shared_strings: list[str] = []  # The shared strings that have been read so far.
        self.size = SizeCounter()

    def _add_visible_sheets(
        self, sheets: Element, links: dict[str, Relationship], unused_paths: set[str]
    ) -> None:
        for sheet in sheets:
            link_id = next((value for name, value in sheet.items() if name.endswith("}id")), "")
            kind, path = links.get(link_id, ("", ""))
            is_visible = sheet.get("state", "visible") == "visible"
            if kind == "worksheet" and path in unused_paths and is_visible:
                self.sheet_paths[sheet.attrib["name"]] = path
                # Use each path once, so that a file cannot list one large sheet under many names.
                unused_paths.remove(path)

    def layout(self, path: str) -> SheetLayout:
        with damage_as_table_error(UNREADABLE):
            return read_layout(self.archive.read_chunks(path))

    def rows(self, path: str) -> Iterator[Row]:
        """Yield the rows of a sheet that are not empty, enforcing the limits on size."""
        return self.size.checked_rows(self._numbered_rows(path))

    def _numbered_rows(self, path: str) -> Iterator[tuple[int, tuple[str, ...]]]:
        previous_number = 0
        with damage_as_table_error(UNREADABLE):
            for number, texts in self._unchecked_rows(path):
                if number is None:
                    number = previous_number + 1
                if number <= previous_number:
                    raise TableError(
                        f"The workbook stores row {number} out of order. Open it and save it again."
                    )
                previous_number = number
                yield number, texts

    def _unchecked_rows(self, path: str) -> Iterator[tuple[int | None, tuple[str, ...]]]:
        """Yield each row's number, or ``None`` if the file omits it, and its texts."""
        runs = RunExtractor(cache(self._converter_for), trust_formulas=not self.needs_recalculation)
        xml = runs.replace_runs(self.archive.read_chunks(path))
        for element in iter_children(xml, "sheetData"):
            if element.tag.endswith(PLACEHOLDER_TAG):
                yield from runs.pop_run(element)
            else:
                position = element.get("r")
                number = int(float(position)) if position else None
                yield number, tuple(self._row_texts(element))
        runs.check_all_runs_used()

    def _converter_for(self, cell_format: CellFormat) -> CellConverter:
        """Return the function that the fast path uses to convert values of this format to text."""
        if cell_format.cell_type != "n":  # Not a number.
            return lambda value: self._value_text(cell_format.cell_type, value.decode())
        format_number = self.formatters_by_style[cell_format.style]
        # With the cache, cells that repeat a number share one string. That saves time and memory.
        return lru_cache(NUMBER_CACHE_SIZE)(lambda value: format_number(float(value)))

    def _row_texts(self, row: Element) -> list[str]:
        """Return the text in each column of a row that the XML parser has read."""
        namespace = row.tag[: -len("row")]
        value_tag = f"{namespace}v"
        formula_tag = f"{namespace}f"
        formatters = self.formatters_by_style
        texts: list[str] = []
        column = -1
        for cell in row:
            cell_type = cell.get("t") or "n"
            value = cell.findtext(value_tag)
            if value == "0" and self.needs_recalculation and cell.find(formula_tag) is not None:
                value = None  # XlsxWriter, and so pandas, stores 0 as the result of every formula.
            if value and cell_type == "n":
                text = formatters[cell.get("s") or "0"](float(value))
            else:
                text = self._non_numeric_text(cell, cell_type, value, namespace)

            position = cell.get("r")  # Such as "B7". Without one, the cell is in the next column.
            column = _column_index(position.rstrip("0123456789")) if position else column + 1
            if column == len(texts):
                texts.append(text)
            else:
                texts += [""] * (column + 1 - len(texts))
                texts[column] = text
        return texts

    def _non_numeric_text(
        self, cell: Element, cell_type: str, value: str | None, namespace: str
    ) -> str:
        if cell_type == "inlineStr":
            inline_string = cell.find(f"{namespace}is")
            if inline_string is not None:
                return _unescape_and_strip(_string_text(inline_string))
        if value:
            return self._value_text(cell_type, value)
        if value == "" and cell_type != "n":
            return ""  # A formula was calculated, and its result is empty text.
        formula = cell.findtext(f"{namespace}f")
        return "" if formula is None else FormulaText(f"={formula}")

    def _value_text(self, cell_type: str, value: str) -> str:
        """Return the text for the ``<v>`` of a cell that is not a number."""
        if cell_type == "s":
            return self._shared_string(int(value))
        if cell_type == "d":
            return date_text(from_ISO8601(value))
        if cell_type == "b":
            return str(bool(int(value)))
        return _unescape_and_strip(value)

    def _shared_string(self, index: int) -> str:
        """Return one of the workbook's shared strings, reading them only as far as needed."""
        if index >= len(self.shared_strings):
            count = index + SHARED_STRINGS_READ_AHEAD - len(self.shared_strings)
            for string in islice(self._unread_shared_strings, count):
                self.shared_strings.append(_unescape_and_strip(_string_text(string)))
        return self.shared_strings[index]

    @cached_property
    def _unread_shared_strings(self) -> Iterator[Element]:
        return iter_children(self.archive.read_chunks(self.paths_by_kind["sharedStrings"]))

    @cached_property
    def formatters_by_style(self) -> dict[str, NumberFormatter]:
        """The function that writes a number, for each value of a cell's ``s`` attribute."""
        formats_by_id = dict(PREDEFINED_FORMATS)
        for element in self._style_elements("numFmts"):
            formats_by_id[int(element.attrib["numFmtId"])] = element.get("formatCode", "")
        style_formats = [
            formats_by_id.get(int(style.get("numFmtId", 0)), "General")
            for style in self._style_elements("cellXfs")
        ]
        if not style_formats:
            style_formats = ["General"]
        formatters = {code: formatter_for(code, self.epoch) for code in set(style_formats)}
        return {str(index): formatters[code] for index, code in enumerate(style_formats)}

    def _style_elements(self, list_name: str) -> Iterator[Element]:
        """Yield the elements of one list in the workbook's styles file, if it has that file."""
        if path := self.paths_by_kind.get("styles"):
            yield from islice(iter_children(self.archive.read_chunks(path), list_name), MAX_STYLES)


@lru_cache(maxsize=2**15)
def _column_index(letters: str) -> int:
    return column_index_from_string(letters.replace("$", "")) - 1


def _string_text(string: Element) -> str:
    """Return the text of a shared or inline string, without any phonetic guide."""
    if len(string) == 1 and string[0].tag.endswith("}t"):
        return string[0].text or ""
    return string.findtext("{*}t", "") + "".join(map(_rich_text, string.findall("{*}r")))


def _rich_text(piece: Element) -> str:
    """Return a formatted piece of a string, keeping superscripts."""
    text = piece.findtext("{*}t", "")
    is_superscript = piece.find("{*}rPr/{*}vertAlign[@val='superscript']") is not None
    return as_superscript(text) if is_superscript else text


def _unescape_and_strip(text: str) -> str:
    """Decode Excel's escapes, such as _x000D_ for a carriage return, and strip white space."""
    if "_x" in text:
        text = remove_control_characters(
            _ESCAPED_CHARACTER.sub(lambda match: chr(int(match[1], 16)), text)
        )
    return text.strip()
