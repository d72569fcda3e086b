"""Sensitivity, candidates, histories, FE tables and estimates, through the API and the pages."""

import csv
import json
import re

import pytest
from django.core.files.uploadedfile import SimpleUploadedFile

from fatigue.readers import histories
from fatigue.views.calculator import TABS
from tests.commands import cads
from tests.factories import GRAY_IRON, HUB_IRON, MATERIAL_M, make_dataset

pytestmark = pytest.mark.django_db

# Class 40 at 186 MPa, from a separate implementation of the equations.
SENSITIVITY = {
    "stress_amplitude": (3602, 31449),
    "elastic_modulus": (10131, 10054),
    "fatigue_strength_coefficient": (17722, 5752),
    "fatigue_strength_exponent": (6294, 17957),
    "fatigue_ductility_coefficient": (11831, 8521),
    "fatigue_ductility_exponent": (6567, 17045),
    "cyclic_strength_coefficient": (15652, 5503),
    "cyclic_strain_hardening_exponent": (2397, 27950),
}
BLOCK = [-900, 300, -100, 300]


@pytest.fixture
def upload(client):
    def send(route, content, status=200, **fields):
        file = SimpleUploadedFile(
            "data.txt", content.encode() if isinstance(content, str) else content
        )
        body = {"file": file, "constants": json.dumps(MATERIAL_M), **fields}
        response = client.post(f"/api/v1/fatigue/{route}/", body)
        assert response.status_code == status, response.getvalue()
        return response

    return send


def test_sensitivity_matches_the_hub_study(post):
    answer = post("sensitivity", dataset=GRAY_IRON, stress_amplitude=186)

    rows = {row["parameter"]: (row["up"], row["down"]) for row in answer["rows"]}
    assert rows == {name: pytest.approx(lives, rel=1e-3) for name, lives in SENSITIVITY.items()}
    raised = {key: 1.1 * number for key, number in answer["constants"].items()}
    assert answer["together"]["up"] == pytest.approx(
        post("life", constants=raised, stress_amplitude=204.6)["cycles"]
    )
    assert answer["together"]["worst"] < 2397 < 31449 < answer["together"]["best"]


def test_a_target_life_gives_the_allowable_amplitudes(post):
    answer = post(
        "life", constants=MATERIAL_M, elastic_stress_amplitude=100, kt=2, target_life=168_019
    )

    elastic = (325.19 * 0.002 * 170000) ** 0.5 / 2
    assert list(answer["allowable"].values()) == pytest.approx([0.002, 325.19, elastic], rel=1e-4)


def test_candidates_pass_or_fail_each_case(post):
    cases = [
        {
            "name": "Normal",
            "design_life": 1.75e6,
            "stress_amplitude": 96.9,
            "by_dataset": {GRAY_IRON: "93 MPa"},
        },
        {"design_life": 20_000, "stress_amplitude": 186},
    ]

    gray, ductile = post("candidates", datasets=[GRAY_IRON, HUB_IRON], load_cases=cases)["results"]

    assert [case["cycles"] for case in gray["load_cases"]] == pytest.approx(
        [1.724e7, 1.009e4], rel=1e-3
    )
    assert [case["passes"] for case in gray["load_cases"]] == [True, False]
    assert (gray["passes"], gray["margin"] < 1, ductile["passes"]) == (False, True, True)
    assert ductile["specific_strength"] == pytest.approx(
        80.45, abs=0.01
    )  # 579 MPa over 7.197 g/cm³


def test_the_whole_catalogue_is_ranked_even_where_a_load_breaks_an_alloy(post):
    results = post("candidates", load_cases=[{"design_life": 1e5, "stress_amplitude": 400}])[
        "results"
    ]

    ranks = [(not own["passes"], -own["margin"]) for own in results]
    assert (len(results), ranks) == (62, sorted(ranks))
    assert (
        next(own for own in results if own["dataset"] == "a356-0-t6-shah-tartaglia-2015")["passes"]
        is False
    )


def test_rainflow_answers_with_range_mean_and_count(post):
    assert post("rainflow", history=[1, 2, 3, 4, 5])["cycles"] == [
        {"range": 4, "mean": 3, "count": 0.5}
    ]
    assert "Row 3" in post("rainflow", status=400, history=[0, 5, None, -5])["history"][0]


