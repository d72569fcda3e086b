"""Request serializers of the constant-amplitude routes. The web pages also use them.

Each ``validate`` returns the calculators' objects, such as a Material, not the raw fields.
"""

from dataclasses import replace
from typing import Any

from django.db.models import Prefetch
from rest_framework import serializers
from rest_framework.exceptions import ValidationError

from alloys.models import Dataset, Value
from alloys.units import SYSTEMS
from alloys.utils import quoted
from alloys.web.api.inputs import BoundedList, QuantityInput, StrictSerializer
from fatigue.calculators.candidates import (
    MAX_CANDIDATES,
    MAX_CASES,
    LoadCase,
    assess_candidates,
    rank_catalogue,
)
from fatigue.calculators.materials import CONSTANT_KINDS, material_from
from fatigue.laws import DomainError

from .fields import LifeInput, RatioInput
from .load_inputs import LoadSerializer

CASE_COUNT_MESSAGE = f"Give from 1 to {MAX_CASES} load cases."
ESTIMATE_HELP = "For an iron or steel with no constants, estimate them from its tensile strength."


def published_dataset(slug: str) -> Dataset:
    """Return a published dataset with its values loaded, or raise ValidationError."""
    values = Prefetch("values", Value.objects.select_related("property"))
    datasets = Dataset.objects.published().with_names().prefetch_related(values)
    dataset: Dataset | None = datasets.filter(slug=slug).first()
    if dataset is None:
        raise ValidationError(f"There is no published dataset {quoted(slug)}.")
    return dataset


class ConstantsSerializer(StrictSerializer):
    """Strain-life constants."""

    def get_fields(self) -> dict[str, Any]:
        return {key: QuantityInput(kind) for key, kind in CONSTANT_KINDS.items()}


class MaterialSerializer(StrictSerializer):
    """A material: a dataset, user-supplied constants, or both."""

    dataset = serializers.SlugField(required=False, allow_null=True, help_text="A dataset's slug.")
    constants = ConstantsSerializer(
        required=False, allow_null=True, help_text="Constants that override the dataset's."
    )
    estimate = serializers.BooleanField(default=False, help_text=ESTIMATE_HELP)
    units = serializers.ChoiceField(SYSTEMS, required=False)

    def validate_dataset(self, slug: str | None) -> Dataset | None:
        return published_dataset(slug) if slug else None

    def validate(self, attrs: dict[str, Any]) -> dict[str, Any]:
        constants = attrs.get("constants") or {}
        entered = {key: number for key, number in constants.items() if number is not None}
        if not entered and not attrs.get("dataset"):
            raise ValidationError({"dataset": "Give a dataset's slug, or constants."})
        try:
            material = material_from(attrs.get("dataset"), entered, estimate=attrs["estimate"])
        except DomainError as error:
            if error.parameter in CONSTANT_KINDS:
                raise ValidationError({"constants": {error.parameter: [str(error)]}}) from None
            raise ValidationError({error.parameter: str(error)}) from None
        return {"material": material}


class LifeSerializer(MaterialSerializer, LoadSerializer):
    """A material and a load. Give exactly one amplitude or maximum stress."""

    target_life = LifeInput(
        help_text="In cycles. If given, the response includes the amplitude for this life."
    )

    def validate(self, attrs: dict[str, Any]) -> dict[str, Any]:
        load = self.build_load(attrs)
        return super().validate(attrs) | {"load": load, "target_life": attrs.get("target_life")}


class SensitivitySerializer(MaterialSerializer, LoadSerializer):
    """A material, a load, and the fraction by which to change each input."""

    change = RatioInput(within=(0.0001, 0.9), help_text="A ratio; 0.1 by default.")

    def validate(self, attrs: dict[str, Any]) -> dict[str, Any]:
        load = self.build_load(attrs)
        return super().validate(attrs) | {"load": load, "change": attrs.get("change") or 0.1}


class LoadCaseSerializer(LoadSerializer):
    """A load that a part must survive for `design_life` cycles."""

    name = serializers.CharField(default="", max_length=60)
    design_life = LifeInput(required=True, allow_null=False)
    by_dataset = serializers.DictField(
        default=dict, help_text="Amplitudes to use instead for particular datasets, by slug."
    )

    def validate_by_dataset(self, amplitudes: dict[str, Any]) -> dict[str, Any]:
        if len(amplitudes) > MAX_CANDIDATES:
            raise ValidationError(f"Name at most {MAX_CANDIDATES} datasets.")
        return amplitudes

    def validate(self, attrs: dict[str, Any]) -> LoadCase:
        load = self.build_load(attrs)
        # Each dataset's own amplitude is of the same kind as the load's, so parse it the same way.
        amplitude_field = self.fields[load.kind]
        by_dataset = {
            slug: amplitude_field.run_validation(amplitude)
            for slug, amplitude in attrs["by_dataset"].items()
        }
        for amplitude in (load.amplitude, *by_dataset.values()):
            if amplitude is None or amplitude <= 0:
                raise ValidationError({str(load.kind): "An amplitude must be above 0."})
        return LoadCase(attrs["name"], attrs["design_life"], load, by_dataset)


class CandidatesSerializer(StrictSerializer):
    """Load cases, and the datasets to check. Without `datasets`, the whole catalogue is ranked."""

    datasets = BoundedList(
        child=serializers.SlugField(),
        required=False,
        max_length=MAX_CANDIDATES,
        help_text="The datasets' slugs.",
    )
    load_cases = BoundedList(
        child=LoadCaseSerializer(),
        max_length=MAX_CASES,
        error_messages={"max_length": CASE_COUNT_MESSAGE},
    )
    estimate = serializers.BooleanField(default=False, help_text=ESTIMATE_HELP)
    units = serializers.ChoiceField(SYSTEMS, required=False)

    def validate_datasets(self, slugs: list[str]) -> list[Dataset]:
        if len(set(slugs)) < len(slugs):
            raise ValidationError("Name each dataset once.")
        return [published_dataset(slug) for slug in slugs]

    def validate_load_cases(self, cases: list[LoadCase]) -> list[LoadCase]:
        if not cases:
            raise ValidationError(CASE_COUNT_MESSAGE)
        return [
            replace(case, name=case.name or f"Case {number}")
            for number, case in enumerate(cases, start=1)
        ]

    def validate(self, attrs: dict[str, Any]) -> dict[str, Any]:
        """Check the datasets against the load cases, and return the results."""
        datasets = attrs.get("datasets", [])
        cases = attrs["load_cases"]
        slugs_in_cases = {slug for case in cases for slug in case.by_dataset}
        unknown_slugs = slugs_in_cases - {dataset.slug for dataset in datasets}
        if unknown_slugs:
            message = f"by_dataset names {quoted(min(unknown_slugs))}, which is not in datasets."
            raise ValidationError({"load_cases": message})

        system = self.context["system"]
        if datasets:
            candidates = assess_candidates(datasets, cases, system, estimate=attrs["estimate"])
        else:
            candidates = rank_catalogue(cases, system)
        return {"cases": cases, "candidates": candidates}
