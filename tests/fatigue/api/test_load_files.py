"""Load histories as loggers and solvers write them. The lives are those in cases/README.md."""

import io
import json
from pathlib import Path

import pytest
from django.core.files.uploadedfile import SimpleUploadedFile
from openpyxl import Workbook

from tests.factories import HUB_IRON

CASES = Path(__file__).parents[2] / "cases"
STRESS_BLOCKS = 377_227
STRAIN_BLOCKS = 278_819
STRESSES = [0, 320, -320, 280, -300, 0]


@pytest.fixture
def damage(client, db):
    def send(file, status=200, **fields):
        content = file
        if isinstance(file, str):
            content = file.encode() if "\n" in file else (CASES / file).read_bytes()
        if "columns" in fields:
            fields["columns"] = json.dumps(fields["columns"])
        body = {"file": SimpleUploadedFile("data", content), "dataset": HUB_IRON, **fields}
        response = client.post("/api/v1/fatigue/damage/", body)
        assert response.status_code == status, response.json()
        return response.json()

    return send


def history(headings, line_format):
    lines = (line_format.format(time=time, load=load) for time, load in enumerate(STRESSES))
    return "\n".join([headings, *lines])


@pytest.mark.parametrize(
    ("file", "fields", "blocks"),
    [
        ("fatigue/h1-abaqus-xy.csv", {}, STRESS_BLOCKS),
        ("fatigue/h6-catman.txt", {"quantity": "strain"}, STRAIN_BLOCKS),
        ("fatigue/h8-microstrain-ue.csv", {"quantity": "strain"}, STRAIN_BLOCKS),
        ("fatigue/h8-microstrain-ue.csv", {"quantity": "from_headings"}, STRAIN_BLOCKS),
        ("fatigue/h9-force.csv", {"scale": 10}, STRESS_BLOCKS),
        ("fatigue/h10-comment-header.txt", {"quantity": "strain"}, STRAIN_BLOCKS),
        ("fatigue/h10-comment-header.txt", {"quantity": "from_headings"}, STRAIN_BLOCKS),
        ("fatigue/h11-rpc3.rsp", {}, STRESS_BLOCKS),
        ("tables/unit-slash-history.csv", {}, 16_235),
    ],
)
def test_a_history_is_read_as_its_program_wrote_it(damage, file, fields, blocks):
    assert damage(file, **fields)["blocks"] == pytest.approx(blocks, rel=1e-3)


def test_a_loggers_settings_and_its_row_of_units_are_understood(damage):
    answer = damage("tables/history-logger.csv")

    assert [(column["meaning"], column["unit"]) for column in answer["read_as"]] == [
        ("time", "s"),
        ("stress", "ksi"),
    ]


@pytest.mark.parametrize(
    "columns",
    [{"SG1": "strain"}, {"SG2": None, "SG3": None}, {"SG1": "strain (µm/m)", "SG2": None}],
)
def test_one_of_several_gauges_must_be_chosen(damage, columns):
    file = "fatigue/h7-three-gauges.csv"

    refusal = damage(file, 400, quantity="strain")["file"][0]
    answer = damage(file, quantity="strain", columns=columns)

    assert "“SG1 (um/m)”, “SG2 (um/m)”, “SG3 (um/m)”" in refusal
    assert answer["blocks"] == pytest.approx(STRAIN_BLOCKS, rel=1e-3)
    assert [column["meaning"] for column in answer["read_as"]] == ["time", "strain", None, None]


def test_a_correction_holds_in_a_long_file(damage):
    lines = [f"{time},{load / 10},{load}" for time, load in enumerate(STRESSES * 1000)]

    answer = damage("\n".join(["t,A,B", *lines]), columns={"B": "stress (MPa)"})

    assert answer["blocks"] * 1000 == pytest.approx(STRESS_BLOCKS, rel=1e-3)


@pytest.mark.parametrize("heading", ["Force (kN)", "Torque (Nm)", "Bridge (mV/V)"])
def test_a_signal_that_is_no_stress_needs_a_scale(damage, heading):
    table = history(f"Time (s),{heading}", "{time},{load}")

    assert "Give a scale" in damage(table, 400)["file"][0]
    assert damage(table, scale=1)["blocks"] == pytest.approx(STRESS_BLOCKS, rel=1e-3)


def test_a_stress_without_its_sign_is_the_first_warning(damage):
    assert "has no sign" in damage("fatigue/h5-von-mises.csv")["warnings"][0]
    chosen = damage("t,Mises A,Mises B\n0,0,0\n1,300,200", columns={"Mises A": "stress"})
    assert "has no sign" in chosen["warnings"][0]
    assert "no sign" not in str(damage(history("t,Signed von Mises (MPa)", "{time},{load}")))


