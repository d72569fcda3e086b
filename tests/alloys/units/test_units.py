"""Conversion factors against pint, and examples of parsing and formatting."""

import pint
import pytest
from hypothesis import given
from hypothesis import strategies as st

from alloys.units import (
    KINDS,
    QuantityError,
    format_amount,
    parse_amount,
    parse_quantity,
    parse_strain_amplitude,
)

REGISTRY = pint.UnitRegistry()
# Each unit's name in pint, by its symbol here.
IN_PINT = {
    **{
        name: name
        for name in [
            "MPa",
            "ksi",
            "psi",
            "GPa",
            "kPa",
            "Pa",
            "mm",
            "cm",
            "m",
            "ft",
            "kg",
            "lb",
            "g",
            "oz",
            "J",
            "K",
            "ppm",
        ]
    },
    **{name: name for name in ["N", "kN", "daN", "lbf", "kip", "kgf", "s", "ms", "mm/m"]},
    **{f"{name}²": f"{name}**2" for name in ["mm", "cm", "m", "µm"]},
    "in²": "inch**2",
    "minutes": "minute",
    "h": "hour",
    "Msi": "Mpsi",
    "kgf/mm²": "kgf/mm**2",
    "t": "metric_ton",
    "N/cm²": "N/cm**2",
    "daN/mm²": "decanewton/mm**2",
    "W·√s/(m²·K)": "W*s**0.5/(m**2*K)",
    "Btu/(ft²·°F·√h)": "Btu_it/(ft**2*delta_degF*hour**0.5)",
    "in": "inch",
    "µm": "micrometer",
    "µin": "microinch",
    "°C": "degC",
    "°F": "degF",
    "kg/m³": "kg/m**3",
    "lb/in³": "lb/inch**3",
    "g/cm³": "g/cm**3",
    "lb/ft³": "lb/ft**3",
    "t/mm³": "tonne/mm**3",
    "W/(m·K)": "W/m/K",
    "W/(cm·K)": "W/cm/K",
    "Btu/(h·ft·°F)": "Btu_it/hour/ft/delta_degF",
    "Btu·in/(h·ft²·°F)": "Btu_it*inch/hour/ft**2/delta_degF",
    "cal/(s·cm·K)": "cal/s/cm/K",
    "J/(kg·K)": "J/kg/K",
    "kJ/(kg·K)": "kJ/kg/K",
    "Btu/(lb·°F)": "Btu_it/lb/delta_degF",
    "cal/(g·K)": "cal/g/K",
    "µm/(m·K)": "micrometer/m/K",
    "µin/(in·°F)": "microinch/inch/delta_degF",
    "1/K": "1/K",
    "1/°F": "1/delta_degF",
    "ft·lbf": "ft*lbf",
    "kJ/kg": "kJ/kg",
    "J/kg": "J/kg",
    "Btu/lb": "Btu_it/lb",
    "cal/g": "cal/g",
    "MPa·√m": "MPa*m**0.5",
    "ksi·√in": "ksi*inch**0.5",
    "N/mm^1.5": "N/mm**1.5",
    "kN·m/kg": "kN*m/kg",
    "ksi·in³/lb": "ksi*inch**3/lb",
    "mm/year": "mm/year",
    "mil/year": "thou/year",
    "in/year": "inch/year",
    "µΩ·m": "microohm*m",
    "µΩ·in": "microohm*inch",
    "µΩ·cm": "microohm*cm",
    "nΩ·m": "nanoohm*m",
    "Ω·m": "ohm*m",
    "%": "percent",
    "µε": "micrometer/m",
    "": "dimensionless",
}
UNKNOWN_TO_PINT = ("brinell", "vickers", "cycles", "electrical_conductivity", "text")


@pytest.mark.parametrize(
    ("kind", "symbol"),
    [
        (kind, unit.symbol)
        for kind in KINDS
        if kind not in UNKNOWN_TO_PINT
        for unit in KINDS[kind].units
    ],
)
def test_every_unit_agrees_with_pint(kind, symbol):
    expected = REGISTRY.Quantity(1234.5, IN_PINT[symbol]).to(IN_PINT[KINDS[kind].units[0].symbol])

    assert parse_quantity(f"1234.5 {symbol}", kind) == pytest.approx(expected.magnitude, rel=1e-10)


