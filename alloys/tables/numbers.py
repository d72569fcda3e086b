"""Decide from a whole table whether its commas are decimal, and rewrite its numbers plainly."""

import re
from collections import Counter
from collections.abc import Iterable
from dataclasses import dataclass
from typing import Self

from alloys.units import QuantityError

from .cells import NumberText

_DASHES = str.maketrans(
    {**dict.fromkeys("−–—‐‑‒", "-"), **dict.fromkeys("\u00a0\u202f\u2009", " ")}
)
_DIGITS = re.compile(r"(?<![\w^.,])\d*[.,][\d.,]*\d")
_GROUPED = re.compile(r"(?<![\d.,])\d{1,3}(?:[ '’]\d{3})+(?![\d^/e])")
_EITHER = re.compile(r"[1-9]\d{0,2}[.,]\d{3}")
_PLAIN = re.compile(r"-?\d+")
_UNLIKELY_GROUPING = {",": ".", "": ".", ";": ","}  # By delimiter; a workbook has none.


def _decimal_mark(digits: str) -> str:
    """Return the mark that these digits prove to be the decimal one, if they do."""
    if _EITHER.fullmatch(digits):
        return ""
    last = max(digits.rfind("."), digits.rfind(","))
    mark = digits[last]
    return mark if digits.count(mark) == 1 else ".,"[mark == "."]


@dataclass(frozen=True)
class NumberStyle:
    marks: frozenset[str]  # The decimal marks that the table is known to use.
    is_european: bool = False  # Semicolons suggest decimal commas, without proving them.
    unlikely_grouping: str = ""  # One stray “0,3” must not turn 1.125 into 1125.

    @classmethod
    def of(cls, texts: Iterable[str], delimiter: str = "") -> Self:
        proofs = Counter(
            mark
            for text in texts
            if not isinstance(text, NumberText)
            for digits in _DIGITS.findall(text)
            if (mark := _decimal_mark(digits))
        )
        # Tabs and spaces suggest neither mark, and one cell is too little to go by.
        unproven = ".,"["." in proofs] if proofs.total() == 1 else ""
        return cls(frozenset(proofs), delimiter == ";", _UNLIKELY_GROUPING.get(delimiter, unproven))

    def plain(self, text: str) -> str:
        """Return a cell with decimal points, no grouping, and ordinary dashes and spaces."""
        if isinstance(text, NumberText) or _PLAIN.fullmatch(text):
            return str(text)
        text = " ".join(text.translate(_DASHES).split())
        text = _GROUPED.sub(lambda match: re.sub(r"\D", "", match[0]), text)
        return _DIGITS.sub(lambda match: self._digits(match[0]), text)

    def _digits(self, digits: str) -> str:
        mark = _decimal_mark(digits)
        groups_oddly = self.unlikely_grouping in {*digits} - self.marks
        if not mark and len(self.marks) == 1 and not groups_oddly:
            (mark,) = self.marks
        elif not mark and "." in digits and not self.marks and not self.is_european:
            mark = "."
        elif not mark:
            whole, decimal = re.sub(r"\D", "", digits), digits.replace(",", ".")
            advice = decimal + "0" * (decimal == digits)
            raise QuantityError(f"“{digits}” is ambiguous. Write {whole} or {advice}.")
        grouping = ".,"[mark == "."]
        whole, _, fraction = digits.partition(mark)
        if grouping in fraction or (
            grouping in whole and not re.fullmatch(rf"[1-9]\d{{0,2}}(\{grouping}\d{{3}})+", whole)
        ):
            raise QuantityError(f"“{digits}” is not a number.")
        return whole.replace(grouping, "") + (f".{fraction}" if fraction else "")
