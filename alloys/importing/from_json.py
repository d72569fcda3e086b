"""Read datasets in the API's detail shape, from a request or from a JSON file."""

import json
from collections.abc import Mapping
from typing import Any

from drf_spectacular.utils import extend_schema_field
from rest_framework import serializers
from rest_framework.exceptions import ValidationError

from alloys.elements import ELEMENTS
from alloys.models import Basis, Chemistry, Curve, Property, Status
from alloys.records import Record
from alloys.spreadsheets.cells import Located, Problem, TableError
from alloys.spreadsheets.curves import MOST_POINTS
from alloys.spreadsheets.reading import decode
from alloys.units import KINDS, SYSTEMS, QuantityError, System, parse_unit
from alloys.utils import not_known
from alloys.web.api.errors import messages_in
from alloys.web.api.inputs import QuantityInput, StrictSerializer
from alloys.web.forms import system_of

from .cell_values import reconciled
from .entries import TEXT_FIELDS, Entry, Reading, check_count

# What the detail shape derives or only reports. It may come back in, and is not read.
DERIVED = (
    "name",
    "properties",
    "bases",
    "warnings",
    "computed",
    "attachments",
    "matched",
    "checks",
    "categories",
)
SOURCE_DETAILS = (
    "name",
    "title",
    "citation",
    "publisher",
    "url",
    "path",
    "origin",
    "licence",
    "confidence",
    "note",
)


def _text(**options: Any) -> serializers.CharField:
    return serializers.CharField(required=False, allow_blank=True, allow_null=True, **options)


def _given(attrs: Mapping[str, Any], *names: str) -> Record:
    return {
        n: attrs[n]
        for n in names
        if attrs.get(n) is not None and attrs[n] is not False and attrs[n] != ""
    }


class AmountInput(StrictSerializer):
    """Either ``as_published`` or the numbers. If both are given they must agree."""

    as_published = _text()
    value = QuantityInput("number")
    low = QuantityInput("number")
    high = QuantityInput("number")
    exclusive = serializers.BooleanField(required=False)
    text = _text()
    unit = _text(help_text="Of value, low and high; by default that of `units`.")

    def published(self, attrs: Mapping[str, Any], kind: str) -> str:
        unit = attrs.get("unit") or KINDS[kind].unit(self.context["system"]).symbol
        text = attrs.get("as_published") or attrs.get("text") or ""
        try:
            return reconciled(
                text, dict(attrs), unit, kind, exclusive=attrs.get("exclusive", False)
            )
        except QuantityError as error:
            raise ValidationError(str(error)) from None


class ValueInput(AmountInput):
    property = serializers.CharField()
    basis = serializers.ChoiceField(Basis.choices, required=False)
    basis_inferred = serializers.BooleanField(required=False)
    temperature = QuantityInput("temperature")
    temperature_from = QuantityInput("temperature")
    cycles = QuantityInput("cycles")
    note = _text()

    def validate(self, attrs: dict[str, Any]) -> Record:
        kinds = self.context["kinds"]
        if attrs["property"] not in kinds:
            raise ValidationError(not_known(attrs["property"], "property", kinds))
        stated = _given(attrs, "property", "basis", "basis_inferred", "cycles", "note")
        stated |= {
            name: round(t, 6)
            for name, t in _given(attrs, "temperature", "temperature_from").items()
        }
        return stated | {"value": self.published(attrs, kinds[attrs["property"]])}


class ChemistryInput(AmountInput):
    element = serializers.ChoiceField(list(ELEMENTS))
    role = serializers.ChoiceField(Chemistry.Role.choices)

    def validate(self, attrs: dict[str, Any]) -> Record:
        return attrs | {"as_published": self.published(attrs, "percent")}


class CurveInput(StrictSerializer):
    kind = serializers.ChoiceField(Curve.Kind.choices)
    title, x_label, y_label, x_unit, y_unit, note = (_text() for _ in range(6))
    points = serializers.ListField(
        child=serializers.ListField(
            child=QuantityInput("number", allow_null=False), min_length=2, max_length=2
        ),
        max_length=MOST_POINTS,
    )
    basis = serializers.ChoiceField(Basis.choices, default=Basis.MEASURED.value)
    temperature = QuantityInput("temperature")
    stress_ratio = QuantityInput("number")

    def validate(self, attrs: dict[str, Any]) -> Record:
        axes = Curve(kind=attrs["kind"]).axes
        try:
            x, y = (
                parse_unit(attrs[name], kind)
                if attrs.get(name)
                else KINDS[kind].unit(self.context["system"])
                for name, kind in (("x_unit", axes.x_kind), ("y_unit", axes.y_kind))
            )
        except QuantityError as error:
            raise ValidationError(str(error)) from None
        labels = ("x_label", "y_label") if attrs["kind"] == Curve.Kind.OTHER else ()
        stated = _given(
            attrs, "kind", "title", "basis", "temperature", "stress_ratio", "note", *labels
        )
        return stated | {"points": [[x.to_si(a), y.to_si(b)] for a, b in attrs["points"]]}


class SpecimenInput(StrictSerializer):
    label = _text()  # type: ignore[assignment]
    strain_amplitude = QuantityInput("strain")
    stress_amplitude = QuantityInput("stress")
    mean_stress = QuantityInput("stress")
    cycles = QuantityInput("cycles", required=True, allow_null=False)
    runout = serializers.BooleanField(required=False)
    note = _text()

    def validate(self, attrs: dict[str, Any]) -> Record:
        return _given(attrs, *attrs)


