"""FE results as solvers write them. The lives are those in cases/README.md."""

from pathlib import Path

import pytest

from tests.factories import HUB_IRON

CASES = Path(__file__).parents[2] / "cases"
GRAY_IRON = "class-40-as-cast-25mm-qft-irons"


@pytest.fixture
def nodes(post):
    def send(file, status=200, dataset=HUB_IRON, **fields):
        table = file if "\n" in file else (CASES / file).read_text()
        return post("nodes", status, file=table, dataset=dataset, **fields)

    return send


def lives_of(answer):
    return {row["node"]: row["cycles"] for row in answer["worst"]}


@pytest.mark.parametrize(
    ("file", "node", "cycles"),
    [
        ("fatigue/n2-two-load-cases.csv", "1", 5.28e7),
        ("fatigue/n5-max-min.csv", "1", 4_445_339),
        ("fatigue/n6-abaqus.rpt", "1", 715_780),
        ("fatigue/n6-abaqus.rpt", "2", 1.71e7),
        ("fatigue/n7-tensor.csv", "1", 715_780),
        ("fatigue/n9-ansys-decimal-comma.txt", "2", 1.71e7),
        ("fatigue/n10-one-singular-node.csv", "1", 1_136_482),
        ("Node,Smax,R\n1,400,0", "1", 4_445_339),
        ("Node,Stress amplitude,Stress ratio\n1,200,0", "1", 4_445_339),
        ("Node,Stress range,Min stress\n1,400,0", "1", 4_445_339),
        ("NODE S1 S2 S3 SINT SEQV\n1 320 20 5 315 310", "1", 715_780),
    ],
)
def test_fe_results_are_read_as_the_solver_wrote_them(nodes, file, node, cycles):
    assert lives_of(nodes(file))[node] == pytest.approx(cycles, rel=3e-3)


@pytest.mark.parametrize(
    ("file", "node", "columns"),
    [
        ("fatigue/n1-shear.csv", "1", {"Shear stress amplitude": "shear stress amplitude"}),
        ("fatigue/n7-tensor.csv", "2", {}),
        ("Node,SX,SY,SZ,TXY,TXZ,TYZ\n1,0,0,0,200,0,0", "1", {}),
        ("NODE SX SY SZ SXY SYZ SXZ\n1 0 0 0 0 200 0", "1", {}),
    ],
)
def test_pure_shear_counts_as_its_von_mises_stress(nodes, file, node, columns):
    answer = nodes(file, columns=columns, mean_stress_method="swt")

    assert lives_of(answer)[node] == pytest.approx(161_464, rel=1e-4)


def test_a_report_without_its_footer_is_read(nodes):
    worst = nodes("tables/nodes-abaqus.rpt")["worst"]

    assert [row["elastic_stress_amplitude"] for row in worst[:2]] == [420.2, 310.5]


@pytest.mark.parametrize("other_rows", [1, 5])
def test_every_part_of_a_report_is_read(nodes, other_rows):
    report = (CASES / "fatigue/n6-abaqus.rpt").read_text()
    headings = report[report.index("Field Output reported") : report.index("               1 ")]
    rows = [f"{node:16}{400:16.3f}" for node in range(7, 7 + other_rows)]

    answer = nodes("\n".join([report, headings.replace("HUB", "ARM").rstrip(), *rows, ""]))

    assert (answer["rows"], answer["worst"][0]["node"]) == (2 + other_rows, "7")
    assert "listed again" in " ".join(nodes(report + report)["warnings"])


def test_gray_iron_takes_its_largest_principal_stress(nodes):
    from_column = nodes("fatigue/n4-max-principal.txt", dataset=GRAY_IRON)
    from_tensor = nodes("Node,S11,S22,S12\n1,0,0,150", dataset=GRAY_IRON)

    assert lives_of(from_column)["1"] == pytest.approx(346_420, rel=1e-3)
    assert lives_of(from_tensor)["1"] == pytest.approx(346_420, rel=1e-3)


def test_von_mises_stress_in_gray_iron_is_questioned(nodes):
    answer = nodes("Node,Mises,S11,S22,S12\n1,150,150,150,0", dataset=GRAY_IRON)

    assert "largest principal stress" in answer["warnings"][0]


