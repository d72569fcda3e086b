"""What the load history page and the finite element page share."""

from typing import Any

from .calculator import MEAN_STRESS_METHODS, CalculatorPage, Input

WORST_LISTED = 15  # How many of the worst hysteresis loops or nodes a page lists.
EXAMPLE_DATASET = "65-45-12-as-cast-shah-tartaglia-2015"
METHODS_SWT_FIRST = tuple(reversed(MEAN_STRESS_METHODS))  # SWT is Smith-Watson-Topper.


def request_body(calculator: CalculatorPage, inputs: tuple[Input, ...]) -> dict[str, Any]:
    options = calculator.filled_in(*(field.name for field in inputs))
    return calculator.material_body() | options | {"file": calculator.read_table()}
