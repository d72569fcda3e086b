"""Ask about columns for reasons that lie outside their headings, such as a title."""

from collections import defaultdict
from collections.abc import Sequence

from alloys.spreadsheets.cells import FileMessage
from alloys.spreadsheets.upload import TableUpload, list_headings

MAX_REPEATS = 2  # A question about more columns than this becomes one warning.


def ask_even_if_corrected(upload: TableUpload, column: int, question: str) -> None:
    """Record a doubt that comes from outside a column's heading, such as from a title.

    A page shows the question before the column can be confirmed. A command's correction was
    written without seeing it, so there it stays as a warning.
    """
    report = upload.report.columns[column]
    if report.is_confirmed and not upload.stops_at_questions:
        doubt = FileMessage(question, f"heading “{report.name[:200]}”")
        if doubt not in upload.doubts:
            upload.doubts.append(doubt)
    else:
        upload.ask(column, question)


def merge_repeated_questions(questions: Sequence[FileMessage]) -> list[FileMessage]:
    """Return the questions as warnings, with only one for a question about many columns."""
    names_by_message = defaultdict(list)
    for question in questions:
        if question.place.startswith("heading “"):
            names_by_message[question.message].append(question.place.removeprefix("heading ")[1:-1])
    warnings = []
    for question in questions:
        names = names_by_message[question.message]
        if len(names) > MAX_REPEATS:
            warnings.append(FileMessage(question.message, f"each of {list_headings(names)}"))
        else:
            warnings.append(question)
    return list(dict.fromkeys(warnings))
