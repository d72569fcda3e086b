"""Tensile curves whose strain is not the specimen's: from a crosshead, or a faulty extensometer."""

from pathlib import Path

import numpy as np
import pytest

from fatigue.calculators.fits import FitSettings, fit_file
from fatigue.calculators.saving import save_as_draft
from fatigue.calculators.tensile import fit_checked_curve
from fatigue.laws import DomainError
from fatigue.laws.tensile import fit_tensile
from fatigue.plots.fits import fit_plots
from tests.fatigue.tensile_curves import FAULTS, METALS, clean_curve, faulty_strains
from tests.sweeps import sweep

CASES = Path(__file__).parents[2] / "cases" / "fatigue"
# The constants of t0-clean-reference.csv, from which the faulty files were made.
REFERENCE = {
    "elastic_modulus": 170e3,
    "yield_strength": 355.5,
    "uts": 560,
    "strength_coefficient": 846,
    "strain_hardening_exponent": 0.141,
}


def reference(*keys):
    return pytest.approx({key: REFERENCE[key] for key in keys or REFERENCE}, rel=0.005)


def reference_curve():
    percents, stresses = np.loadtxt(CASES / "t0-clean-reference.csv", delimiter=",", skiprows=1).T
    return percents / 100, stresses


def dense_curve():
    """Return the reference curve with a point at every MPa, so that an index is a stress."""
    strains, stresses = reference_curve()
    return np.interp(np.arange(561), stresses[:-1], strains[:-1]), np.arange(561.0)


def checked(strains, stresses, modulus=None):
    return fit_checked_curve(strains, stresses, modulus, "si")


@pytest.fixture
def fit_case(post):
    return lambda name, **fields: post("fit", file=(CASES / name).read_text(), **fields)


def test_a_clean_curve_has_no_warning(fit_case):
    answer = fit_case("t0-clean-reference.csv")

    assert answer["constants"] == reference()
    assert answer["warnings"] == []


def test_crosshead_strain_gives_no_modulus(fit_case):
    answer = fit_case("t4-crosshead.csv")

    assert answer["constants"] == reference("yield_strength", "uts")
    assert "not the specimen's strain: the curve rises at 14.6 GPa" in answer["warnings"][0]


def test_a_known_modulus_takes_out_the_stretch_of_the_machine(fit_case):
    answer = fit_case("t4-crosshead.csv", elastic_modulus="170 GPa")

    assert answer["constants"] == pytest.approx(REFERENCE, rel=0.02)
    assert "stretch was subtracted" in answer["warnings"][0]


def test_a_rezeroed_extensometer_is_rejoined(fit_case):
    answer = fit_case("t5-extensometer-rezeroed.csv")

    assert answer["constants"] == reference()
    assert "jumps at 420 MPa" in answer["warnings"][0]


def test_a_frozen_extensometer_gives_no_hardening_constants(fit_case):
    answer = fit_case("t6-extensometer-frozen.csv")

    assert answer["constants"] == reference("elastic_modulus", "yield_strength", "uts")
    assert "stands still from 420 MPa" in answer["warnings"][0]


@pytest.mark.django_db
def test_the_warning_comes_first_and_the_plot_shows_both_curves():
    content = (CASES / "t5-extensometer-rezeroed.csv").read_text().replace(" (MPa)", "")

    fit = fit_file(content, FitSettings(), "si")

    assert ["jumps" in warning for warning in fit.warnings] == [True, False]
    (plot,) = fit_plots(fit, "si")
    assert [line.label for line in plot.lines] == ["As fitted", "As recorded", "0.2 % offset"]


@pytest.mark.parametrize("modulus", [None, 170e3])
@pytest.mark.parametrize("giving_way_from", [0, 150], ids=["soft start", "stiff start"])
def test_grips_that_give_way_are_not_taken_for_yield(giving_way_from, modulus):
    strains, stresses = dense_curve()
    slack = 0.01 * np.clip((stresses - giving_way_from) / 150, 0, 1)

    fit = checked(strains + stresses / 30e3 + slack, stresses, modulus)

    assert fit.constants.keys() <= {"uts", "elastic_modulus"}
    assert "only the tensile strength" in fit.warnings[0]


