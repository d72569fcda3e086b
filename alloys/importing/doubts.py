"""Ask about a column in a way that correcting its meaning does not silence."""

from alloys.spreadsheets.cells import FileMessage
from alloys.spreadsheets.upload import TableUpload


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
