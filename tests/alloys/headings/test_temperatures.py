"""A test temperature is told from the digits and dashes around it."""

import pytest

from alloys.headings.temperatures import take_temperature
from alloys.units import QuantityError


@pytest.mark.parametrize(
    ("text", "numbers", "rest"),
    [
        ("KV2 -20 °C", [-20], "KV2"),
        ("KV2-20°C", [-20], "KV2"),
        ("KV-20°C", [-20], "KV"),
        ("KV @ - 20 °C", [-20], "KV"),
        ("Rp 0,2 -40 °C", [-40], "Rp 0,2"),
        ("Rp0.2 300 °C", [300], "Rp0.2"),
        ("CTE 20-200 °C", [20, 200], "CTE"),
        ("CTE @ 20 - 200 °C", [20, 200], "CTE"),
        ("CTE 10^-6 °C^-1", None, "CTE 10^-6 °C^-1"),
    ],
)
def test_a_temperature_takes_no_digit_of_a_name_or_a_unit(text, numbers, rest):
    temperature, left = take_temperature(text)

    assert (temperature and temperature.numbers, left.strip()) == (numbers, rest)


def test_a_dash_with_spaces_is_not_guessed_to_be_a_minus_sign():
    with pytest.raises(QuantityError, match="minus sign or a dash"):
        take_temperature("UTS - 200 °C")