@pytest.mark.parametrize(
    ("headings", "line_format", "words"),
    [
        ("Time,Stress rig B (MPa)", "{time},{load}", "“rig B” was not understood"),
        ("Time,Stress rig 100", "{time},{load}", "“rig 100” was not understood"),
        ("Time,Stress (MPa),Temperature (°C)", "{time},{load},350", "not room temperature"),
        ("Time,Stress at 350 °C (MPa)", "{time},{load}", "not room temperature"),
        ("Time,Stress (MPa),Lastzahl", "{time},{load},7", "“Lastzahl” can be left out"),
        ("Time,Stress (MPa)", "-{time},{load}", "time does not always rise"),
        ("Time,Level", "{time},{load}", "read as stress"),
    ],
)
def test_a_doubt_is_the_first_warning(damage, headings, line_format, words):
    answer = damage(history(headings, line_format))

    assert answer["blocks"] == pytest.approx(STRESS_BLOCKS, rel=1e-3)
    assert words in " ".join(answer["warnings"][:1])


@pytest.mark.parametrize("heading", ["Stress rate (MPa/s)", "Residual stress", "Stress (bar)"])
def test_a_column_that_is_not_the_load_is_refused(damage, heading):
    assert heading in damage(history(f"Time,{heading}", "{time},{load}"), 400)["file"][0]


# The three levels of h3, written in other ways. Miner's sum gives 164.6 blocks.
@pytest.mark.parametrize(
    "table",
    [
        "fatigue/h3-block-program.csv",
        "Block,Stress amplitude (MPa),Cycles\nA,320,1000\nB,250,50000\nC,200,500000",
        "Count,Range\n1000,640\n50000,500\n500000,400\n0,900",
        "Max (MPa),Min (MPa),Cycles ×10³\n320,-320,1\n250,-250,50\n200,-200,500",
        "Smax,R,n\n320,-1,1000\n250,-1,50000\n200,-1,500000",
        "σa;σm;Lastspiele\n320;0;1000\n250;0;50000\n200;0;500000",
        "Amplitude (MPa),Reversals\n320,2000\n250,100000\n200,1000000",
        "Amplitude (MPa),Cumulative cycles\n320,1000\n250,51000\n200,551000",
        "Amplitude (MPa),Duration (s),Frequency (Hz)\n320,100,10\n250,2500,20\n200,10000,50",
        "Event,Amplitude,Cycles per event,Repeats\nA,320,20,50\nB,250,100,500\nC,200,500,1000",
        "Sa,Cycles,Repeats,Total cycles\n320,20,50,1000\n250,100,500,50000\n200,500,1000,500000",
        "Sa,Repeats,Total cycles\n320,50,1000\n250,500,50000\n200,1000,500000",
        "Amplitude (daN/mm²),Cycles\n32,1000\n25,50000\n20,500000",
        "Stress (MPa),Passes\n320,1000\n250,50000\n200,500000",
        "Stress (MPa),Cycles\n±320,1000\n0 ± 250,50000\n+/-200,500000",
        "Palier;Contrainte max;Rapport R;Cycles\n1;320;-1;1000\n2;250;-1;50000\n3;200;-1;500000",
        "Time (h),Stress amplitude (MPa),Cycles\n1,320,1000\n2,250,50000\n3,200,500000",
    ],
)
def test_a_block_program_gets_its_damage(damage, table):
    answer = damage(table)

    assert answer["blocks"] == pytest.approx(164.6, abs=0.05)
    assert sorted(loop["count"] for loop in answer["worst"]) == [1000, 50_000, 500_000]
    assert sum(loop["share"] for loop in answer["worst"]) == pytest.approx(1)


@pytest.mark.parametrize("last_heading", [[], ["Comment"]])
def test_a_group_heading_in_a_workbook_does_not_hide_the_columns_beside_it(damage, last_heading):
    workbook = Workbook()
    workbook.active.append(["Event", "Stress (MPa)", None, "Cycles", *last_heading])
    workbook.active.append([None, "Max", "Min"])
    for stress, count in [(320, 1000), (250, 50_000), (200, 500_000)]:
        workbook.active.append(["Pothole", stress, -stress, count])
    content = io.BytesIO()
    workbook.save(content)

    assert damage(content.getvalue())["blocks"] == pytest.approx(164.6, abs=0.05)


def test_shares_of_the_cycles_give_a_life_in_cycles(damage):
    by_count = damage("Amplitude (MPa),Cycles\n320,10\n250,90")
    by_share = damage("Amplitude (MPa),Share (%)\n320,10\n250,90")

    assert by_share["blocks"] == pytest.approx(100 * by_count["blocks"])
    assert "one block is one cycle" in " ".join(by_share["warnings"])


