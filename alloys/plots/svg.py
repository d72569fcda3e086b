"""Paint a drawing as SVG. Text stays text, so it can be selected, searched and read aloud."""

from collections.abc import Iterable
from html import escape

from alloys.spreadsheets.writing import remove_control_characters

from .shapes import (
    END,
    MIDDLE,
    RING_WIDTH,
    START,
    Dot,
    Drawing,
    Label,
    Point,
    Polygon,
    Rect,
    Shape,
    Stroke,
)
from .style import DARK_MODE, INK, PAPER
from .text import one_line

FONTS = "Inter, system-ui, sans-serif"
TEXT_ANCHORS = {START: "start", MIDDLE: "middle", END: "end"}

# A CSS rule overrides an attribute, so each rule replaces one colour wherever it is used.
DARK_RULES = "".join(
    f'[{attribute}="{light}"]{{{attribute}:{dark}}}'
    for light, dark in DARK_MODE.items()
    for attribute in ("fill", "stroke")
)
DARK_STYLE = f"<style>@media screen and (prefers-color-scheme:dark){{{DARK_RULES}}}</style>"


def paint_svg(drawing: Drawing, *, on_paper: bool = False) -> bytes:
    """Return an SVG file that is transparent and follows the reader's dark mode.

    With ``on_paper`` it has a white background instead, and always the same colours.
    """
    page = drawing.page
    width = _number(page.width)
    height = _number(page.height)
    lines = [
        '<?xml version="1.0" encoding="utf-8"?>',
        f'<svg xmlns="http://www.w3.org/2000/svg" width="{width}pt" height="{height}pt" '
        f'viewBox="0 0 {width} {height}" font-family="{FONTS}" stroke-linejoin="round">',
        f"<title>{_text(drawing.title)}</title>",
        f'<rect {_rect(page, page)} fill="{PAPER}"/>' if on_paper else DARK_STYLE,
        f'<clipPath id="area"><rect {_rect(drawing.clip, page)}/></clipPath>',
        '<g clip-path="url(#area)">',
        *(_element(shape, page) for shape in drawing.data),
        "</g>",
        *(_element(shape, page) for shape in drawing.frame),
        "</svg>\n",
    ]
    return "\n".join(lines).encode(errors="replace")


def _element(shape: Shape, page: Rect) -> str:
    if isinstance(shape, Stroke):
        return _polyline(shape, page)
    if isinstance(shape, Polygon):
        return _polygon(shape, page)
    if isinstance(shape, Dot):
        return _circle(shape, page)
    return _label(shape, page)


def _polyline(stroke: Stroke, page: Rect) -> str:
    paint = f'fill="none" {_stroke(stroke.colour, stroke.width)}'
    if stroke.dashes:
        paint += f' stroke-dasharray="{" ".join(map(_number, stroke.dashes))}"'
    return f'<polyline points="{_points(stroke.points, page)}" {paint}/>'


def _polygon(polygon: Polygon, page: Rect) -> str:
    paint = _fill(polygon.colour, polygon.opacity)
    if polygon.outline_colour:
        paint += " " + _stroke(polygon.outline_colour, polygon.outline_width)
        if polygon.outline_opacity < 1:
            paint += f' stroke-opacity="{_number(polygon.outline_opacity)}"'
    return f'<polygon points="{_points(polygon.points, page)}" {paint}/>'


def _circle(dot: Dot, page: Rect) -> str:
    x, y = _coordinates(dot.centre, page)
    if dot.is_hollow:
        paint = f'fill="none" {_stroke(dot.colour, RING_WIDTH)}'
    else:
        paint = _fill(dot.colour, dot.opacity)
    return f'<circle cx="{x}" cy="{y}" r="{_number(dot.radius)}" {paint}/>'


def _label(label: Label, page: Rect) -> str:
    x, y = _coordinates(label.position, page)
    attributes = (
        f'x="{x}" y="{y}" font-size="{_number(label.size)}" '
        f'text-anchor="{TEXT_ANCHORS[label.anchor]}" fill="{INK}"'
    )
    if label.is_vertical:
        attributes += f' transform="rotate(-90 {x} {y})"'
    if label.is_bold:
        attributes += ' font-weight="bold"'
    return f"<text {attributes}>{_text(label.text)}</text>"


def _fill(colour: str, opacity: float) -> str:
    if opacity == 1:
        return f'fill="{colour}"'
    return f'fill="{colour}" fill-opacity="{_number(opacity)}"'


def _stroke(colour: str, width: float) -> str:
    return f'stroke="{colour}" stroke-width="{_number(width)}"'


def _rect(rect: Rect, page: Rect) -> str:
    x, y = _coordinates((rect.left, rect.top), page)
    return f'x="{x}" y="{y}" width="{_number(rect.width)}" height="{_number(rect.height)}"'


def _points(points: Iterable[Point], page: Rect) -> str:
    return " ".join(",".join(_coordinates(point, page)) for point in points)


def _coordinates(point: Point, page: Rect) -> tuple[str, str]:
    """Return a point's x and y for SVG, whose y runs down from the top of the page."""
    x, y = point
    return _number(x), _number(page.top - y)


def _number(number: float) -> str:
    return f"{number:z.2f}".rstrip("0").rstrip(".")


def _text(text: str) -> str:
    """Escape text, which may be a user's, and drop the characters that XML does not allow."""
    return escape(remove_control_characters(one_line(text)), quote=False)
