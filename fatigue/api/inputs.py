"""What the constant-amplitude routes accept. The pages validate with these too."""

import contextlib
from collections.abc import Mapping
from dataclasses import replace
from typing import Any, get_args

from django.http import QueryDict
from rest_framework import serializers
from rest_framework.exceptions import ValidationError

from alloys.models import Dataset
from alloys.units import SYSTEMS, parse_strain_amplitude
from alloys.utils import echo
from alloys.web.api.inputs import BoundedList, QuantityInput, StrictSerializer
from alloys.web.api.parsers import bounded_json
from fatigue.calculators.candidates import (
    MOST_CANDIDATES,
    MOST_CASES,
    LoadCase,
    assess,
    rank_catalogue,
)
from fatigue.calculators.life import Load, LoadKind
from fatigue.calculators.materials import CONSTANT_KINDS, material_from
from fatigue.laws import DomainError
from fatigue.laws.strain_life import MeanStressMethod

LOAD_KINDS = get_args(LoadKind)
OBJECTS = ("constants", "drilled", "pores")
CASES_DUE = f"Give from 1 to {MOST_CASES} load cases."
ESTIMATE_HELP = "For an iron or steel with no constants, estimate them from its tensile strength."


def from_form(body: Mapping[str, Any]) -> Mapping[str, Any]:
    """Let a multipart form carry an object as JSON text, or as fields such as ``constants.KEY``."""
    if not isinstance(body, QueryDict):
        return body
    plain: dict[str, Any] = {name: own for name, own in body.items() if own != ""}
    for name in OBJECTS:
        if isinstance(plain.get(name), str):
            with contextlib.suppress(ValueError):
                plain[name] = bounded_json(plain[name])
        elif dotted := [key for key in plain if key.startswith(f"{name}.")]:
            plain[name] = {key.partition(".")[2]: plain.pop(key) for key in dotted}
    return plain


class KtInput(QuantityInput):
    def __init__(self) -> None:
        super().__init__("number", (1, 100), help_text="Stress concentration factor; 1 by default.")


class LifeInput(QuantityInput):
    def __init__(self, **options: Any) -> None:
        super().__init__("cycles", (0.5, 1e20), **options)


class ShareInput(QuantityInput):
    """A ratio, or text such as ``95 %``."""

    def __init__(self, **options: Any) -> None:
        super().__init__("strain", **options)

    def outside(self, low: float, high: float) -> str:
        return f"Give a ratio from {low:g} to {high:g}, or a percentage with its % sign."


class MethodInput(serializers.ChoiceField):
    def __init__(self, **options: Any) -> None:
        super().__init__(get_args(MeanStressMethod), required=False, allow_null=True, **options)


def published(slug: str) -> Dataset:
    dataset: Dataset | None = Dataset.objects.published().with_figures().filter(slug=slug).first()
    if dataset is None:
        raise ValidationError(f"There is no published dataset {echo(slug)}.")
    return dataset


class StrainInput(QuantityInput):
    def parse(self, given: str | float) -> float:
        return parse_strain_amplitude(given)


class ConstantsSerializer(StrictSerializer):
    def get_fields(self) -> dict[str, Any]:
        return {key: QuantityInput(kind) for key, kind in CONSTANT_KINDS.items()}


class MaterialSerializer(StrictSerializer):
    dataset = serializers.SlugField(required=False, allow_null=True, help_text="A dataset's slug.")
    constants = ConstantsSerializer(
        required=False, allow_null=True, help_text="They override those of the dataset."
    )
    estimate = serializers.BooleanField(default=False, help_text=ESTIMATE_HELP)
    units = serializers.ChoiceField(SYSTEMS, required=False)

    def validate_dataset(self, slug: str | None) -> Dataset | None:
        return published(slug) if slug else None

    def validate(self, attrs: dict[str, Any]) -> dict[str, Any]:
        constants = attrs.get("constants") or {}
        typed = {key: number for key, number in constants.items() if number is not None}
        if not typed and not attrs.get("dataset"):
            raise ValidationError({"dataset": "Give a dataset's slug, or constants."})
        try:
            return {
                "material": material_from(attrs.get("dataset"), typed, estimate=attrs["estimate"])
            }
        except DomainError as error:
            if error.parameter in CONSTANT_KINDS:
                raise ValidationError({"constants": {error.parameter: [str(error)]}}) from None
            raise ValidationError({error.parameter: str(error)}) from None


