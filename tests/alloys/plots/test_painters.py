"""The SVG, PNG and PDF of a plot, against coordinates calculated by hand.

The page is 388.8 by 273.6 points. The axes start 14 % in from the left and from the bottom, and
take 82 % of each side. So, measured from the top left, they run across from 54.432 to 373.248,
and up from 235.296 to 10.944. On axes from 0 to 10, one unit is 31.8816 across and 22.4352 up.
"""

import io
from dataclasses import replace
from typing import get_args
from xml.etree import ElementTree

import pytest
from PIL import Image
from pypdf import PdfReader
from reportlab.pdfgen.canvas import Canvas

from alloys.plots.layout import lay_out
from alloys.plots.links import links_to
from alloys.plots.pdf import PlotDrawing
from alloys.plots.png import document_png, paint_png
from alloys.plots.spec import Axis, Bar, Line, Mark, Plot, Style
from alloys.plots.svg import paint_svg

BLUE = "#0072b2"
BLUE_RGB = (0, 114, 178)
WHITE_RGB = (255, 255, 255)
TO_TEN = Axis("Axis", limits=(0, 10))
EVERY_STYLE = tuple(
    Line(style, (1, 5, 9), (1, 9, 2), style, shares=(0.1, 0.2, 0.7)) for style in get_args(Style)
)


def plot_of(*lines, **fields):
    return Plot("Title", TO_TEN, TO_TEN, lines, **fields)


def svg_of(plot):
    return ElementTree.fromstring(paint_svg(lay_out(plot)))


def data_elements(plot, selector):
    """Return the matching elements that are inside the axes, and so not in the legend."""
    return svg_of(plot).findall("{*}g/{*}" + selector)


def pdf_page(plot, width):
    output = io.BytesIO()
    canvas = Canvas(output)
    PlotDrawing(plot, width, "Helvetica").drawOn(canvas, 0, 0)
    canvas.save()
    return PdfReader(output).pages[0]


def test_svg_line():
    (line,) = data_elements(
        plot_of(Line("", (0, 5, 10), (0, 2, 10))), f"polyline[@stroke='{BLUE}']"
    )

    assert line.get("points") == "54.43,235.3 213.84,190.43 373.25,10.94"


def test_svg_point_on_log_axes():
    life = Axis("", log=True, limits=(1, 1e4))
    strain = Axis("", log=True, limits=(0.001, 0.1))

    (dot,) = data_elements(Plot("", life, strain, (Line("", (10,), (0.01,), "points"),)), "circle")

    assert (dot.get("cx"), dot.get("cy")) == ("134.14", "123.12")  # A quarter across, half up.


def test_svg_band_and_shading():
    plot = plot_of(Line("", (0, 10, 5), (0, 0, 10), "band"), shaded=((5, 10),))

    shading, band = data_elements(plot, "polygon")

    assert shading.get("points") == "213.84,235.3 373.25,235.3 373.25,10.94 213.84,10.94"
    assert band.get("points") == "54.43,235.3 373.25,235.3 213.84,10.94"
    assert band.get("fill-opacity") == "0.14"


def test_svg_bubbles_have_areas_in_proportion_to_their_shares():
    line = Line("", (2, 4, 6), (5, 5, 5), "bubbles", shares=(1, 0.25, 0))

    assert [dot.get("r") for dot in data_elements(plot_of(line), "circle")] == ["25", "12.5", "1"]


def test_svg_bars_of_two_series_share_a_row():
    bars = (Bar("E", 5, 10, "Up"), Bar("E", 5, 0, "Down"))

    up, down = data_elements(plot_of(bars=bars), "polygon")

    # The axis is 1.4 rows high and a bar 0.35, so each bar takes a quarter: 56.088 points.
    assert up.get("points") == "213.84,123.12 373.25,123.12 373.25,67.03 213.84,67.03"
    assert down.get("points") == "213.84,179.21 54.43,179.21 54.43,123.12 213.84,123.12"
    assert (up.get("fill"), down.get("fill")) == (BLUE, "#d55e00")


def test_svg_grows_for_a_legend_below_and_leaves_the_data_in_place():
    plot = plot_of(Line("One", (5,), (5,), "dots"), legend_below=True)

    (dot,) = data_elements(plot, "circle")

    assert svg_of(plot).get("viewBox") == "0 0 388.8 299.1"  # A row of 13.5, with 6 on each side.
    assert (dot.get("cx"), dot.get("cy")) == ("213.84", "123.12")


