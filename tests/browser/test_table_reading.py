"""Correcting how a table was read, in a browser."""

from pathlib import Path

import pytest

pytestmark = pytest.mark.exhaustive

THREE_GAUGES = Path(__file__).parents[1] / "cases" / "fatigue" / "h7-three-gauges.csv"


@pytest.mark.parametrize("has_javascript", [True, False])
def test_a_channel_is_chosen_by_keyboard_on_a_phone(visit, has_javascript):
    page = visit("/fatigue/history/", width=390, java_script_enabled=has_javascript)
    page.get_by_label("Or choose a file").set_input_files(THREE_GAUGES)
    page.get_by_role("button", name="Calculate").click()
    questions = page.get_by_text("It is not clear which column is the strain")
    questions.first.wait_for()
    assert questions.count() == 3  # Each gauge is marked.

    page.get_by_label("Meaning of SG1").press_sequentially("strain")
    page.get_by_role("button", name="Read it this way").press("Enter")

    page.get_by_text("3.59e-06").wait_for()  # The damage of one of 278,819 blocks.
    assert page.get_by_label("Unit of SG1").input_value() == "µε"
    assert page.locator("#reading").bounding_box()["width"] <= 390

    # Enter in a field calculates again. It does not press Remove, which comes first on the page.
    page.get_by_label("Scale factor").fill("1")
    page.get_by_label("Scale factor").press("Enter")

    page.get_by_role("row", name="Scale factor 1 entered").wait_for()
    page.get_by_text("3.59e-06").wait_for()


def test_a_question_is_accessible(visit):
    axe = pytest.importorskip("axe_playwright_python.sync_playwright", reason="run make dev").Axe()
    page = visit("/fatigue/history/", width=390)
    page.get_by_label("Or choose a file").set_input_files(THREE_GAUGES)
    page.get_by_role("button", name="Calculate").click()
    page.get_by_role("button", name="Read it this way").wait_for()

    assert [violation["id"] for violation in axe.run(page).response["violations"]] == []
    assert page.evaluate("document.documentElement.scrollWidth") == 390


def test_a_live_form_takes_a_correction_and_keeps_it_in_its_address(visit):
    page = visit("/fatigue/multistage/")
    page.get_by_text("Block loading").click()
    page.get_by_label("Blocks in order").fill("Stress amplitude (MPa),Cycles\n20,5000")

    page.get_by_label("Unit of Stress amplitude").select_option("ksi")

    page.get_by_text("5000 cycles at 137.895 MPa").wait_for()  # 20 × 6.89476
    page.reload()
    page.get_by_role("link", name="US", exact=True).click()
    page.get_by_text("5000 cycles at 20 ksi").wait_for()