def test_damage_takes_scale_kt_and_units(post):
    direct = post("damage", constants=MATERIAL_M, history=BLOCK)
    scaled = post("damage", constants=MATERIAL_M, history=[-9, 3, -1, 3], scale=50, kt=2)
    in_ksi = {key: f"{number} MPa" if number > 1 else number for key, number in MATERIAL_M.items()}
    us = post("damage", constants=in_ksi, history=[n / 6.894757 for n in BLOCK], units="us")

    assert [own["blocks"] for own in (direct, scaled, us)] == pytest.approx([2583] * 3, abs=0.5)
    assert direct["damage"] == pytest.approx(1 / 2583, rel=1e-3)


def test_a_harmless_history_is_unlimited_and_says_why(post):
    answer = post("damage", constants=MATERIAL_M, history=[-50, -150])

    assert (answer["blocks"], answer["damage"]) == (None, 0)
    assert "tension" in answer["warnings"][0]


@pytest.mark.parametrize("repeats", [1, 3000])
@pytest.mark.parametrize(
    ("heading", "line"),
    [
        ("", "{s}"),
        ("Stress (ksi)\n", "{ksi}"),
        ("Run 7\nTime (s),Channel,Stress (MPa)\n", "{t},1,{s}"),
        ("", "  {t:.7e}  {s:.7e}"),
        ("time;stress\n", "{t};{s},0"),
        ("Stress\n", "{s},0"),
    ],
)
def test_history_files_are_read_short_or_long(upload, heading, line, repeats):
    lines = (line.format(t=t, s=s, ksi=s / 6.894757) for t, s in enumerate(BLOCK * repeats))

    answer = upload("damage", heading + "\r\n".join(lines)).json()

    assert answer["blocks"] * repeats == pytest.approx(2583, abs=0.5)


@pytest.mark.parametrize(
    ("content", "fields", "cause"),
    [
        ("0\n5\nNaN\n-5\n3\n0", {}, "Row 3"),
        ("1\n-1\n" * 9000 + "nan\n1", {}, "Row 18001"),
        ("t,stress\n0,1\n1,\n2,3", {}, "Row 3"),
        ("0\n5\n#DIV/0!\n-5", {}, "Row 3"),
        ("t,stress\n0,1\n1,-1\nTotal,0", {}, "summary"),
        ("5,1\n-2,3\n4,4", {}, "which column"),
        ("Strain (%)\n0.2\n-0.2", {}, "is a strain"),
        ("0.2\n-0.2", {"quantity": "strain"}, "percent"),
        ("3e8\n-3e8", {}, "Pa"),
    ],
    ids=range(9),
)
def test_a_bad_history_names_its_cause(upload, content, fields, cause):
    assert cause in str(upload("damage", content, status=400, **fields).json())


