"""A scene in the terms of the page's SVG.

Places are percentages, so the chart fills any screen while its text and symbols keep their size.
"""

import json
import math
from collections.abc import Iterable
from typing import Any

from .envelopes import Place
from .evidence import description
from .scales import Scale
from .scene import Mark, Scene
from .symbols import FILL_MEANINGS, FILLS

TURNS = {(1, 0): "right", (-1, 0): "left", (0, 1): "up", (0, -1): "down"}


def svg_context(scene: Scene) -> dict[str, Any]:
    query = scene.chart.query
    return {
        "x_ticks": [(_across(place), text) for place, text in scene.x.ticks()],
        "y_ticks": [(_down(place), text) for place, text in scene.y.ticks()],
        "groups": [
            {
                "family": group.family,
                "count": group.count,
                "colour": group.symbol.colour,
                "shape": " ".join(f"{x:.2f},{-y:.2f}" for x, y in group.symbol.shape),
                "outline": _path(group.outline),
            }
            for group in scene.groups
        ],
        "marks": [_mark(mark, scene) for mark in scene.marks],
        "numbers": [(_across(m.x), _down(m.y), m.evidence.point.rank) for m in scene.numbered],
        "line": _path(scene.line),
        "box": scene.box and _rectangle(*scene.box),
        "fills": [(FILLS[footing], meaning) for footing, meaning in FILL_MEANINGS.items()],
        "has_bars": any(mark.bars for mark in scene.marks),
        "has_arrows": any(mark.arrows for mark in scene.marks),
        "slider": _slider(scene),
        "geometry": json.dumps(
            {
                "x": _geometry(scene.x, is_ratio=bool(query.x.per)),
                "y": _geometry(scene.y, is_ratio=bool(query.y.per)),
                "index": _index_geometry(scene),
            }
        ),
    }


def _across(place: float) -> str:
    return f"{100 * place:.2f}%"


def _down(place: float) -> str:
    return _across(1 - place)


def _path(places: Iterable[Place]) -> str:
    return " ".join(f"{100 * x:.2f},{100 * (1 - y):.2f}" for x, y in places)


def _rectangle(start: Place, end: Place) -> dict[str, str]:
    size = {"width": _across(end[0] - start[0]), "height": _across(end[1] - start[1])}
    return {"x": _across(start[0]), "y": _down(end[1]), **size}


def _mark(mark: Mark, scene: Scene) -> dict[str, Any]:
    evidence = mark.evidence
    return {
        "url": evidence.dataset.get_absolute_url(),
        "text": "\n".join(description(evidence, scene.chart.query)),
        "family": str(evidence.point.family),
        "colour": mark.symbol.colour,
        "fill": str(FILLS[evidence.footing]),
        "x": _across(mark.x),
        "y": _down(mark.y),
        "bars": [(_across(a[0]), _down(a[1]), _across(b[0]), _down(b[1])) for a, b in mark.bars],
        "arrows": [TURNS[way] for way in mark.arrows],
        "is_faded": mark.is_faded,
    }


def _geometry(scale: Scale, *, is_ratio: bool) -> dict[str, Any]:
    """Return what the script needs to turn a place into a number that the server can read."""
    unit = "" if is_ratio else scale.unit.symbol
    return {"start": scale.start, "end": scale.end, "log": scale.log, "unit": unit}


def _index_geometry(scene: Scene) -> dict[str, float] | None:
    query = scene.chart.query
    if not query.index:
        return None
    factor = query.index.factor(scene.x.unit, scene.y.unit) / query.index_unit.factor
    return {"xPower": query.index.x_power, "yPower": query.index.y_power, "factor": factor}


def _slider(scene: Scene) -> dict[str, str] | None:
    """Return its ends and its position, as powers of ten of the index."""
    chart, unit = scene.chart, scene.chart.query.index_unit.factor
    merits = [point.merit.number for point in chart.points if point.merit]
    if not (chart.line and merits):
        return None
    low, level, high = (math.log10(n / unit) for n in (min(merits), chart.line, max(merits)))
    return {"min": f"{low - 0.01:.4f}", "max": f"{high + 0.01:.4f}", "at": f"{level:.4f}"}
