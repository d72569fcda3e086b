"""``cads import`` takes values for the whole file and corrections, and remembers the latter."""

import io
import json
import shlex

import pytest
from django.core.management import CommandError, call_command

from alloys.models import ColumnMapping

WHOLE_FILE = ["--family", "ductile-iron", "--grade", "65-45-12", "--source", "Report 17"]
CORRECTION = ["--column", "Wert 1=UTS (MPa)"]
LAB_FILE = "Heat,Wert 1,HB\nH1,480,180\n"


@pytest.fixture
def run(db, tmp_path):
    """Return a function that imports a table, and gives its first dataset and the messages."""

    def import_table(table, *options):
        path = tmp_path / "lab.csv"
        path.write_text(table, encoding="utf-8")
        output, messages = io.StringIO(), io.StringIO()
        call_command("import", path, "--json", *options, stdout=output, stderr=messages)
        return json.loads(output.getvalue())[0], messages.getvalue()

    return import_table


def test_the_options_describe_the_whole_file_and_each_column_is_reported(run):
    dataset, messages = run(LAB_FILE, *WHOLE_FILE, *CORRECTION, "--basis", "minimum")

    assert (dataset["grade"], dataset["properties"]["uts"]) == ("65-45-12", 480)
    assert {value["basis"] for value in dataset["values"]} == {"minimum"}
    assert "Wert 1: Tensile strength (MPa)" in messages


def test_a_rows_own_grade_comes_first(run):
    dataset, messages = run("Grade,HB\n80-55-06,200\n", *WHOLE_FILE)

    assert dataset["grade"] == "80-55-06"
    assert "The grade for the whole file was used only" in messages


def test_an_option_that_the_kind_of_record_lacks_is_refused(db):
    with pytest.raises(CommandError, match="--grade does not apply to metalcasters"):
        call_command("import", "list.csv", "--kind", "metalcasters", "--grade", "A356")


def test_the_next_file_is_read_in_the_same_way_with_a_warning(run):
    run(LAB_FILE, *WHOLE_FILE, *CORRECTION)

    dataset, messages = run("Heat,Wert 1,HB\nH2,490,185\n", *WHOLE_FILE)

    assert dataset["properties"]["uts"] == 490
    assert "Warning. The corrections saved for “lab.csv” were used" in messages


@pytest.mark.parametrize(
    ("options", "keys"),
    [
        (["--no-mapping"], {"hardness_brinell"}),
        (["--column", "Wert 1=Yield strength (MPa)"], {"hardness_brinell", "yield_strength"}),
    ],
)
def test_options_override_the_mapping(run, options, keys):
    run(LAB_FILE, *WHOLE_FILE, *CORRECTION)

    dataset, _ = run("Heat,Wert 1,HB\nH2,330,185\n", *WHOLE_FILE, *options)

    assert {value["property"] for value in dataset["values"]} == keys


def test_a_similar_file_is_told_the_options_to_add(run):
    run(LAB_FILE, *WHOLE_FILE, *CORRECTION)
    table = "Heat,Wert 1,HB,Si (%)\nH2,490,185,2.5\n"

    dataset, messages = run(table, *WHOLE_FILE, "--dry-run")

    assert "uts" not in dataset["properties"]
    assert f"add: {shlex.join(CORRECTION)}" in messages


@pytest.mark.parametrize("option", ["--dry-run", "--no-mapping"])
def test_these_options_remember_nothing(run, option):
    run(LAB_FILE, *WHOLE_FILE, *CORRECTION, option)

    assert not ColumnMapping.objects.exists()


def test_a_failed_import_remembers_nothing(run):
    with pytest.raises(CommandError, match="Nothing was imported"):
        run("Heat,Wert 1,HB\nH1,lots,180\n", *WHOLE_FILE, *CORRECTION)

    assert not ColumnMapping.objects.exists()


def test_a_column_named_by_its_letter_is_remembered_by_its_heading(run):
    run(LAB_FILE, *WHOLE_FILE, "--column", "column B=UTS (MPa)")

    assert ColumnMapping.objects.get().columns == {"Wert 1": "UTS (MPa)"}


def test_a_title_that_contradicts_a_remembered_unit_gets_a_warning(run):
    run(LAB_FILE, *WHOLE_FILE, *CORRECTION)

    _, messages = run("All stresses in ksi,,\nHeat,Wert 1,HB\nH2,120,185\n", *WHOLE_FILE)

    assert "It was read in MPa, but “All stresses in ksi” mentions ksi." in messages


def test_an_impossible_heading_row_is_refused(run):
    with pytest.raises(CommandError, match="row's number"):
        run(LAB_FILE, "--heading-row", "9" * 30)
