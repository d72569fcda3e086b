"""What must hold for any text given to the quantity parser. The runs are seeded."""

import math
from decimal import Decimal

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from alloys.units import (
    KINDS,
    SYSTEMS,
    QuantityError,
    format_quantity,
    is_number_without_unit,
    parse_amount,
    parse_quantity,
)

NUMERIC = sorted(KINDS.keys() - {"text"})
UNITS = st.sampled_from([(kind, unit) for kind in NUMERIC for unit in KINDS[kind].units])
KIND = st.sampled_from(NUMERIC)
SYSTEM = st.sampled_from(SYSTEMS)
# Positive, with up to six figures, as a table prints them.
DECIMALS = st.builds(
    lambda digits, power: Decimal(digits).scaleb(power), st.integers(1, 999_999), st.integers(-7, 3)
)
PIECES = [
    *"0159.,-+ eE/^x×<>≤≥%°½⁻³−٣²\0\n\ud800",
    *("000", "1e308", "1e-400", "e99999999999999999999", "9" * 40, "nan", "inf", "10^", "1/2"),
    *(" to ", "min", "max", " MPa", " ksi", " psi", " in", " °F", " K"),
]
NEAR_MISSES = st.lists(st.sampled_from(PIECES), max_size=8).map("".join)


@pytest.mark.exhaustive
@settings(max_examples=1500)
@given(NEAR_MISSES | st.text(max_size=20), KIND, SYSTEM)
def test_any_text_gives_finite_ordered_numbers_or_a_refusal(text, kind, system):
    try:
        amount = parse_amount(text, kind, KINDS[kind].unit(system))
    except QuantityError as error:
        amount = None
        message = str(error)

    if amount is None:
        assert message.endswith((".", "?"))
    else:
        assert amount.numbers == sorted(amount.numbers) != []
        assert all(map(math.isfinite, amount.numbers))
        assert 0 < amount.step < math.inf
        assert all(format_quantity(amount, kind, shown) for shown in SYSTEMS)


@given(st.floats() | st.integers(-(10**400), 10**400), SYSTEM)
def test_a_number_is_read_as_itself_unless_it_is_beyond_use(number, system):
    if number == 0 or 1e-29 < abs(number) < 1e29:
        assert parse_quantity(number, "number", system) == pytest.approx(number, rel=1e-11, abs=0)
    elif not 1e-31 < abs(number) < 1e31:
        with pytest.raises(QuantityError):
            parse_quantity(number, "number", system)


@pytest.mark.exhaustive
@settings(max_examples=500)
@given(DECIMALS, UNITS, SYSTEM, st.sampled_from(["{:f} {}", " {:f}\u00a0{} ", "+{:e} {}"]))
def test_a_written_unit_decides_whatever_the_system(number, kind_and_unit, system, layout):
    kind, unit = kind_and_unit
    may_be_thousands = 1 <= number < 1000 and number.as_tuple().exponent == -3
    if may_be_thousands and layout != "+{:e} {}" and (kind == "cycles" or unit.symbol == "psi"):
        with pytest.raises(QuantityError, match="ambiguous"):
            parse_quantity(layout.format(number, unit.symbol), kind, system)
    elif unit.symbol:
        read = parse_quantity(layout.format(number, unit.symbol), kind, system)

        assert read == pytest.approx(float(number) * unit.factor + unit.offset, 1e-9, 1e-9)


@settings(max_examples=300)
@given(DECIMALS, st.sampled_from([",", " ", ""]), st.booleans())
def test_separators_never_change_a_number_in_silence(number, grouping, has_semicolons):
    text = f"{number:,f}".replace(",", grouping)
    if has_semicolons:
        text = text.translate(str.maketrans(".,", ",."))
    try:
        read = parse_quantity(f"{text} MPa", "stress")
    except QuantityError:
        assert "," in text or text.count(".") > 1
    else:
        # A lone point is always a decimal one.
        is_lone_point = text.count(".") == 1 and "," not in text and " " not in text
        assert read == float(text if is_lone_point else number)


@given(DECIMALS, DECIMALS, UNITS, st.sampled_from(["-", "–", " to ", " - "]))
def test_a_range_has_the_ends_that_its_numbers_have_alone(first, second, kind_and_unit, dash):
    kind, unit = kind_and_unit
    low, high = sorted([first, second])
    ends = [parse_amount(f"{end:f} {unit.symbol}", kind, unit).value for end in (low, high)]

    amount = parse_amount(f"{low:f}{dash}{high:f} {unit.symbol}", kind, unit)

    assert [amount.value, amount.low, amount.high] == [None, *ends]
    assert parse_amount(f"≥ {low:f} {unit.symbol}", kind, unit).low == ends[0]
    assert parse_amount(f"{high:f} {unit.symbol} max", kind, unit).high == ends[1]
    if ends[0] < ends[1]:
        with pytest.raises(QuantityError, match="minimum is above"):
            parse_amount(f"{high:f}{dash}{low:f} {unit.symbol}", kind, unit)


@pytest.mark.exhaustive
@settings(max_examples=500)
@given(DECIMALS, UNITS, SYSTEM)
def test_what_a_page_shows_can_be_typed_back(number, named, system):
    kind, unit = named
    amount = parse_amount(f"{number:f} {unit.symbol}", kind, unit)

    shown = format_quantity(amount, kind, system)
    again = parse_amount(shown, kind, KINDS[kind].shown_unit(system))

    # Showing rounds by at most 1 %, or a temperature by half of its last published digit.
    slack = amount.step / 2 + 1e-6 if kind == "temperature" else 0
    assert again.value == pytest.approx(amount.value, rel=0.0101, abs=slack)


def test_a_temperature_of_a_million_degrees_can_be_typed_back():
    shown = format_quantity(10**6, "temperature", "us")

    assert parse_quantity(shown, "temperature") == pytest.approx(10**6, abs=1)


@given(DECIMALS, KIND, SYSTEM)
def test_writing_out_a_number_s_assumed_unit_keeps_its_meaning(number, kind, system):
    unit = KINDS[kind].unit(system)
    other_system = "us" if system == "si" else "si"
    without_unit = parse_amount(f"{number:f}", kind, unit)

    assert is_number_without_unit(f"{number:f}")
    assert (
        parse_amount(f"{number:f} {unit.symbol}", kind, KINDS[kind].unit(other_system))
        == without_unit
    )
