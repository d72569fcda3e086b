"""Mold materials as JSON. Numbers are in the units of the context's ``system``."""

from collections.abc import Mapping
from dataclasses import asdict
from typing import Any

from drf_spectacular.utils import extend_schema_field
from rest_framework import serializers

from alloys.api.serializers import (
    AmountSerializer,
    CitationSerializer,
    ComputedSerializer,
    SourceSerializer,
    ValueSerializer,
    amount_json,
)
from alloys.properties import representative
from alloys.units import KINDS, System, convert
from mmds.listings import group_of
from mmds.models import MoldMaterial, MoldValue
from mmds.profiles import How, Reading
from mmds.thermal import DIFFUSIVITY, Thermal, derived_diffusivity


def readings_json(readings: Mapping[str, Reading], system: System) -> dict[str, Any]:
    return {
        key: amount_json(own.amount, own.kind, system)
        | {
            "number": convert(own.number, own.kind, system),
            "basis": str(own.basis),
            "how": str(own.how),
            "note": own.note,
        }
        for key, own in readings.items()
    }


class ReadingSerializer(AmountSerializer):
    number = serializers.FloatField(help_text="The value, or the middle of a range.")
    basis = serializers.CharField()
    how = serializers.ChoiceField([str(how) for how in How])
    note = serializers.CharField()


class TableRowSerializer(serializers.Serializer[Any]):
    temperature = serializers.FloatField(allow_null=True, help_text="Null if none is stated.")
    properties = serializers.DictField(child=ReadingSerializer())


class SofteningSerializer(serializers.Serializer[Any]):
    verdict = serializers.CharField(help_text="flagged, clear or unknown. Unknown is not a pass.")
    label = serializers.CharField()  # type: ignore[assignment]
    reason = serializers.CharField()
    elsewhere = serializers.CharField(help_text="What flags another record of the material.")


class MoldValueSerializer(ValueSerializer):
    cycles = serializers.FloatField(read_only=True, allow_null=True, help_text="Always null.")

    class Meta(ValueSerializer.Meta):
        model = MoldValue  # type: ignore[assignment]


class MoldSerializer(serializers.ModelSerializer[MoldMaterial]):
    group = serializers.CharField(source="group_name", help_text="Joins records of one material.")
    kind = serializers.CharField(help_text=f"One of {', '.join(MoldMaterial.Kind.values)}.")
    process = serializers.CharField(source="process.key", allow_null=True)
    families = serializers.SerializerMethodField(help_text="Those that the source suits it to.")
    source = CitationSerializer()  # type: ignore[assignment]
    properties = serializers.SerializerMethodField(help_text="Room-temperature numbers, by key.")
    bases = serializers.SerializerMethodField(help_text="The basis of each number in properties.")
    lacks = serializers.SerializerMethodField(help_text="What a thermal card needs and it has not.")
    warnings = serializers.SerializerMethodField()

    class Meta:
        model = MoldMaterial
        fields = [
            *("slug", "name", "group", "kind", "aggregate", "binder", "process", "families"),
            *("source", "properties", "bases", "lacks", "warnings"),
        ]

    def get_families(self, mold: MoldMaterial) -> list[str]:
        return [family.key for family in mold.families.all()]

    def get_properties(self, mold: MoldMaterial) -> dict[str, float]:
        system = self.context["system"]
        return {
            key: KINDS[own.kind].unit(system).from_si(own.number)
            for key, own in _at_room(mold).items()
        }

    def get_bases(self, mold: MoldMaterial) -> dict[str, str]:
        return {key: str(own.basis) for key, own in _at_room(mold).items()}

    def get_lacks(self, mold: MoldMaterial) -> list[str]:
        return Thermal(mold).lacks

    def get_warnings(self, mold: MoldMaterial) -> list[str]:
        return [*mold.warnings, *Thermal(mold, self.context["system"]).doubts]


