"""The inputs of a constant-amplitude load, which the life and candidates pages share.

Two selects say how the load is given. ``load`` is the kind of stress or strain, and ``cycle`` is
the pair of values that describes a cycle of stress. A form sends all its inputs, but shows only
those that the selects ask for (see calculator.css). The hidden inputs are not read.
"""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from itertools import product

from .calculator import MEAN_STRESS_METHODS, CalculatorPage, Input

STRESS_LOAD_CHOICES = (
    ("stress_amplitude", "True local stress"),
    ("elastic_stress_amplitude", "Elastic stress (Neuber's rule)"),
)
CYCLE_CHOICES = (
    ("mean", "Amplitude, mean"),
    ("ratio", "Amplitude, ratio R"),
    ("extremes", "Maximum, minimum"),
    ("peak", "Maximum, ratio R"),
)
CYCLE_INPUT = Input("cycle", "Cycle given as", choices=CYCLE_CHOICES)
KT_INPUT = Input("kt", "Stress concentration Kt", default="1")
METHOD_INPUT = Input("mean_stress_method", "Mean stress method", choices=MEAN_STRESS_METHODS)
# The inputs that are fields of the API's load, by name.
FIELD_INPUTS = {
    field.name: field
    for field in (
        Input("strain_amplitude", "Strain amplitude", "strain", placeholder="0.002 or 0.2 %"),
        Input("stress_amplitude", "Stress amplitude", "stress"),
        Input("elastic_stress_amplitude", "Elastic stress amplitude", "stress"),
        Input("maximum_stress", "Maximum stress", "stress"),
        Input("minimum_stress", "Minimum stress", "stress"),
        Input("elastic_maximum_stress", "Elastic maximum stress", "stress"),
        Input("elastic_minimum_stress", "Elastic minimum stress", "stress"),
        Input("stress_ratio", "Stress ratio R", placeholder="minimum / maximum"),
        Input("elastic_mean_stress", "Elastic mean stress", "stress", placeholder="0"),
        KT_INPUT,
        Input("mean_stress", "Local mean stress", "stress", placeholder="0"),
    )
}
OPTIONAL_FIELDS = ("kt", "mean_stress", "elastic_mean_stress")


@dataclass(frozen=True)
class LoadFields:
    """The fields of the API's load that a request uses."""

    names: list[str]
    required: list[str]


def choose_load_fields(
    calculator: CalculatorPage, kinds: Sequence[str], is_filled_in: Callable[[str], object]
) -> LoadFields:
    """Return the fields that the selects ask for. ``kinds`` are the options of ``load``.

    A URL written by hand may leave a select out. Then the fields of all its options are read, and
    the select is set to the option that has the most fields filled in.
    """

    def options(name: str, choices: Sequence[str]) -> Sequence[str]:
        return [calculator.text(name)] if calculator.text(name) in choices else choices

    pairs = product(options("load", kinds), options("cycle", list(dict(CYCLE_CHOICES))))
    fields_by_pair = {pair: fields_of(*pair) for pair in pairs}
    chosen = max(
        fields_by_pair,
        key=lambda pair: sum(bool(is_filled_in(name)) for name in fields_by_pair[pair]),
    )
    calculator.params["load"], calculator.params["cycle"] = chosen
    return LoadFields(
        names=[
            name for name in FIELD_INPUTS if any(name in names for names in fields_by_pair.values())
        ],
        required=[name for name in fields_by_pair[chosen] if name not in OPTIONAL_FIELDS],
    )


def missing_message(field: str) -> str:
    """Return the error for a required field that is blank."""
    if field.endswith("amplitude"):
        return "Give the amplitude."
    return f"Give the {field.replace('_', ' ')}."


def fields_of(kind: str, cycle: str) -> list[str]:
    """Return the fields that go with one option of ``load`` and one of ``cycle``."""
    if kind == "strain_amplitude":
        return [kind, "mean_stress"]
    prefix = kind.removesuffix("stress_amplitude")  # "elastic_" or "".
    fields = {
        "mean": [kind, "mean_stress"],
        "ratio": [kind, "stress_ratio"],
        "extremes": [f"{prefix}maximum_stress", f"{prefix}minimum_stress"],
        "peak": [f"{prefix}maximum_stress", "stress_ratio"],
    }[cycle]
    if kind == "elastic_stress_amplitude":
        fields.append("kt")
        if cycle == "mean":
            fields.append("elastic_mean_stress")
    return fields
