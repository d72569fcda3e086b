"""The plots in PDF and RTF documents are true to scale."""

import io

import pytest
from PIL import Image, ImageColor

from alloys.plots import png
from alloys.plots.layout import BOTTOM, HEIGHT, LEFT, TOP, Dot, Label, Stroke, sketch
from alloys.plots.spec import Axis, Line, Plot
from alloys.plots.style import GRID, PALETTE


def plot_of(x, y, log=False):
    return Plot("", Axis("Life", log=log), Axis("Stress"), (Line("", x, y, "joined"),))


@pytest.mark.parametrize(
    ("x", "y", "log", "x_text", "y_text"),
    [
        ((0, 200, 500), (100, 300, 700), False, "200", "300"),
        ((1e2, 1e5, 1e7), (-0.5, 0.25, 1), True, "10⁵", "0.25"),
        ((-100, -50, 100), (1000.1, 1000.3, 1000.8), False, "−50", "1000.3"),
    ],
)
def test_a_point_lies_on_the_grid_lines_that_bear_its_numbers(x, y, log, x_text, y_text):
    drawing = sketch(plot_of(x, y, log))
    dot_x, dot_y = [shape.centre for shape in drawing.data if isinstance(shape, Dot)][1]
    labels = [shape for shape in drawing.frame if isinstance(shape, Label)]
    x_labels = {shape.text: shape.at[0] for shape in labels if shape.before == 0.5}
    y_labels = {
        shape.text: shape.at[1] + 0.36 * shape.size for shape in labels if shape.before == 1
    }
    grid = [
        shape.points[0]
        for shape in drawing.data
        if isinstance(shape, Stroke) and shape.colour == GRID
    ]
    assert (x_labels[x_text], y_labels[y_text]) == pytest.approx((dot_x, dot_y))
    assert pytest.approx(dot_x) in [start[0] for start in grid]
    assert pytest.approx(dot_y) in [start[1] for start in grid]


def test_a_painted_plot_has_its_points_where_its_layout_does():
    plot = plot_of((20, 100, 400), (300, 300, 300))
    image = Image.open(io.BytesIO(png.png(plot))).convert("RGB")
    dots = [shape.centre for shape in sketch(plot).data if isinstance(shape, Dot)]
    # Just above the line, so that only a dot can colour it.
    above = [image.getpixel((x * png.SCALE, (HEIGHT - y - 1.5) * png.SCALE)) for x, y in dots]
    assert above == [ImageColor.getrgb(PALETTE[0])] * 3


def test_a_log_axis_has_the_ticks_of_log_paper_and_an_even_one_has_none():
    strain = Axis("Strain", log=True, limits=(0.001, 0.01))
    plot = Plot("", Axis("Life"), strain, (Line("", (1, 2), (0.002, 0.004)),))
    ticks = [shape.points for shape in sketch(plot).frame if getattr(shape, "width", 0) == 0.6]
    assert {start[0] for start, _ in ticks} == {LEFT}
    assert [(start[1] - BOTTOM) / (TOP - BOTTOM) for start, _ in ticks] == pytest.approx(
        [0.301, 0.477, 0.602, 0.699, 0.778, 0.845, 0.903, 0.954], abs=0.001
    )
