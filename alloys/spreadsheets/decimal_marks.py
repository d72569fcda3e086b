"""Work out whether a table writes decimals with a point or a comma, and normalize its numbers.

“1,234” alone is ambiguous, but another cell such as “0,5” proves the comma to be the decimal mark.
A *mark* is a point or a comma. A number that stays ambiguous is an error.
"""

import re
from collections import Counter
from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass
from typing import Self

from django.utils.functional import cached_property

from alloys.units import QuantityError
from alloys.utils import batches

from .cells import MAX_NUMBER_LENGTH, NumberText
from .time_limit import with_time_checks

BATCH_SIZE = 200_000  # cells
_DIGITS_TO_ONES = bytes.maketrans(b"23456789", b"1" * 8)
_TO_ASCII_DASHES_AND_SPACES = str.maketrans(
    {**dict.fromkeys("−–—‐‑‒", "-"), **dict.fromkeys("\u00a0\u202f\u2009", " ")}
)
_MARKED_NUMBER = re.compile(r"(?<![\w^.,])\d*[.,][\d.,]*\d")  # Has a point or a comma.
_SPACED_THOUSANDS = re.compile(r"(?<![\d.,])\d{1,3}(?:[ '’]\d{3})+(?![\d^/e])")  # 1 234 or 1'234
_AMBIGUOUS_NUMBER = re.compile(r"[1-9]\d{0,2}[.,]\d{3}")  # 1,234 or 1.234
_INTEGER = re.compile(r"-?\d+")
_FORTRAN_NUMBER = re.compile(r"([-+]?[\d.,]+)[dD]([-+]?\d+)")  # 1.0D+02
_BARE_COMMA = re.compile(r"([-+]?\d+),((?:[eE][-+]?\d+)?)")  # Ansys writes “250,” and “1,e-002”.
_OTHER_MARK = {".": ",", ",": "."}
# For each delimiter, the decimal mark that usually goes with it. A workbook's delimiter is "".
_USUAL_DECIMAL_MARKS = {",": ".", "": ".", ";": ","}


def _proven_decimal_mark(number: str) -> str:
    """Return the decimal mark that a number proves by itself, or "" if it is ambiguous."""
    if _AMBIGUOUS_NUMBER.fullmatch(number):
        return ""
    last_mark = number[max(number.rfind("."), number.rfind(","))]
    # A mark that occurs more than once separates thousands.
    return last_mark if number.count(last_mark) == 1 else _OTHER_MARK[last_mark]


def _count_digit_patterns(texts: Iterable[str]) -> Iterator[tuple[str, int]]:
    """Yield each digit pattern that has a point or comma, and the number of cells that have it.

    A cell's pattern is its text with the digits 2 to 9 replaced by 1. A million numbers have only
    a few patterns, so checking those is much faster than checking every cell.
    """
    for batch in batches(texts, BATCH_SIZE):
        # A cell that a workbook stores as a number says nothing about how numbers were typed.
        if NumberText in set(map(type, batch)):
            batch = [text for text in batch if not isinstance(text, NumberText)]
        if max(map(len, batch), default=0) > MAX_NUMBER_LENGTH:
            batch = [text for text in batch if len(text) <= MAX_NUMBER_LENGTH]
        # Bytes translate many times faster than text that is not ASCII.
        joined = "\0".join(batch).encode(errors="replace").translate(_DIGITS_TO_ONES).decode()
        if "." not in joined and "," not in joined:
            continue
        for pattern, count in Counter(joined.split("\0")).items():
            if "." in pattern or "," in pattern:
                yield pattern, count


