"""The import's preview shows how a file was read, takes corrections, and saves what it showed."""

import io
import json

import openpyxl
import pytest
from django.contrib.auth.models import Permission
from django.core.files.uploadedfile import SimpleUploadedFile

from alloys.models import ColumnMapping, Dataset, Property
from tests.staff import form_fields

IMPORT = "/admin/alloys/dataset/import/"
WHOLE_FILE = {"family": "ductile-iron", "grade": "65-45-12", "source": "Report 17"}
LAB_FILE = "Heat,Wert 1,HB\nH1,70,180\n"
AS_UTS_IN_KSI = {"reading_meaning_1": "Tensile strength", "reading_unit_1": "ksi"}
MPA_PER_KSI = 6.894757


def upload(client, content, name="lab.csv", **fields):
    content = content.encode() if isinstance(content, str) else content
    return client.post(IMPORT, {"file": SimpleUploadedFile(name, content), **fields})


def press(client, page, button, **changes):
    """Post the preview's form with one of the buttons that it shows."""
    assert f'name="{button}"' in page.text
    return client.post(f"{IMPORT}confirm/", form_fields(page) | changes | {button: ""})


def confirm(client, page, without="", **changes):
    fields = form_fields(page) | changes
    fields.pop(without, None)
    return client.post(f"{IMPORT}confirm/", fields, follow=True)


def can_confirm(page):
    return "Confirm the import" in page.text


def imported(sample="H1"):
    return Dataset.objects.filter(source__title="Report 17", sample=sample).first()


def strength(sample="H1"):
    value = imported(sample).values.filter(property__key="uts").first()
    return value and value.value


def workbook(**sheets):
    book, output = openpyxl.Workbook(), io.BytesIO()
    book.remove(book.active)
    for name, rows in sheets.items():
        sheet = book.create_sheet(name)
        for row in rows:
            sheet.append(row)
    book.save(output)
    return output.getvalue()


def correct_lab_file(client):
    preview = upload(client, LAB_FILE, "january.csv", **WHOLE_FILE)
    return press(client, preview, "reading_confirm", **AS_UTS_IN_KSI)


@pytest.fixture
def remembered(editor):
    confirm(editor, correct_lab_file(editor))
    return ColumnMapping.objects.get()


def test_a_column_is_corrected_without_a_second_upload(editor):
    assert "1 created" in confirm(editor, correct_lab_file(editor)).text

    assert strength() == pytest.approx(70 * MPA_PER_KSI)
    assert imported().grade.slug == "ductile-iron-65-45-12"


def test_values_for_the_whole_file_can_be_entered_after_an_error(editor):
    refused = upload(editor, "Heat,UTS (MPa)\nH1,480\n")
    assert not can_confirm(refused)

    confirm(editor, press(editor, refused, "preview", **WHOLE_FILE, basis="typical"))

    assert imported().values.get().basis == "typical"


def test_the_columns_are_shown_after_an_error_in_a_cell(editor):
    page = upload(editor, "Heat,UTS (MPa)\nH1,480\nH2,lots\n", **WHOLE_FILE)

    assert not can_confirm(page)
    assert form_fields(page)["reading_meaning_1"] == "Tensile strength"
    assert form_fields(page)["reading_unit_1"] == "MPa"


@pytest.mark.parametrize("change", [{"reading_unit_1": "ksi"}, {"grade": "80-55-06"}])
def test_a_change_that_was_not_previewed_is_previewed_rather_than_saved(editor, change):
    preview = upload(editor, "Heat,UTS (MPa)\nH1,100\n", **WHOLE_FILE)

    second_preview = confirm(editor, preview, **change)

    assert "Check this new preview" in second_preview.text
    assert imported() is None
    assert "1 created" in confirm(editor, second_preview).text


def test_a_heading_that_has_gained_a_meaning_since_the_preview_is_not_saved(editor, load):
    load("Slug,Family,Grade,Source,Heat,HB\nours,zinc,Z1,Report 17,H1,90\n")
    preview = upload(editor, "Slug,HB,Zork (MPa)\nours,95,300\n")
    preview = press(editor, preview, "preview")
    Property.objects.filter(key="uts").update(abbreviations="Zork")

    confirm(editor, preview)

    assert strength() is None


