"""Lay a ``Plot`` out as shapes, which the SVG, PNG and PDF painters all draw.

matplotlib is too slow for this: a page waits for its plots, and a document can hold hundreds.
"""

from collections.abc import Iterator
from dataclasses import replace

from .axes import Axes
from .legend import legend_in_columns, legend_inside
from .placement import Obstacles, place_callout
from .scales import Scale, can_show
from .series import Series, bar_series, line_series
from .shapes import Dot, Drawing, Polygon, Rect, Shape
from .spec import Plot
from .style import INK, SHADE

# Sizes in points, of which an inch has 72. A legend below the axes adds to the height.
WIDTH = 5.4 * 72
HEIGHT = 3.8 * 72
LEFT = 0.14 * WIDTH
RIGHT = 0.96 * WIDTH
BOTTOM = 0.14 * HEIGHT
TOP = 0.96 * HEIGHT
PAGE = Rect(0, 0, WIDTH, HEIGHT)
AREA = Rect(LEFT, BOTTOM, RIGHT, TOP)
LEGEND_PADDING = 6  # Around a legend that is below the axes.
MARK_RADIUS = 3.5  # A mark is a labelled point.

# The space beyond the data at each end of an axis, as a fraction of the data's range.
MARGIN = 0.05
BUBBLE_MARGIN = 0.15
# The space beyond the first and last labels of a bar plot, as a fraction of the labels' spacing.
BAR_MARGIN = 0.7


def lay_out(plot: Plot) -> Drawing:
    """Decide where everything in a plot goes."""
    axes, all_series = _place_bars(plot) if plot.bars else _place_lines(plot)
    marks = list(_place_marks(plot, axes))
    data: list[Shape] = []
    background_first = sorted(all_series, key=lambda series: series.is_background, reverse=True)
    for series in background_first:
        data += series.shapes
    data += [dot for _, dot in marks]

    page = PAGE
    frame = list(axes.frame(plot.x.title, plot.y.title))
    obstacles = Obstacles(data)
    entries = [series.legend_entry for series in all_series]
    if len(entries) > 1 or (entries and plot.legend_below):
        legend = None if plot.legend_below else legend_inside(entries, axes.area, obstacles)
        if legend is None:
            top_left = (LEGEND_PADDING, PAGE.bottom - LEGEND_PADDING)
            legend = legend_in_columns(entries, top_left, WIDTH - 2 * LEGEND_PADDING)
            page = replace(PAGE, bottom=legend.bounds.bottom - LEGEND_PADDING)
        frame += legend.shapes
        obstacles.add(legend.bounds)

    for text, dot in marks:
        callout = place_callout(text, dot.centre, axes.area, obstacles)
        frame += [callout.leader, callout.label]
        obstacles.add(callout.bounds)

    background = [*_shading(plot, axes), *axes.grid()]
    return Drawing(plot.title, page, axes.area, background + data, frame)


def _place_lines(plot: Plot) -> tuple[Axes, list[Series]]:
    x_values = [mark.x for mark in plot.marks]
    y_values = [mark.y for mark in plot.marks]
    for line in plot.lines:
        x_values += line.x
        y_values += line.y
    has_bubbles = any(line.style == "bubbles" for line in plot.lines)
    margin = BUBBLE_MARGIN if has_bubbles else MARGIN
    x_scale = Scale.around(x_values, plot.x.log, margin, plot.x.limits)
    y_scale = Scale.around(y_values, plot.y.log, margin, plot.y.limits)
    axes = Axes(x_scale, y_scale, AREA)
    return axes, [line_series(line, index, axes) for index, line in enumerate(plot.lines)]


def _place_bars(plot: Plot) -> tuple[Axes, list[Series]]:
    bar_labels = list(dict.fromkeys(bar.label for bar in plot.bars))
    ends = [end for bar in plot.bars for end in (bar.start, bar.end)]
    x_scale = Scale.around(ends, plot.x.log, MARGIN, plot.x.limits)
    # This scale runs backwards, to put the first bar at the top.
    y_scale = Scale(start=len(bar_labels) - 1 + BAR_MARGIN, end=-BAR_MARGIN)
    axes = Axes(x_scale, y_scale, AREA, bar_labels)
    return axes, list(bar_series(plot.bars, bar_labels, axes))


def _place_marks(plot: Plot, axes: Axes) -> Iterator[tuple[str, Dot]]:
    """Yield the label and the dot of each mark that lies within the axes."""
    for mark in plot.marks:
        if can_show(mark.x, plot.x.log) and can_show(mark.y, plot.y.log):
            centre = axes.point(mark.x, mark.y)
            if axes.area.padded(MARK_RADIUS).contains(centre):
                yield mark.label, Dot(centre, MARK_RADIUS, INK)


def _shading(plot: Plot, axes: Axes) -> Iterator[Shape]:
    for start, end in plot.shaded:
        left, bottom = axes.area.point_at(axes.x.fraction(start), 0)
        right, top = axes.area.point_at(axes.x.fraction(end), 1)
        yield Polygon(Rect(left, bottom, right, top).corners, SHADE)