def test_a_history_over_the_limit_is_refused(upload):
    content = "1\n-1\n" * (histories.MOST_POINTS_OVER_HTTP // 2 + 1)

    assert "2,000,000" in upload("damage", content, status=400).json()["file"][0]


def test_fe_results_get_a_life_for_each_row(upload):
    content = (
        "Node;X;Stress range (MPa);Mean stress\n=A1;1,5;1200;0\n2;0;200;-800\n3;0;40000;0\n"
        "4;0;1200;300\n"
    )

    worst = upload("nodes", content).json()["worst"]
    table = list(
        csv.reader(
            upload("nodes", content, download="true").getvalue().decode("utf-8-sig").splitlines()
        )
    )

    assert [(row["node"], row["remark"]) for row in worst] == [
        ("3", "fails on the first loading"), ("4", ""), ("=A1", ""), ("2", "no damage"),
    ]  # fmt: skip
    assert table[1][:2] == ["'=A1", "1.5"]
    assert [float(cell) for cell in table[1][4:7]] == pytest.approx(
        [471.849, 0, 0.00448798], rel=1e-5
    )


def test_a_node_with_a_mean_agrees_with_the_same_load_as_a_history(upload, post):
    (node,) = upload("nodes", "Node,Amplitude,Mean\n1,300,200").json()["worst"]

    assert node["cycles"] == pytest.approx(
        post("damage", constants=MATERIAL_M, history=[500, -100])["blocks"]
    )


def test_the_life_command_adds_columns_or_names_the_bad_row(installation, tmp_path):
    (tmp_path / "good.csv").write_text("node,stress_amplitude\n7,250\n")
    (tmp_path / "bad.csv").write_text("node,stress_amplitude\n7,250\n8,-1\n")

    good, bad = (
        cads(installation, "life", HUB_IRON, tmp_path / name) for name in ("good.csv", "bad.csv")
    )

    (row,) = csv.DictReader(good.stdout.lstrip("\ufeff").splitlines())
    local = float(row["Local stress amplitude (MPa)"]) * float(row["Local strain amplitude"])
    assert (row["node"], local) == ("7", pytest.approx(250**2 / 173000, rel=1e-5))
    assert (bad.returncode, bad.stdout, "Row 3, column B" in bad.stderr) == (1, "", True)


@pytest.mark.parametrize(
    ("family", "expected"),
    [("ductile-iron", [600, -0.08, 0.04, -0.52]), ("carbon-steel", [750, -0.09, 0.45, -0.59])],
)
def test_an_estimate_is_given_only_on_request_marked_and_not_stored(post, family, expected):
    dataset = make_dataset("made", ("uts", "500 MPa"), family=family)

    assert "estimate" in post("curve", status=400, dataset="made")["dataset"][0]
    answer = post("curve", dataset="made", estimate=True)

    assert (answer["estimated"], list(answer["constants"].values())[1:5]) == (
        True,
        pytest.approx(expected),
    )
    assert re.search(r"^ESTIMATE.*Against \d+ measured datasets.*factor of", answer["warnings"][0])
    assert "BORROWED" in answer["warnings"][1]
    assert dataset.values.count() == 1


def test_aluminum_is_never_estimated_and_measurements_beat_estimates(post):
    make_dataset("made", ("uts", "300 MPa"), family="aluminum")

    assert (
        "Only irons and steels"
        in post("curve", status=400, dataset="made", estimate=True)["estimate"][0]
    )
    assert post("curve", dataset=HUB_IRON, estimate=True)["estimated"] is False


@pytest.mark.parametrize("units", ["si", "us"])
@pytest.mark.parametrize("name", TABS)
def test_every_calculator_opens_with_a_worked_example(client, name, units):
    address = "/fatigue/" + (name.partition("-")[2] + "/").lstrip("/")

    page = client.get(address, {"units": units})

    assert (page.status_code, page.context["errors"]) == (200, [])
    for plot in re.findall(r'<img src="(/plots/[^"]+)"', page.text):
        assert b"<svg" in client.get(plot).content


def test_the_candidates_page_opens_on_the_hub_study_and_ranks(client):
    hub = client.get("/fatigue/candidates/")
    ranked = client.get(f"/fatigue/candidates/{hub.context['query']}&rank=all")

    assert [own.verdicts[1].cycles for own in hub.context["candidates"]] == pytest.approx(
        [1.449e4, 1.594e6, 1.009e4, 2.143e8, 9.340e8, 7.806e9], rel=1e-3
    )
    assert len(ranked.context["candidates"]) == 62


def test_switching_units_keeps_the_life_and_errors_stand_at_their_field(client):
    before = client.get("/fatigue/", {"dataset": GRAY_IRON, "stress_amplitude": 27, "units": "us"})
    after = client.get("/fatigue/" + before.context["unit_links"]["si"])
    bad = client.get(
        "/fatigue/", {"dataset": GRAY_IRON, "strain_amplitude": 0.002, "elastic_modulus": 170}
    )

    assert after.context["life"].cycles == pytest.approx(before.context["life"].cycles)
    assert re.search(r'id="elastic_modulus-error"[^>]*>A bare modulus', bad.text)


def test_a_plot_address_cannot_be_forged(client):
    (address, _) = re.findall(r'<img src="(/plots/[^"]+)"', client.get("/fatigue/").text)

    assert client.get(address.replace("/plots/.", "/plots/.A")).status_code == 404