@dataclass(frozen=True)
class NumberStyle:
    """How one table writes its numbers."""

    # The decimal marks that its cells prove: none, one or both of "." and ",".
    marks: frozenset[str]
    # Whether semicolons separate the cells. That suggests decimal commas, but does not prove them.
    has_semicolons: bool = False
    # A mark that is never assumed to separate thousands, even if the other mark is proven decimal.
    # This keeps one stray “0,3” from turning 1.125 into 1125.
    unlikely_thousands_mark: str = ""

    @classmethod
    def detect(
        cls, texts: Iterable[str], delimiter: str = "", is_number: Callable[[str], bool] = bool
    ) -> Self:
        """Detect the style of a table from its cells and its delimiter.

        Only cells for which ``is_number`` is true are used. It is called with the cell's digit
        pattern, in which the digits 2 to 9 are replaced by 1.
        """
        evidence: Counter[str] = Counter()  # How many numbers prove each decimal mark.
        pattern_counts = _count_digit_patterns(texts)
        for pattern, count in with_time_checks(pattern_counts, count_as_slow_cells=True):
            if not is_number(pattern):
                continue
            for number in _MARKED_NUMBER.findall(pattern):
                if mark := _proven_decimal_mark(number):
                    evidence[mark] += count

        if delimiter in _USUAL_DECIMAL_MARKS:
            unlikely_thousands_mark = _USUAL_DECIMAL_MARKS[delimiter]
        elif evidence.total() == 1:
            # Tabs and spaces suggest neither mark, and a single number is too little evidence.
            unlikely_thousands_mark = "," if "." in evidence else "."
        else:
            unlikely_thousands_mark = ""
        return cls(
            marks=frozenset(evidence),
            has_semicolons=delimiter == ";",
            unlikely_thousands_mark=unlikely_thousands_mark,
        )

    @cached_property
    def simple_number_pattern(self) -> str:
        """A regex for numbers that have at most one mark, which is certainly the decimal one."""
        if len(self.marks) == 1:
            (decimal_mark,) = self.marks
            ambiguous_marks = _OTHER_MARK[decimal_mark]
        elif not self.marks and not self.has_semicolons:
            ambiguous_marks = ","
        else:
            ambiguous_marks = ".,"
        not_ambiguous = rf"(?![1-9][0-9]{{0,2}}[{ambiguous_marks}][0-9]{{3}}(?![0-9]))"
        return "[-+]?" + not_ambiguous + "[0-9]{1,15}(?:[.,][0-9]{1,20})?"

    @cached_property
    def _is_simple_number(self) -> Callable[[str], object]:
        return re.compile(self.simple_number_pattern).fullmatch

    def normalize(self, text: str) -> str:
        """Rewrite a cell with decimal points, no thousands separators, and ASCII dashes and spaces.

        Raise QuantityError if a number in it is ambiguous or malformed.
        """
        if isinstance(text, NumberText) or _INTEGER.fullmatch(text):
            return str(text)
        if self._is_simple_number(text):
            return text.replace(",", ".")
        if fortran := _FORTRAN_NUMBER.fullmatch(text):
            text = f"{fortran[1]}e{fortran[2]}"
        if bare_comma := _BARE_COMMA.fullmatch(text):
            return bare_comma[1] + bare_comma[2]
        text = " ".join(text.translate(_TO_ASCII_DASHES_AND_SPACES).split())
        text = _SPACED_THOUSANDS.sub(lambda match: re.sub(r"\D", "", match[0]), text)
        return _MARKED_NUMBER.sub(lambda match: self._normalize_number(match[0]), text)

    def _normalize_number(self, number: str) -> str:
        decimal_mark = _proven_decimal_mark(number) or self._resolve_ambiguous(number)
        separator = _OTHER_MARK[decimal_mark]
        whole, _, fraction = number.partition(decimal_mark)
        is_badly_grouped = separator in whole and not re.fullmatch(
            rf"[1-9]\d{{0,2}}(\{separator}\d{{3}})+", whole
        )
        if is_badly_grouped or separator in fraction:
            raise QuantityError(f"“{number}” is not a number.")
        whole = whole.replace(separator, "")
        return f"{whole}.{fraction}" if fraction else whole

    def _resolve_ambiguous(self, number: str) -> str:
        """Return the decimal mark for a number such as 1,234, going by the rest of the table."""
        mark = "." if "." in number else ","
        if len(self.marks) == 1:
            (decimal_mark,) = self.marks
            if mark == decimal_mark or mark != self.unlikely_thousands_mark:
                return decimal_mark
        if mark == "." and not self.marks and not self.has_semicolons:
            return "."
        as_integer = number.replace(mark, "")
        # A fourth decimal makes 1.234 unambiguous.
        as_decimal = f"{number}0" if mark == "." else number.replace(",", ".")
        raise QuantityError(f"“{number}” is ambiguous. Write {as_integer} or {as_decimal}.")


# The style in which neither “1.234” nor “1,234” is read, as in a file with semicolons.
NO_USUAL_MARK = NumberStyle(frozenset(), has_semicolons=True)
