"""Decide from a whole table whether its commas are decimal, and rewrite its numbers plainly."""

import re
from collections import Counter
from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass
from typing import Self

from django.utils.functional import cached_property

from alloys.units import QuantityError
from alloys.utils import batches

from .cells import LONGEST_NUMBER, NumberText
from .time_limit import at_pace

BATCH = 200_000
_ONES = bytes.maketrans(b"23456789", b"1" * 8)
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


def _shapes(texts: Iterable[str]) -> Iterator[tuple[str, int]]:
    """Count the cells by their pattern of digits and marks. A million numbers have few."""
    for batch in batches(texts, BATCH):
        if NumberText in set(map(type, batch)):
            batch = [text for text in batch if not isinstance(text, NumberText)]
        if max(map(len, batch), default=0) > LONGEST_NUMBER:
            batch = [text for text in batch if len(text) <= LONGEST_NUMBER]
        # As bytes, which translate many times faster than text that is not ASCII.
        joined = "\0".join(batch).encode(errors="replace").translate(_ONES).decode()
        if "." in joined or "," in joined:
            shapes = Counter(joined.split("\0")).items()
            yield from (own for own in shapes if "." in own[0] or "," in own[0])


@dataclass(frozen=True)
class NumberStyle:
    marks: frozenset[str]  # The decimal marks that the table is known to use.
    is_european: bool = False  # Semicolons suggest decimal commas, without proving them.
    unlikely_grouping: str = ""  # One stray “0,3” must not turn 1.125 into 1125.

    @classmethod
    def of(
        cls, texts: Iterable[str], delimiter: str = "", counts: Callable[[str], bool] = bool
    ) -> Self:
        """``counts`` picks the cells to go by. It sees every digit but 0 as a 1."""
        proofs: Counter[str] = Counter()
        for shape, count in at_pace(_shapes(texts), are_odd=True):
            for digits in _DIGITS.findall(shape) if counts(shape) else ():
                if mark := _decimal_mark(digits):
                    proofs[mark] += count
        # Tabs and spaces suggest neither mark, and one cell is too little to go by.
        unproven = ".,"["." in proofs] if proofs.total() == 1 else ""
        return cls(frozenset(proofs), delimiter == ";", _UNLIKELY_GROUPING.get(delimiter, unproven))

    @cached_property
    def certain(self) -> str:
        """Return a pattern of the ungrouped numbers whose one mark is surely a decimal one."""
        is_usual = not self.marks and not self.is_european
        sure = self.marks if len(self.marks) == 1 else {"."} if is_usual else set()
        doubtful = "".join(mark for mark in ".," if mark not in sure)
        return rf"[-+]?(?![1-9][0-9]{{0,2}}[{doubtful}][0-9]{{3}}(?![0-9]))" + (
            r"[0-9]{1,15}(?:[.,][0-9]{1,20})?"
        )

    @cached_property
    def _is_certain(self) -> Callable[[str], object]:
        return re.compile(self.certain).fullmatch

    def plain(self, text: str) -> str:
        """Return a cell with decimal points, no grouping, and ordinary dashes and spaces."""
        if isinstance(text, NumberText) or _PLAIN.fullmatch(text):
            return str(text)
        if self._is_certain(text):
            return text.replace(",", ".")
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
