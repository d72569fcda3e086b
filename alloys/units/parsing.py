"""Text with units in, SI numbers out."""

import math
import re
import unicodedata
from dataclasses import dataclass, replace
from decimal import Decimal
from functools import cache, lru_cache

from .table import ABSOLUTE_ZERO, KINDS, System, Unit

LARGEST = 1e30
SMALLEST = 1e-30
LOWEST_BARE_MODULUS = 1000  # MPa. No metal is this soft, and every modulus in GPa or Msi is less.
HIGHEST_BARE_STRAIN = 0.1
LONGEST_REMEMBERED = 40  # characters


class QuantityError(ValueError):
    """The text is not a quantity of the wanted kind. The message says what to change."""


@dataclass(frozen=True)
class Amount:
    """A number (``value``), a range (``low`` and ``high``), a bound (one of them) or words."""

    value: float | None = None
    low: float | None = None
    high: float | None = None
    exclusive: bool = False  # The bound was written with < or >.
    text: str = ""
    step: float | None = None  # What the last published digit is worth, in SI.

    @property
    def numbers(self) -> list[float]:
        return [number for number in (self.value, self.low, self.high) if number is not None]


_SPACED_THOUSANDS = r"\d{1,3}(?: \d{3})+(?![\d^/e])(?:[.,]\d+)?"
_NUMBER = rf"[+-]?(?:{_SPACED_THOUSANDS}|\d+(?:[.,]\d+)*\.?|\.\d+)(?:e[+-]?\d+)?"
_AMOUNT = re.compile(
    rf"(?P<sign><=|>=|<|>|(?:min|max)\.?)? ?(?P<first>{_NUMBER})"
    rf"(?: ?(?:-|to) ?(?P<second>{_NUMBER}))? ?(?P<unit>.*?)"
    r" ?(?P<limit>(?:min|max)(?:imum|\.)?)?",
    re.IGNORECASE | re.ASCII,
)
_POWER_OF_TEN = re.compile(r"[x×*]? ?(?:10\^|1e)([+-]?\d{1,2})(?!\d) ?", re.IGNORECASE)
_SUPERSCRIPTS = re.compile("[⁻⁰¹²³⁴⁵⁶⁷⁸⁹]+")
_SIGNS = str.maketrans({**dict.fromkeys("−–—‐‑‒", "-"), "≤": "<=", "≥": ">=", "º": "°"})


def _tidy(text: str) -> str:
    text = _SUPERSCRIPTS.sub(lambda match: f"^{match[0]}", text).translate(_SIGNS)
    return " ".join(unicodedata.normalize("NFKC", text).translate(_SIGNS).split())


def _without_fractions(text: str) -> str:
    """Write the ``1 1/2`` or ``1½`` of a drawing as ``1.5``."""
    text = re.sub("[¼-¾⅛-⅞]", lambda m: " " + unicodedata.normalize("NFKC", m[0]), text)
    return re.sub(
        r"(?<![\d.,])(?:(\d{1,3})(?: +|-))?(\d\d?)[/⁄](2|4|8|16|32|64)(?![\d.,])",
        lambda m: f"{int(m[1] or 0) + int(m[2]) / int(m[3]):.10g}",
        text,
    )


def _spelling(unit: str) -> str:
    """Reduce the ways to write one unit to one: ``W/m/K``, ``W/(m·K)`` and ``w/m-k`` agree."""
    unit = _tidy(unit).lower().replace("μ", "u")
    unit = re.sub(r"deg(?:rees?)?|-(?!\d)|\.(?!\d)|[ °·⋅*^()]", "", unit)
    numerator, slash, denominator = unit.partition("/")
    return numerator + slash + denominator.replace("/", "")


@cache
def _units_by_spelling(kind: str) -> dict[str, Unit]:
    return {
        _spelling(name): unit
        for unit in KINDS[kind].units
        for name in (unit.symbol, *unit.spellings)
    }


def parse_unit(text: str, kind: str) -> Unit:
    """Return the unit that ``text`` names, which may start with a power of ten.

    >>> round(parse_unit("10^6 psi", "modulus").factor)
    6895
    """
    name = _tidy(text)
    power = _POWER_OF_TEN.match(name)
    unit = _units_by_spelling(kind).get(_spelling(name[power.end() :] if power else name))
    if unit is None or (power and unit.offset):
        symbols = ", ".join(unit.symbol for unit in KINDS[kind].units if unit.symbol)
        advice = f"Use {symbols}." if symbols else "Give the number alone."
        raise QuantityError(f"“{text}” is not a unit of {KINDS[kind].label}. {advice}")
    if power:
        return replace(unit, symbol=name, factor=unit.factor * 10.0 ** int(power[1]))
    return unit


def _decimal(digits: str, *, comma_groups_thousands: bool) -> Decimal:
    plain = digits.replace(" ", "")
    if re.fullmatch(r"[+-]?[1-9]\d{0,2},\d{3}", plain) and not comma_groups_thousands:
        raise QuantityError(
            f"“{digits}” is ambiguous. Write {plain.replace(',', '')} or {plain.replace(',', '.')}."
        )
    if re.fullmatch(r"[+-]?[1-9]\d{0,2}(,\d{3})+(\.\d*)?", plain):
        plain = plain.replace(",", "")
    elif re.fullmatch(r"[+-]?[1-9]\d{0,2}(\.\d{3})+,\d+", plain):
        plain = plain.replace(".", "")
    try:
        number = Decimal(plain.replace(",", "."))
    except ArithmeticError:
        raise QuantityError(f"“{digits}” is not a number.") from None
    if number and not SMALLEST < number.copy_abs() < LARGEST:
        raise QuantityError(f"“{digits}” is outside the range of numbers that can be used.")
    return number


