"""The compared datasets' curves, laid over each other. Each dataset keeps one colour."""

from collections.abc import Iterator, Sequence
from dataclasses import replace

from alloys.models import Curve, Dataset
from alloys.plots.datasets import dataset_plots
from alloys.plots.spec import Plot
from alloys.units import System
from fatigue.curves import fatigue_plots

LONGEST_LABEL = 60


def overlays(datasets: Sequence[Dataset], system: System) -> dict[str, Plot]:
    """Return a plot, by name, for each kind of curve that any of the datasets has."""
    merged: dict[str, Plot] = {}
    for place, dataset in enumerate(datasets):
        for name, plot in _own_plots(dataset, system):
            lines = tuple(
                replace(
                    line,
                    label=f"{place + 1}. {dataset.name[:30]}{line.label and ': '}{line.label}"[
                        :LONGEST_LABEL
                    ],
                    style="dots" if line.style in ("points", "hollow") else line.style,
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
            merged[name] = replace(so_far, lines=so_far.lines + lines, caption=caption)
    return {name: _unbounded(plot) for name, plot in merged.items()}


def _own_plots(dataset: Dataset, system: System) -> Iterator[tuple[str, Plot]]:
    for name, plot in fatigue_plots(dataset, system).items():
        caption = "Shaded lives are extrapolated." if plot.shaded else ""
        yield name, replace(plot, lines=(replace(plot.lines[0], label=""),), caption=caption)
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
