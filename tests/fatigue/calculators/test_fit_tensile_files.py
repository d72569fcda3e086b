"""Tensile tests as machines export them. Each file is made from t0-clean-reference.csv."""

import io

import numpy as np
import openpyxl
import pytest
from django.core.files.uploadedfile import SimpleUploadedFile

from .test_tensile import CASES, reference, reference_curve

STRAINS, STRESSES = reference_curve()
TIMES = np.arange(STRAINS.size)
FORCES = 30 * STRESSES  # N, on 30 mm².
EXTENSIONS = 50 * STRAINS  # mm, over 50 mm.
TRAVELS = EXTENSIONS + FORCES / 10_000  # With the stretch of a machine of 10 kN/mm.


def export(head, *channels, delimiter=","):
    rows = (delimiter.join(f"{number:.8f}" for number in row) for row in np.transpose(channels))
    numbers = "\n".join(rows)
    return f"{head}\n{numbers.replace('.', ',') if delimiter == ';' else numbers}"


EXPORTS = {
    "instron": export(
        "Geometry,Circular\nDiameter,6.1804,mm\nGrip Diameter,12.50,mm\nFinal Diameter,5.2,mm\n\n"
        "Time,Extension,Load,Strain 1\n(sec),(mm),(N),(mm/mm)",
        *(TIMES, TRAVELS, FORCES, STRAINS),
    ),
    "instron with two strains": export(
        "Time,Tensile strain (Displacement),Tensile strain (Strain 1),Force,Tensile stress\n"
        "(s),(%),(%),(kN),(MPa)",
        *(TIMES, TRAVELS * 2, STRAINS * 100, FORCES / 1000, STRESSES),
    ),
    "zwick": export(
        '"Probendicke a0";2,5;"mm"\n"Probenbreite b0";12;"mm"\n"Anfangsmesslänge L0";50;"mm"\n'
        '"Prüfzeit";"Traversenweg absolut";"Standardkraft";"Standardweg"\n"s";"mm";"N";"mm"',
        *(TIMES, TRAVELS - 800, FORCES, EXTENSIONS),
        delimiter=";",
    ),
    "mts": export(
        "Area: 0.0465 in^2\nGage Length: 1.9685 in\n\n"
        "Time\tAxial Displacement\tAxial Force\tAxial Extensometer\ns\tin\tlbf\tin",
        *(TIMES, TRAVELS / 25.4, FORCES / 4.448222, EXTENSIONS / 25.4),
        delimiter="\t",
    ),
    "shimadzu": export(
        "Name,Thickness,Width,Gauge_Length\nSize Unit:,mm,mm,mm\nA1,2.5,12.0,50.0\n\n"
        "Time,Force,Stroke,Ext.1\nsec,N,mm,mm",
        *(TIMES, FORCES, TRAVELS, EXTENSIONS),
    ),
    "true": export("True strain,True stress (MPa)", np.log1p(STRAINS), STRESSES * (1 + STRAINS)),
    "true and engineering": export(
        "True strain,True stress (MPa),Strain,Stress (MPa)",
        *(np.log1p(STRAINS), STRESSES * (1 + STRAINS), STRAINS, STRESSES),
    ),
    "french": export("Allongement (%);Contrainte (MPa)", STRAINS * 100, STRESSES, delimiter=";"),
    "strain from the crosshead": export(
        "Stroke (mm),Strain (%),Extensometer (%),Stress (MPa)",
        *(TRAVELS, TRAVELS * 2, STRAINS * 100, STRESSES),
    ),
}


@pytest.mark.parametrize("name", EXPORTS)
def test_an_export_gives_the_reference_figures(post, client, name):
    assert post("fit", file=EXPORTS[name])["constants"] == reference()
    assert client.post("/fatigue/fit/", {"pasted": EXPORTS[name]}).status_code == 200


@pytest.mark.parametrize("name", ["t1-preamble", "t2-unit-row-with-newtons"])
def test_a_preamble_and_a_row_of_units_change_nothing(post, name):
    assert post("fit", file=(CASES / f"{name}.csv").read_text())["constants"] == reference()


def test_a_load_needs_the_area(post):
    content = (CASES / "t3-load-only.csv").read_text()

    assert "area" in post("fit", file=content, status=400)["area"][0]
    assert post("fit", file=content, area=30)["constants"] == reference()
    assert "no metal bears" in post("fit", file=content, area=0.0465, status=400)["area"][0]