def _resolution(number: Decimal, kind: str) -> float:
    exponent = int(number.as_tuple().exponent)
    if exponent == 0 and abs(number) >= 1000 and kind != "temperature":
        # The zeros of 60000 psi only hold places. Three figures survive conversion even so.
        last_figure = 10.0 ** int(number.normalize().as_tuple().exponent)
        return min(last_figure, abs(float(number)) / 100)
    return 10.0 ** max(min(exponent, 30), -30)


def parse_amount(text: str, kind: str, default: Unit | None = None) -> Amount:
    """Read a value as published. ``default`` is the unit of a bare number; without it one is due.

    >>> parse_amount("170-207 HB", "brinell")
    Amount(value=None, low=170.0, high=207.0, exclusive=False, text='', step=1.0)
    >>> parse_amount("<0.005 %", "percent").high
    0.005
    """
    parse = _remembered if len(text) < LONGEST_REMEMBERED else _parsed
    return parse(str(text), kind, default)


def _parsed(text: str, kind: str, default: Unit | None) -> Amount:
    if not text.strip():
        raise QuantityError("Give a value.")
    if kind == "text":
        return Amount(text=text.strip())
    tidied = _tidy(_without_fractions(text) if kind == "length" else text)
    match = _AMOUNT.fullmatch(re.sub(r"^10\^", "1 x10^", tidied))
    if not match or (match["unit"] and not _spelling(match["unit"])):  # As in “0.5-”.
        raise QuantityError(f"“{text}” is not a number. Write, for example, {_example(kind)}.")

    unit = (
        parse_unit(match["unit"], kind) if match["unit"] else default or _implied_unit(text, kind)
    )
    # Nobody gives thousandths of a psi, so there a comma can only group thousands.
    written = [
        _decimal(digits, comma_groups_thousands=unit.symbol == "psi")
        for digits in (match["first"], match["second"])
        if digits
    ]
    numbers = [unit.to_si(float(number)) for number in written]
    step = min(_resolution(number, kind) for number in written) * unit.factor
    if kind == "temperature" and numbers[0] < ABSOLUTE_ZERO:
        raise QuantityError(f"“{text}” is below absolute zero.")

    signs = [sign.lower() for sign in (match["sign"], match["limit"]) if sign]
    if len(signs) + len(numbers) > 2:
        raise QuantityError(f"“{text}” mixes a range and bounds. Give one range or one bound.")
    if len(numbers) == 2:
        if numbers[0] > numbers[1]:
            raise QuantityError(f"In “{text}” the minimum is above the maximum.")
        return Amount(low=numbers[0], high=numbers[1], step=step)
    if not signs:
        return Amount(value=numbers[0], step=step)
    if signs[0].startswith(("<", "max")):
        return Amount(high=numbers[0], exclusive=signs[0] == "<", step=step)
    return Amount(low=numbers[0], exclusive=signs[0] == ">", step=step)


_remembered = lru_cache(2**13)(_parsed)  # An import reads each figure several times.


def _implied_unit(text: str, kind: str) -> Unit:
    if kind in ("percent", "strain", "cycles") or len(KINDS[kind].units) == 1:
        return KINDS[kind].units[0]
    raise QuantityError(f"“{text}” has no unit. Write, for example, {_example(kind, text)}.")


def _example(kind: str, number: str = "12") -> str:
    symbols = dict.fromkeys(KINDS[kind].shown_unit(system).symbol for system in ("si", "us"))
    return " or ".join(f"{number.strip()} {symbol}".strip() for symbol in symbols)


def is_bare(text: str) -> bool:
    """Tell whether ``text`` is a number that carries no unit."""
    match = _AMOUNT.fullmatch(_tidy(text))
    return bool(match and not match["unit"])


def parse_quantity(given: str | float, kind: str, system: System = "si") -> float:
    """Read one number that a user typed. A bare number is in the units of ``system``.

    >>> round(parse_quantity("60 ksi", "stress"), 1), parse_quantity(1, "length", "us")
    (413.7, 25.4)
    """
    if isinstance(given, float) and not math.isfinite(given):
        raise QuantityError(f"“{given}” is not a finite number.")
    text = str(given).strip()
    number = parse_amount(text, kind, KINDS[kind].unit(system)).value
    if number is None:
        raise QuantityError(f"Give one number, not the range or bound “{text}”.")
    if is_bare(text) and kind == "modulus" and 0 < number < LOWEST_BARE_MODULUS:
        raise QuantityError(
            f"A bare modulus is read in {KINDS[kind].unit(system).symbol}, and {text} is too low "
            f"for a metal. Did you mean {text} {KINDS[kind].shown_unit(system).symbol}?"
        )
    return number


def parse_strain_amplitude(given: str | float) -> float:
    """Read an applied strain, refusing a bare number that looks like a percentage."""
    strain = parse_quantity(given, "strain")
    if strain >= HIGHEST_BARE_STRAIN and is_bare(str(given)):
        raise QuantityError(
            f"A bare strain is a ratio, and {given} is {strain * 100:g} %. "
            f"If you meant percent, write “{given} %”."
        )
    return strain
