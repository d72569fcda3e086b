"""Entering a new dataset: the usual properties, one basis, and a pasted analysis."""

import pytest
from django.contrib.auth.models import Permission

from alloys.admin.usual_properties import usual_properties
from alloys.models import Change, Dataset, Family, Property
from tests.alloys.admin.test_admin import DATASET_LIST, change_url, edit, stored_record, value_row
from tests.contract.site import make_records
from tests.factories import make_dataset
from tests.staff import form_fields, with_rows
from tests.sweeps import sweep

pytestmark = pytest.mark.django_db

ADD = f"{DATASET_LIST}add/"


@pytest.fixture
def draft(db):
    return make_dataset("made", ("uts", "500 MPa"), status="draft")


@pytest.fixture
def new_form(editor, draft):
    """The fields of a new dataset's form, with its grade, source and slug filled in."""
    fields = form_fields(editor.get(ADD, {"grade": draft.grade_id}))
    return fields | {"source": draft.source_id, "slug": "new"}


def row_of(fields, key):
    """Return the prefix of the row that is offered for a property, such as "values-3"."""
    property_id = str(Property.objects.get(key=key).pk)
    [name] = [name for name in fields if name.endswith("-property") and fields[name] == property_id]
    return name.removesuffix("-property")


def with_values(fields, **texts):
    return fields | {f"{row_of(fields, key)}-as_published": text for key, text in texts.items()}


def usual_keys(family_key):
    return [prop.key for prop in usual_properties(Family.objects.get(key=family_key))]


def errors_of(page):
    return [str(error) for error in page.context["errors"]]


def test_a_dataset_needs_only_its_values_one_basis_and_an_analysis(editor, new_form):
    fields = with_values(new_form, uts="65 ksi", elongation="12 %", hardness_brinell="170-207")
    fields[f"{row_of(fields, 'hardness_brinell')}-basis"] = "typical"
    fields |= {"basis": "measured", "pasted_analysis": "C\tSi\tS\tFe\n3,60\t2,4\t< 0,01\tbal."}

    assert editor.post(ADD, fields).status_code == 302

    record = stored_record("new")
    assert {part: content for part, content in record.items() if "." in part} == {
        "values.uts": [{"value": "65 ksi", "basis": "measured"}],
        "values.elongation": [{"value": "12 %", "basis": "measured"}],
        "values.hardness_brinell": [{"value": "170-207", "basis": "typical"}],
        "chemistry.analysed": {"C": "3,60", "Si": "2,4", "S": "<0,01", "Fe": "bal."},
    }
    chemistry = Dataset.objects.get(slug="new").chemistry.values_list("value", "high", "text")
    assert list(chemistry) == [
        (3.6, None, ""),
        (2.4, None, ""),
        (None, 0.01, ""),
        (None, None, "remainder"),
    ]
    assert Change.objects.get().after == record


def test_a_missing_basis_is_asked_for_once(editor, new_form):
    page = editor.post(ADD, with_values(new_form, uts="65 ksi", elongation="12 %"))

    assert errors_of(page) == ["Choose a basis above for all values, or one in each row."]
    assert editor.post(ADD, form_fields(page) | {"basis": "minimum"}).status_code == 302
    assert stored_record("new")["values.uts"] == [{"value": "65 ksi", "basis": "minimum"}]


@pytest.mark.exhaustive
def test_values_are_checked_against_each_other_on_the_shared_basis(editor, new_form):
    fields = with_values(new_form, uts="400 MPa", yield_strength="450 MPa")

    page = editor.post(ADD, fields | {"basis": "typical"})

    assert "is above the tensile strength" in page.text


@pytest.mark.exhaustive
def test_a_row_with_only_its_labels_is_blank_but_one_with_a_note_is_not(editor, new_form):
    row = row_of(new_form, "uts")
    fields = with_rows(new_form, "chemistry", {"element": "C", "role": "analysed"})
    fields[f"{row}-basis"] = "typical"

    assert "is required" in editor.post(ADD, fields | {f"{row}-note": "Bar 2"}).text
    assert editor.post(ADD, fields).status_code == 302
    assert not [part for part in stored_record("new") if "." in part]


@pytest.mark.exhaustive
@pytest.mark.parametrize(("basis", "stored"), [("typical", "typical"), ("", "measured")])
def test_a_curve_takes_the_basis_of_the_dataset(editor, new_form, basis, stored):
    curve = {"kind": "stress-strain", "pasted": "Strain (%)\tStress (MPa)\n0\t0\n0.2\t340"}

    editor.post(ADD, with_rows(new_form, "curves", curve) | {"basis": basis})

    assert Dataset.objects.get(slug="new").curves.get().basis == stored


@pytest.mark.exhaustive
def test_emptying_a_stored_value_is_still_an_error(editor, draft):
    assert "is required" in edit(editor, draft, **{"values-0-as_published": ""}).text