def test_an_extension_needs_the_gauge_length(post):
    content = export("Extension (mm),Stress (MPa)", EXTENSIONS, STRESSES)

    answer = post("fit", file=content, gauge_length="5 cm")

    assert "gauge_length" in post("fit", file=content, status=400)
    assert answer["constants"] == reference()
    assert "If that is the crosshead's travel" in answer["warnings"][0]


def test_the_dimensions_that_were_used_are_shown(post, client):
    answer = post("fit", file=EXPORTS["zwick"])
    page = client.post("/fatigue/fit/", {"pasted": EXPORTS["instron"]})

    assert (answer["area"], answer["gauge_length"]) == (30, 50)
    assert "30 mm², from the diameter in row 2 of the file" in page.text


def test_an_entered_area_outranks_the_file_s_or_is_named_as_unused(post):
    entered = post("fit", file=EXPORTS["instron"], area=60)
    unused = post("fit", file=EXPORTS["french"], area=60)

    assert entered["constants"]["uts"] == pytest.approx(280)
    assert "and not the 30 mm²" in " ".join(entered["warnings"])
    assert "entered area was not used" in " ".join(unused["warnings"])


@pytest.mark.parametrize(
    "preamble",
    [
        "Diameter,8,mm\nWall thickness,1,mm",
        "Diameter,8,mm\nWidth,12,mm\nThickness,2.5,mm",
        "Specimen,Area (mm²)\n1,30\n2,31",
        "Area,30",
    ],
)
def test_an_unclear_area_is_asked_for(post, preamble):
    content = export(f"{preamble}\n\nTime (s),Strain,Load (N)", TIMES, STRAINS, FORCES)

    assert "area" in post("fit", file=content, status=400)


def test_the_crosshead_gives_no_modulus_even_if_its_slope_suits_another_metal(post):
    travels = 50 * (STRAINS + STRESSES / 120e3)  # It rises at 70 GPa.

    answer = post(
        "fit", file=export("Stroke (mm),Stress (MPa)", travels, STRESSES), gauge_length=50
    )

    assert answer["constants"] == reference("yield_strength", "uts")
    assert "comes from the crosshead" in answer["warnings"][0]


def test_a_column_can_be_named_as_the_crosshead_s_strain(post):
    content = export("Ch A (%),Stress (MPa)", TRAVELS * 2, STRESSES)

    answer = post("fit", file=content, columns={"Ch A (%)": "crosshead strain"})

    assert answer["read_as"][0] == {
        "heading": "Ch A (%)",
        "meaning": "crosshead strain",
        "unit": "%",
    }
    assert "elastic_modulus" not in answer["constants"]


def test_a_second_extensometer_that_differs_is_asked_about(post, client):
    content = export("Strain 1,Strain 2,Stress (MPa)", STRAINS, STRAINS * 1.2, STRESSES)

    second = post("fit", file=content, columns={"Strain 2": "strain"})

    assert "“Strain 2”: It differs from “Strain 1”" in post("fit", file=content)["warnings"][0]
    assert client.post("/fatigue/fit/", {"pasted": content}).status_code == 400
    assert second["constants"]["elastic_modulus"] == pytest.approx(170e3 / 1.2, rel=0.005)


def test_a_strain_that_ends_early_gives_the_strength_but_no_hardening(post):
    rows = (
        f"{strain if stress <= 420 else ''},{stress}"
        for strain, stress in zip(STRAINS, STRESSES, strict=True)
    )

    answer = post("fit", file="\n".join(["Strain,Stress (MPa)", *rows]))

    assert answer["constants"] == reference("elastic_modulus", "yield_strength", "uts")


@pytest.mark.parametrize(
    ("name", "warning"),
    [
        ("t4-crosshead", "comes from the crosshead"),
        ("t5-extensometer-rezeroed", "The strain jumps at 420 MPa"),
        ("t6-extensometer-frozen", "The strain stands still from 420 MPa"),
    ],
)
def test_a_fault_in_the_strain_reaches_the_page(client, db, name, warning):
    page = client.post("/fatigue/fit/", {"pasted": (CASES / f"{name}.csv").read_text()})

    assert warning in page.text


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        (export("Strain,Stress", STRAINS, STRESSES * 1e6), "Pa or psi"),
        (export("Strain,Stress (MPa)", -STRAINS, -STRESSES), "compression"),
        (export("Strain,Load", STRAINS, FORCES), "Give its unit"),
        (export("Strain,Load 1 (N),Load 2 (N)", STRAINS, FORCES, FORCES / 2), "not clear which"),
    ],
    ids=range(4),
)
def test_a_curve_that_makes_no_sense_is_refused(post, content, cause):
    assert cause in post("fit", file=content, status=400)["file"][0]


