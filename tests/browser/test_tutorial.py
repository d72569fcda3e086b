import pytest

from .pictures import wait_for_plots

pytestmark = pytest.mark.exhaustive


def click(page, name):
    page.get_by_role("main").get_by_role("link", name=name).first.click()


def test_a_newcomer_goes_from_the_tour_through_the_tutorial_to_a_life(visit):
    page = visit("/help/")
    click(page, "Search by requirement")
    assert page.locator("#yield_strength_min").input_value() == "350 MPa"
    page.go_back()
    click(page, "Learn the strain-life method")
    plot = page.get_by_alt_text("Strain-life curve").get_attribute("src")

    page.get_by_label("Material").select_option("class-40-as-cast-shah-tartaglia-2015")
    page.get_by_label("Stress concentration").fill("1")
    page.get_by_label("Nominal stress").fill("186")

    # Gray iron with a true stress of 186 MPa lasts 10,090 cycles.
    page.get_by_role("row", name="taken as the true one").get_by_text("10100").wait_for()
    wait_for_plots(page)
    assert page.get_by_alt_text("Strain-life curve").get_attribute("src") != plot
    life = page.locator(".headline b").inner_text()
    click(page, "Open this example in the calculator")
    page.get_by_role("heading", name="Fatigue life").wait_for()
    assert page.locator(".headline b").inner_text() == life


@pytest.mark.parametrize("options", [{}, {"java_script_enabled": False, "width": 390}])
def test_the_case_study_leads_through_finder_datasheet_card_and_life(visit, options):
    page = visit("/help/", **options)
    click(page, "Follow a real part")

    click(page, "And modelled in the report")
    page.locator(".results").wait_for()
    assert page.locator(".results tbody tr").count() == 6
    click(page, "Class 40, as-cast")
    page.get_by_role("heading", name="Class 40, as-cast").wait_for()

    page.goto("/help/case-study/")
    page.get_by_label("Alloy of the card").get_by_text("Class 40").click()
    page.get_by_text("card of Class 40").wait_for()
    card = page.locator("#card-data").text_content()
    click(page, "Open this card on its datasheet")
    assert "*ELASTIC\n130000., 0.279" in card
    assert card in page.locator("#preview").text_content()

    page.go_back()
    click(page, "10100")
    page.get_by_role("heading", name="Fatigue life").wait_for()
    assert page.locator(".headline b").inner_text() == "10100"
    assert page.locator("#stress_amplitude").input_value() == "186 MPa"


def test_the_tutorial_works_without_javascript(visit):
    page = visit("/help/strain-life/", java_script_enabled=False)

    page.get_by_label("Nominal stress").fill("150")
    page.get_by_label("Nominal stress").press("Enter")

    assert page.get_by_text("2 × 150 MPa").inner_text().endswith("= 300 MPa")


@pytest.mark.parametrize(
    "path",
    [
        "/help/strain-life/",
        "/help/case-study/",
        "/help/glossary/",
        "/fatigue/defects/",
        "/fatigue/candidates/",
        "/fatigue/nodes/",
    ],
)
def test_no_answer_scrolls_sideways_on_a_phone(visit, path):
    page = visit(path, width=390)

    overflows = page.locator("html, .scroll, .guide .card").evaluate_all(
        "boxes => boxes.map(box => box.scrollWidth - box.clientWidth)"
    )

    assert len(overflows) > 1
    assert set(overflows) == {0}