def _at_room(mold: MoldMaterial) -> dict[str, Reading]:
    """Return what is stated for room temperature. A bare number could not say it was held."""
    room = {key: Reading.of(v) for key, v in representative.room_values(mold.values.all()).items()}
    derived = derived_diffusivity(room)
    return room | {DIFFUSIVITY: derived} if derived and DIFFUSIVITY not in room else room


class MoldResultSerializer(MoldSerializer):
    matched = serializers.SerializerMethodField(help_text="The value that met each bound.")
    unstated = serializers.SerializerMethodField(
        help_text="The filters, of family and process, on which the record says nothing."
    )
    softening = serializers.SerializerMethodField(help_text="Null without a liquidus.")

    class Meta(MoldSerializer.Meta):
        fields = [*MoldSerializer.Meta.fields, "matched", "unstated", "softening"]

    @extend_schema_field(serializers.DictField(child=ReadingSerializer()))
    def get_matched(self, mold: MoldMaterial) -> dict[str, Any]:
        return readings_json(self.context["matches"][mold].matched, self.context["system"])

    def get_unstated(self, mold: MoldMaterial) -> list[str]:
        return list(self.context["matches"][mold].unstated)

    @extend_schema_field(SofteningSerializer(allow_null=True))
    def get_softening(self, mold: MoldMaterial) -> dict[str, Any] | None:
        softening = self.context["matches"][mold].softening
        return asdict(softening) if softening else None


class MoldDetailSerializer(MoldSerializer):
    source = SourceSerializer()
    units = serializers.SerializerMethodField()
    values = MoldValueSerializer(many=True)
    computed = serializers.SerializerMethodField(help_text="√(kρc) of the room-temperature values.")
    table = serializers.SerializerMethodField(help_text="Thermal properties against temperature.")
    same_material = serializers.SerializerMethodField(help_text="Slugs of its other records.")

    class Meta(MoldSerializer.Meta):
        fields = [
            *MoldSerializer.Meta.fields,
            *("locator", "note", "caution", "units", "values", "computed", "table"),
            "same_material",
        ]

    def get_units(self, mold: MoldMaterial) -> str:
        return str(self.context["system"])

    def get_same_material(self, mold: MoldMaterial) -> list[str]:
        return [other.slug for other in group_of(mold)]

    @extend_schema_field(ComputedSerializer(many=True))
    def get_computed(self, mold: MoldMaterial) -> list[dict[str, Any]]:
        if not (derived := derived_diffusivity(_at_room(mold))):
            return []
        unit = KINDS[derived.kind].unit(self.context["system"])
        number = unit.from_si(derived.number)
        return [
            {"property": DIFFUSIVITY, "value": number, "unit": unit.symbol, "note": derived.note}
        ]

    @extend_schema_field(TableRowSerializer(many=True))
    def get_table(self, mold: MoldMaterial) -> list[dict[str, Any]]:
        system = self.context["system"]
        return [
            {
                "temperature": convert(row.temperature, "temperature", system),
                "properties": readings_json(row.readings, system),
            }
            for row in Thermal(mold, system).table()
        ]


class UsedSerializer(serializers.Serializer[Any]):
    value = serializers.FloatField()
    unit = serializers.CharField()
    origin = serializers.CharField()


class SolidificationSerializer(serializers.Serializer[Any]):
    seconds = serializers.FloatField()
    is_lower_bound = serializers.BooleanField(help_text="True in a die or against a chill.")
    modulus = serializers.FloatField()
    superheat = serializers.FloatField()
    mold_temperature = serializers.FloatField()
    property_temperature = serializers.FloatField(help_text="Where a record's tables are read.")
    metal = serializers.DictField(child=UsedSerializer(), help_text="The numbers that went in.")
    mold = serializers.DictField(child=UsedSerializer())
    units = serializers.CharField()
    warnings = serializers.ListField(child=serializers.CharField())