@extend_schema_field({"oneOf": [{"type": "string"}, {"type": "object"}]})
class SourceInput(serializers.Field[Any, Any, Any, Any]):
    """A source's key or citation, or an object with its ``key`` and, if new, its details."""

    def to_internal_value(self, data: Any) -> dict[str, str]:
        given = data if isinstance(data, dict) else {"key": data}
        if unknown := given.keys() - {"key", *SOURCE_DETAILS}:
            raise ValidationError(not_known(min(unknown), "field of a source", SOURCE_DETAILS))
        return {name: _text().run_validation(text) for name, text in given.items() if text}


@extend_schema_field({"oneOf": [{"type": "number"}, {"type": "string"}, {"type": "object"}]})
class SectionInput(serializers.Field[Any, Any, Any, Any]):
    def to_internal_value(self, data: Any) -> str:
        amount = AmountInput(context=self.context)
        name = (
            "as_published"
            if isinstance(data, str) and not data.replace(".", "").isdigit()
            else "value"
        )
        return amount.published(
            amount.run_validation(data if isinstance(data, dict) else {name: data}), "length"
        )


class DatasetInput(StrictSerializer):
    slug = serializers.SlugField(required=False, max_length=120)
    status = serializers.ChoiceField(
        Status.choices, required=False, help_text="New ones are drafts."
    )
    version = serializers.CharField(
        required=False, help_text="As read; refused if it has changed since."
    )
    units = serializers.ChoiceField(SYSTEMS, required=False)
    family, grade, process = (_text() for _ in range(3))
    standard, condition, sample, locator, note, caution = (_text() for _ in range(6))
    source = SourceInput(required=False)  # type: ignore[assignment]
    section_thickness = SectionInput(required=False, allow_null=True)
    designations = serializers.ListField(
        child=serializers.CharField(max_length=100),
        required=False,
        help_text="Used if the grade is new.",
    )
    values = ValueInput(many=True, required=False)
    chemistry = ChemistryInput(many=True, required=False)
    curves = CurveInput(many=True, required=False)
    specimens = SpecimenInput(many=True, required=False)


class DetailReader:
    def __init__(self, system: System = "si") -> None:
        self.system = system
        self.context: dict[str, Any] = {"kinds": dict(Property.objects.values_list("key", "kind"))}
        self.serializer = DatasetInput(context=self.context)

    def read(self, detail: Any, place: str = "") -> Entry:
        """Raise ``ValidationError`` by field if the detail is not in shape."""
        if not isinstance(detail, Mapping):
            raise ValidationError({"body": ["Give a dataset as a JSON object."]})
        if "properties" in detail and "values" not in detail:
            raise ValidationError({"properties": ["These are derived. Send values instead."]})
        self.context["system"] = system_of(detail.get("units")) or self.system
        given = self.serializer.run_validation(
            {n: own for n, own in detail.items() if n not in DERIVED}
        )
        if "section_thickness" in given:
            given["section"] = given.pop("section_thickness")

        def located(text: str, part: str) -> Located:
            return Located(text, ", ".join(filter(None, [place, part])))

        names = ("slug", "status", "version", "family", "grade", "process", *TEXT_FIELDS)
        entry = Entry(
            place, {name: located(given[name] or "", name) for name in names if name in given}
        )
        entry.source_details = source = given.get("source", {})
        if named := source.get("key") or source.get("citation") or source.get("title"):
            entry.fields["source"] = located(named, "source")
        entry.designations = given.get("designations", [])
        entry.values = [
            v | {"value": located(v["value"], v["property"])} for v in given.get("values", [])
        ]
        entry.chemistry = [
            (row["role"], row["element"], located(row["as_published"], row["element"]))
            for row in given.get("chemistry", [])
        ]
        entry.lists = {name: given[name] for name in ("curves", "specimens") if name in given}
        entry.replaces = tuple(name for name in ("values", "chemistry") if name in given)
        return entry


def is_json(content: bytes) -> bool:
    start = content[:200].replace(b"\0", b"").lstrip(b"\xef\xbb\xbf\xff\xfe \t\r\n")
    return start.startswith(b"{") or (start.startswith(b"[") and start[1:].lstrip()[:1] in b"{]")


def read_json(content: bytes) -> Reading:
    text, notes = decode(content)
    check_count(text.count('"grade":'))  # Before parsing, which takes ten times the file's size.
    try:
        document = json.loads(text)
    except (ValueError, RecursionError) as error:
        raise TableError(f"The file is not valid JSON: {error}.") from None
    details = document if isinstance(document, list) else [document]
    check_count(len(details))
    reading, reader = Reading(notes=notes), DetailReader()
    for number, detail in enumerate(details, start=1):
        try:
            entry = reader.read(detail, f"dataset {number}")
        except ValidationError as error:
            reading.errors += (Problem(m, f"dataset {number}") for m in messages_in(error.detail))
            continue
        # A file adds and corrects. It neither publishes nor removes, whatever it was exported with.
        entry.fields.pop("status", None)
        entry.exported_version = entry.fields.pop("version", "")
        entry.replaces, entry.lists = (), {name: own for name, own in entry.lists.items() if own}
        reading.entries.append(entry)
    return reading