def test_svg_keeps_a_users_text_as_text():
    markup = '</text><script>"$x$" & \x01'
    axis = Axis(markup)
    line = Line(markup, (0, 1), (0, 1))

    svg = svg_of(Plot(markup, axis, axis, (line, line), (Mark(markup, 0.5, 0.5),)))

    assert svg.find(".//{*}script") is None
    assert "".join(svg.itertext()).count('</text><script>"$x$" &') == 6


def test_svg_follows_dark_mode_unless_it_is_on_paper():
    drawing = lay_out(plot_of(Line("", (0, 1), (0, 1))))

    style = ElementTree.fromstring(paint_svg(drawing)).findtext("{*}style")

    assert style.startswith("@media screen and (prefers-color-scheme:dark)")
    assert '[fill="#27313c"]{fill:#d7dee6}' in style
    assert f'[stroke="{BLUE}"]{{stroke:#56b4e9}}' in style
    assert b"<style" not in paint_svg(drawing, on_paper=True)


@pytest.mark.parametrize(
    ("paint", "scale", "size"),
    [
        (lambda plot: paint_png(lay_out(plot)), 170 / 72, (918, 646)),
        (document_png, 4, (1555, 1094)),
    ],
)
def test_png_has_its_dots_in_place_and_is_clipped_at_the_axes(paint, scale, size):
    plot = plot_of(Line("", (1, 5, 20), (3, 3, 3), "joined"))

    image = Image.open(io.BytesIO(paint(plot))).convert("RGB")

    def colour_at(x, y):
        return image.getpixel((x * scale, y * scale))

    assert image.size == size
    # The line is at a height of 167.99. Only a dot reaches 1.5 above it.
    assert colour_at(86.31, 166.49) == colour_at(213.84, 166.49) == BLUE_RGB
    assert colour_at(150, 166.49) == WHITE_RGB
    assert colour_at(370, 167.99) == BLUE_RGB
    assert colour_at(378, 167.99) == WHITE_RGB


def test_png_dashes_alternate_with_gaps():
    image = Image.open(io.BytesIO(document_png(plot_of(Line("", (1, 9), (3, 3), "dashed")))))

    # From x = 86.31, a dash of 5.2 points and a gap of 2.2. There are four pixels to a point.
    colours = [image.convert("RGB").getpixel((4 * x, 672)) for x in (89, 92.6, 96, 100)]

    assert colours == [BLUE_RGB, WHITE_RGB, BLUE_RGB, WHITE_RGB]


def test_pdf_line_is_measured_from_the_bottom():
    page = pdf_page(plot_of(Line("", (0, 5, 10), (0, 2, 10))), width=388.8)

    assert b"54.43 38.30 m 213.84 83.17 l 373.25 262.66 l S" in page.get_contents().get_data()


def test_pdf_shrinks_a_plot_whose_legend_would_not_fit_on_a_page():
    lines = [Line("A label that is too long for a legend in two columns", (1,), (1,))] * 100

    assert PlotDrawing(plot_of(*lines), 250, "Helvetica").height == pytest.approx(500)


@pytest.mark.parametrize(
    "plot",
    [
        plot_of(*EVERY_STYLE, marks=(Mark("Mark", 5, 5),), legend_below=True),
        plot_of(bars=(Bar("A", 0, 5, "Up"), Bar("B", 5, 0, "Down"))),
        plot_of(*(replace(line, x=(), y=(), shares=()) for line in EVERY_STYLE)),
    ],
    ids=["lines", "bars", "empty"],
)
def test_every_painter_draws_every_kind_of_plot(plot):
    assert "Axis" in "".join(svg_of(plot).itertext())
    assert "Axis" in pdf_page(plot, width=250).extract_text()
    assert Image.open(io.BytesIO(paint_png(lay_out(plot)))).width == 918
    assert Image.open(io.BytesIO(document_png(plot))).width == 1555


@pytest.mark.django_db
def test_a_signed_plot_downloads_in_every_format(client):
    links = links_to(plot_of(Line("Loops", (1.5,), (2.5,), "bubbles", shares=(0.25,))))

    assert b"<circle" in client.get(links["svg"]).content
    assert client.get(links["png"]).content.startswith(b"\x89PNG")
    assert client.get(links["csv"]).content.decode("utf-8-sig").splitlines() == [
        "Series,Axis,Axis,Share",
        "Loops,1.5,2.5,0.25",
    ]
    assert client.get(links["svg"].replace("/plot.svg", "x/plot.svg")).status_code == 404