class LoadSerializer(StrictSerializer):
    strain_amplitude = StrainInput("strain", help_text="A ratio, or text such as `0.4 %`.")
    stress_amplitude = QuantityInput("stress", help_text="The true local stress.")
    elastic_stress_amplitude = QuantityInput(
        "stress", help_text="Times `kt`, through Neuber's rule."
    )
    kt = KtInput()
    mean_stress = QuantityInput("stress", help_text="The local mean stress.")
    mean_stress_method = MethodInput()

    def load(self, attrs: dict[str, Any]) -> Load:
        given = [kind for kind in LOAD_KINDS if attrs.get(kind) is not None]
        if len(given) != 1:
            message = f"Give exactly one of {', '.join(LOAD_KINDS)}."
            raise ValidationError(dict.fromkeys(given or LOAD_KINDS[:1], message))
        kt, mean = attrs.get("kt") or 1, attrs.get("mean_stress") or 0
        if kt != 1 and given != ["elastic_stress_amplitude"]:
            raise ValidationError({"kt": "kt applies only to elastic_stress_amplitude."})
        method: MeanStressMethod = attrs.get("mean_stress_method") or "none"
        if mean and method == "none":
            raise ValidationError(
                {"mean_stress_method": "A mean stress needs a method: morrow or swt."}
            )
        return Load(given[0], attrs[given[0]], kt, mean, method)


class LifeSerializer(MaterialSerializer, LoadSerializer):
    target_life = LifeInput(help_text="Cycles. Also gives the amplitude that lasts so long.")

    def validate(self, attrs: dict[str, Any]) -> dict[str, Any]:
        load = self.load(attrs)
        return super().validate(attrs) | {"load": load, "target_life": attrs.get("target_life")}


class SensitivitySerializer(MaterialSerializer, LoadSerializer):
    change = ShareInput(within=(0.0001, 0.9), help_text="A ratio; 0.1 by default.")

    def validate(self, attrs: dict[str, Any]) -> dict[str, Any]:
        load = self.load(attrs)
        return super().validate(attrs) | {"load": load, "change": attrs.get("change") or 0.1}


class LoadCaseSerializer(LoadSerializer):
    name = serializers.CharField(default="", max_length=60)
    design_life = LifeInput(required=True, allow_null=False)
    by_dataset = serializers.DictField(default=dict, help_text="Amplitudes that differ, by slug.")

    def validate_by_dataset(self, amplitudes: dict[str, Any]) -> dict[str, Any]:
        if len(amplitudes) > MOST_CANDIDATES:
            raise ValidationError(f"Name at most {MOST_CANDIDATES} datasets.")
        return amplitudes

    def validate(self, attrs: dict[str, Any]) -> LoadCase:
        load = self.load(attrs)
        own = {
            slug: self.fields[load.kind].run_validation(text)
            for slug, text in attrs["by_dataset"].items()
        }
        if not all(amplitude and amplitude > 0 for amplitude in (load.amplitude, *own.values())):
            raise ValidationError({str(load.kind): "An amplitude must be above 0."})
        return LoadCase(attrs["name"], attrs["design_life"], load, own)


class CandidatesSerializer(StrictSerializer):
    datasets = BoundedList(
        child=serializers.SlugField(),
        required=False,
        max_length=MOST_CANDIDATES,
        help_text="Slugs.",
    )
    load_cases = BoundedList(
        child=LoadCaseSerializer(),
        max_length=MOST_CASES,
        error_messages={"max_length": CASES_DUE},
    )
    estimate = serializers.BooleanField(default=False, help_text=ESTIMATE_HELP)
    units = serializers.ChoiceField(SYSTEMS, required=False)

    def validate_datasets(self, slugs: list[str]) -> list[Dataset]:
        if len(set(slugs)) < len(slugs):
            raise ValidationError("Name each dataset once.")
        return [published(slug) for slug in slugs]

    def validate_load_cases(self, cases: list[LoadCase]) -> list[LoadCase]:
        if not cases:
            raise ValidationError(CASES_DUE)
        return [
            replace(case, name=case.name or f"Case {n}") for n, case in enumerate(cases, start=1)
        ]

    def validate(self, attrs: dict[str, Any]) -> dict[str, Any]:
        datasets, cases, system = (
            attrs.get("datasets", []),
            attrs["load_cases"],
            self.context["system"],
        )
        if strays := {slug for case in cases for slug in case.by_dataset} - {
            own.slug for own in datasets
        }:
            raise ValidationError(
                {"load_cases": f"by_dataset names {echo(min(strays))}, which is not in datasets."}
            )
        if not datasets:
            return {"cases": cases, "candidates": rank_catalogue(cases, system)}
        return {
            "cases": cases,
            "candidates": assess(datasets, cases, system, estimate=attrs["estimate"]),
        }
