"""The fields that describe a constant-amplitude load, and the rules for combining them."""

from dataclasses import replace
from typing import Any, cast, get_args

from rest_framework.exceptions import ValidationError

from alloys.web.api.inputs import QuantityInput, StrictSerializer
from fatigue.calculators.loads import Load, LoadKind
from fatigue.laws.strain_life import MeanStressMethod

from .fields import KtInput, MeanStressMethodInput, StrainInput

LOAD_KINDS = get_args(LoadKind)
# Exactly one field (a key here) sets a load's size. At most one of the fields listed for that key
# sets its mean.
MEAN_FIELDS_BY_SIZE = {
    "strain_amplitude": ("mean_stress",),
    "stress_amplitude": ("mean_stress", "stress_ratio"),
    "elastic_stress_amplitude": ("mean_stress", "elastic_mean_stress", "stress_ratio"),
    "maximum_stress": ("minimum_stress", "stress_ratio"),
    "elastic_maximum_stress": ("elastic_minimum_stress", "stress_ratio"),
}
MEAN_FIELDS = tuple(dict.fromkeys(name for names in MEAN_FIELDS_BY_SIZE.values() for name in names))
# The kind of load that each field for a maximum stress is converted to.
KIND_BY_MAXIMUM: dict[str, LoadKind] = {
    "maximum_stress": "stress_amplitude",
    "elastic_maximum_stress": "elastic_stress_amplitude",
}


class LoadSerializer(StrictSerializer):
    """A constant-amplitude load, given by one amplitude or one maximum stress."""

    strain_amplitude = StrainInput("strain", help_text="A ratio, or text such as `0.4 %`.")
    stress_amplitude = QuantityInput("stress", help_text="The true local stress.")
    elastic_stress_amplitude = QuantityInput(
        "stress", help_text="Multiplied by `kt`, then converted to local stress by Neuber's rule."
    )
    kt = KtInput()
    mean_stress = QuantityInput(
        "stress", help_text="The local mean stress. `kt` does not scale it."
    )
    elastic_mean_stress = QuantityInput(
        "stress", help_text="Multiplied by `kt`, then made local with `elastic_stress_amplitude`."
    )
    maximum_stress = QuantityInput(
        "stress", help_text="The true local maximum. Give `minimum_stress` or `stress_ratio` too."
    )
    minimum_stress = QuantityInput("stress", help_text="The true local minimum.")
    elastic_maximum_stress = QuantityInput(
        "stress",
        help_text="Multiplied by `kt`. Give `elastic_minimum_stress` or `stress_ratio` too.",
    )
    elastic_minimum_stress = QuantityInput("stress", help_text="Multiplied by `kt`.")
    stress_ratio = QuantityInput(
        "number",
        (-1000, 1000),
        help_text="R, the minimum over the maximum, of the same kind of stress as the load.",
    )
    mean_stress_method = MeanStressMethodInput()

    def build_load(self, attrs: dict[str, Any]) -> Load:
        """Return the load, or raise ValidationError if its fields do not go together."""
        given = {name: value for name, value in attrs.items() if value is not None}
        size_field = _size_field(given)
        mean_field = _mean_field(given, size_field)
        if given.get("stress_ratio") == 1:
            message = "At a stress ratio of 1 the stress does not change. Give another ratio."
            raise ValidationError({"stress_ratio": message})

        if size_field in KIND_BY_MAXIMUM:
            load = _load_from_maximum(given, size_field, mean_field)
        else:
            mean_argument = {mean_field: given[mean_field]} if mean_field else {}
            load = Load(cast(LoadKind, size_field), given[size_field], **mean_argument)

        kt = given.get("kt", 1)
        if kt != 1 and not load.is_elastic:
            raise ValidationError(
                {"kt": "kt applies only to elastic_stress_amplitude and elastic_maximum_stress."}
            )
        method: MeanStressMethod = given.get("mean_stress_method") or "none"
        if load.has_mean and method == "none":
            raise ValidationError(
                {"mean_stress_method": "A mean stress needs a method: morrow or swt."}
            )
        return replace(load, kt=kt, mean_stress_method=method)


def _size_field(given: dict[str, Any]) -> str:
    """Return the name of the one amplitude or maximum that is given."""
    names = [name for name in MEAN_FIELDS_BY_SIZE if name in given]
    if len(names) != 1:
        message = f"Give exactly one of {', '.join(MEAN_FIELDS_BY_SIZE)}."
        raise ValidationError(dict.fromkeys(names or ["strain_amplitude"], message))
    return names[0]


def _mean_field(given: dict[str, Any], size_field: str) -> str | None:
    """Return the name of the field that sets the mean. A mean stress of 0 counts as left out."""
    names = [name for name in MEAN_FIELDS if name in given]
    names = [name for name in names if given[name] or not name.endswith("mean_stress")]
    allowed = MEAN_FIELDS_BY_SIZE[size_field]
    for name in names:
        if name not in allowed:
            message = f"This does not go with {size_field}. Give {' or '.join(allowed)} instead."
            raise ValidationError({name: message})
    if len(names) > 1:
        message = "The mean stress is given in more than one way. Keep only one of them."
        raise ValidationError(dict.fromkeys(names, message))
    return names[0] if names else None


def _load_from_maximum(given: dict[str, Any], maximum_field: str, mean_field: str | None) -> Load:
    """Return the load that has this maximum, and the given minimum or stress ratio."""
    if mean_field is None:
        minimum_field, _ = MEAN_FIELDS_BY_SIZE[maximum_field]
        raise ValidationError({minimum_field: "Give the minimum stress, or a stress ratio."})
    kind = KIND_BY_MAXIMUM[maximum_field]
    maximum = given[maximum_field]
    if mean_field == "stress_ratio":
        ratio = given["stress_ratio"]
        amplitude = maximum * (1 - ratio) / 2
        if amplitude <= 0:
            message = (
                "This ratio does not give a minimum below the maximum. A tensile maximum needs a "
                "ratio below 1, and a compressive one a ratio above 1."
            )
            raise ValidationError({"stress_ratio": message})
        return Load(kind, amplitude, stress_ratio=ratio)

    minimum = given[mean_field]
    if minimum > maximum:
        raise ValidationError({mean_field: "The minimum is above the maximum. Are they swapped?"})
    amplitude = (maximum - minimum) / 2
    mean = (maximum + minimum) / 2
    if kind == "elastic_stress_amplitude":
        return Load(kind, amplitude, elastic_mean_stress=mean)
    return Load(kind, amplitude, mean_stress=mean)
