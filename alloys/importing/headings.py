"""Read a column's heading: which property or element it is, in what unit, at what temperature."""

import re
import unicodedata
from dataclasses import dataclass, replace

from alloys.elements import ELEMENTS
from alloys.models import Property
from alloys.units import QuantityError, Unit, parse_amount, parse_unit

from .entries import BASIS_WORDS
from .kinds import ImportKind

# Columns of a table that has one row for each value, as our own exports do.
VALUE_FIELD_NAMES = {
    **{
        name: name for name in ("property", "value", "low", "high", "unit", "temperature", "cycles")
    },
    "aspublished": "as_published",
    "basisinferred": "basis_inferred",
    "meanfrom": "temperature_from",
    "valuenote": "value_note",
}
FIELD_KINDS = {
    "section": "length",
    "weight": "mass",
    "temperature": "temperature",
    "temperature_from": "temperature",
}
_FULL_WIDTH = str.maketrans("（）［］％＠", "()[]%@")
_NUMBER = r"[-−]?\d+(?:[.,]\d+)?"
_AT = re.compile(
    rf"(?:@|\bat\s)\s*(?:(?P<room>RT\b|room(?: temp\w*)?)"
    rf"|(?P<given>{_NUMBER}(?:\s*(?:-|–|to)\s*{_NUMBER})?"
    r"(?:\s*(?:°|º|deg\.?)?\s*[CFK]\b|\s*[℃℉])?))",
    re.IGNORECASE,
)
_HARDNESS_LOAD = re.compile(r"\b(HBW?|HV) ?\d[\d.,/]*")  # HV10, HBW 10/3000
_BASIS = re.compile(rf"\b({'|'.join(BASIS_WORDS)})\b\.?", re.IGNORECASE)


@dataclass(frozen=True)
class Heading:
    text: str
    field: str = ""
    property: Property | None = None
    element: str = ""
    units: tuple[Unit, ...] = ()  # Two for a heading such as “ksi (MPa)”.
    basis: str = ""
    temperature: float | None = None
    temperature_from: float | None = None

    def kind(self) -> str:
        if self.property:
            return self.property.kind
        return "percent" if self.element else FIELD_KINDS.get(self.field, "text")

    def meaning(self) -> tuple[object, ...]:
        """Return what two columns must not share."""
        return (
            self.field,
            self.property,
            self.element,
            self.basis,
            self.temperature,
            self.temperature_from,
        )


def _squashed(name: str) -> str:
    name = (
        unicodedata.normalize("NFKC", name)
        .casefold()
        .replace("sulphur", "sulfur")
        .replace("aluminium", "aluminum")
    )
    return re.sub(
        r"[^\w']|_", "", re.sub(r"['’]s\b", "s", name).replace("′", "'").replace("’", "'")
    )


def _unbracketed(text: str) -> str:
    text = re.sub(r"[(\[]\s*[)\]]", "", text).strip(" ,:_").removeprefix("/ ")
    depth = 0
    for place, character in enumerate(text):
        depth += (character in "([") - (character in ")]")
        if depth == 0:
            return _unbracketed(text[1:-1]) if place == len(text) - 1 > 0 else text
    return text


def parse_units(text: str, kind: str) -> tuple[Unit, ...]:
    """Read ``MPa``, or a pair such as ``ksi (MPa)``."""
    text = _unbracketed(text)
    if not text or text in ("-", "–", "1") or kind == "text":
        return ()
    try:
        return (parse_unit(text, kind),)
    except QuantityError:
        if pair := re.fullmatch(r"(.+?)\s*([(\[].+[)\]])", text):
            return tuple(parse_unit(_unbracketed(own), kind) for own in pair.groups())
        raise


