"""Parse a column's heading: its field, property or element, and its unit, basis and temperature.

A field is a column such as the grade or the source. A basis says what kind of number a value is,
such as typical or minimum.
"""

import re
import unicodedata
from collections.abc import Mapping
from dataclasses import dataclass, replace

from alloys.elements import ELEMENTS
from alloys.models import Property
from alloys.spreadsheets.upload import Choice
from alloys.units import QuantityError, Unit, parse_amount, parse_unit

from .bases import BASIS_BY_WORD
from .kinds import ImportKind, headings_named_as_fields

MAX_HEADING_LENGTH = 200
# The fields of a table that has one row for each value, by their heading's ``_lookup_key``.
LONG_LAYOUT_FIELDS = {
    **headings_named_as_fields("property", "value", "low", "high", "unit", "temperature", "cycles"),
    "aspublished": "as_published",
    "basisinferred": "basis_inferred",
    "meanfrom": "temperature_from",
    "valuenote": "value_note",
}
# The quantity kind of each field that has a unit.
QUANTITY_FIELDS = {
    "section": "length",
    "weight": "mass",
    "temperature": "temperature",
    "temperature_from": "temperature",
}

_FULL_WIDTH_TO_ASCII = str.maketrans("（）［］％＠", "()[]%@")
_NUMBER = r"[-−]?\d+(?:[.,]\d+)?"
# “@ 300 C”, “at 20-200 °C” or “@ RT”
_AT_TEMPERATURE = re.compile(
    rf"(?:@|\bat\s)\s*(?:(?P<room>RT\b|room(?: temp\w*)?)"
    rf"|(?P<degrees>{_NUMBER}(?:\s*(?:-|–|to)\s*{_NUMBER})?"
    r"(?:\s*(?:°|º|deg\.?)?\s*[CFK]\b|\s*[℃℉])?))",
    re.IGNORECASE,
)
_LEADING_PERCENT = re.compile(r"^(?:wt\.? ?)?% ?(.+)")  # “% Si” or “wt.% Si”
_HARDNESS_WITH_LOAD = re.compile(r"\b(HBW?|HV) ?\d[\d.,/]*")  # “HV10” or “HBW 10/3000”
_BASIS_WORD = re.compile(rf"\b({'|'.join(BASIS_BY_WORD)})\b\.?", re.IGNORECASE)
_END_OF_NAME = re.compile(r"[\s(\[,_%]")


@dataclass(frozen=True)
class Heading:
    """What a heading means. Exactly one of ``field``, ``property`` and ``element`` is set."""

    text: str = ""
    field: str = ""  # Such as "grade" or "basis".
    property: Property | None = None
    element: str = ""  # Its symbol.
    unit: Unit | None = None
    second_unit: Unit | None = None  # The one in brackets, in a heading such as “ksi (MPa)”.
    basis: str = ""
    temperature: float | None = None  # °C
    temperature_from: float | None = None  # °C. The start of a mean thermal expansion's range.

    def label(self) -> str:
        if self.property:
            return self.property.label
        return ELEMENTS[self.element] if self.element else self.field.replace("_", " ").capitalize()

    def quantity_kind(self) -> str:
        if self.property:
            return self.property.kind
        if self.element:
            return "percent"
        return QUANTITY_FIELDS.get(self.field, "text")

    def means_the_same_as(self, other: "Heading") -> bool:
        """Return whether two headings differ only in their wording and units."""
        return (
            self.field == other.field
            and self.property == other.property
            and self.element == other.element
            and self.basis == other.basis
            and self.temperature == other.temperature
            and self.temperature_from == other.temperature_from
        )