def test_a_preview_with_errors_cannot_be_confirmed(editor):
    confirm(editor, upload(editor, "Heat,UTS (MPa)\nH1,480\nH2,lots\n", **WHOLE_FILE))

    assert imported() is None


def test_one_user_cannot_confirm_the_upload_of_another(editor, reviewer):
    page = confirm(reviewer, correct_lab_file(editor))

    assert "has expired" in page.text
    assert imported() is None


def test_a_json_file_has_no_values_for_the_whole_file(editor, api):
    content = json.dumps([api("datasets/hk-kubota-hk/")])

    assert "For the whole file" not in upload(editor, content).text
    refused = upload(editor, content, grade="HF")
    assert "imported as it is" in refused.text
    assert can_confirm(press(editor, refused, "preview", grade=""))


def test_the_next_file_is_read_with_the_remembered_corrections_and_says_so(editor, remembered):
    preview = upload(editor, "HB,Wert 1,Heat\n185,72,H2\n", **WHOLE_FILE)

    assert "Read with remembered corrections" in preview.text
    assert "“Wert 1” is Tensile strength (ksi)" in preview.text
    confirm(editor, preview)
    assert strength("H2") == pytest.approx(72 * MPA_PER_KSI)


def test_the_last_files_grade_is_suggested_but_not_filled_in(editor, remembered):
    preview = upload(editor, "Heat,Wert 1,HB\nH2,72,185\n", family="ductile-iron", source="R 18")
    assert form_fields(preview)["grade"] == ""

    fields = form_fields(press(editor, preview, "use_suggested"))

    assert (fields["grade"], fields["source"]) == ("65-45-12", "R 18")


def test_a_file_that_shares_only_some_headings_gets_no_mapping(editor, remembered):
    preview = upload(editor, "Heat,Wert 1,Si (%)\nH2,72,2.5\n", **WHOLE_FILE)

    assert "january.csv" not in preview.text
    assert form_fields(preview)["reading_meaning_1"] != "Tensile strength"


def test_a_file_with_one_more_column_is_offered_the_mapping(editor, remembered):
    preview = upload(editor, "Heat,Wert 1,HB,Si (%)\nH2,72,185,2.5\n", **WHOLE_FILE)
    assert form_fields(preview)["reading_meaning_1"] != "Tensile strength"

    confirm(editor, press(editor, preview, "use_mapping"))

    assert strength("H2") == pytest.approx(72 * MPA_PER_KSI)


@pytest.mark.exhaustive
def test_a_declined_mapping_is_neither_used_nor_replaced(editor, remembered):
    preview = upload(editor, "Heat,Wert 1,HB\nH2,72,185\n", **WHOLE_FILE)

    declined = press(editor, preview, "skip_mapping")
    confirm(editor, press(editor, declined, "reading_confirm"))

    assert strength("H2") is None
    assert ColumnMapping.objects.get().columns == remembered.columns


def test_a_new_correction_replaces_the_remembered_one(editor, remembered):
    preview = upload(editor, "Heat,Wert 1,HB\nH2,480,185\n", **WHOLE_FILE)

    confirm(editor, press(editor, preview, "reading_confirm", reading_unit_1="MPa"))

    assert strength("H2") == 480
    assert ColumnMapping.objects.get().columns == {"Wert 1": "Tensile strength (MPa)"}


@pytest.mark.exhaustive
def test_a_mapping_that_changes_after_the_preview_does_not_change_the_import(editor, remembered):
    preview = upload(editor, "Heat,Wert 1,HB\nH2,72,185\n", **WHOLE_FILE)
    ColumnMapping.objects.update(columns={"Wert 1": "Yield strength (ksi)"})

    confirm(editor, preview)

    assert strength("H2") == pytest.approx(72 * MPA_PER_KSI)


def test_nothing_is_remembered_unless_the_box_is_ticked(editor):
    confirm(editor, correct_lab_file(editor), without="remember")

    assert imported()
    assert not ColumnMapping.objects.exists()


