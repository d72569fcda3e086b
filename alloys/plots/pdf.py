"""Paint a plot on a PDF page, as lines and text.

Most shapes are written as raw PDF operators, because ReportLab formats numbers slowly:
``m`` and ``l`` move and draw to a point; ``S`` strokes and ``f`` fills the path; ``RG`` and ``rg``
set the stroke and fill colours; ``w``, ``d`` and ``J`` set the line's width, dashes and ends;
``cm`` moves and rotates the coordinates; and ``q`` and ``Q`` save and restore all these settings.
"""

from collections.abc import Sequence

from reportlab import platypus

from .layout import lay_out
from .shapes import RING_WIDTH, Dot, Label, Point, Polygon, Shape, Stroke
from .spec import Plot
from .style import INK, rgb
from .text import one_line

# Height over width. A taller plot, such as one with a very long legend, is scaled down.
MAX_ASPECT = 2


class PlotDrawing(platypus.Flowable):
    """A plot, ``width`` points wide. ``font`` is the name of a font registered with ReportLab."""

    def __init__(self, plot: Plot, width: float, font: str) -> None:
        super().__init__()
        self.drawing = lay_out(plot)
        self.font = font
        page = self.drawing.page
        self.scale = min(width / page.width, MAX_ASPECT * width / page.height)
        self.width = page.width * self.scale
        self.height = page.height * self.scale

    def draw(self) -> None:
        canvas = self.canv
        canvas.scale(self.scale, self.scale)
        canvas.translate(0, -self.drawing.page.bottom)
        canvas.setLineJoin(1)  # Round.

        canvas.saveState()
        clip = self.drawing.clip
        clip_path = canvas.beginPath()
        clip_path.rect(clip.left, clip.bottom, clip.width, clip.height)
        canvas.clipPath(clip_path, stroke=0)
        for shape in self.drawing.data:
            self._shape(shape)
        canvas.restoreState()

        for shape in self.drawing.frame:  # The axes, labels and legend, which are not clipped.
            self._shape(shape)

    def _shape(self, shape: Shape) -> None:
        if isinstance(shape, Stroke):
            pen = _pen(shape.colour, shape.width, shape.dashes)
            self.canv.addLiteral(f"{pen} {_path(shape.points)} S")
        elif isinstance(shape, Polygon):
            self._polygon(shape)
        elif isinstance(shape, Dot):
            self._dot(shape)
        else:
            self._label(shape)

    def _polygon(self, polygon: Polygon) -> None:
        path = _path([*polygon.points, polygon.points[0]])
        self._paint(f"{_colour(polygon.colour)} rg {path} f", polygon.opacity)
        if polygon.outline_colour:
            pen = _pen(polygon.outline_colour, polygon.outline_width)
            self._paint(f"{pen} {path} S", polygon.outline_opacity)

    def _dot(self, dot: Dot) -> None:
        if dot.is_hollow:
            self.canv.addLiteral(_pen(dot.colour, RING_WIDTH))
            self.canv.circle(*dot.centre, dot.radius)
        else:
            # A zero-length line with round ends looks like a filled circle, and is faster to write.
            pen = _pen(dot.colour, 2 * dot.radius)
            self._paint(f"{pen} 1 J {_path([dot.centre, dot.centre])} S 0 J", dot.opacity)

    def _label(self, label: Label) -> None:
        canvas = self.canv
        text = one_line(label.text)
        x, y = label.position
        rotation = "0 1 -1 0" if label.is_vertical else "1 0 0 1"  # A matrix: 90° or none.
        canvas.addLiteral(f"q {_colour(INK)} rg {rotation} {x:.2f} {y:.2f} cm")
        canvas.setFont(self.font, label.size)
        canvas.drawString(-label.anchor * canvas.stringWidth(text), 0, text)
        canvas.addLiteral("Q")

    def _paint(self, operators: str, opacity: float) -> None:
        canvas = self.canv
        if opacity == 1:
            canvas.addLiteral(operators)
            return
        canvas.saveState()
        canvas.setFillAlpha(opacity)
        canvas.setStrokeAlpha(opacity)
        canvas.addLiteral(operators)
        canvas.restoreState()


def _pen(colour: str, width: float, dashes: Sequence[float] = ()) -> str:
    return f"{_colour(colour)} RG {width:.2f} w [{' '.join(map(str, dashes))}] 0 d"


def _path(points: Sequence[Point]) -> str:
    first, *rest = (f"{x:.2f} {y:.2f}" for x, y in points)
    return f"{first} m {' l '.join(rest)} l"


def _colour(colour: str) -> str:
    return " ".join(f"{channel / 255:.3f}" for channel in rgb(colour))