class HeadingParser:
    """Recognizes the headings that one kind of import allows."""

    def __init__(self, kind: ImportKind, given_fields: Mapping[str, str]) -> None:
        self.kind = kind
        self.given_fields = given_fields
        # A name can have several meanings: “C” is carbon and the fatigue ductility exponent.
        self._meanings: dict[str, list[Heading]] = {}

        fields = dict(kind.field_by_heading)
        if kind.properties_of:  # This kind of import has property values.
            fields = LONG_LAYOUT_FIELDS | fields
        for name, field in fields.items():
            self._add_meaning(name, Heading(field=field))
        if kind.properties_of == Property.Subject.ALLOYS:
            for symbol, element_name in ELEMENTS.items():
                self._add_meaning(symbol, Heading(element=symbol))
                self._add_meaning(element_name, Heading(element=symbol))
        for prop in kind.properties():
            for name in (prop.key, prop.label, prop.symbol, *prop.abbreviations.split(",")):
                self._add_meaning(name, Heading(property=prop))

        meanings = [meaning for same_name in self._meanings.values() for meaning in same_name]
        choices = (Choice(meaning.label(), meaning.quantity_kind()) for meaning in meanings)
        self.choices = list(dict.fromkeys(choices))

    def _add_meaning(self, name: str, meaning: Heading) -> None:
        if key := _lookup_key(name):
            meanings = self._meanings.setdefault(key, [])
            if meaning not in meanings:
                meanings.append(meaning)

    def field_of(self, text: str) -> str:
        """Return the field that a heading names, or "". Only ``QUANTITY_FIELDS`` take a unit."""
        name, *unit = re.split(r"[(\[,°]", text[:MAX_HEADING_LENGTH], maxsplit=1)
        field = self.kind.field_by_heading.get(_lookup_key(name), "")
        if unit and field not in QUANTITY_FIELDS:
            return ""
        return field

    def is_known(self, text: str) -> bool:
        """Return whether the text has a known name, even if the rest of it has an error."""
        try:
            return self.parse(text) is not None
        except QuantityError:
            return True

    def parse(
        self, text: str, unit_below: str = "", first_cell: str = "", *, case_matters: bool = True
    ) -> Heading | None:
        """Return what a heading means, or ``None`` if it is unknown. May raise ``QuantityError``.

        ``unit_below`` is the heading's cell in the table's row of units, if there is one.
        ``first_cell``, from the column's data, and ``case_matters`` help to tell an element from a
        property with the same symbol. Case does not matter in a table whose headings are all
        capitals or all lower case.
        """
        if len(text) > MAX_HEADING_LENGTH:
            return None
        text = text.translate(_FULL_WIDTH_TO_ASCII)
        name, rest = self._split_name(_simplified(text))
        if not name:
            return None
        meanings = self._meanings[_lookup_key(name)]

        words = rest.replace("_", " ")
        unit = _strip_brackets(_BASIS_WORD.sub("", words))
        if unit and meanings[0].quantity_kind() == "text":
            return None
        try:
            meanings = _meanings_with_units(meanings, unit, unit_below)
        except QuantityError:
            is_bracketed = re.match(r"[\s,]*[(\[]", _BASIS_WORD.sub("", rest))
            if unit and not is_bracketed:
                return None  # “Density method” is another column, not density in a strange unit.
            raise

        meaning = _choose_meaning(meanings, name, first_cell, case_matters)
        basis_word = _BASIS_WORD.search(words)
        basis = BASIS_BY_WORD[basis_word[1].lower()] if basis_word else ""
        return _with_temperature(replace(meaning, text=text, basis=basis))

    def _split_name(self, text: str) -> tuple[str, str]:
        """Return the longest known name that the text starts with, or "", and the rest."""
        possible_ends = [match.start() for match in _END_OF_NAME.finditer(text)] + [len(text)]
        for end in reversed(possible_ends):
            name = text[:end].strip()
            # The lookup ignores punctuation, so it could match a name that runs into its unit.
            includes_unit = re.search(r"[(\[]|%$", name)
            if not includes_unit and _lookup_key(name) in self._meanings:
                return name, text[end:]
        return "", text


def _lookup_key(name: str) -> str:
    """Reduce a name to lower-case letters, digits and primes, in American spelling."""
    key = unicodedata.normalize("NFKC", name).casefold()
    key = key.replace("sulphur", "sulfur").replace("aluminium", "aluminum")
    key = re.sub(r"['’]s\b", "s", key)  # The apostrophe in “Young's” is not a prime.
    key = key.replace("′", "'").replace("’", "'")
    return re.sub(r"[^\w']|_", "", key)


