"""Turn what table_reading.html posts into the sheet, heading row and columns of a TableUpload.

A select cannot tell whether the user chose its value or merely left it. So the form also posts,
signed, what each select showed and which corrections were in force. Only a difference, or a guess
that the user confirmed, becomes a new correction.
"""

from collections.abc import Mapping
from dataclasses import asdict, dataclass, field
from typing import Any, NamedTuple

from django.core import signing

from alloys.headings.parsing import MAX_HEADING_LENGTH, NO_SCALE
from alloys.spreadsheets.limits import MAX_ROWS
from alloys.spreadsheets.upload import TableUpload

from .selection import NOT_USED, UNDECIDED, Selection

_SALT = "table reading"


class ShownColumn(NamedTuple):
    """A column as the form showed it."""

    number: int  # Counts from 0. The names of its selects end in it.
    name: str
    selection: Selection
    is_guess: bool  # It has a question, which “Read it this way” answers with ``selection``.


@dataclass
class FormState:
    """What the form showed, and the user's earlier choices."""

    table_id: str = ""
    sheet: str = ""
    heading_row: int | None = None
    columns: dict[str, str | None] = field(default_factory=dict)
    shown_sheet: str = ""
    shown_heading_row: int | None = None
    shown_columns: list[ShownColumn] = field(default_factory=list)
    # The kind of quantity of each meaning on offer.
    kind_by_meaning: dict[str, str] = field(default_factory=dict)

    @property
    def has_choices(self) -> bool:
        return bool(self.sheet or self.columns) or self.heading_row is not None

    def signed(self) -> str:
        return signing.Signer(salt=_SALT).sign_object(asdict(self), compress=True)

    @classmethod
    def posted(cls, form: Mapping[str, Any]) -> "FormState":
        """Return the state that a form posted, or an empty one if it has none that is valid."""
        try:
            state = cls(**signing.Signer(salt=_SALT).unsign_object(str(form.get("reading", ""))))
        except signing.BadSignature:
            return cls()
        state.shown_columns = [
            ShownColumn(number, name, Selection(*selection), is_guess)
            for number, name, selection, is_guess in state.shown_columns
        ]
        return state


def corrected_upload(
    content: bytes | str,
    form: Mapping[str, Any],
    table_id: str,
    *,
    stops_at_questions: bool = True,
) -> TableUpload:
    """Return a table with the choices that the user has made in ``form``, such as request.POST.

    ``table_id`` identifies the table, as a kept file's token does. If the form was shown for
    another table, its choices are dropped.
    """
    upload = TableUpload(content, stops_at_questions=stops_at_questions)
    state = FormState.posted(form)
    if state.table_id != table_id or "reading_reset" in form:
        return upload

    # Another sheet has other rows, and another heading row gives the columns other names.
    upload.sheet = state.sheet
    sheet = str(form.get("reading_sheet", state.shown_sheet))
    if sheet != state.shown_sheet:
        upload.sheet = sheet
        return upload
    upload.heading_row = state.heading_row
    heading_row = _row_number(str(form.get("reading_heading_row", "")))
    if heading_row not in (None, state.shown_heading_row):
        upload.heading_row = heading_row
        return upload

    upload.columns = state.columns | _new_corrections(state, form)
    return upload


def is_damaged(form: Mapping[str, Any]) -> bool:
    """Tell whether a form has corrections that the panel cannot have written."""
    if form.get("reading") and not FormState.posted(form).table_id:
        return True
    heading_row = str(form.get("reading_heading_row", ""))
    return bool(heading_row) and _row_number(heading_row) is None


def _row_number(text: str) -> int | None:
    if text.isdecimal() and len(text) < 10 and int(text) <= MAX_ROWS:
        return int(text)
    return None


def _new_corrections(state: FormState, form: Mapping[str, Any]) -> dict[str, str | None]:
    """Return a correction for each column that the user changed or confirmed."""
    changed = {}
    guesses = {}
    for column in state.shown_columns:
        selection = _posted_selection(column, state, form)
        if selection.meaning == UNDECIDED:
            continue
        if selection != column.selection:
            changed[column.name] = selection
        elif column.is_guess and "reading_confirm" in form:
            guesses[column.name] = selection
    # Giving a meaning to another column does not confirm the column that was guessed to have it.
    taken = {selection.meaning for selection in changed.values()} - {NOT_USED}
    confirmed = {name: guess for name, guess in guesses.items() if guess.meaning not in taken}
    return {name: selection.correction for name, selection in (confirmed | changed).items()}


def _posted_selection(column: ShownColumn, state: FormState, form: Mapping[str, Any]) -> Selection:
    meaning, unit, scale = (
        str(form.get(f"reading_{part}_{column.number}", shown))[:MAX_HEADING_LENGTH]
        for part, shown in zip(Selection._fields, column.selection, strict=True)
    )
    if meaning in (NOT_USED, UNDECIDED):
        return Selection(meaning)
    # Without JavaScript, the unit and the scale of the old meaning stay selected.
    if state.kind_by_meaning.get(meaning) != state.kind_by_meaning.get(column.selection.meaning):
        unit = "" if unit == column.selection.unit else unit
        scale = "" if scale == column.selection.scale else scale
    elif column.selection.scale and not scale:
        scale = NO_SCALE
    return Selection(meaning, unit, scale)
