"""Entering a dataset in the admin with the mouse and the keyboard, as a person does."""

import pytest

from tests.browser.test_review import ACCOUNTS, sign_in
from tests.commands import cads

pytestmark = pytest.mark.exhaustive

# Invented for this test. Grain size is not among the usual properties, so it has to be chosen.
VALUES = {
    "Tensile strength": "480 MPa",
    "Yield strength": "330 MPa",
    "Elongation": "14 %",
    "Brinell hardness": "175",
    "Elastic modulus": "168 GPa",
    "Charpy impact energy": "14 J",
    "Thermal conductivity": "35 W/(m·K)",
    "Grain size": "ASTM 6",
    "Density": "7100 kg/m3",
    "Nodularity": "90 %",
}
ANALYSIS = {"C": "3.6", "Si": "2.4", "Mn": "0.3", "P": "0.02", "S": "<0.01", "Mg": "0.04"}


class Person:
    """Counts clicks. Text goes to whatever has the focus, so no field is reached for free."""

    def __init__(self, page):
        self.page = page
        self.clicks = 0

    def click(self, element):
        element.click()
        self.clicks += 1

    def enter(self, field, text):
        self.click(field)
        self.page.keyboard.insert_text(text)

    def choose(self, select, label):
        self.click(select)
        # The browser draws the open list outside the page, where Playwright cannot click.
        self.page.keyboard.press("Escape")
        select.select_option(label=label)
        self.clicks += 1

    def search(self, container, text):
        """Open an autocomplete field, enter some text, and click the first match."""
        self.click(container.locator(".select2-selection"))
        self.page.keyboard.type(text)
        self.page.locator(".select2-results__option.loading-results").wait_for(state="detached")
        self.click(self.page.locator(".select2-results__option", has_text=text).first)


@pytest.fixture(scope="module", autouse=True)
def accounts(site, site_folder):
    cads(site_folder, "shell", "-c", ACCOUNTS)


def value_row(page, label):
    return page.locator(f'#values-group .form-row:has(option:checked:text-is("{label}"))')


def value_field(page, label):
    return value_row(page, label).locator(".field-as_published input")


def choose_grade(person, name):
    with person.page.expect_response("**/usual-properties/*"):
        person.search(person.page.locator(".fieldBox.field-grade"), name)


def start_dataset(visit):
    person = Person(sign_in(visit, "edith"))
    person.click(person.page.get_by_role("link", name="Add a dataset"))
    person.page.wait_for_load_state()
    return person


def test_ten_values_and_six_elements_take_under_25_clicks(visit):
    person = start_dataset(visit)
    page = person.page

    choose_grade(person, "65-45-12")
    person.enter(page.get_by_label("Condition"), "Click count")
    person.search(page.locator(".fieldBox.field-source"), "Shah")
    pasted = "\t".join(ANALYSIS) + "\n" + "\t".join(ANALYSIS.values())
    person.enter(page.get_by_label("Add an analysis"), pasted)
    person.choose(page.locator("#id_basis"), "Measured")
    person.search(page.locator("#values-16 .field-property"), "Grain size")
    for label, text in VALUES.items():
        person.enter(value_field(page, label), text)
    person.click(page.get_by_role("button", name="Save", exact=True).last)

    page.get_by_text("was added successfully").wait_for()
    assert person.clicks == 22  # The aim is under 25.

    page.locator("#result_list").get_by_role("link", name="Click count").click()
    for label, text in VALUES.items():
        assert value_field(page, label).input_value() == text
        assert value_row(page, label).locator(".field-basis select").input_value() == "measured"
    assert page.locator("#values-group .has_original").count() == 10
    stored_analysis = {
        row.locator(".field-element select").input_value(): row.get_by_role("textbox").input_value()
        for row in page.locator("#chemistry-group .has_original").all()
    }
    assert stored_analysis == ANALYSIS


def test_another_grade_changes_only_the_unused_rows(visit):
    person = start_dataset(visit)
    page = person.page
    choose_grade(person, "65-45-12")
    person.enter(value_field(page, "Torsional strength"), "400 MPa")

    choose_grade(person, "A356.0")

    value_row(page, "Solidus").wait_for()
    assert value_field(page, "Torsional strength").input_value() == "400 MPa"
    assert value_row(page, "Shear modulus").count() == 0
    assert value_row(page, "Tensile strength").count() == 1


def test_the_back_button_puts_no_value_beside_another_property(visit):
    person = start_dataset(visit)
    page = person.page
    choose_grade(person, "65-45-12")
    person.enter(value_field(page, "Torsional strength"), "400 MPa")

    page.get_by_role("link", name="Home").click()
    page.go_back()

    for row in page.locator("#values-group .form-row:not(.empty-form)").all():
        if row.locator(".field-as_published input").input_value():
            assert (
                row.locator(".field-property option:checked").inner_text() == "Torsional strength"
            )


def test_a_dataset_that_was_deleted_meanwhile_is_saved_again(visit):
    person = start_dataset(visit)
    page = person.page
    choose_grade(person, "65-45-12")
    person.search(page.locator(".fieldBox.field-source"), "Shah")
    page.locator("#id_basis").select_option("typical")
    person.enter(value_field(page, "Tensile strength"), "480 MPa")
    page.get_by_role("button", name="Save and continue editing").first.click()
    page.get_by_text("was added successfully").wait_for()
    value_field(page, "Tensile strength").fill("490 MPa")

    colleague = sign_in(visit, "rex")
    colleague.goto(page.url.replace("/change/", "/delete/"))
    colleague.get_by_role("button", name="Yes").click()
    colleague.get_by_text("was deleted successfully").wait_for()
    page.get_by_role("button", name="Save", exact=True).first.click()
    page.get_by_text("rex deleted it").wait_for()
    page.get_by_role("button", name="Save and continue editing").first.click()

    page.get_by_text("was added successfully").wait_for()
    assert value_field(page, "Tensile strength").input_value() == "490 MPa"