def _simplified(text: str) -> str:
    """Remove a heading's temperature and hardness load, and turn “% Si” into “Si %”."""
    text = _AT_TEMPERATURE.sub("", text).strip()
    text = _LEADING_PERCENT.sub(r"\1 %", text)
    return _HARDNESS_WITH_LOAD.sub(r"\1", text)


def _strip_brackets(text: str) -> str:
    """Remove empty brackets, outer punctuation and any brackets that enclose the whole text."""
    text = re.sub(r"[(\[]\s*[)\]]", "", text).strip(" ,:_").removeprefix("/ ")
    if len(text) > 1 and _end_of_first_group(text) == len(text) - 1:
        return _strip_brackets(text[1:-1])
    return text


def _end_of_first_group(text: str) -> int | None:
    """Return the first index at which the opening and closing brackets so far are balanced."""
    depth = 0
    for index, character in enumerate(text):
        if character in "([":
            depth += 1
        elif character in ")]":
            depth -= 1
        if depth == 0:
            return index
    return None


def _parse_units(text: str, quantity_kind: str) -> list[Unit]:
    """Return no unit, one (“MPa”) or two (“ksi (MPa)”)."""
    text = _strip_brackets(text)
    if text in ("", "-", "–", "1") or quantity_kind == "text":
        return []
    try:
        return [parse_unit(text, quantity_kind)]
    except QuantityError:
        if pair := re.fullmatch(r"(.+?)\s*([(\[].+[)\]])", text):
            return [parse_unit(_strip_brackets(unit), quantity_kind) for unit in pair.groups()]
        raise


def _meanings_with_units(meanings: list[Heading], unit: str, unit_below: str) -> list[Heading]:
    """Return the meanings that the unit fits, with the unit set. Raise if it fits none."""
    fitting = []
    errors = []
    for meaning in meanings:
        try:
            in_heading = _parse_units(unit, meaning.quantity_kind())
            below = _parse_units(unit_below, meaning.quantity_kind())
        except QuantityError as error:
            errors.append(error)
            continue
        if in_heading and below and in_heading != below:
            raise QuantityError(f"The heading says {unit} but the row of units says {unit_below}.")
        units = in_heading or below
        first_unit = units[0] if units else None
        second_unit = units[1] if len(units) > 1 else None
        fitting.append(replace(meaning, unit=first_unit, second_unit=second_unit))
    if not fitting:
        raise errors[0]
    return fitting


def _choose_meaning(
    meanings: list[Heading], name: str, first_cell: str, case_matters: bool
) -> Heading:
    """Return the one meaning that a name has here, or raise if it is ambiguous."""
    if len(meanings) == 1:
        return meanings[0]
    elements = [meaning for meaning in meanings if meaning.element]
    others = [meaning for meaning in meanings if not meaning.element]
    if name.lower() in ("b", "c"):  # Either boron or carbon, or a (negative) fatigue exponent.
        is_exponent = first_cell.startswith(("-", "−", "–")) or (case_matters and name.islower())
        return others[0] if is_exponent else elements[0]
    if elements and case_matters:
        with_exact_symbol = [meaning for meaning in elements if meaning.element == name]
        remaining = with_exact_symbol or others
        if len(remaining) == 1:
            return remaining[0]
    full_names = [
        f"{ELEMENTS[meaning.element]} (%)" if meaning.element else str(meaning.property)
        for meaning in meanings
    ]
    raise QuantityError(f"This heading is ambiguous. Write {' or '.join(full_names)}.")


def _with_temperature(heading: Heading) -> Heading:
    """Set the temperature that the heading's text gives. Room temperature stays ``None``."""
    match = _AT_TEMPERATURE.search(heading.text)
    if not match or match["room"]:
        return heading
    if not heading.property:
        raise QuantityError("Only a property can have a temperature.")
    amount = parse_amount(match["degrees"], "temperature")
    if amount.value is not None:
        return replace(heading, temperature=amount.value)
    if heading.quantity_kind() != "expansion":
        raise QuantityError("Give one temperature. Only a mean expansion has a range.")
    return replace(heading, temperature=amount.high, temperature_from=amount.low)