@pytest.mark.parametrize(
    ("table", "peaks", "fields"),
    [
        ("Amplitude,Mean,n\n300,100,50", "400\n-200", {}),
        ("Stress,n\n100 ± 300,50", "400\n-200", {}),
        ("Amplitude (%),n\n80,50", "80\n-80", {"scale": 4}),
        ("Force amplitude (kN),Mean force (kN),n\n30,10,50", "40\n-20", {"scale": -10, "kt": 1.2}),
        ("Strain range (%),Mean strain (%),n\n0.4,0.1,50", "0.003\n-0.001", {"quantity": "strain"}),
    ],
)
def test_a_level_does_the_damage_of_the_same_cycles_as_a_history(damage, table, peaks, fields):
    assert 50 * damage(table, **fields)["blocks"] == pytest.approx(
        damage(peaks, **fields)["blocks"]
    )


def test_the_cycle_between_two_levels_is_not_left_out_in_silence(damage):
    answer = damage("Max,Min,Cycles\n350,300,10\n-300,-350,10")

    assert "from the highest load to the lowest" in " ".join(answer["warnings"])


@pytest.mark.parametrize(
    ("table", "cause"),
    [
        ("Stress amplitude (MPa),Aantal\n320,1000\n250,50000", "“Aantal”"),
        ("Stress amplitude (MPa),Nf\n320,1000\n250,50000", "These are lives"),
        ("Max stress (MPa),Cycles\n320,1000\n250,50000", "maximum alone"),
        ("Amplitude,Cycles,Count\n320,1000,2\n250,50000,9", "which column is the count"),
        ("Stress (MPa),Aantal\n320,1000\n250,50000", "may count the cycles"),
        ("Range (MPa),-50,0,50\n300,120,900,400\n400,40,200,90", "rainflow matrix"),
        (
            "Cycles\n\nRange \\ Mean   20   40\n600            10    0\n520             0  100",
            "matrix",
        ),
        ("Amplitude,Cycles\n320,-1000\n250,50000", "negative"),
        ("Amplitude,Share (%)\n320,10\n250,50", "add up to 60"),
        ("Amplitude,Duration (s)\n320,10\n250,50", "Frequency"),
    ],
)
def test_a_block_program_that_leaves_doubt_is_refused(damage, table, cause):
    assert cause in damage(table, 400)["file"][0]


@pytest.mark.parametrize(
    ("table", "words"),
    [
        ("Amplitude,Mean (ksi),Cycles\n40,10,1000", "“Mean (ksi)” is in ksi"),
        ("Max von Mises (MPa),Min von Mises (MPa),Cycles\n320,200,10", "has no sign"),
        ("Range (MPa),Cycles\n640,10", "No column gives a mean"),
        ("Stress (MPa),Cycles\n100 ± 300,10\n250,100", "read as an amplitude"),
        ("Stress (MPa),Cycles\n300,1\n250,1\n200,2", "read this column as its count"),
        ("Stress (MPa),R\n300,0.1\n250,0.1", "If each row is a whole cycle"),
        ("Time,Stress (MPa),Temperature\n0,300,350 °C\n1,0,350 °C", "not room temperature"),
    ],
)
def test_an_assumption_that_changes_the_life_is_the_first_warning(damage, table, words):
    assert words in damage(table)["warnings"][0]


@pytest.mark.parametrize("counts", [[0.5, 0.5, 1.5], [1, 1, 2]])
def test_small_counts_are_not_taken_for_row_numbers(damage, counts):
    table = "Range,Mean,Count\n600,0,{}\n500,0,{}\n400,0,{}".format(*counts)

    assert sorted(loop["count"] for loop in damage(table)["worst"]) == counts


def test_forces_in_two_units_cannot_share_a_scale(damage):
    table = "Force amplitude (kN),Mean force (N),n\n30,10,50"

    assert "in the same unit" in damage(table, 400, scale=10)["file"][0]


@pytest.mark.parametrize("rows", [1200, 4000])  # NumPy reads the longer file.
def test_the_last_row_of_a_history_is_checked_like_the_first(damage, rows):
    lines = [f"{time},{2 + time % 2 / 2},20" for time in range(rows)]
    start = "\n".join(["Time,log stress (MPa),Temperature (°C)", *lines])

    assert "not room temperature" in damage(f"{start}\n{rows},2,400")["warnings"][0]
    assert f"Row {rows + 2}" in damage(f"{start}\n{rows},400,20", 400)["file"][0]