@pytest.mark.parametrize("stress", [60, 340, 480])
@pytest.mark.parametrize("jump", [-0.02, 0.02])
@pytest.mark.parametrize("points", [1, 1000], ids=["spike", "lasting"])
def test_a_jump_either_way_is_taken_out(stress, jump, points):
    strains, stresses = dense_curve()
    expected = checked(strains, stresses).constants
    strains[stress : stress + points] += jump

    fit = checked(strains, stresses)

    assert fit.constants == pytest.approx(expected, rel=0.005)
    assert f"jumps at {stress - 1} MPa" in fit.warnings[0]


@pytest.mark.parametrize("reading", [0, 0.5])
def test_an_extensometer_that_is_removed_after_yield_keeps_the_yield_strength(reading):
    strains, stresses = dense_curve()
    strains[430:] = reading

    fit = checked(strains, stresses)

    assert fit.constants == reference("elastic_modulus", "yield_strength", "uts")
    assert "removed" in fit.warnings[0]


def test_a_fault_before_yield_leaves_only_the_tensile_strength():
    strains, stresses = dense_curve()
    strains[300:] = strains[300]

    fit = checked(strains, stresses)

    assert fit.constants == reference("uts")
    assert "before yield" in fit.warnings[0]


def test_a_fault_at_the_start_is_refused_with_its_cause():
    strains, stresses = reference_curve()
    strains[1:] = strains[1]

    with pytest.raises(DomainError, match="stands still"):
        checked(strains, stresses)


def test_a_second_test_in_the_file_is_not_joined_to_the_first():
    strains, stresses = reference_curve()

    fit = checked(np.tile(strains, 2), np.append(stresses, 1.1 * stresses))

    assert fit.constants["yield_strength"] == pytest.approx(355.5, rel=0.005)
    assert "more than one test" in fit.warnings[0]


def test_a_modulus_that_is_too_high_is_questioned():
    strains, stresses = reference_curve()

    assert "too high a modulus" in checked(strains / 2, stresses).warnings[0]


def test_a_wrong_unit_is_refused_even_with_a_known_modulus():
    strains, stresses = reference_curve()

    with pytest.raises(DomainError, match="percent"):
        checked(strains * 100, stresses, 170e3)


def test_unloading_and_reloading_is_no_fault():
    strains, stresses = dense_curve()
    loop = np.abs(np.linspace(-400, 400, 41)) + 20
    loop_strains = strains[420] - (420 - loop) / 150e3

    fit = checked(np.insert(strains, 421, loop_strains), np.insert(stresses, 421, loop))

    assert fit.warnings == []


def test_a_yield_plateau_of_two_points_is_no_jump():
    percents = [0, 0.03, 0.06, 0.09, 0.12, 0.15, 2, 2.3, 2.6, 3, 5, 10, 18]
    stresses = [0, 60, 120, 180, 240, 300, 301, 312, 322, 334, 380, 430, 450]

    fit = checked(np.array(percents) / 100, np.array(stresses, dtype=float))

    assert fit.warnings == []


@pytest.mark.parametrize("first_seed", sweep(range(0, 200, 10), quick=[0]))
@pytest.mark.parametrize("metal", METALS)
def test_a_clean_curve_is_fitted_as_it_is(metal, first_seed):
    for seed in range(first_seed, first_seed + 10):
        curve = clean_curve(metal, seed)
        for modulus in (None, curve.modulus):
            fit = checked(curve.strains, curve.stresses, modulus)

            assert fit.tensile == fit_tensile(curve.strains, curve.stresses, modulus)
            assert [warning for warning in fit.warnings if "ends before" not in warning] == []


@pytest.mark.exhaustive
@pytest.mark.parametrize("fault", FAULTS)
def test_nearly_every_fault_is_found(fault):
    """Run with ``-s`` to print the rates that the documentation states."""
    found = 0
    for metal in METALS:
        for seed in range(1000, 1200):
            curve = clean_curve(metal, seed)
            try:
                fit = checked(faulty_strains(curve, fault, seed), curve.stresses)
            except DomainError:
                found += 1
            else:
                found += any("ends before" not in warning for warning in fit.warnings)

    print(f"{fault}: {found} of 1,000")
    assert found >= 930


@pytest.mark.parametrize(("name", "curve_count"), [("t0-clean-reference", 1), ("t4-crosshead", 0)])
def test_a_crosshead_curve_is_not_saved_as_the_material_s(editor, name, curve_count):
    fit = fit_file((CASES / f"{name}.csv").read_bytes(), FitSettings(), "si")
    names = {"family": "ductile-iron", "grade": "Test", "source": "Our lab"}

    assert save_as_draft(fit, names, editor.user).curves.count() == curve_count
