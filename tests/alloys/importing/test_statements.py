"""Process limits from a spreadsheet. The figures are made up."""

import pytest

from alloys.importing import templates
from alloys.importing.from_spreadsheet import read_spreadsheet
from alloys.importing.kinds import IMPORT_KINDS
from alloys.models import ProcessStatement

pytestmark = pytest.mark.django_db

TABLE = """\
Process;Source;Metals;One foundry;Limit;Value;Reach;Only for
V-process;Test sheet;aluminum, gray iron;yes;Heaviest casting;2,5 kg;Typical;
V-process;Test sheet;aluminum, gray iron;;min_section;3-4 mm;;aluminum
"""


def stored_limits():
    statement = ProcessStatement.objects.get(source__key="test-sheet", is_narrow=True)
    return [(row.limit, row.amount.numbers, row.reach) for row in statement.limits.all()]


def test_rows_make_one_statement_and_a_later_file_replaces_only_its_limits(load):
    assert load(TABLE, kind="processstatement").summary == "1 created, 0 changed, 0 unchanged"
    assert stored_limits() == [("max_weight", [2.5], "typical"), ("min_section", [3, 4], "")]

    load(TABLE.replace("2,5", "7").rsplit("V-process", 1)[0], kind="processstatement")

    assert stored_limits() == [("max_weight", [7], "typical"), ("min_section", [3, 4], "")]


@pytest.mark.parametrize(
    ("old", "new", "cause"),
    [
        ("2,5 kg", "2,5", "Row 2, column F (Value), “2,5”: “2.5” has no unit"),
        ("2,5 kg", "", "The value is missing"),
        ("Heaviest casting", "Heaviest", "Did you mean “heaviest casting”"),
        ("yes", "perhaps", "Write yes or no"),
        ("Typical", "usual", "not a valid choice"),
    ],
)
def test_a_fault_is_named_and_nothing_is_saved(load, old, new, cause):
    result = load(TABLE.replace(old, new), kind="processstatement")

    assert cause in str(result.errors[0])
    assert not ProcessStatement.objects.filter(source__key="test-sheet").exists()


@pytest.mark.parametrize("key", ["metalcaster", "moldmaterial", "processstatement"])
@pytest.mark.parametrize("system", ["si", "us"])
def test_every_heading_of_a_template_is_known(key, system):
    headings = templates.template_file(IMPORT_KINDS[key], "rows", "csv", system).decode("utf-8-sig")

    row = ",".join("typical" if name == "Basis" else "5" for name in headings.split(","))

    parsed = read_spreadsheet(headings + row, IMPORT_KINDS[key])

    assert (parsed.notes, parsed.errors) == ([], [])