def test_nothing_is_remembered_for_a_user_who_may_not_add_mappings(editor):
    permission = Permission.objects.get(codename="add_columnmapping")
    editor.user.groups.get().permissions.remove(permission)

    confirm(editor, correct_lab_file(editor), remember="on")

    assert imported()
    assert not ColumnMapping.objects.exists()


def report(final_strength, sample="H1"):
    """Return a workbook whose first sheet has a table too, though not the one to import."""
    return workbook(
        Trials=[["Heat", "HB"], ["T1", 150]],
        Final=[["Heat", "UTS (MPa)"], [sample, final_strength]],
    )


def test_the_sheet_is_chosen_on_the_page_and_remembered(editor):
    preview = upload(editor, report(480), **WHOLE_FILE)
    confirm(editor, press(editor, preview, "reading_confirm", reading_sheet="Final"))
    assert (strength(), imported("T1")) == (480, None)

    preview = upload(editor, report(490, "H2"), **WHOLE_FILE)

    assert "The sheet is “Final”" in preview.text
    confirm(editor, preview)
    assert (strength("H2"), imported("T1")) == (490, None)


@pytest.mark.exhaustive
def test_a_table_with_no_known_heading_is_pointed_out_and_remembered(editor):
    table = "Werk Nord,,\nPos,Wert 1,Wert 2\n{},480,14\n"
    page = upload(editor, table.format("H1"), **WHOLE_FILE)
    page = press(editor, page, "reading_confirm", reading_heading_row="2")
    meanings = {"reading_meaning_0": "Sample", "reading_meaning_2": "-"}
    page = press(
        editor, page, "reading_confirm", **meanings, **AS_UTS_IN_KSI | {"reading_unit_1": "MPa"}
    )
    confirm(editor, page)

    confirm(editor, upload(editor, table.format("H2"), **WHOLE_FILE))

    assert (strength("H1"), strength("H2")) == (480, 480)


def test_a_doubt_must_be_answered_before_the_import(editor):
    asked = upload(editor, "Heat,UTS rig B (MPa)\nH1,480\n", **WHOLE_FILE)
    assert not can_confirm(asked)
    confirm(editor, asked)
    assert imported() is None

    answer = {"reading_meaning_1": "Tensile strength", "reading_unit_1": "MPa"}
    confirm(editor, press(editor, asked, "reading_confirm", **answer))

    assert strength() == 480


@pytest.mark.exhaustive
def test_a_remembered_unit_does_not_override_the_next_files_row_of_units(editor):
    table = "Heat,Wert 1,HB\n,{},\n{},100,180\n"
    preview = upload(editor, table.format("ksi", "H1"), **WHOLE_FILE)
    confirm(editor, press(editor, preview, "reading_confirm", **AS_UTS_IN_KSI))

    confirm(editor, upload(editor, table.format("MPa", "H2"), **WHOLE_FILE))

    assert strength("H1") == pytest.approx(100 * MPA_PER_KSI)
    assert imported("H2") is None or strength("H2") in (None, 100)


@pytest.mark.parametrize(
    "table",
    [
        "All stresses in MPa,,\nHeat,Wert 1,HB\nH2,72,185\n",
        "Furnace 2 at 300 °C or RT,,\nHeat,Wert 1,HB\nH2,72,185\n",
    ],
)
@pytest.mark.exhaustive
def test_a_remembered_column_is_asked_about_if_the_next_title_casts_doubt(
    editor, remembered, table
):
    preview = upload(editor, table, **WHOLE_FILE)

    assert "Read with remembered corrections" in preview.text
    assert 'id="reading-question-1"' in preview.text
    assert not can_confirm(preview)


def test_the_basis_of_a_remembered_column_is_asked_for_if_the_next_title_names_one(
    editor, remembered
):
    table = "Specified minimum for the customer,,\nHeat,Wert 1,HB\nH2,72,185\n"

    preview = upload(editor, table, **WHOLE_FILE)

    assert "may not be test results" in preview.text
    assert not can_confirm(preview)


