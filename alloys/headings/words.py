"""Split a heading into words, and look up runs of words in a table of names."""

import re
import unicodedata
from collections.abc import Iterator, Sequence
from functools import lru_cache
from typing import Generic, NamedTuple, TypeVar

T = TypeVar("T")

MAX_WORDS_IN_NAME = 8
_SUPERSCRIPTS = re.compile("[⁻⁺⁰¹²³⁴⁵⁶⁷⁸⁹]+")
_PLAIN_SIGNS = str.maketrans(
    {**dict.fromkeys("−–—‐‑‒", "-"), "º": "°", "∆": "Δ", "ϵ": "ε", "′": "'", "’": "'", "_": " "}
)
# A word is a run of letters (perhaps with a prime, as in σ′f), a number, or one meaningful sign.
_WORD = re.compile(r"[Δ√%#‰°]|\d+(?:[.,]\d+)?|(?:(?!Δ)[^\W\d])+(?:'(?![sS]\b))?")
_CAMEL_CASE = re.compile(r"(?<=[a-z]{2})(?=[A-Z][a-z])")
_UMLAUTS_SPELLED_OUT = str.maketrans({"ä": "ae", "ö": "oe", "ü": "ue"})


class Word(NamedTuple):
    """A word, and where it is in the heading."""

    text: str
    start: int
    end: int


def normalize(text: str) -> str:
    """Replace typographic signs, superscripts and spaces by plain ones: “10⁵” becomes “10^5”."""
    text = _SUPERSCRIPTS.sub(lambda match: f"^{match[0]}", text)
    # Translate twice: NFKC turns º into o, and ⁻ into −.
    text = unicodedata.normalize("NFKC", text.translate(_PLAIN_SIGNS))
    return " ".join(text.translate(_PLAIN_SIGNS).split())


def blank_out(text: str, start: int, end: int) -> str:
    """Replace a part of the text by spaces, so that the rest keeps its positions."""
    return text[:start] + " " * (end - start) + text[end:]


def split_words(text: str) -> list[Word]:
    """Split normalized text into words. CamelCase is split too, and letters from digits."""
    words = []
    for match in _WORD.finditer(text):
        start = match.start()
        for part in _CAMEL_CASE.split(match[0]):
            words.append(Word(part, start, start + len(part)))
            start += len(part)
    return words


def spelling_of(words: Sequence[Word]) -> str:
    """Join words without their spaces, accents and decimal marks: “Rp 0,2” becomes “Rp02”."""
    joined = unicodedata.normalize("NFKD", "".join(word.text for word in words))
    return re.sub(r"[.,\u0300-\u036f]", "", joined)


def lookup_key(spelling: str) -> str:
    """Return a key that ignores case and British spelling. Δ (a range) stays apart from δ."""
    key = spelling.replace("Δ", "delta").casefold()
    return key.replace("sulphur", "sulfur").replace("aluminium", "aluminum")


@lru_cache(maxsize=4096)  # Each import builds its table of names anew, from the same lists.
def _spellings(names: str) -> list[tuple[str, str]]:
    """Return the lookup key and the spelling of each name in a list."""
    spellings = [
        spelling_of(split_words(normalize(variant)))
        for name in re.split(r",(?!\d)", names)
        for variant in dict.fromkeys([name, name.translate(_UMLAUTS_SPELLED_OUT)])
    ]
    return [(lookup_key(spelling), spelling) for spelling in spellings if spelling]


class Match(NamedTuple, Generic[T]):
    """A run of words that is a name in a ``NameTable``."""

    value: T
    words: Sequence[Word]
    has_same_case: bool


class NameTable(Generic[T]):
    """Values by name. A name can have several words, and several values."""

    def __init__(self) -> None:
        self._entries: dict[str, list[tuple[str, T]]] = {}

    def add(self, names: str, value: T) -> None:
        """Add names that are separated by commas. A comma between digits is a decimal comma."""
        for key, spelling in _spellings(names):
            self._entries.setdefault(key, []).append((spelling, value))

    def matches_at(self, words: Sequence[Word], start: int) -> Iterator[Match[T]]:
        """Yield the names that begin at ``words[start]``, longest first."""
        for end in range(min(len(words), start + MAX_WORDS_IN_NAME), start, -1):
            spelling = spelling_of(words[start:end])
            for known_spelling, value in self._entries.get(lookup_key(spelling), ()):
                yield Match(value, words[start:end], known_spelling == spelling)