@pytest.mark.parametrize(
    ("text", "kind", "si"),
    [
        ("11.5 µm/m/K", "expansion", 11.5),
        ("11.5e-6/K", "expansion", 11.5),
        ("6 ×10⁻⁶/°F", "expansion", 10.8),
        ("11.5 1e-6/K", "expansion", 11.5),
        ("400 N/mm2", "stress", 400),
        ("400 n/mm²", "stress", 400),
        ("7.1 g/cc", "density", 7100),
        ("25 10^6 psi", "modulus", 172368.9),
        ("25 x 10^6 psi", "modulus", 172368.9),
        ("10^6 psi", "modulus", 6894.757),
        ("60,000 psi", "stress", 413.6854),
        ("170 000 MPa", "modulus", 170000),
        ("1,234.5", "stress", 1234.5),
        ("12,5 %", "percent", 12.5),
        ("−40 degF", "temperature", -40),
        ("212F", "temperature", 100),
        ("35 W/m-K", "conductivity", 35),
        ("29 MS/m", "electrical_conductivity", 50),
        ("2e6 reversals", "cycles", 1e6),
        ("10^7", "cycles", 1e7),
        ("10⁷", "cycles", 1e7),
        ("10**7 reversals", "cycles", 5e6),
        ("2x10^6", "cycles", 2e6),
        ("2,5 · 10⁶ cycles", "cycles", 2.5e6),
        ("1.750×10⁶", "cycles", 1.75e6),
        ("1 500 x 10^3 cycles", "cycles", 1.5e6),
        ("2 million", "cycles", 2e6),
        ("1.5M cycles", "cycles", 1.5e6),
        ("100k", "cycles", 1e5),
        ("1.000.000", "cycles", 1e6),
        (100.125, "cycles", 100.125),
        ("100.000", "stress", 100),
        ("0.4 %", "strain", 0.004),
        ("1 1/2 in", "length", 38.1),
        ('1½"', "length", 38.1),
        ("3/8 in", "length", 9.525),
    ],
)
def test_units_are_read_as_people_write_them(text, kind, si):
    assert parse_quantity(text, kind) == pytest.approx(si, rel=1e-6)


@pytest.mark.parametrize(
    ("text", "kind", "cause"),
    [
        ("12 s", "density", "not a unit of density"),
        ("400 mm", "stress", "not a unit of stress"),
        ("abc", "stress", "not a number"),
        ("0.124-", "number", "not a number"),
        ("nan", "stress", "not a number"),
        ("1.2.3", "stress", "not a number"),
        ("1e999", "stress", "outside the range"),
        ("1e99999999999999999999", "stress", "number"),
        ("1,234", "stress", "ambiguous"),
        ("100.000", "cycles", r"ambiguous\. Write 100000 or 100\.$"),
        ("100,000 cycles", "cycles", r"ambiguous\. Write 100000 or 100\.$"),
        ("1.500", "cycles", "Write 1500 or 1.5000"),
        ("60.000 psi", "stress", "ambiguous"),
        ("10^6.5", "cycles", "not a unit of life"),
        ("210^6", "cycles", "not a unit of life"),
        ("2x106", "cycles", "not a unit of life"),
        ("2e3 million", "cycles", "not a unit of life"),
        ("10-20", "stress", "one number"),
        ("170", "modulus", "170 GPa"),
        ("-300 C", "temperature", "absolute zero"),
    ],
)
def test_bad_quantities_are_refused_with_the_cause(text, kind, cause):
    with pytest.raises(QuantityError, match=cause):
        parse_quantity(text, kind)


@pytest.mark.parametrize(
    ("text", "low", "high"),
    [(">10⁷", 1e7, None), ("10^5-2x10^6", 1e5, 2e6), ("1-2 x10^6 cycles", 1e6, 2e6)],
)
def test_a_bound_or_a_range_of_lives_may_have_powers_of_ten(text, low, high):
    amount = parse_amount(text, "cycles")

    assert (amount.low, amount.high) == (low, high)


def test_a_strain_without_a_unit_that_looks_like_a_percentage_is_refused():
    with pytest.raises(QuantityError, match="percent"):
        parse_strain_amplitude(0.4)


def test_a_published_value_needs_its_unit():
    with pytest.raises(QuantityError, match="has no unit"):
        parse_amount("65", "stress")


@pytest.mark.parametrize(
    ("published", "kind", "si", "us"),
    [
        ("65 ksi", "stress", "448", "65"),
        ("60000 psi", "stress", "414", "60.0"),
        ("1000 MPa", "stress", "1000", "145"),
        ("7 ft lbf", "energy", "9.5", "7"),
        ("13.0 %", "percent", "13.0", "13.0"),
        ("0.20–0.45 %", "percent", "0.20–0.45", "0.20–0.45"),
        ("<0.005", "percent", "< 0.005", "< 0.005"),
        ("0.35 max", "percent", "≤ 0.35", "≤ 0.35"),
        (">=78", "percent", "≥ 78", "≥ 78"),
        ("173 GPa", "modulus", "173", "25.1"),
        ("-0.530", "number", "−0.530", "−0.530"),
        ("-40--20 °C", "temperature", "−40 to −20", "−40 to −4"),
    ],
)
def test_values_are_shown_to_the_precision_of_their_source(published, kind, si, us):
    amount = parse_amount(published, kind)

    assert (format_amount(amount, kind, "si"), format_amount(amount, kind, "us")) == (si, us)


@given(st.text("0123456789.,-+e^x<>= MPaksi%/°F", max_size=14), st.sampled_from(list(KINDS)))
def test_any_text_is_either_shown_or_refused(text, kind):
    try:
        amount = parse_amount(text, kind, KINDS[kind].units[0])
    except QuantityError:
        return
    assert format_amount(amount, kind, "us")
