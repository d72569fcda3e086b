"""Numbers and comments for plain-text solver decks."""

import re
import textwrap
import unicodedata
from collections.abc import Iterable
from functools import lru_cache

from alloys.properties.card_values import Constant, Table
from cads.exports.systems import UnitSystem

WIDTH = 80
FIGURES = 9
_SPELT_OUT = str.maketrans(
    {
        "σ": "sigma",
        "ε": "eps",
        "µ": "u",
        "μ": "u",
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
def real(number: float, width: int = 16) -> str:
    """Write a number with a decimal point, to as many figures as fit, in any locale.

    >>> real(170000), real(7.1e-9), real(6.643650828e-4, width=9)
    ('170000.', '7.1E-9', '6.6437E-4')
    """
    for figures in range(FIGURES, 0, -1):
        mantissa, _, exponent = f"{number + 0.0:.{figures}G}".partition("E")
        if len(form := _joined(mantissa, exponent)) <= width:
            return form
        mantissa, _, exponent = f"{number:.{figures - 1}E}".partition("E")
        form = _joined(mantissa.rstrip("0") if "." in mantissa else mantissa, exponent)
        if len(form) <= width:
            return form
    raise ValueError(f"{number} does not fit in {width} columns.")


def _joined(mantissa: str, exponent: str) -> str:
    return (mantissa if "." in mantissa else f"{mantissa}.") + (
        f"E{int(exponent)}" if exponent else ""
    )


def plain_ascii(text: str) -> str:
    if not text.isascii():
        text = re.sub("[⁻⁰¹²³⁴⁵⁶⁷⁸⁹]+", r"^\g<0>", text)
        text = re.sub(r"[^\x00-\x7f]+", lambda run: _spelt_out(run[0]), text)
    # A dollar sign separates commands in APDL.
    return re.sub(r"[^ -~]", "?", " ".join(text.split())).replace("$", "S")


@lru_cache(maxsize=256)
def _spelt_out(text: str) -> str:
    text = unicodedata.normalize("NFKD", text.translate(_SPELT_OUT)).translate(_SPELT_OUT)
    return "".join(c for c in text if not unicodedata.combining(c))


def comments(marker: str, notes: Iterable[str]) -> list[str]:
    """Wrap notes as comments. The bar stops text from passing for a preprocessor's directive."""
    return [line for note in notes for line in _wrapped(marker, note)]


@lru_cache(maxsize=512)  # The cards of a library share most of their notes.
def _wrapped(marker: str, note: str) -> tuple[str, ...]:
    first, rest, text = f"{marker} | ", f"{marker} |   ", plain_ascii(note)
    if 0 < len(text) <= WIDTH - len(first):
        return (first + text,)
    return tuple(textwrap.TextWrapper(WIDTH, first, rest, break_on_hyphens=False).wrap(text))


def number_in(system: UnitSystem, constant: Constant) -> float:
    return system.convert(constant.number, constant.kind)


def table_in(system: UnitSystem, constant: Constant) -> Table:
    return tuple(
        (system.temperature(t), system.convert(n, constant.kind)) for t, n in constant.table
    )


def with_flat_ends(table: Table) -> Table:
    """Repeat the end values, for solvers that would otherwise extrapolate the end slopes."""
    (first_t, first), (last_t, last) = table[0], table[-1]
    return ((first_t - 1, first), *table, (last_t + 1, last))


def deck(lines: Iterable[str]) -> bytes:
    return "".join([f"{line.rstrip()}\n" for line in lines]).encode("ascii")