def test_the_equivalent_stress_can_be_chosen(nodes):
    answer = nodes("Node,Mises,S11,S22,S12\n1,537,0,0,310", equivalent="principal")

    assert lives_of(answer)["1"] == pytest.approx(715_780, rel=1e-3)


def test_a_singular_node_is_marked_but_a_table_in_pascals_is_refused(nodes):
    singular, _ = nodes("fatigue/n10-one-singular-node.csv")["worst"]

    assert (singular["node"], singular["cycles"]) == ("2", 0)
    assert singular["remark"].startswith("singular")
    assert "in Pa" in nodes("Node,Amplitude\n1,3e8\n2,2e8\n3,0\n4,0\n5,0", 400)["file"][0]


@pytest.mark.parametrize(
    ("table", "words"),
    [
        ("fatigue/n2-two-load-cases.csv", "between the two load cases"),
        ("Node,Von Mises (MPa)\n1,300", "read as an amplitude"),
        ("Node,Amplitude,Kt\n1,300,2", "not multiplied by it"),
        ("Node,Amplitude,Preload\n1,300,2", "not a mean stress, another load or a Kt"),
        ("Node,Amplitude,Temperature (°C)\n1,300,400", "not room temperature"),
        ("Node,Frame,Amplitude\n1,1,300\n1,2,200", "several load steps"),
        ("Node,Amplitude,Mean,Max\n1,300,0,500", "disagrees"),
        ("Node,Amplitude\n1,0.3", "Check the stresses' unit"),
        ("Node,Amplitude,Mean (ksi)\n1,30,10", "“Mean (ksi)” is in ksi"),
        ("Node,Amplitude,Residual mean stress\n1,300,100", "not a mean stress"),
        ("Node,Stress LC1,Stress LC2,Mean stress\n1,300,-100,50", "not a part of the load"),
        ("Node,Von Mises LC1,Von Mises LC2\n1,300,290", "has no sign"),
        ("Node,Max von Mises,Min von Mises\n1,300,290", "has no sign"),
    ],
)
def test_a_doubt_is_a_warning(nodes, table, words):
    assert words in " ".join(nodes(table)["warnings"])


@pytest.mark.parametrize(
    ("table", "cause"),
    [
        ("Node,Stress top,Stress bottom\n1,300,200", "“Stress top”, “Stress bottom”"),
        ("fatigue/n1-shear.csv", "read as “shear stress amplitude”"),
        ("Node,SX,SY,SZ,QXY\n1,10,20,30,-200", "The tensor has no stress xy"),
        ("Node,Max stress\n1,300", "maximum alone"),
        ("Node,Smax,R\n1,300,2", "No cycle has"),
        ("Node,Stress,R\n1,300,0.1", "the amplitude or the maximum"),
    ],
)
def test_stresses_that_fix_no_cycle_are_refused(nodes, table, cause):
    assert cause in nodes(table, 400)["file"][0]


def test_a_column_of_kt_multiplies_the_stresses_once_it_is_chosen(nodes):
    answer = nodes("Knotennummer,Smax,Smin,Kt\n125,200,0,2", columns={"Kt": "Kt"})

    assert lives_of(answer)["125"] == pytest.approx(4_445_339, rel=1e-3)


def test_corrections_give_two_columns_their_parts(nodes):
    columns = {"On": "maximum stress (MPa)", "Off": "minimum stress"}

    answer = nodes("Node,On,Off\n1,400,0", columns=columns)

    assert lives_of(answer)["1"] == pytest.approx(4_445_339, rel=1e-3)


def test_a_table_of_results_can_be_read_again(nodes, client):
    body = {"dataset": HUB_IRON, "file": "Node,Amplitude\n1,300", "download": True}
    results = client.post("/api/v1/fatigue/nodes/", body, content_type="application/json")

    answer = nodes(results.getvalue().decode("utf-8-sig"))

    assert lives_of(answer)["1"] == pytest.approx(1_136_482, rel=1e-3)


def test_a_hot_node_is_found_at_the_end_of_a_table(nodes):
    rows = [f"{node},300,20" for node in range(1, 1200)]

    answer = nodes("\n".join(["Node,Amplitude,Temperature (°C)", *rows, "1200,300,400"]))

    assert "not room temperature" in answer["warnings"][0]
