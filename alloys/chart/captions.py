"""What a chart says in words, alike on the page, in the API and on a downloaded picture."""

from collections.abc import Iterator

from alloys.search.conditions import Bound
from alloys.units import format_quantity

from .charts import Chart
from .evidence import measures_of
from .query import ChartQuery
from .scene import Scene


def counted(count: int, one: str, many: str) -> str:
    return f"{count:,} {one if count == 1 else many}"


def title(chart: Chart) -> str:
    return f"{chart.query.y.label} against {_in_sentence(chart.query.x.label)}"


def coverage(chart: Chart) -> Iterator[str]:
    """Account for every match of the search."""
    search = chart.query.search
    yield f"{chart.plotted:,} of {counted(chart.matches, 'dataset', 'datasets')} plotted."
    if chart.lacking:
        where = "room temperature" if search.temperature is None else "this temperature"
        basis = " on this basis" if search.cleaned["basis"] else ""
        each = ", ".join(
            f"{count:,} without {_in_sentence(measure.label)}"
            for measure in measures_of(chart.query)
            if (count := chart.lacking_by_key[measure.key])
        )
        yield f"{counted(chart.lacking, 'lacks', 'lack')} the data at {where}{basis} ({each})."
    if chart.undefined:
        yield (
            f"{counted(chart.undefined, 'has', 'have')} no ratio: the divisor may be zero, or "
            "both figures are only bounds."
        )
    if chart.off_log_axis:
        yield f"A log axis drops {chart.off_log_axis:,} at or below zero."


def thinning(scene: Scene) -> Iterator[str]:
    if len(scene.marks) < len(scene.chart.points):
        yield (
            f"Crowded areas are thinned to {len(scene.marks):,} marks; envelopes, counts, ranks "
            "and the box use every point."
        )


def line(chart: Chart) -> str:
    query = chart.query
    if not (query.index and chart.line):
        return ""
    level = format_quantity(query.index_unit.from_si(chart.line), "number", figures=5)
    return f"{query.index.formula} ≥ {level} {query.index_unit.symbol}".strip()


def ranking(chart: Chart) -> Iterator[str]:
    if chart.unranked:
        yield (
            f"{counted(chart.unranked, 'point is', 'points are')} not ranked: the index is "
            "undefined there, or known only as an upper bound."
        )


def sides(query: ChartQuery) -> Iterator[str]:
    """Write the box as bounds."""
    for axis, side in zip(query.axes, query.box, strict=True):
        if (side.low, side.high) == (None, None):
            continue
        if axis.per:
            unit = axis.unit(query.system)
            low, high = (end and unit.from_si(end) for end in (side.low, side.high))
            yield f"{Bound(side.measure, low, high).describe('si')} {unit.symbol}".strip()
        else:
            yield side.describe(query.system)


def box(chart: Chart) -> Iterator[str]:
    """Explain any difference between what the box shows and what the finder will list."""
    selection, query = chart.selection, chart.query
    if not selection:
        return
    if selection.cut:
        yield (
            f"Left out: {counted(selection.cut, 'point', 'points')} whose range or bound "
            "reaches outside the box."
        )
    if seconds := len(selection.seconds):
        yield (
            f"Included: {counted(seconds, 'dataset', 'datasets')} with a second value in the box, "
            "such as a minimum beside a typical value. That value is now drawn too."
        )
    more = selection.in_finder - selection.count
    if selection.search and (query.x.per or query.y.per):
        listed = f"also lists {more:,} from outside the box" if more else "lists the same datasets"
        yield f"The finder cannot bound a ratio, so its link bounds both parts, and {listed}."
    elif more:
        yield f"The finder also lists {more:,} that a log axis cannot show."


def _in_sentence(label: str) -> str:
    """Lower the first letter, but not that of a person's name."""
    is_name = label.startswith(("Brinell", "Charpy", "Poisson", "Vickers")) or " / " in label
    return label if is_name else label[:1].lower() + label[1:]
