"""A chart's parameters, read and checked. The page, the API and the downloads all use this."""

from collections.abc import Collection
from dataclasses import replace
from typing import Any

from django import forms
from django.core.exceptions import ValidationError
from django.http import QueryDict

from alloys.filtersets import DatasetFilter
from alloys.search.conditions import Bound
from alloys.search.vocabulary import quantity_kinds
from alloys.units import System, Unit
from alloys.web.forms import KeyField, QuantityField
from alloys.web.links import with_units_pinned

from .axes import Axis
from .indices import INDICES, Index

EXAMPLE = {"x": "elongation", "y": "yield_strength"}
SCALES = ("linear", "log")
AXIS_PARAMETERS = {
    "{}": "The property key or element on the {} axis.",
    "{}_per": "A property key or element that divides the {} axis.",
    "{}_scale": "Of the {} axis. By default log if that drops nothing and the values span a "
    "decade, or there is an index.",
}
BOX_PARAMETERS = {
    "{}_from": "The low end of the box on the {} axis. On a ratio, a bare number.",
    "{}_to": "The high end of the box on the {} axis. On a ratio, a bare number.",
}
AXES, BOX = (
    {name.format(axis): text.format(axis) for axis in "xy" for name, text in table.items()}
    for table in (AXIS_PARAMETERS, BOX_PARAMETERS)
)
PARAMETERS = {
    **AXES,
    "index": "A performance index. All but `ratio` and `product` set both axes.",
    "line": "The index's value on the line, a bare number. By default that of the tenth best.",
    **BOX,
}


class ChartQuery:
    """Use ``x``, ``y`` and the rest only if there are no ``errors``."""

    def __init__(self, params: QueryDict, also_known: Collection[str] = ()) -> None:
        self.params = params
        self.search = DatasetFilter(params, also_known=[*PARAMETERS, *also_known])
        self.system = self.search.system
        self.errors: dict[str, list[str]] = {}
        self.index: Index | None = INDICES.get(self._key("index", INDICES, "performance index"))
        self.x, self.y = self.axes = (self._axis("x"), self._axis("y"))
        self._axes_are_known = not self.errors
        # Without its axes, a box or a line has no unit to be read in.
        self.box = [self._side(axis) for axis in self.axes if self._axes_are_known]
        self.line = self._line() if self._axes_are_known else None
        self.errors |= self.search.errors

    @property
    def has_box(self) -> bool:
        return any(side.low is not None or side.high is not None for side in self.box)

    @property
    def index_unit(self) -> Unit:
        return self.index.unit(self.x, self.y, self.system) if self.index else Unit("")

    def in_units(self, system: System) -> QueryDict:
        """Return parameters that mean the same chart, shown in ``system``."""
        params = self.params.copy()
        if system != self.system:
            kinds = quantity_kinds(params, self.search.vocabulary)
            for axis in self.axes:
                if not axis.per:
                    kinds |= dict.fromkeys(_ends_of(axis), axis.measure.kind)
            params = with_units_pinned(params, self.system, kinds)
            if not self._axes_are_known:
                for name in ("line", *BOX):
                    params.pop(name, None)
            # A ratio or an index cannot carry its unit, so its number is converted.
            for axis, side in zip(self.axes, self.box, strict=False):
                for name, end in zip(_ends_of(axis), (side.low, side.high), strict=True):
                    if axis.per and end is not None:
                        params[name] = f"{axis.unit(system).from_si(end):.10g}"
            if self.index and self.line:
                unit = self.index.unit(self.x, self.y, system)
                params["line"] = f"{unit.from_si(self.line):.10g}"
        params["units"] = system
        return params

    def _clean(self, name: str, field: forms.Field) -> Any:
        try:
            return field.clean(self.params.get(name))
        except ValidationError as error:
            self.errors[name] = error.messages
            return None

    def _key(self, name: str, keys: Collection[str], what: str) -> str:
        return self._clean(name, KeyField(keys=keys, what=what, required=False)) or ""

    def _number(self, name: str, kind: str) -> float | None:
        field = QuantityField(kind=kind, system=self.system, required=False)
        number: float | None = self._clean(name, field)
        return number

    def _axis(self, name: str) -> Axis:
        measures, what = self.search.vocabulary.measures, "numeric property or element"
        key, per = self._key(name, measures, what), self._key(f"{name}_per", measures, what)
        needed = getattr(self.index, name, "")
        if self.index and needed and (per or key not in ("", needed)):
            self.errors["index"] = [
                f"{self.index.label} needs x={self.index.x} and y={self.index.y}, with no divisor."
            ]
        key = key or needed or EXAMPLE[name]
        if key not in measures:  # Staff can remove a property.
            self.errors[name] = [f"This catalogue has no property “{key}”. Choose another."]
            key = next(iter(measures))
        axis = Axis(name, measures[key], measures.get(per))
        axis = replace(axis, scale=self._key(f"{name}_scale", SCALES, "scale"))
        if per == key:
            self.errors[f"{name}_per"] = [f"{axis.measure.label} over itself is always 1."]
        if any(measure.kind == "temperature" for measure in axis.measures):
            reason = "would differ between °C and °F, whose zeros are arbitrary."
            if per:
                self.errors[f"{name}_per"] = [f"A ratio with a temperature {reason}"]
            elif axis.scale == "log":
                self.errors[f"{name}_scale"] = [f"A log scale of temperature {reason}"]
            elif self.index:
                self.errors["index"] = [f"An index with a temperature {reason}"]
        return axis

    def _side(self, axis: Axis) -> Bound:
        names = _ends_of(axis)
        low, high = (self._number(n, "number" if axis.per else axis.measure.kind) for n in names)
        if low is not None and high is not None and low > high:
            self.errors[names[0]] = ["The box starts above its end."]
        if not axis.per:
            return Bound(axis.measure, low, high)
        unit = axis.unit(self.system)
        low, high = (None if end is None else unit.to_si(end) for end in (low, high))
        return Bound(replace(axis.measure, label=axis.label, kind="number"), low, high)

    def _line(self) -> float | None:
        line = self._number("line", "number")
        if line is None:
            return None
        if not self.index:
            self.errors["line"] = ["A line needs an index."]
        elif line <= 0:
            self.errors["line"] = ["The line's value must be above 0."]
        return self.index_unit.to_si(line)


def _ends_of(axis: Axis) -> tuple[str, str]:
    return f"{axis.name}_from", f"{axis.name}_to"
