"""Read a test certificate's results: an analysis as typed or pasted, and tensile figures."""

import re
from typing import Any

from django import forms
from django.http import QueryDict

from alloys.elements import ELEMENTS
from alloys.models import Family, Property
from alloys.models.datasets import is_remainder
from alloys.models.trees import Tree
from alloys.units import KINDS, SYSTEMS, Amount, QuantityError, parse_amount
from alloys.utils import echo, not_known
from alloys.web.forms import PAGE_PARAMETERS, KeyField, QuantityField, StrictForm

TESTED = ("uts", "yield_strength", "elongation", "reduction_of_area", "hardness_brinell")
SYMBOLS = {name.lower(): symbol for symbol in ELEMENTS for name in (symbol, ELEMENTS[symbol])}
_FIGURE = r"(?:[<≤]=? ?)?\d*[.,]?\d+(?: ?%| ?ppm\b)?|(?:bal(?:ance)?|rem(?:ainder)?|rest)\b\.?"
_PAIR = re.compile(rf"[\s,;|]*%?([a-z]+) ?%?[\s:=]*({_FIGURE})(?![\d.]|,\d)", re.IGNORECASE)
ROUNDING = 0.5  # %


def read_analysis(text: str) -> dict[str, Amount]:
    """Read ``C 3.6, Si 2.4, S <0.01``, or a row of symbols above a row of figures."""
    rest, analysis = _as_pairs(text), {}
    while rest.strip(" ,;|.\r\n\t"):
        if not (pair := _PAIR.match(rest)):
            raise QuantityError(f"{echo(rest.strip(' ,;'))} is not an element and its percentage.")
        name, figure, rest = pair[1], pair[2], rest[pair.end() :]
        if name == "CE":
            raise QuantityError("Leave out CE, the carbon equivalent. For cerium, write Ce.")
        if name.lower() not in SYMBOLS:
            raise QuantityError(not_known(name, "element", ELEMENTS))
        if (symbol := SYMBOLS[name.lower()]) in analysis:
            raise QuantityError(f"{symbol} is given twice.")
        analysis[symbol] = Amount() if is_remainder(figure) else parse_amount(figure, "percent")
    if (total := sum(amount.value or 0 for amount in analysis.values())) > 100 + ROUNDING:
        raise QuantityError(f"The analysis adds up to {total:g} %.")
    return {symbol: amount for symbol, amount in analysis.items() if amount.numbers}


def _as_pairs(text: str) -> str:
    rows = [line.replace("%", " ") for line in text.splitlines() if line.strip()]
    if len(rows) != 2 or re.search(r"\d", rows[0]):
        return text
    names = re.findall(r"[^\s,;|]+", rows[0])
    # A comma between digits is a decimal one, unless commas also separate the symbols.
    between = r"[\s;|,]+" if "," in rows[0] else r"[\s;|]+"
    figures = re.split(between, re.sub(r"([<≤]=?) ", r"\1", rows[1].strip()))
    if len(names) != len(figures):
        raise QuantityError(f"There are {len(names)} elements above {len(figures)} figures.")
    return "; ".join(map(" ".join, zip(names, figures, strict=True)))


class Certificate(StrictForm):
    also_known = PAGE_PARAMETERS

    analysis = forms.CharField(
        required=False, max_length=1000, help_text="Weight percent: C 3.6, Si 2.4, S <0.01."
    )
    units = KeyField(required=False, keys=SYSTEMS, what="unit system")

    def __init__(self, params: QueryDict) -> None:
        super().__init__(params)
        self.families = Tree(Family.objects.all())
        self.properties = {prop.key: prop for prop in Property.objects.filter(key__in=TESTED)}
        self.fields["family"] = KeyField(
            keys=self.families.by_key,
            what="family",
            help_text="The metal, as closely as it is known: ferrous, iron or ductile-iron.",
            error_messages={"required": "Choose the metal. Any iron is as strong as an aluminum."},
        )
        kinds = {key: (prop.label, prop.kind) for key, prop in self.properties.items()}
        for key, (label, kind) in (kinds | {"section_thickness": ("Section", "length")}).items():
            unit = KINDS[kind].unit(self.system).symbol
            self.fields[key] = QuantityField(
                required=False, kind=kind, system=self.system, label=label, help_text=unit
            )

    def clean_analysis(self) -> dict[str, Amount]:
        try:
            return read_analysis(self.cleaned_data["analysis"])
        except QuantityError as error:
            raise forms.ValidationError(str(error)) from None

    def clean(self) -> dict[str, Any]:
        given = self.cleaned_data
        for key, prop in self.properties.items():
            if given.get(key) is not None and (doubt := prop.implausibility(given[key])):
                self.add_error(key, doubt)
        if (given.get("yield_strength") or 0) > (given.get("uts") or float("inf")):
            self.add_error("yield_strength", "It is above the tensile strength.")
        if (thickness := given.get("section_thickness")) is not None and thickness <= 0:
            self.add_error("section_thickness", "A section thickness must be above 0.")
        if not self.errors and not self.results:
            self.add_error("analysis", "Give an analysis, or at least one test result.")
        return given

    @property
    def results(self) -> dict[str, Amount]:
        given = self.cleaned_data
        tested = {key: Amount(given[key]) for key in TESTED if given.get(key) is not None}
        return {**given["analysis"], **tested}
