"""Where the layout puts ticks, legends and labels."""

import math
from itertools import pairwise

import pytest

from alloys.plots.layout import AREA, HEIGHT, WIDTH, lay_out
from alloys.plots.shapes import END, MIDDLE, Dot, Label, Polygon, Rect, Stroke
from alloys.plots.spec import Axis, Bar, Line, Mark, Plot
from alloys.plots.style import GRID
from alloys.plots.text import text_width

UNIT_AXIS = Axis("", limits=(0, 1))
RISING = Line("Rising", (0, 1), (0, 1))


def joined_plot(x, y, log=False):
    return Plot("", Axis("Life", log=log), Axis("Stress"), (Line("", x, y, "joined"),))


def of_type(shapes, shape_type):
    return [shape for shape in shapes if isinstance(shape, shape_type)]


def bounds_of(label):
    width = text_width(label.text, label.size)
    x, y = label.position
    left = x - label.anchor * width
    return Rect(left, y, left + width, y + label.size)


def find_label(drawing, text):
    return next(label for label in of_type(drawing.frame, Label) if label.text == text)


@pytest.mark.parametrize(
    ("x", "y", "log", "x_text", "y_text"),
    [
        ((0, 200, 500), (100, 300, 700), False, "200", "300"),
        ((1e2, 1e5, 1e7), (-0.5, 0.25, 1), True, "10⁵", "0.25"),
        ((-100, -50, 100), (1000.1, 1000.3, 1000.8), False, "−50", "1000.3"),
    ],
)
def test_a_point_lies_on_the_grid_lines_that_bear_its_numbers(x, y, log, x_text, y_text):
    drawing = lay_out(joined_plot(x, y, log))

    dot_x, dot_y = of_type(drawing.data, Dot)[1].centre
    labels = {(label.text, label.anchor): label for label in of_type(drawing.frame, Label)}
    x_label = labels[x_text, MIDDLE]
    y_label = labels[y_text, END]
    grid = [stroke.points[0] for stroke in of_type(drawing.data, Stroke) if stroke.colour == GRID]
    assert x_label.position[0] == pytest.approx(dot_x)
    assert y_label.position[1] + 0.36 * y_label.size == pytest.approx(dot_y)
    assert pytest.approx(dot_x) in [start_x for start_x, _ in grid]
    assert pytest.approx(dot_y) in [start_y for _, start_y in grid]


def test_a_log_axis_has_the_ticks_of_log_paper_and_a_linear_one_has_none():
    strain = Axis("Strain", log=True, limits=(0.001, 0.01))
    drawing = lay_out(Plot("", Axis("Life"), strain, (Line("", (1, 2), (0.002, 0.004)),)))

    starts = [stroke.points[0] for stroke in of_type(drawing.frame, Stroke) if stroke.width == 0.6]

    assert {x for x, _ in starts} == {AREA.left}
    assert [(y - AREA.bottom) / AREA.height for _, y in starts] == pytest.approx(
        [0.301, 0.477, 0.602, 0.699, 0.778, 0.845, 0.903, 0.954], abs=0.001
    )


@pytest.mark.parametrize(
    ("numbers", "log"),
    [
        ((100000.01, 100000.08), False),
        ((1e-7, 8e-7), False),
        ((6e4, 2.2e5), True),
        ((2e4, 9e5), True),
    ],
)
def test_long_numbers_neither_touch_nor_leave_the_page(numbers, log):
    drawing = lay_out(Plot("", Axis("x", log=log), Axis("y"), (Line("", numbers, numbers),)))

    labels = [label for label in of_type(drawing.frame, Label) if label.text not in ("x", "y")]
    x_bounds = [bounds_of(label) for label in labels if label.anchor == MIDDLE]
    assert len(x_bounds) >= 3
    assert all(first.right < second.left for first, second in pairwise(x_bounds))
    assert all(0 < bounds.left < bounds.right < WIDTH for bounds in map(bounds_of, labels))
    assert find_label(drawing, "y").position[0] > 8  # The height of its letters.


