"""A running site remembers who can lend a constant, and must forget when anyone edits them."""

from tests.commands import cads, serving
from tests.visitor import Visitor

CARD = "/api/v1/datasets/borrower/export/abaqus/?fill=true"
HEADINGS = "Slug,Family,Grade,Source,Elastic modulus (GPa),Poisson's ratio\n"


def test_another_process_changes_the_lender_at_once(installation):
    def publish(slug, ratio):
        table = installation / "table.csv"
        table.write_text(f"{HEADINGS}{slug},ductile-iron,Trial,Trials,170,{ratio}\n")
        done = cads(installation, "import", table, "--publish")
        assert done.returncode == 0, done.stderr

    publish("borrower", "")
    with serving(installation) as address:
        visitor = Visitor(address)
        assert "in the family ductile iron" in " ".join(visitor.get(CARD).text.split("\n** |   "))
        publish("lender", "0.251")
        assert "\n170000., 0.251\n" in visitor.get(CARD).text
        publish("lender", "0.262")
        assert "\n170000., 0.262\n" in visitor.get(CARD).text
