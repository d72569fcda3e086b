"""The compared datasets' curves, laid over each other. Each dataset keeps one colour."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from textwrap import shorten

from alloys.datasheet.plots import dataset_plots
from alloys.models import Curve, Dataset
from alloys.plots.spec import Line, Plot, Style
from alloys.units import System
from fatigue.calculators.curves import fatigue_plots
from fatigue.calculators.materials import material_from

LONGEST_REMARK = 45  # Enough for a stored curve's basis, temperature and stress ratio.
SHADING = {
    "strain-life": "Shaded lives are extrapolated.",
    "cyclic": "At shaded strains at least one of these fails within 100 cycles.",
}


def overlays(datasets: Sequence[Dataset], system: System) -> dict[str, Plot]:
    """Return a plot, by name, for each kind of curve that any of the datasets has."""
    merged: dict[str, Plot] = {}
    for place, dataset in enumerate(datasets):
        for name, plot in _own_plots(dataset, system):
            lines = tuple(
                replace(
                    line,
                    label=f"{place + 1}. {dataset.name[:30]}{line.label and ': '}"
                    + shorten(line.label, LONGEST_REMARK, placeholder="…"),
                    style=_style(line, plot),
                    colour=place,
                )
                for line in plot.lines
            )
            so_far = merged.get(name, replace(plot, lines=(), marks=(), legend_below=True))
            caption = (
                so_far.caption
                if plot.caption in so_far.caption
                else f"{so_far.caption} {plot.caption}"
            )
            shaded = tuple(sorted({*so_far.shaded, *plot.shaded}))
            merged[name] = replace(
                so_far, lines=so_far.lines + lines, shaded=shaded, caption=caption
            )
    if (cyclic := merged.get("cyclic")) and cyclic.shaded:
        # A brittle alloy's curve ends early, and it fails sooner still beyond that end.
        end = max(line.x[-1] for line in cyclic.lines)
        merged["cyclic"] = replace(cyclic, shaded=((cyclic.shaded[0][0], end),))
    return {name: _unbounded(plot) for name, plot in merged.items()}


def _style(line: Line, plot: Plot) -> Style:
    """A dataset's lines share its colour, so only their style can tell them apart."""
    if line.style in ("points", "hollow") or len(line.x) == 1:
        return "dots"
    joined = [own for own in plot.lines if own.style == "joined" and len(own.x) > 1]
    styles: tuple[Style, ...] = ("joined", "dashed", "dotted")
    return styles[joined.index(line) % len(styles)] if line in joined else line.style


def _own_plots(dataset: Dataset, system: System) -> Iterator[tuple[str, Plot]]:
    for name, plot in fatigue_plots(dataset, system).items():
        is_derived = name == "cyclic" and material_from(dataset).law.cyclic_curve_is_derived
        line = replace(plot.lines[0], label="derived from the life constants" * is_derived)
        yield name, replace(plot, lines=(line,), caption=SHADING[name] if plot.shaded else "")
    curves = {f"curve-{place}": curve for place, curve in enumerate(dataset.curves.all(), start=1)}
    for name, plot in dataset_plots(dataset, system).items():
        if name not in curves:
            yield name, replace(plot, caption=plot.caption.replace("Hollow points", "Lone points"))
        elif curves[name].kind != Curve.Kind.OTHER:
            # The conditions of a stored curve go in its label, since they differ between curves.
            lines = (replace(plot.lines[0], label=plot.caption),)
            title = str(curves[name].get_kind_display())
            yield f"curve-{curves[name].kind}", replace(plot, title=title, lines=lines, caption="")


def _unbounded(plot: Plot) -> Plot:
    """Drop the limits that suited the first dataset alone."""
    x = plot.x if plot.x.log else replace(plot.x, limits=(plot.x.limits[0], None))
    y = replace(plot.y, limits=(None if plot.y.log else plot.y.limits[0], None))
    return replace(plot, x=x, y=y)
