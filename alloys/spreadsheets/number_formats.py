"""Write a workbook's numbers as text, keeping whatever their number format adds to the meaning.

A format can make a number a date or a percentage, or show a bound or a unit with it: a cell that
stores 0.005 may show “<0.005 %”. Any rounding in the format is ignored.
"""

import operator
import re
from collections.abc import Callable
from datetime import datetime
from functools import partial

from openpyxl.styles.numbers import BUILTIN_FORMATS, is_date_format, is_timedelta_format
from openpyxl.utils.datetime import from_excel

from .cells import DateText, NumberText

NumberFormatter = Callable[[float], str]

MAX_FORMAT_LENGTH = 255  # As in Excel.
# The formats that a file may refer to by id without defining them. openpyxl's list lacks those of
# the East Asian and Thai editions of Excel, so they are added here.
PREDEFINED_FORMATS = {
    **dict.fromkeys([*range(27, 37), *range(50, 59), *range(71, 82)], "yyyy-mm-dd"),
    **dict.fromkeys([67, 68], "0%"),
    **BUILTIN_FORMATS,
}
_BOUND_SIGNS = ("<", ">", "<=", ">=", "≤", "≥")
_BOUND_WORD = re.compile(r"(min|max)\.?", re.IGNORECASE)
# Quoted text, a code in brackets, an escaped or padding character, “General”, or any character.
_FORMAT_TOKEN = re.compile(r'"[^"]*"|\[[^\]]*\]|[\\_*].|(?i:General)|.')
# The first characters of tokens that are literal text: a quote, a backslash, or one of the bound
# signs and temperature units that a format may contain without quotes.
_LITERAL_STARTS = '"\\<>≤≥=°µCFK'
# Text in the place of a currency, perhaps with a locale: “[$ksi]” or “[$ksi-409]”.
_CURRENCY = re.compile(r"\[\$(.*?)(?:-[^-]*)?\]")
_CONDITION = re.compile(r"\[(<=|>=|<>|<|>|=) *(-?\d*\.?\d+(?:[eE][-+]?\d+)?)\]")  # “[<0.005]”
_COMPARISONS = {
    "<": operator.lt,
    "<=": operator.le,
    ">": operator.gt,
    ">=": operator.ge,
    "=": operator.eq,
    "<>": operator.ne,
}


def formatter_for(number_format: str, epoch: datetime) -> NumberFormatter:
    """Return the function that writes numbers of a format. Dates count days from ``epoch``."""
    number_format = number_format[:MAX_FORMAT_LENGTH]
    if is_date_format(number_format):
        return partial(_format_date, epoch, is_timedelta_format(number_format))
    return _formatter_for_sections(_split_sections(number_format))


def _split_sections(number_format: str) -> list[list[str]]:
    """Return the tokens of each section of a format. Semicolons separate the sections."""
    sections: list[list[str]] = [[]]
    for token in _FORMAT_TOKEN.findall(number_format):
        if token == ";":
            sections.append([])
        else:
            sections[-1].append(token)
    return sections


def _formatter_for_sections(sections: list[list[str]]) -> NumberFormatter:
    """Use the first section, unless it has a condition that the number does not meet.

    Without a condition, the later sections only say how to show negative numbers, zero and text.
    """
    if not sections:
        return _format_plain
    first = _formatter_for_section(sections[0])
    condition = next(filter(None, map(_CONDITION.fullmatch, sections[0])), None)
    if condition is None:
        return first
    compare, limit = _COMPARISONS[condition[1]], float(condition[2])
    otherwise = _formatter_for_sections(sections[1:])
    return lambda number: first(number) if compare(number, limit) else otherwise(number)


def _formatter_for_section(tokens: list[str]) -> NumberFormatter:
    bound, is_percent, unit = _parse_section(tokens)
    if bound or is_percent or unit:
        return partial(_format_with_text, bound, is_percent, unit)
    return _format_plain


def date_text(date: object) -> DateText:
    """Write a date, a time or a duration. A time of midnight is left off a date."""
    return DateText(str(date).removesuffix(" 00:00:00"))


def _format_date(epoch: datetime, is_duration: bool, number: float) -> str:
    try:
        return date_text(from_excel(number, epoch, timedelta=is_duration))
    except (OverflowError, ValueError):
        return "#VALUE!"


def _format_plain(number: float) -> str:
    return NumberText(f"{number:.15g}")


def _format_with_text(bound: str, is_percent: bool, unit: str, number: float) -> str:
    # A cell that shows 12 % stores 0.12.
    digits = f"{number * 100:.13g} %" if is_percent else f"{number:.15g}"
    return NumberText(f"{bound}{digits} {unit}".strip())


def _parse_section(tokens: list[str]) -> tuple[str, bool, str]:
    """Return the bound shown before the number, whether it is a percentage, and its unit."""
    prefix = ""
    digit_codes = ""
    suffix = ""
    for token in tokens:
        if currency := _CURRENCY.fullmatch(token):
            suffix += currency[1]
        elif token[0] in _LITERAL_STARTS:
            literal = token.strip('"').removeprefix("\\")
            if digit_codes:
                suffix += literal
            else:
                prefix += literal
        elif token.lower() == "general" or token in "0#?,%":
            digit_codes += token
    prefix, suffix = prefix.strip(), suffix.strip()

    if _BOUND_WORD.fullmatch(prefix):
        bound = f"{prefix} "
    elif prefix in _BOUND_SIGNS:
        bound = prefix
    else:
        bound = ""
    # A trailing comma divides the displayed number by 1000. A cell that shows “5 k” then stores
    # 5000, so the “k” must not be read as a unit.
    is_scaled = digit_codes.endswith(",")
    has_unit = not is_scaled and re.search(r"[^\W\d]|%", suffix)  # A letter or a percent sign.
    return bound, "%" in digit_codes, suffix if has_unit else ""
