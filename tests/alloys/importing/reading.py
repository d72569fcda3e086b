"""Read a table as the importer does, and describe the result briefly."""

from pathlib import Path

from alloys.importing.kinds import DATASET
from alloys.importing.running import read_file
from alloys.spreadsheets.upload import TableUpload

CASES = Path(__file__).parents[2] / "cases"
IRON = {"family": "ductile iron", "grade": "65-45-12", "source": "Lab"}
ALUMINUM = {"family": "aluminum", "grade": "A356.0", "source": "Lab"}


class Reading:
    """The result of reading a table, whose family, grade and source may be given for the file."""

    def __init__(self, content, given=IRON, **choices):
        self.upload = TableUpload(content, **choices)
        self.parsed = read_file(self.upload, DATASET, given)
        self.errors = " ".join(map(str, self.parsed.errors))
        self.warnings = " ".join(map(str, self.parsed.notes))
        self.questions = {
            column.name: column.question for column in self.upload.report.columns if column.question
        }

    @property
    def rows(self):
        """For each dataset, texts such as "uts 500 MPa minimum 300" and "Si 2.4"."""
        assert self.errors == ""
        return [
            [" ".join(map(_plain, value.values())) for value in entry.values]
            + [f"{element} {text}" for _, element, text in entry.chemistry]
            for entry in self.parsed.entries
        ]


def _plain(part):
    return f"{part:g}" if isinstance(part, float) else str(part)
