"""The table of a calculator page: a new upload, a file kept from an earlier one, or pasted text."""

import hashlib
import logging
import re
from collections.abc import Callable
from itertools import takewhile
from typing import Any

from django.http import HttpRequest
from django.middleware.csrf import get_token

from alloys.spreadsheets.cells import TableError, looks_like_number
from alloys.spreadsheets.reading import check_size, decode, is_workbook
from alloys.spreadsheets.upload import TableUpload
from alloys.web.uploads.corrections import FormState, corrected_upload, is_damaged
from alloys.web.uploads.panel import reading_panel
from alloys.web.uploads.store import CALCULATOR_UPLOADS, ExpiredUploadError, KeptFile
from fatigue.laws import DomainError

MAX_TEXT_BOX_BYTES = 300_000  # A larger upload is not copied into the page's text box.
MAX_HEADING_ROWS = 4
_LINE_BREAK = re.compile(r"\r\n|\r|\n")

TableReader = Callable[[TableUpload], object]

logger = logging.getLogger(__name__)


class PageTable:
    """Finds the table that a request means, with the user's corrections.

    A new upload is kept, and the form names it in the hidden input ``kept_file``. A small text file
    is also copied to the text box. If the user changes that text, it takes the file's place.
    """

    def __init__(self, request: HttpRequest, pasted: str) -> None:
        is_post = request.method == "POST"
        self.form = request.POST if is_post else request.GET
        self.new_file = request.FILES.get("upload")
        self.text = pasted  # What the text box holds.
        self.file: KeptFile | None = None  # The file in use. Set by ``read``.
        self.upload: TableUpload | None = None  # Set by ``read``.
        self.errors: list[str] = []  # The reader's errors and questions.
        self.notes: list[str] = []
        self._table_id = ""
        self._token = request.POST.get("kept_file", "")
        self._owner = _browser_secret(request) if is_post else ""
        if "remove_file" in request.POST:
            CALCULATOR_UPLOADS.delete(self._token, self._owner)
            self._token = self.text = ""

    @property
    def has_file(self) -> bool:
        return bool(self.new_file or self._token)

    def read(self) -> TableUpload | None:
        """Return the table, or ``None`` if there is none. Raise TableError for an expired file."""
        self.file = self._keep_new_file() or self._load_kept_file()
        if self.file is None and not self.text.strip():
            return None
        content = self.file.content if self.file else self.text

        shown = FormState.posted(self.form)
        is_same_table = not self.new_file and self._matches(shown.table_id)
        if is_same_table:
            self._table_id = shown.table_id
        elif shown.has_choices and not self.new_file:
            self.notes.append("The headings have changed, so your corrections no longer apply.")
        self.upload = corrected_upload(content, self.form if is_same_table else {}, self._table_id)
        if is_damaged(self.form):  # As in a link from another server.
            raise TableError("The corrections of the table were lost. Check how it was read.")
        return self.upload

    def fill_in_report(self, reader: TableReader) -> None:
        """Read the table only to show it, if another input's error came before it was read."""
        if self.upload is None or self.upload.report.columns:
            return
        try:
            reader(self.upload)
        except TableError as error:
            self.errors = [str(message) for message in error.errors]
        except DomainError as error:
            self.errors = [str(error)]

    def context(self) -> dict[str, Any]:
        """Return the context of table_box.html and table_reading.html. Call after calculating."""
        context: dict[str, Any] = {
            "pasted": self.text,
            "kept_file": self.file if self.file and self.file.token else None,
            "table_notes": self.notes,
        }
        if self.upload:
            report = self.upload.report
            table_id = self._table_id
            # An error that came before any row was read must not lose the corrections.
            if report.columns or report.top_rows or not table_id:
                table_id = self._id_for(report.heading_row or 1)
            # A reader that only asks about its guesses has been through all the columns.
            guesses = tuple(c.question for c in report.columns if c.question and not c.is_refused)
            failed = any(not message.endswith(guesses) for message in self.errors)
            context["reading"] = reading_panel(self.upload, self.form, table_id, failed=failed)
        return context

    def _keep_new_file(self) -> KeptFile | None:
        if self.new_file is None:
            return None
        self.text = ""
        check_size(self.new_file.size or 0)
        name = self.new_file.name or ""
        content = self.new_file.read()
        self.text = _text_box_content(content)
        try:
            return CALCULATOR_UPLOADS.keep(name, content, self._owner)
        except OSError:
            logger.exception("An upload could not be kept.")
            self.notes.append("The server could not keep the file. Choose it again next time.")
            return KeptFile("", name, content)

    def _load_kept_file(self) -> KeptFile | None:
        """Return the kept file, unless the user has put other text in the text box."""
        if not self._token:
            return None
        try:
            file = CALCULATOR_UPLOADS.load(self._token, self._owner)
        except ExpiredUploadError:
            if self.text.strip():  # The file's copy, or text that replaces it.
                return None
            raise
        file_text = _text_box_content(file.content)
        if self.text.strip() and _lines(self.text) != _lines(file_text):
            self.notes.append(f"The text in the box was used in place of the file “{file.name}”.")
            return None
        self.text = file_text
        return file

    def _id_for(self, heading_row: int) -> str:
        """Identify the table, so that corrections are not applied to another.

        Text is identified by its lines down to the headings, so that its numbers can be edited.
        """
        if self.file and not self.text:
            return f"file {self.file.token}"
        lines = _lines(self.text, heading_row + MAX_HEADING_ROWS)
        top = lines[:heading_row] + list(takewhile(_has_no_number, lines[heading_row:]))
        checksum = hashlib.sha256("\n".join(top).encode(errors="replace")).hexdigest()
        return f"text {heading_row} {checksum}"

    def _matches(self, table_id: str) -> bool:
        heading_row = int(table_id.split()[1]) if table_id.startswith("text ") else 1
        return table_id == self._id_for(heading_row)


def _browser_secret(request: HttpRequest) -> str:
    """Return the secret in the CSRF cookie. Visitors do not log in, so it stands for the owner."""
    get_token(request)  # Creates the secret if there is none yet.
    return str(request.META["CSRF_COOKIE"])


def _lines(text: str, limit: int = 0) -> list[str]:
    """Return the first ``limit`` lines, or all. Browsers change the line endings in a text box."""
    return _LINE_BREAK.split(text.rstrip("\r\n"), maxsplit=limit)[: limit or None]


def _has_no_number(line: str) -> bool:
    cells = re.split(r"[,;\t|]", line[:1000])
    if len(cells) == 1:
        cells = cells[0].split()
    return not any(looks_like_number(cell.strip(' "')) for cell in cells)


def _text_box_content(content: bytes) -> str:
    """Return a file as text; "" if it is too large, or is not text."""
    if len(content) > MAX_TEXT_BOX_BYTES or is_workbook(content):
        return ""
    try:
        text = decode(content)[0]
    except TableError:  # The reader reports this.
        return ""
    return "" if "\0" in text else text