def test_a_corrected_column_is_checked_for_sense_until_it_is_confirmed(editor):
    whole_file = WHOLE_FILE | {"family": "aluminum", "grade": "A356.0"}
    page = upload(editor, "Heat,Wert 1,HB\nH1,12,80\n", **whole_file)

    page = press(editor, page, "reading_confirm", reading_meaning_1="Calcium", reading_unit_1="%")
    assert not can_confirm(page)
    assert "1 created" in confirm(editor, press(editor, page, "reading_confirm")).text

    assert not can_confirm(upload(editor, "Heat,Wert 1,HB\nH2,14,80\n", **whole_file))


@pytest.mark.parametrize("change", [{}, {"reading_unit_1": "ksi"}])
@pytest.mark.exhaustive
def test_the_temperature_in_one_files_title_is_not_remembered(editor, change):
    table = "{},\nHeat,UTS (MPa)\n{},100\n"
    page = upload(editor, table.format("Rig B tested at 300 °C", "H1"), **WHOLE_FILE)
    page = press(editor, page, "reading_confirm", **change)
    confirm(editor, press(editor, page, "reading_confirm"))
    assert imported("H1").values.get().temperature == 300

    page = upload(editor, table.format("Rig B", "H2"), **WHOLE_FILE)
    confirm(editor, press(editor, page, "reading_confirm"))

    assert imported("H2").values.get().temperature is None


def test_a_column_that_is_always_left_out_is_still_searched_for_a_temperature(editor):
    table = "Heat,UTS (MPa),Remarks\n{},480,{}\n"
    page = upload(editor, table.format("H1", "good"), **WHOLE_FILE)
    confirm(editor, press(editor, page, "reading_confirm", reading_meaning_2="-"))

    assert can_confirm(upload(editor, table.format("H2", "fair"), **WHOLE_FILE))
    assert not can_confirm(upload(editor, table.format("H2", "tested at 300 °C"), **WHOLE_FILE))


@pytest.mark.parametrize(
    "table",
    [
        "Rig B tested at 300 °C,,\nHeat,UTS (MPa),HB\nH1,400,180\n",
        "Heat,UTS (MPa),HB,Test temperature (°C)\nH1,400,180,300\n",
    ],
)
def test_a_hardness_that_was_measured_cold_is_set_to_room_temperature(editor, table):
    page = upload(editor, table, **WHOLE_FILE)
    assert 'name="reading_temperature_2"' in page.text

    confirm(editor, press(editor, page, "reading_confirm", reading_temperature_2="RT"))

    temperatures = dict(imported().values.values_list("property__key", "temperature"))
    assert temperatures == {"uts": 300, "hardness_brinell": None}


def test_the_page_asks_which_of_the_monthly_sheets_to_read(editor):
    def log(*months):
        return workbook(**{month: [["Heat", "UTS (MPa)"], [month, 480]] for month in months})

    preview = upload(editor, log("Jan", "Feb"), **WHOLE_FILE)
    confirm(editor, press(editor, preview, "reading_confirm", reading_sheet="Feb"))

    asked = upload(editor, log("Jan", "Feb", "Mar"), **WHOLE_FILE)

    assert "Which sheet" in asked.text
    assert not can_confirm(asked)
    confirm(editor, confirm(editor, asked, use_sheet="Mar"))
    assert (strength("Mar"), imported("Jan")) == (480, None)


@pytest.mark.parametrize(("entered", "celsius"), [("300", 300), ("572 °F", 300), ("RT", None)])
def test_a_column_is_given_a_test_temperature(editor, entered, celsius):
    page = upload(editor, "Heat,UTS (ksi) @ 100 C\nH1,60\n", **WHOLE_FILE)

    confirm(editor, press(editor, page, "reading_confirm", reading_temperature_1=entered))

    value = imported().values.get()
    assert (value.as_published, value.temperature) == ("60 ksi", pytest.approx(celsius))


def test_confirming_the_columns_does_not_settle_the_basis(editor):
    table = "Typical properties of our iron\nHeat,Temperature (°C),UTS (MPa)\nH1,300,420\n"

    page = press(editor, upload(editor, table, **WHOLE_FILE), "reading_confirm")

    assert not can_confirm(page)
    assert "your choice" not in page.text
    confirm(editor, press(editor, page, "preview", basis="typical"))
    assert imported().values.get().basis == "typical"
