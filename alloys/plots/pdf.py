"""Draw a plot on a PDF page, as lines and text."""

from typing import Any

from reportlab import platypus

from .layout import BOTTOM, HEIGHT, LEFT, RIGHT, TOP, WIDTH, Box, Dot, Shape, Stroke, sketch
from .spec import Plot
from .style import INK


class PlotDrawing(platypus.Flowable):
    def __init__(self, plot: Plot, width: float, font: str) -> None:
        super().__init__()
        self.plot, self.font = plot, font
        self.width, self.height = width, width * HEIGHT / WIDTH

    def draw(self) -> None:
        canvas: Any = self.canv
        drawn = sketch(self.plot)
        canvas.scale(self.width / WIDTH, self.width / WIDTH)
        canvas.setLineJoin(1)
        canvas.saveState()
        axes = canvas.beginPath()
        axes.rect(LEFT, BOTTOM, RIGHT - LEFT + 0.5, TOP - BOTTOM + 0.5)
        canvas.clipPath(axes, stroke=0)
        for shape in drawn.data:
            self._draw(canvas, shape)
        canvas.restoreState()
        for shape in drawn.frame:
            self._draw(canvas, shape)

    def _draw(self, canvas: Any, shape: Shape) -> None:
        # Operators are written directly: ReportLab's own formatting of numbers is slow.
        if isinstance(shape, Stroke):
            first, *rest = (f"{x:.2f} {y:.2f}" for x, y in shape.points)
            pen = (
                f"{_rgb(shape.colour)} RG {shape.width} w [{' '.join(map(str, shape.dashes))}] 0 d"
            )
            canvas.addLiteral(f"{pen} {first} m {' l '.join(rest)} l S")
        elif isinstance(shape, Box):
            (x, y), (far_x, far_y) = shape.corner, shape.opposite
            sides = f"{x:.2f} {y:.2f} {far_x - x:.2f} {far_y - y:.2f}"
            canvas.addLiteral(f"{_rgb(shape.colour)} rg {sides} re f")
        elif isinstance(shape, Dot) and shape.is_hollow:
            canvas.addLiteral(f"{_rgb(shape.colour)} RG 1 w [] 0 d")
            canvas.circle(*shape.centre, shape.radius)
        elif isinstance(shape, Dot):
            at = "{:.2f} {:.2f}".format(*shape.centre)
            pen = f"{_rgb(shape.colour)} RG {2 * shape.radius} w [] 0 d 1 J"  # Round ends.
            canvas.addLiteral(f"{pen} {at} m {at} l S 0 J")
        else:
            text = " ".join(shape.text.split())
            turn = "0 1 -1 0" if shape.is_upright else "1 0 0 1"
            canvas.addLiteral(f"q {_rgb(INK)} rg {turn} {shape.at[0]:.2f} {shape.at[1]:.2f} cm")
            canvas.setFont(self.font, shape.size)
            canvas.drawString(-shape.before * canvas.stringWidth(text), 0, text)
            canvas.addLiteral("Q")


def _rgb(colour: str) -> str:
    return " ".join(f"{part / 255:.3f}" for part in bytes.fromhex(colour[1:]))