class Headings:
    def __init__(self, kind: ImportKind) -> None:
        self.kind = kind
        self.names: dict[str, list[Heading]] = {}
        for name, field in {
            **(VALUE_FIELD_NAMES if kind.properties_of else {}),
            **kind.fields,
        }.items():
            self._add(name, Heading("", field=field))
        for symbol, element in ELEMENTS.items() if kind.properties_of == "alloys" else ():
            for name in (symbol, element):
                self._add(name, Heading("", element=symbol))
        for prop in kind.properties():
            for name in (prop.key, prop.label, prop.symbol, *prop.abbreviations.split(",")):
                self._add(name, Heading("", property=prop))

    def _add(self, name: str, heading: Heading) -> None:
        if _squashed(name) and heading not in self.names.get(_squashed(name), []):
            self.names.setdefault(_squashed(name), []).append(heading)

    def field_of(self, text: str) -> str:
        """Return the field of a heading that is a field's name, with a unit if it takes one."""
        name, *unit = re.split(r"[(\[,°]", text[:200], maxsplit=1)
        field = self.kind.fields.get(_squashed(name), "")
        return field if field in FIELD_KINDS or not unit else ""

    def is_known(self, text: str) -> bool:
        try:
            return self.read(text) is not None
        except QuantityError:
            return True

    def read(
        self, text: str, unit_below: str = "", first: str = "", *, is_cased: bool = True
    ) -> Heading | None:
        """Return ``None`` for an unknown heading. ``first``, its first cell, tells b from boron."""
        if len(text) > 200:
            return None
        text = text.translate(_FULL_WIDTH)
        at = _AT.search(text)
        rest = re.sub(r"^(?:wt\.? ?)?% ?(.+)", r"\1 %", _AT.sub("", text).strip())
        rest = _HARDNESS_LOAD.sub(r"\1", rest)
        cuts = [
            len(rest),
            *(match.start() for match in reversed([*re.finditer(r"[\s(\[,_%]", rest)])),
        ]
        for cut in cuts:
            name, tail = rest[:cut].strip(), rest[cut:]
            candidates = self.names.get(_squashed(name))
            # Squashing drops signs, so a name must not run on into its unit.
            if not candidates or re.search(r"[(\[]|%$", name):
                continue
            basis = _BASIS.search(tail.replace("_", " "))
            unit = _unbracketed(_BASIS.sub("", tail.replace("_", " ")))
            if candidates[0].kind() == "text" and unit:
                return None
            try:
                fitting = self._with_units(candidates, unit, unit_below)
            except QuantityError:
                if unit and not re.match(r"[\s,]*[(\[]", _BASIS.sub("", tail)):
                    return (
                        None  # “Density method” is another column, not density in a strange unit.
                    )
                raise
            heading = self._choose(fitting, name, first, is_cased)
            return _at(
                replace(heading, text=text, basis=BASIS_WORDS[basis[1].lower()] if basis else ""),
                at,
            )
        return None

    def _with_units(self, candidates: list[Heading], unit: str, below: str) -> list[Heading]:
        fitting, refusal = [], None
        for candidate in candidates:
            try:
                own, under = (parse_units(text, candidate.kind()) for text in (unit, below))
            except QuantityError as error:
                refusal = refusal or error
                continue
            if own and under and own != under:
                raise QuantityError(f"The heading says {unit} but the row of units says {below}.")
            fitting.append(replace(candidate, units=own or under))
        if not fitting and refusal:
            raise refusal
        return fitting

    def _choose(self, fitting: list[Heading], name: str, first: str, is_cased: bool) -> Heading:
        if len(fitting) == 1:
            return fitting[0]
        elements = [heading for heading in fitting if heading.element]
        others = [heading for heading in fitting if not heading.element]
        if name.lower() in ("b", "c"):
            is_exponent = first.startswith(("-", "−", "–")) or (is_cased and name.islower())
            return (others if is_exponent else elements)[0]
        if elements and is_cased:
            exact = [heading for heading in elements if heading.element == name]
            if len(chosen := exact or others) == 1:
                return chosen[0]
        meanings = (f"{ELEMENTS[h.element]} (%)" if h.element else str(h.property) for h in fitting)
        raise QuantityError(f"This heading is ambiguous. Write {' or '.join(meanings)}.")


def _at(heading: Heading, at: re.Match[str] | None) -> Heading:
    if not at or at["room"]:
        return heading
    if not heading.property:
        raise QuantityError("Only a property can have a temperature.")
    amount = parse_amount(at["given"], "temperature")
    if amount.value is not None:
        return replace(heading, temperature=amount.value)
    if heading.kind() != "expansion":
        raise QuantityError("Give one temperature. Only a mean expansion has a range.")
    return replace(heading, temperature=amount.high, temperature_from=amount.low)
