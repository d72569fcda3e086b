"""Lives from FE results, through the API and the ``cads life`` command."""

import csv
import io

import pytest
from django.core.management import call_command

from tests.commands import cads
from tests.factories import HUB_IRON, MATERIAL_M

ONE_NODE = "node,stress_amplitude\n7,250\n"
# Neuber's rule for that node in HUB_IRON: local stress × local strain = S² / E.
NEUBER_PRODUCT = 250**2 / 173000


def stress_times_strain(row):
    return float(row["Local stress amplitude (MPa)"]) * float(row["Local strain amplitude"])


def test_fe_results_get_a_life_for_each_row(upload):
    content = (
        "Node;X;Stress range (MPa);Mean stress\n"
        "=A1;1,5;1200;0\n"
        "2;0;200;-800\n"
        "3;0;40000;0\n"
        "4;0;1200;300\n"
    )

    worst = upload("nodes", content).json()["worst"]
    download = upload("nodes", content, download="true").getvalue().decode("utf-8-sig")

    assert [(row["node"], row["remark"]) for row in worst] == [
        ("3", "fails on the first loading"),
        ("4", ""),
        ("=A1", ""),
        ("2", "no damage"),
    ]
    first_row = list(csv.reader(download.splitlines()))[1]
    assert first_row[:2] == ["'=A1", "1.5"]
    local_values = [float(cell) for cell in first_row[4:7]]
    assert local_values == pytest.approx([471.849, 0, 0.00448798], rel=1e-5)


def test_a_node_with_a_mean_agrees_with_the_same_load_as_a_history(upload, post):
    (node,) = upload("nodes", "Node,Amplitude,Mean\n1,300,200").json()["worst"]
    history = post("damage", constants=MATERIAL_M, history=[500, -100])

    assert node["cycles"] == pytest.approx(history["blocks"])


def test_the_life_command_writes_a_file(db, tmp_path):
    source = tmp_path / "nodes.csv"
    source.write_text(ONE_NODE)
    output = tmp_path / "lives.csv"

    call_command("life", HUB_IRON, str(source), "--output", str(output), stderr=io.StringIO())

    (row,) = csv.DictReader(output.read_text("utf-8-sig").splitlines())
    assert row["node"] == "7"
    assert stress_times_strain(row) == pytest.approx(NEUBER_PRODUCT, rel=1e-5)


@pytest.mark.exhaustive
def test_the_life_command_adds_columns_or_names_the_bad_row(installation, tmp_path):
    (tmp_path / "good.csv").write_text(ONE_NODE)
    (tmp_path / "bad.csv").write_text(ONE_NODE + "8,-1\n")

    good = cads(installation, "life", HUB_IRON, tmp_path / "good.csv")
    bad = cads(installation, "life", HUB_IRON, tmp_path / "bad.csv")

    (row,) = csv.DictReader(good.stdout.lstrip("\ufeff").splitlines())
    assert row["node"] == "7"
    assert stress_times_strain(row) == pytest.approx(NEUBER_PRODUCT, rel=1e-5)
    assert (bad.returncode, bad.stdout) == (1, "")
    assert "Row 3, column B" in bad.stderr