@pytest.mark.exhaustive
def test_a_basis_that_no_value_takes_is_reported(editor, draft):
    fields = form_fields(editor.get(change_url(draft))) | {"basis": "minimum"}

    page = editor.post(change_url(draft), fields, follow=True)

    assert "No value was given the basis “minimum”" in page.text
    assert draft.values.get().basis == "measured"


@pytest.mark.exhaustive
def test_a_form_without_the_newer_fields_still_saves(editor, draft):
    fields = form_fields(editor.get(change_url(draft)))
    for name in ("basis", "pasted_analysis", "analysis_role"):
        del fields[name]
    fields["version"] = fields["version"].removesuffix(":made")

    fields = with_rows(fields, "values", value_row("elongation", "9 %"))

    assert editor.post(change_url(draft), fields).status_code == 302
    assert draft.values.count() == 2


@pytest.mark.exhaustive
@pytest.mark.parametrize(
    ("basis", "chosen_role", "role"),
    [
        ("", "", "analysed"),
        ("typical", "", "typical"),
        ("minimum", "specified", "specified"),
        ("typical", "analysed", "analysed"),
    ],
)
def test_the_role_of_an_analysis_follows_the_basis(editor, draft, basis, chosen_role, role):
    edit(editor, draft, pasted_analysis="S <100 ppm", basis=basis, analysis_role=chosen_role)

    assert list(draft.chemistry.values_list("role", "high")) == [(role, 0.01)]


# Each has the fields that are entered, and part of the expected message.
REFUSED_ANALYSES = [
    ({"pasted_analysis": "C 3.6 Si 2.4"}, "repeats Si"),
    ({"pasted_analysis": "C 3.6 Xx 1"}, "not a known element"),
    ({"pasted_analysis": "C 3.4-3.8"}, "is not an element"),
    ({"pasted_analysis": "C 3.6 CEL 4.2"}, "the carbon equivalent"),
    ({"pasted_analysis": "C 3.6 Ce 4.3"}, "4.3 % cerium is too much"),
    ({"pasted_analysis": "Fe 98"}, "adds up to at least 100.5 %"),
    ({"pasted_analysis": "Fe <101"}, "between 0 and 100"),
    ({"pasted_analysis": "Cr 18", "basis": "minimum"}, "Choose its role"),
]


@pytest.mark.parametrize("case", sweep(REFUSED_ANALYSES, quick=REFUSED_ANALYSES[:1]))
def test_a_doubtful_analysis_is_refused_and_kept_on_the_page(editor, draft, case):
    entered, cause = case
    draft.chemistry.create(element="Si", role="analysed", as_published="2.5")

    page = edit(editor, draft, **entered)

    assert cause in page.text
    assert entered.items() <= form_fields(page).items()
    assert draft.chemistry.count() == 1


@pytest.mark.exhaustive
def test_a_pasted_element_replaces_a_row_that_is_deleted(editor, draft):
    draft.chemistry.create(element="Si", role="analysed", as_published="2.5")

    edit(editor, draft, pasted_analysis="Si 2.7", **{"chemistry-0-DELETE": "on"})

    assert draft.chemistry.get().value == 2.7


def test_ductile_iron_has_rows_for_what_its_foundries_measure():
    keys = set(usual_keys("ductile-iron"))

    assert {"nodularity", "pearlite", "charpy_energy", "thermal_conductivity"} <= keys
    assert "fatigue_strength_exponent" not in keys


def test_the_usual_properties_come_from_the_published_datasets_of_the_family():
    make_dataset("hidden", ("porosity", "1 %"), family="manganese-steel", status="draft")
    make_dataset("shown", ("grain_size", "ASTM 3"), family="manganese-steel")

    keys = usual_keys("manganese-steel")

    assert "grain_size" in keys
    assert "porosity" not in keys
    assert "grain_size" not in usual_keys("aluminum")
    assert {"uts", "reduction_of_area"} <= set(keys)  # From the other cast steels.


@pytest.mark.exhaustive
@pytest.mark.parametrize("grade", ["", "abc", "²", "9" * 40, "999999"])
def test_an_unknown_grade_gets_the_usual_properties_of_the_catalogue(editor, grade):
    results = editor.get(f"{DATASET_LIST}usual-properties/", {"grade": grade}).json()["results"]

    assert (len(results), results[0]["label"]) == (16, "Tensile strength")


def test_the_home_page_leads_with_datasets_and_the_drafts_that_the_user_may_view(editor):
    records = make_records("waiting", "draft")
    published = make_dataset("shown")
    editor.user.groups.get().permissions.remove(
        *Permission.objects.filter(codename__endswith="_metalcaster")
    )

    top, _, rest = editor.get("/admin/").text.partition('class="app-alloys')

    assert rest
    assert top.index("Add a dataset") < top.index("Import a file") < top.index("awaiting review")
    assert change_url(records["dataset"]) in top
    assert change_url(records["processstatement"]) in top
    assert "Mold materials (1)" in top
    assert change_url(published) not in top
    assert "metalcaster" not in top
