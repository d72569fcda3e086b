"""Rainflow counting and the damage of a load history, through the API."""

import pytest

from fatigue.readers import histories
from tests.factories import MATERIAL_M

MPA_PER_KSI = 6.894757
BLOCK = [-900, 300, -100, 300]  # MPa. MATERIAL_M lasts 2583 of these.


def test_rainflow_answers_with_range_mean_and_count(post):
    answer = post("rainflow", history=[1, 2, 3, 4, 5])

    assert answer["cycles"] == [{"range": 4, "mean": 3, "count": 0.5}]
    assert "Row 3" in post("rainflow", status=400, history=[0, 5, None, -5])["history"][0]


def test_damage_takes_scale_kt_and_units(post):
    constants_with_units = {
        key: f"{number} MPa" if number > 1 else number for key, number in MATERIAL_M.items()
    }
    block_in_ksi = [stress / MPA_PER_KSI for stress in BLOCK]

    direct = post("damage", constants=MATERIAL_M, history=BLOCK)
    scaled = post("damage", constants=MATERIAL_M, history=[-9, 3, -1, 3], scale=50, kt=2)
    in_us_units = post("damage", constants=constants_with_units, history=block_in_ksi, units="us")

    for answer in (direct, scaled, in_us_units):
        assert answer["blocks"] == pytest.approx(2583, abs=0.5)
    assert direct["damage"] == pytest.approx(1 / 2583, rel=1e-3)


def test_a_harmless_history_is_unlimited_and_says_why(post):
    answer = post("damage", constants=MATERIAL_M, history=[-50, -150])

    assert (answer["blocks"], answer["damage"]) == (None, 0)
    assert "tension" in answer["warnings"][0]


@pytest.mark.parametrize("repeats", [1, 3000])
@pytest.mark.parametrize(
    ("heading", "line_format"),
    [
        ("", "{mpa}"),
        ("Stress (ksi)\n", "{ksi}"),
        ("Run 7\nTime (s),Channel,Stress (MPa)\n", "{time},1,{mpa}"),
        ("", "  {time:.7e}  {mpa:.7e}"),
        ("time;stress\n", "{time};{mpa},0"),
        ("Stress\n", "{mpa},0"),
    ],
)
def test_history_files_are_read_short_or_long(upload, heading, line_format, repeats):
    lines = [
        line_format.format(time=time, mpa=stress, ksi=stress / MPA_PER_KSI)
        for time, stress in enumerate(BLOCK * repeats)
    ]

    answer = upload("damage", heading + "\r\n".join(lines)).json()

    assert answer["blocks"] * repeats == pytest.approx(2583, abs=0.5)


@pytest.mark.parametrize(
    ("content", "fields", "cause"),
    [
        ("0\n5\nNaN\n-5\n3\n0", {}, "Row 3"),
        ("1\n-1\n" * 9000 + "nan\n1", {}, "Row 18001"),
        ("t,stress\n0,1\n1,\n2,3", {}, "Row 3"),
        ("0\n5\n#DIV/0!\n-5", {}, "Row 3"),
        ("t,stress\nMean,1\nTotal,0", {}, "summary"),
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
    content = "1\n-1\n" * (histories.MAX_POINTS_OVER_HTTP // 2 + 1)

    assert "2,000,000" in upload("damage", content, status=400).json()["file"][0]
