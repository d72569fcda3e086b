"""A clean table that gains a word, a scale or a column is never misread in silence.

It is refused, or read as before, or a warning quotes what was added. The runs are seeded.
"""

import json
from collections.abc import Callable
from decimal import Decimal
from pathlib import Path
from typing import NamedTuple

import pytest
from django.db import transaction
from hypothesis import given, settings
from hypothesis import strategies as st

from alloys.editing.history import Journal
from alloys.importing.running import read_file, run_import
from alloys.models import Dataset
from tests.factories import MATERIAL_M
from tests.sweeps import sweep

CASES = Path(__file__).parents[1] / "cases"
PART = {
    "stress_amplitude": 120,
    "elastic_modulus": 72000,
    "yield_strength": 220,
    "diameter": 10,
    "section_area": 100,
    "surface_area": 300,
}


class Reading(NamedTuple):
    numbers: list[float]
    warnings: str


def calculator(route, numbers_of, **fields):
    """Return a function that posts a table, and returns ``None`` if it is refused."""

    def read(client, table):
        body = json.dumps({"file": table, **fields})
        response = client.post(f"/api/v1/fatigue/{route}/", body, content_type="application/json")
        assert response.status_code in (200, 400)
        if response.status_code == 400:
            return None
        answer = response.json()
        return Reading(numbers_of(answer), " ".join(answer["warnings"]))

    return read


def imported(client, table):
    fields = {"family": "ductile-iron", "grade": "Test iron", "source": "Test report"}
    with transaction.atomic():
        result = run_import(read_file(table.encode(), file_fields=fields), Journal(None, "Test"))
        datasets = Dataset.objects.filter(grade__name="Test iron").order_by("sample")
        numbers = [value.value for each in datasets for value in each.values.order_by("property")]
        numbers += [row.value for each in datasets for row in each.chemistry.order_by("element")]
        transaction.set_rollback(True)
    return None if result.errors else Reading(numbers, " ".join(map(str, result.warnings)))


class Table(NamedTuple):
    text: str
    read: Callable
    result_columns: tuple[int, ...]  # Those whose numbers go into the result.


DAMAGE = calculator("damage", lambda answer: [answer["blocks"]], constants=MATERIAL_M)
FIT = calculator("fit", lambda answer: list(answer["constants"].values()))
TABLES = {
    "history": Table("Time (s),Stress (MPa)\n0,0\n1,320\n2,-320\n3,280\n4,-300", DAMAGE, (1,)),
    "blocks": Table(
        "Stress amplitude (MPa),Mean stress (MPa),Cycles\n320,10,1000\n250,40,50000",
        DAMAGE,
        (0, 1, 2),
    ),
    "nodes": Table(
        "Node,Stress amplitude (MPa),Mean stress (MPa)\n1,300,20\n2,250,90",
        calculator(
            "nodes", lambda answer: [row["cycles"] for row in answer["worst"]], constants=MATERIAL_M
        ),
        (1, 2),
    ),
    "specimens": Table(
        "Stress amplitude (MPa),Cycles\n300,42000\n280,98000\n260,210000\n240,650000", FIT, (0, 1)
    ),
    "tensile": Table((CASES / "fatigue" / "t0-clean-reference.csv").read_text(), FIT, (0, 1)),
    "pores": Table(
        "Diameter (µm),Count\n20,1250\n40,610\n60,240\n80,95\n120,31",
        calculator("porosity", lambda answer: [answer["sqrt_area"]], **PART),
        (0, 1),
    ),
    "import": Table(
        "Sample,UTS (MPa),Elongation (%),Si (%)\nA,520,12,2.5\nB,540,10,2.6", imported, (1, 2, 3)
    ),
}
# Letters that spell nothing, and real words that no reader knows.
WORDS = st.text("bdgjkqvwz", min_size=4, max_size=7) | st.sampled_from(
    ["rig", "corrected", "predicted", "doubled", "notched", "filtered", "geschätzt"]
)
# How a heading says that its cells must be multiplied by a thousand.
THOUSANDS = ["×10³", "x1000", "x 10^3", "(thousands)", "in 1000s", "/1000", "[1e3]", "('000)"]
# Headings of an added column. Most would change the result if they were understood.
HEADINGS = WORDS | st.sampled_from(
    ["Kt", "Aantal", "Factor", "Stress 2 (MPa)", "Preload (kN)", "Temperature (°C)", "Weight", ""]
)


def cells_of(table):
    return [line.split(",") for line in table.text.splitlines()]


@pytest.fixture(params=sweep(TABLES, quick=["blocks", "specimens"]))
def reader(request, client, db):
    """Return a table, its clean reading, and a function that reads changed cells."""
    table = TABLES[request.param]
    clean = table.read(client, table.text)
    assert clean
    assert all(clean.numbers)
    return table, clean, lambda rows: table.read(client, "\n".join(map(",".join, rows)))


@given(data=st.data(), word=WORDS, form=st.sampled_from(["{0} {1}", "{1} {0}", "{0} ({1})"]))
@settings(max_examples=12)
def test_an_unknown_word_is_quoted_or_refused(reader, data, word, form):
    table, _, read = reader
    rows = cells_of(table)
    column = data.draw(st.sampled_from(table.result_columns))
    rows[0][column] = form.format(rows[0][column], word)

    changed = read(rows)

    assert changed is None or word in changed.warnings


@given(data=st.data(), scale=st.sampled_from([*THOUSANDS, "log"]))
@settings(max_examples=12)
def test_a_scale_is_undone_or_refused(reader, data, scale):
    table, clean, read = reader
    rows = cells_of(table)
    column = data.draw(st.sampled_from(table.result_columns))
    if scale == "log" and any(float(row[column]) <= 0 for row in rows[1:]):
        scale = THOUSANDS[0]
    heading = rows[0][column] = (
        f"log {rows[0][column]}" if scale == "log" else f"{rows[0][column]} {scale}"
    )
    for row in rows[1:]:
        number = Decimal(row[column])
        if scale == "log":
            row[column] = f"{number.log10():.9f}"
        else:  # No strain is a thousand, so “×10³” above strains says that they were multiplied.
            row[column] = f"{number.scaleb(3 if 'Strain' in heading else -3):.9f}"

    changed = read(rows)

    if changed and changed.numbers != pytest.approx(clean.numbers, rel=1e-4):
        # The column was left out, and a warning says so.
        assert len(changed.numbers) < len(clean.numbers)
        assert heading in changed.warnings


@given(data=st.data(), heading=HEADINGS)
@settings(max_examples=12)
def test_an_added_column_is_named_or_refused(reader, data, heading):
    table, clean, read = reader
    rows = cells_of(table)
    column = data.draw(st.integers(0, len(rows[0])))
    first, step = data.draw(st.tuples(st.integers(60, 400), st.sampled_from([0, 1, 7, -3])))
    rows[0].insert(column, heading)
    for index, row in enumerate(rows[1:]):
        row.insert(column, str(first + step * (index % 9)))

    changed = read(rows)

    if changed:
        assert changed.numbers == pytest.approx(clean.numbers, rel=1e-6)
    # A fit states the temperature of its constants, and an import stores it with the values.
    if changed and heading != "Temperature (°C)":
        assert (heading or f"column {'ABCDE'[column]}").lower() in changed.warnings.lower()
