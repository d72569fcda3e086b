"""Long exports: one dataset at a time, whole or refused, with plots that are true to scale."""

import io
from xml.etree import ElementTree

import pytest
from PIL import Image, ImageColor

from alloys.models import Dataset
from alloys.models.prefetch import each_with_everything
from alloys.plots import png
from alloys.plots.layout import BOTTOM, HEIGHT, LEFT, TOP, Dot, Label, Stroke, sketch
from alloys.plots.spec import Axis, Line, Plot
from alloys.plots.style import GRID, PALETTE
from cads.exports import writing
from cads.exports.formats import CARDS, FORMATS
from cads.exports.options import Options

OPTIONS = Options(fill=True, is_list=True)
LIBRARY = "/api/v1/datasets/export/abaqus/?source=shah-tartaglia-2015"


def exported(key, datasets):
    output = io.BytesIO()
    writing.write_export(FORMATS[key], datasets, OPTIONS, output)
    return output.getvalue()


def test_datasets_read_in_batches_are_those_that_django_prefetches(db):
    every = Dataset.objects.published().order_by("slug")
    assert exported("json", each_with_everything(every)) == exported(
        "json", every.with_everything()
    )


@pytest.mark.parametrize("key", sorted(CARDS.keys() - {"solidworks"}))
@pytest.mark.parametrize(("fill", "together"), [(False, 1), (True, 2)])
def test_cards_are_written_before_more_datasets_are_read(db, key, fill, together, monkeypatch):
    monkeypatch.setattr(writing, "BORROWERS", 2)
    output, sizes = io.BytesIO(), []
    options = Options(fill=fill, is_list=True, supplied={"poisson_ratio": 0.3, "density": 7000})

    def watched():
        for dataset in Dataset.objects.filter(source__key="shah-tartaglia-2015"):
            sizes.append(output.tell())
            yield dataset

    writing.write_export(CARDS[key], watched(), options, output)
    assert len(set(sizes)) == 6 / together


def test_a_library_reads_its_lenders_together(db, django_assert_max_num_queries):
    steels = list(Dataset.objects.filter(grade__family__parent__key="steel").with_everything())
    exported("abaqus", steels[:90])  # Fills the snapshot.

    with django_assert_max_num_queries(6):
        library = exported("abaqus", steels[:90]).decode()

    assert library.count("BORROWED") > 90


def test_a_card_in_a_library_is_the_card_on_its_own(db):
    every = list(Dataset.objects.filter(grade__family__key="gray-iron").with_everything())
    usable = [own for own in every if any(v.property.key == "uts" for v in own.values.all())]

    assert exported("abaqus", usable) == b"".join(exported("abaqus", [own]) for own in usable)


def test_a_solidworks_library_gathers_a_family_that_the_search_splits(db):
    ductile, gray = (
        list(Dataset.objects.filter(grade__family__key=key, values__property__key="uts")[:2])
        for key in ("ductile-iron", "gray-iron")
    )
    root = ElementTree.fromstring(exported("solidworks", [ductile[0], gray[0], ductile[1]]))
    families = [(own.get("name"), len(own)) for own in root.findall("classification")]
    assert families == [("Ductile iron", 2), ("Gray iron", 1)]


def test_a_fault_half_way_sends_no_file(client, db, monkeypatch):
    build = writing.build_material

    def failing(dataset, options, requires, number, lenders):
        if number == 4:
            raise OSError("No space left on device")
        return build(dataset, options, requires, number, lenders)

    monkeypatch.setattr(writing, "build_material", failing)
    client.raise_request_exception = False
    response = client.get(LIBRARY)
    assert response.status_code == 500
    assert b"*MATERIAL" not in response.content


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
    drawn = sketch(plot_of(x, y, log))
    across, up = [shape.centre for shape in drawn.data if isinstance(shape, Dot)][1]
    labels = [shape for shape in drawn.frame if isinstance(shape, Label)]
    below = {own.text: own.at[0] for own in labels if own.before == 0.5}
    beside = {own.text: own.at[1] + 0.36 * own.size for own in labels if own.before == 1}
    grid = [own.points[0] for own in drawn.data if isinstance(own, Stroke) and own.colour == GRID]
    assert (below[x_text], beside[y_text]) == pytest.approx((across, up))
    assert pytest.approx(across) in [start[0] for start in grid]
    assert pytest.approx(up) in [start[1] for start in grid]


def test_a_painted_plot_has_its_points_where_the_sketch_does():
    plot = plot_of((20, 100, 400), (300, 300, 300))
    image = Image.open(io.BytesIO(png.png(plot))).convert("RGB")
    dots = [shape.centre for shape in sketch(plot).data if isinstance(shape, Dot)]
    # Just above the line, so that only a dot can colour it.
    above = [image.getpixel((x * png.SCALE, (HEIGHT - y - 1.5) * png.SCALE)) for x, y in dots]
    assert above == [ImageColor.getrgb(PALETTE[0])] * 3


def test_a_log_axis_has_the_ticks_of_log_paper_and_an_even_one_has_none():
    strain = Axis("Strain", log=True, limits=(0.001, 0.01))
    plot = Plot("", Axis("Life"), strain, (Line("", (1, 2), (0.002, 0.004)),))
    ticks = [own.points for own in sketch(plot).frame if getattr(own, "width", 0) == 0.6]
    assert {start[0] for start, _ in ticks} == {LEFT}
    assert [(start[1] - BOTTOM) / (TOP - BOTTOM) for start, _ in ticks] == pytest.approx(
        [0.301, 0.477, 0.602, 0.699, 0.778, 0.845, 0.903, 0.954], abs=0.001
    )
