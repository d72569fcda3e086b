"""Format the numbers, comments and lines of plain-text solver input files (decks)."""

import re
import textwrap
import unicodedata
from collections.abc import Iterable
from functools import lru_cache

from alloys.properties.card_values import Pairs

LINE_WIDTH = 80
MAX_SIGNIFICANT_DIGITS = 9
_ASCII_SPELLINGS = str.maketrans(
    {
        "σ": "sigma",
        "ε": "eps",
        "µ": "u",  # The micro sign.
        "μ": "u",  # The Greek letter.
        "°": "deg",
        "√": "sqrt ",
        "×": "x",
        "·": "*",
        "′": "'",
        "’": "'",
        "“": '"',
        "”": '"',
        "≤": "<=",
        "≥": ">=",
        "ß": "ss",
        **dict.fromkeys("−–—", "-"),
    }
)


@lru_cache(maxsize=1024)
def format_real(number: float, width: int = 16) -> str:
    """Write a number with a decimal point, and as many digits as fit in ``width`` columns.

    The result does not depend on the locale.

    >>> format_real(170000), format_real(7.1e-9), format_real(6.643650828e-4, width=9)
    ('170000.', '7.1E-9', '6.6437E-4')
    """
    for digits in range(MAX_SIGNIFICANT_DIGITS, 0, -1):
        # Adding 0.0 turns -0.0 into 0.0.
        general = _compact(f"{number + 0.0:.{digits}G}")
        if len(general) <= width:
            return general
        scientific = _compact(f"{number:.{digits - 1}E}")
        if len(scientific) <= width:
            return scientific
    raise ValueError(f"{number} does not fit in {width} columns.")


def _compact(text: str) -> str:
    """Drop a formatted number's needless zeros, and make sure that it has a decimal point."""
    mantissa, _, exponent = text.partition("E")
    mantissa = mantissa.rstrip("0") if "." in mantissa else f"{mantissa}."
    return f"{mantissa}E{int(exponent)}" if exponent else mantissa


def plain_ascii(text: str) -> str:
    """Return text as one line of printable ASCII, with symbols spelled out.

    >>> plain_ascii("σ′f at 10⁷ cycles, 20 °C")
    "sigma'f at 10^7 cycles, 20 degC"
    """
    if not text.isascii():
        text = re.sub("[⁻⁰¹²³⁴⁵⁶⁷⁸⁹]+", r"^\g<0>", text)
        text = re.sub(r"[^\x00-\x7f]+", lambda match: _transliterate(match[0]), text)
    one_line = " ".join(text.split())
    printable = re.sub(r"[^ -~]", "?", one_line)
    return printable.replace("$", "S")  # A dollar sign separates commands in Ansys APDL.


@lru_cache(maxsize=256)
def _transliterate(text: str) -> str:
    """Spell out symbols, and drop accents."""
    decomposed = unicodedata.normalize("NFKD", text.translate(_ASCII_SPELLINGS))
    # Decomposing can produce more symbols: a superscript minus becomes a minus sign.
    spelled_out = decomposed.translate(_ASCII_SPELLINGS)
    return "".join(character for character in spelled_out if not unicodedata.combining(character))


def comment_lines(marker: str, notes: Iterable[str]) -> list[str]:
    """Wrap notes as lines that start with the solver's comment ``marker`` and a bar.

    The bar stops a preprocessor from reading a user's text as one of its directives.
    """
    return [line for note in notes for line in _wrap_note(marker, note)]


@lru_cache(maxsize=512)  # The materials in one file share most of their notes.
def _wrap_note(marker: str, note: str) -> tuple[str, ...]:
    text = plain_ascii(note)
    prefix = f"{marker} | "
    if 0 < len(text) <= LINE_WIDTH - len(prefix):
        return (prefix + text,)  # Faster than textwrap.
    lines = textwrap.wrap(
        text,
        LINE_WIDTH,
        initial_indent=prefix,
        subsequent_indent=f"{prefix}  ",
        break_on_hyphens=False,
    )
    return tuple(lines)


def pad_temperature_table(table: Pairs) -> Pairs:
    """Repeat each end value one degree further out, so that a solver extrapolates a flat line."""
    first_temperature, first_number = table[0]
    last_temperature, last_number = table[-1]
    return ((first_temperature - 1, first_number), *table, (last_temperature + 1, last_number))


def encode_lines(lines: Iterable[str]) -> bytes:
    """Join lines as ASCII, without trailing spaces."""
    return "".join([f"{line.rstrip()}\n" for line in lines]).encode("ascii")
