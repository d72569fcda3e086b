"""Tables that could be read as a plausible but wrong number."""

import json

import pytest

from alloys.models import Dataset, Value
from alloys.spreadsheets.cells import TableError
from alloys.spreadsheets.lab_tests.curves import read_curve
from tests.alloys.importing.test_files import HEAD, LINE, stored_amounts, workbook
from tests.factories import HUB_IRON

pytestmark = pytest.mark.django_db

SPECIFIED = "65-45-12-leth-iron"


def test_a_test_result_does_not_replace_a_specified_minimum(load):
    refused = load(f"Slug,UTS (MPa)\n{SPECIFIED},520\n")
    load(f"Slug,Basis,UTS (MPa)\n{SPECIFIED},measured,520\n")

    stored = Value.objects.filter(dataset__slug=SPECIFIED, property__key="uts")
    assert "with the basis minimum" in refused.errors[0].message
    assert sorted(stored.values_list("basis", flat=True)) == ["measured", "minimum"]


def test_a_value_that_comes_again_with_another_basis_is_pointed_out(load):
    load(f"Slug,Basis,UTS (MPa)\n{HUB_IRON},measured,600\n")

    result = load(f"Slug,Basis,UTS (MPa)\n{HUB_IRON},typical,600\n")

    assert "as measured and as typical" in str(result.warnings)


def test_an_old_export_does_not_undo_a_correction(load, client):
    export = client.get(f"/api/v1/datasets/{HUB_IRON}/").json()
    load(f"Slug,UTS (MPa)\n{HUB_IRON},600\n")

    assert "changed since" in load(json.dumps(export)).errors[0].message
    del export["version"]
    assert load(json.dumps(export)).summary == "0 created, 1 changed, 0 unchanged"


@pytest.mark.parametrize(
    "table",
    [
        f"{HEAD}Test temperature (C),UTS (MPa)\n{LINE}400,250",
        f"{HEAD}Temp (°C),UTS (MPa)\n{LINE}400,250",
        f"{HEAD}Temperature (ºC),UTS (MPa)\n{LINE}400,250",
        f"{HEAD}T [°F],UTS (MPa)\n{LINE}400,250",
        f",,,Tested at 300 C\n{HEAD}UTS (MPa)\n{LINE}250",
    ],
)
def test_a_hot_test_is_not_stored_at_room_temperature(load, table):
    (outcome,) = load(table).outcomes

    assert round(stored_amounts(outcome.slug)["uts"][3]) in (400, 204, 300)  # 400 °F is 204 °C.


def test_a_temperature_between_the_rows_is_refused(load):
    (error,) = load("Family,zinc\nGrade,ZA-8\nSource,Lab\nTests at 100 ℃,\nUTS (MPa),250").errors

    assert "in each property's heading" in error.message


def test_other_temperatures_do_not_stop_an_import(load):
    result = load(f"Tested at 23 °C\n{HEAD}Shakeout temperature (C),HB\n{LINE}720,90")

    assert (result.errors, result.warnings[0].text) == ([], "Shakeout temperature (C)")


@pytest.mark.parametrize(
    ("headings", "cells", "expected"),
    [
        ("Cu max", "0.2%", {"Cu": (None, None, 0.2, "specified")}),
        ("Mg min", "0.03 %", {"Mg": (None, 0.03, None, "specified")}),
        ("Si min,Si max", "2.2%,2.8%", {"Si": (None, 2.2, 2.8, "specified")}),
        ("Sr min (ppm),Sr max (ppm)", "100,200", {"Sr": (None, 0.01, 0.02, "specified")}),
        ("Property,Value,Unit", "Cu max,0.2,%", {"Cu": (None, None, 0.2, "specified")}),
        ("HBW 10/3000", "90", {"hardness_brinell": (90, None, None, None)}),
        ("Re (MPa)", "200", {"yield_strength": (200, None, None, None)}),
        ("Re", "0.01", {"Re": (0.01, None, None, "analysed")}),
        ("HV10", "90", {"hardness_vickers": (90, None, None, None)}),
    ],
)
def test_a_heading_keeps_its_meaning(load, headings, cells, expected):
    result = load(f"{HEAD}{headings}\n{LINE}{cells}\n")

    assert result.errors == []
    assert stored_amounts(result.outcomes[0].slug) == expected


def test_a_property_cell_may_carry_its_basis(load):
    (outcome,) = load(f"{HEAD}Property,Value,Unit\n{LINE}UTS min,250,MPa\n").outcomes

    assert Dataset.objects.get(slug=outcome.slug).values.get().basis == "minimum"


@pytest.mark.parametrize(
    "table",
    [
        f'{HEAD}Section (in),Mn\n{LINE}1.125,"0,3"',
        "Family;Grade;Source;Section (in);Mn\nzinc;ZA-8;Lab;1,125;0.3",
        "Family\tGrade\tSource\tSection (in)\tMn\nzinc\tZA-8\tLab\t1.125\t0,3",
    ],
)
def test_a_stray_decimal_mark_does_not_multiply_another_cell(load, table):
    assert "ambiguous" in load(table).errors[0].message


@pytest.mark.parametrize(("cell", "millimetres"), [("1 1/2", 38.1), ("3/4 in", 19.05)])
def test_a_section_may_be_a_fraction_of_an_inch(load, cell, millimetres):
    (outcome,) = load(f"{HEAD}Section (in),HB\n{LINE}{cell},90").outcomes

    assert Dataset.objects.get(slug=outcome.slug).section_low == pytest.approx(millimetres)


def test_a_number_format_keeps_its_bound_and_unit(load):
    rows = [["Family", "Grade", "Source", "Pb", "UTS (MPa)"], ["zinc", "ZA-8", "Lab", 0.005, 50]]

    result = load(workbook(rows, {"D2": '"<"0.000', "E2": '0\\ "ksi"'}))

    assert stored_amounts(result.outcomes[0].slug) == {
        "Pb": (None, None, 0.005, "analysed"),
        "uts": (pytest.approx(344.738), None, None, None),
    }


def test_another_heat_with_the_same_figures_is_another_dataset(load):
    load(f"{HEAD}Heat,Heat treatment,HB\n{LINE}H1,T6,90\n")

    result = load(f"{HEAD}Heat,Heat treatment,HB\n{LINE}H2,T6,90\n")

    assert result.summary == "1 created, 0 changed, 0 unchanged"


@pytest.mark.parametrize(
    ("headings", "cause"),
    [
        ("Cycles,Max stress (MPa)", "stress amplitude"),
        ("Cycles,Stress (MPa)", "one reversal"),
    ],
)
def test_an_s_n_curve_of_peaks_or_with_a_lost_scale_is_refused(headings, cause):
    with pytest.raises(TableError, match=cause):
        read_curve(f"{headings}\n0.1,400\n10,300", "cycles", "stress")