@pytest.mark.parametrize(
    ("lives", "expected"),
    [
        ((6e4, 2.2e5), "75000 100000 150000 200000"),
        ((6e-4, 2.2e-3), "0.00075 0.00100 0.00150 0.00200"),
        ((60, 220), "75 100 125 150 175 200"),  # Short labels leave room for more.
    ],
)
def test_a_crowded_short_log_axis_keeps_its_roundest_labels(lives, expected):
    drawing = lay_out(joined_plot(lives, (0, 100), log=True))

    centred = [label.text for label in of_type(drawing.frame, Label) if label.anchor == MIDDLE]
    assert centred == [*expected.split(), "Life", "Stress"]


def test_a_line_breaks_at_a_value_that_the_axis_cannot_show():
    line = Line("", (1, 2, 3, 4, 5), (1, 2, math.nan, 4, 5))

    drawing = lay_out(Plot("", Axis(""), Axis(""), (line,)))

    curves = [stroke for stroke in of_type(drawing.data, Stroke) if stroke.colour != GRID]
    assert [len(stroke.points) for stroke in curves] == [2, 2]


def test_the_legend_takes_a_free_corner():
    drawing = lay_out(Plot("", UNIT_AXIS, UNIT_AXIS, (RISING, RISING)))

    x, y = find_label(drawing, "Rising").position
    assert x < WIDTH / 3
    assert y > 0.8 * HEIGHT
    assert drawing.page.height == HEIGHT


def test_a_legend_that_would_hide_data_goes_below_the_axes():
    levels = tuple(Line(f"Level {n}", (0, 1), (n / 5, n / 5)) for n in range(6))

    drawing = lay_out(Plot("", UNIT_AXIS, UNIT_AXIS, levels))

    assert all(
        drawing.page.bottom < find_label(drawing, line.label).position[1] < 0 for line in levels
    )


def test_a_long_label_in_the_legend_wraps():
    line = Line("word " * 30, (0, 1), (0, 1))

    drawing = lay_out(Plot("", UNIT_AXIS, UNIT_AXIS, (line,), legend_below=True))

    rows = [label for label in of_type(drawing.frame, Label) if "word" in label.text]
    assert sum(row.text.count("word") for row in rows) == 30
    assert all(row.size == 9 and bounds_of(row).right < WIDTH for row in rows)


@pytest.mark.parametrize("along", [0, 0.2, 0.5, 0.8, 0.95])
def test_a_marks_label_stays_inside_the_axes_and_off_the_curve(along):
    mark = Mark("0.2 % cyclic yield: 306 MPa", along, along)

    drawing = lay_out(Plot("", UNIT_AXIS, UNIT_AXIS, (RISING,), (mark,)))

    corners = bounds_of(find_label(drawing, mark.label)).corners
    is_above_curve = {
        (y - AREA.bottom) / AREA.height > (x - AREA.left) / AREA.width for x, y in corners
    }
    assert all(AREA.contains(corner) for corner in corners)
    assert len(is_above_curve) == 1


def test_a_mark_beyond_the_limits_has_no_label():
    drawing = lay_out(Plot("", UNIT_AXIS, UNIT_AXIS, (RISING,), (Mark("Far", 0.5, 2),)))

    assert "Far" not in [label.text for label in of_type(drawing.frame, Label)]


def test_the_axes_make_room_for_the_names_of_bars():
    name = "12. A long name of a grade (est.)"

    drawing = lay_out(Plot("", Axis(""), Axis(""), (), bars=(Bar(name, 0, 1),)))

    assert bounds_of(find_label(drawing, name)).left > 0


def test_a_line_keeps_its_chosen_colour_and_the_seventh_gets_squares():
    lines = (Line("", (0,), (0,), "dots", colour=2), Line("", (1,), (1,), "dots", colour=6))

    drawing = lay_out(Plot("", Axis(""), Axis(""), lines))

    assert [dot.colour for dot in of_type(drawing.data, Dot)] == ["#009e73"]
    assert [square.colour for square in of_type(drawing.data, Polygon)] == ["#999933"]