def interrupted(stress_shares, modulus=STRESSES[3] / STRAINS[3]):
    """Return the reference test stopped at 1 % strain, and then at these shares of its stress."""
    strains, stresses = STRAINS[STRAINS < 0.01], STRESSES[STRAINS < 0.01]
    later_stresses = stresses[-1] * np.array(stress_shares)
    later_strains = strains[-1] - (stresses[-1] - later_stresses) / modulus
    return export(
        "Strain,Stress (MPa)", np.r_[strains, later_strains], np.r_[stresses, later_stresses]
    )


@pytest.mark.parametrize("lowest_share", [0, 0.6])
def test_an_unloaded_specimen_has_no_tensile_strength(post, client, lowest_share):
    file = interrupted(np.linspace(0.99, lowest_share, 30))

    answer = post("fit", file=file)

    assert "uts" not in answer["constants"]
    assert "yield_strength" in answer["constants"]
    assert "was unloaded" in answer["warnings"][0]
    assert "was unloaded" in client.post("/fatigue/fit/", {"pasted": file}).text


@pytest.mark.parametrize(
    "file",
    [interrupted([0.5, 0]), interrupted([0.999]), interrupted(np.linspace(0.99, 0.95, 9), np.inf)],
    ids=["sparse", "noisy", "held"],
)
def test_a_test_that_may_have_been_stopped_is_warned_of(post, file):
    assert "Unless the specimen broke there" in post("fit", file=file)["warnings"][0]


def test_a_break_without_a_neck_is_no_interruption(post):
    answer = post("fit", file=interrupted([0.4, 0, 0], -70_000))

    assert "uts" in answer["constants"]
    assert answer["warnings"] == []


def workbook(**rows_by_sheet):
    book = openpyxl.Workbook()
    book.remove(book.active)
    for name, rows in rows_by_sheet.items():
        sheet = book.create_sheet(name)
        for row in rows:
            sheet.append(row)
    content = io.BytesIO()
    book.save(content)
    return SimpleUploadedFile("test.xlsx", content.getvalue())


SUMMARY = [["d0 (mm)", "Rm (MPa)", "A (%)"], [8, 450, 8], [8, 455, 9], [8, 460, 7]]


@pytest.mark.django_db
@pytest.mark.parametrize("name", ["Standardkraft", "Standard force", "Force standard"])
def test_zwicks_force_in_mpa_is_a_stress_and_its_sheet_is_found(client, name):
    curve = [["Dehnung", name], ["%", "MPa"], *np.transpose([STRAINS * 100, STRESSES]).tolist()]
    file = workbook(Results=SUMMARY, Curve=curve)

    answer = client.post("/api/v1/fatigue/fit/", {"file": file}).json()

    assert answer["constants"] == reference()


@pytest.mark.django_db
def test_a_refusal_names_the_other_sheets(client):
    file = workbook(Results=SUMMARY, Values=[["X", "Y"], [1, 2], [3, 4]])

    response = client.post("/api/v1/fatigue/fit/", {"file": file})

    assert response.status_code == 400
    assert "“Values”" in str(response.json())


@pytest.mark.django_db
def test_rival_dimensions_are_named(client):
    head = "Gauge length,50,mm\nExtensometer gauge length,25,mm\n\nExtensometer (mm),Stress (MPa)"

    page = client.post("/fatigue/fit/", {"pasted": export(head, EXTENSIONS, STRESSES)}).text

    assert "“Gauge length” 50 mm in row 1, “Extensometer gauge length” 25 mm in row 2" in page


def test_routine_notes_are_quiet_and_come_last(post, client):
    file = export("Area,30,mm2\n\nStrain,Force (N)", STRAINS[:-1], FORCES[:-1])

    first, *notes = post("fit", file=file)["warnings"]
    page = client.post("/fatigue/fit/", {"pasted": file}).text

    assert "highest at the last point" in first
    assert page.count("notice caution") == 1
    assert len(notes) == 2
    assert all(f"<li>{note}</li>" in page for note in notes)


@pytest.mark.django_db
def test_the_examples_modulus_is_cleared_without_a_notice(client):
    form = {"pasted": EXPORTS["french"], "elastic_modulus": "216 GPa", "example": "true"}

    response = client.post("/fatigue/fit/", form)

    assert response.context["fit"].settings.elastic_modulus is None
    assert "Cleared from" not in response.text
