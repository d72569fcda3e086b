"""What the page's forms and links show. Each keeps the rest of the chart's state."""

from collections.abc import Collection
from typing import Any

from django.http import QueryDict

from alloys.models import Basis, IndexEntry
from alloys.search.vocabulary import Measure
from alloys.units import KINDS
from alloys.web.forms import PAGE_PARAMETERS
from alloys.web.links import link

from .indices import LIGHT, OTHERS, SHAPES, Index
from .query import AXES, BOX, PARAMETERS, ChartQuery


def without(params: QueryDict, *names: str, **changes: str | None) -> str:
    return link(params, **(dict.fromkeys([*names, *PAGE_PARAMETERS]) | changes))


def controls(query: ChartQuery) -> dict[str, Any]:
    params, bases = query.params, query.params.getlist("basis")
    return {
        "axis_fields": [
            {
                "axis": axis,
                "unit": axis.unit(query.system).symbol,
                "from": params.get(f"{axis.name}_from", ""),
                "to": params.get(f"{axis.name}_to", ""),
            }
            for axis in (query.y, query.x)
        ],
        "measure_groups": _measure_groups(query),
        "bases": [(basis, basis in bases) for basis in Basis.values],
        "temperature_unit": KINDS["temperature"].unit(query.system).symbol,
        "shapes": list(SHAPES),
        "light_indices": [
            (demand, [(index, _choose(index, query)) for index in row])
            for demand, row in LIGHT.items()
        ],
        "other_indices": [(index, _choose(index, query)) for index in OTHERS],
        "no_index_link": without(params, "index", "line", **_axes_named(query)),
        "no_box_link": without(params, *BOX),
        # New axes make nonsense of a box, a line and an index, so their form leaves those behind.
        "kept_by_axes": _kept(query, PARAMETERS),
        "kept_by_values": _kept(query, ("temperature", "basis")),
        "kept_by_line": _kept(query, ("line",)),
        "kept_by_box": _kept(query, BOX),
    }


def _kept(query: ChartQuery, replaced: Collection[str]) -> list[tuple[str, str]]:
    dropped = {*replaced, *query.errors, "page"}
    return [
        (name, text)
        for name, given in query.params.lists()
        for text in given
        if text.strip() and name not in dropped
    ]


def _axes_named(query: ChartQuery) -> dict[str, str]:
    return {axis.name: axis.measure.key for axis in query.axes}


def _choose(index: Index, query: ChartQuery) -> str:
    drawn = [[measure.key for measure in axis.measures] for axis in query.axes]
    if not index.x or drawn == [[index.x], [index.y]]:
        return without(query.params, "line", index=index.key, **_axes_named(query))
    return without(query.params, *AXES, *BOX, "line", index=index.key)


def _measure_groups(query: ChartQuery) -> dict[str, list[Measure]]:
    """Offer what some published dataset has, so that few choices end in an empty chart."""
    held = set(IndexEntry.objects.values_list("key", flat=True).distinct())
    held.update(measure.key for axis in query.axes for measure in axis.measures)
    groups: dict[str, list[Measure]] = {}
    for key, measure in query.search.vocabulary.measures.items():
        if key in held:
            groups.setdefault(measure.group, []).append(measure)
    return groups
