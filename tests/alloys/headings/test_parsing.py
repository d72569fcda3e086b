"""Headings as laboratories write them. Each expected reading is what its author means by it."""

import math

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from alloys.headings import HeadingParser
from alloys.headings.vocabulary import loads

PARSER = HeadingParser(
    [
        loads.STRESS,
        loads.STRAIN,
        loads.CYCLES,
        loads.REVERSALS,
        loads.FORCE,
        loads.TIME,
        loads.TEMPERATURE,
        loads.STRESS_RATIO,
        loads.INDEX,
    ]
)


@pytest.mark.parametrize(
    ("text", "label", "unit"),
    [
        ("Stress/ksi", "stress", "ksi"),
        ("Stress in MPa", "stress", "MPa"),
        ("Stress N/mm²", "stress", "MPa"),
        ("σa [MPa]", "stress amplitude", "MPa"),
        ("stress_amplitude_mpa", "stress amplitude", "MPa"),
        ("StressAmplitude", "stress amplitude", None),
        ("Amplitude (MPa)", "stress amplitude", "MPa"),
        ("Δσ/2 (MPa)", "stress amplitude", "MPa"),
        ("Range of stress (MPa)", "stress range", "MPa"),
        ("Stress Smax (MPa)", "maximum stress", "MPa"),
        ("Min stress", "minimum stress", None),
        ("Oberspannung [N/mm2]", "maximum stress", "MPa"),
        ("Contrainte alternée", "stress amplitude", None),
        ("Shear stress amplitude (MPa)", "shear stress amplitude", "MPa"),
        ("Equivalent (von-Mises) Stress (MPa)", "von Mises stress", "MPa"),
        ("Stress ratio", "stress ratio", None),
        ("Δε (%)", "strain range", "%"),
        ("% strain", "strain", "%"),
        ("Strain (-)", "strain", None),
        ("SG1 (um/m)", "strain", "µε"),
        ("Gauge 1 (uE)", "strain", "µε"),
        ("Dehnung [mm/m]", "strain", "mm/m"),
        ("Load (N)", "force", "N"),
        ("Force standard (N)", "force", "N"),
        ("N", "cycles", None),
        ("Nombre de cycles à rupture", "cycles", None),
        ("N°", "index", None),
        ("Reversals to failure, 2Nf", "reversals", "reversals"),
        ("Cycles (2Nf)", "reversals", "reversals"),
        ("Time (min)", "time", "minutes"),
        ("t (s)", "time", "s"),
        ("T (°C)", "temperature", "°C"),
        ("Prueftemperatur", "temperature", None),
    ],
)
def test_a_whole_heading_is_understood(text, label, unit):
    heading = PARSER.parse(text)

    assert heading.is_understood
    assert (heading.label, heading.unit and heading.unit.symbol) == (label, unit)


@pytest.mark.parametrize(
    ("text", "value_of_2"),
    [
        ("Cycles ×10⁵", 2e5),
        ("Cycles (1000s)", 2e3),
        ("Cycles ('000)", 2e3),
        ("Cycles (x1000)", 2e3),
        ("Life in 1000 cycles", 2e3),
        ("N/10^3", 2e3),
        ("kcycles", 2e3),
        ("Cycles (k)", 2e3),
        ("N (Mcycles)", 2e6),
        ("Cycles E+06", 2e6),
        ("Lastwechsel in Mio.", 2e6),
        ("log N", 100),
        ("logN", 100),
        ("log10(Nf)", 100),
        ("ln(N)", math.e**2),
        ("Strain x10^-3", 0.002),
        ("Strain ×10³", 0.002),
        ("Stress (100 MPa)", 200),
    ],
)
def test_a_scale_is_undone(text, value_of_2):
    heading = PARSER.parse(text)

    assert heading.is_understood
    assert heading.scale.undo(np.array([2.0]))[0] == pytest.approx(value_of_2)


def test_a_logarithm_is_undone_in_the_columns_own_unit():
    heading = PARSER.parse("log stress (ksi)")
    two_ksi = np.array([2 * 6.894757])

    assert heading.undo_scale(two_ksi, heading.unit)[0] == pytest.approx(689.4757, rel=1e-5)


@pytest.mark.parametrize(
    ("text", "celsius"),
    [
        ("Stress (MPa) @ 300 C", [300]),
        ("Stress at 212 °F (ksi)", [100]),
        ("Spannung bei -20 °C", [-20]),
        ("Stress −40°C (MPa)", [-40]),
        ("Stress (MPa) at 20-200 °C", [20, 200]),
    ],
)
def test_a_temperature_is_found(text, celsius):
    heading = PARSER.parse(text)

    assert heading.is_understood
    assert heading.temperature.numbers == celsius


@pytest.mark.parametrize(
    ("text", "words"),
    [
        ("Cycles, rig B", ("rig", "B")),
        ("Stress case A (MPa)", ("case", "A")),
        ("Hub (MPa)", ("Hub",)),
        ("Logger", ("Logger",)),
    ],
)
def test_unknown_words_are_kept(text, words):
    heading = PARSER.parse(text)

    assert not heading.is_understood
    assert (heading.unknown_words, heading.error) == (words, "")


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("Stress (bar)", "“bar” is not a unit of stress"),
        ("Stress kN", "“kN” is not a unit of stress"),
        ("Cycles x10^-3", "multiply the numbers or to divide"),
        ("Cycles 105", "seems to scale"),
        ("Cycles 10E3", "seems to scale"),
        ("log N (thousands)", "twice"),
    ],
)
def test_an_unknown_unit_or_scale_is_an_error(text, cause):
    assert cause in PARSER.parse(text).error


@pytest.mark.parametrize(
    ("text", "correction", "unit", "factor"),
    [
        ("Hub (um/m)", "strain", "µε", 1),
        ("Hub (um/m)", "strain (%)", "%", 1),
        ("Rig B ×10⁵", "cycles", None, 1e5),
        ("Cycles ×10⁵", "reversals", "reversals", 1e5),
        ("Cycles ×10⁵", "cycles (cycles)", "cycles", 1),
        ("Cycles ×10⁵", "reversals × 10^0", "reversals", 1),
        ("Cycles ×10⁵", "cycles × 10^0", None, 1),
        ("Hub (ksi)", "stress × 10^3", "ksi", 1e3),
        ("Hub (um/m)", "strain × 10^-6", None, 1e-6),
    ],
)
def test_a_correction_keeps_the_columns_unit_unless_it_names_one(text, correction, unit, factor):
    heading = PARSER.parse_corrected(text, correction)

    assert heading.is_understood
    assert (heading.unit and heading.unit.symbol, heading.scale.factor) == (unit, factor)


def test_a_correction_without_a_unit_does_not_hide_an_unknown_one():
    assert "bar" in PARSER.parse_corrected("Hub (bar)", "stress").error


@given(st.text(alphabet="StresNσΔ ()[]/%×x^-,.°@0123⁵k", max_size=30))
def test_any_text_can_be_parsed(text):
    heading = PARSER.parse(text)

    assert heading.text == text
    assert math.isfinite(heading.scale.factor)
