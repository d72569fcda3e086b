from itertools import product

import pytest

from fatigue.api.load_inputs import LOAD_KINDS
from fatigue.views.loads import CYCLE_CHOICES, FIELD_INPUTS, fields_of
from tests.fatigue.calculators.test_fits import specimen_table

from .pictures import wait_for_plots

pytestmark = pytest.mark.exhaustive


def test_a_specimen_file_leads_to_a_life(visit, tmp_path):
    (tmp_path / "specimens.csv").write_text(
        specimen_table("Strain amplitude (%),Stress amplitude (MPa),Cycles", strain=100)
    )
    page = visit("/fatigue/")

    page.get_by_role("link", name="Fit test data").click()
    page.get_by_label("Or choose a file").set_input_files(tmp_path / "specimens.csv")
    page.get_by_label("Elastic modulus").fill("216000")
    page.get_by_role("button", name="Fit", exact=True).click()
    page.get_by_role("link", name="Compute a life with the median").click()
    page.get_by_label("Strain amplitude").fill("0.5984 %")

    # At 10,000 reversals: 1110.57 / 216000 × 10^−0.3612 + 0.237975 × 10^−1.8029 = 0.005984
    page.get_by_role("status").get_by_text("5000", exact=True).wait_for()
    wait_for_plots(page)
    page.get_by_label("Load given as").select_option("elastic_stress_amplitude")
    page.locator("#elastic_stress_amplitude-error", has_text="Give the amplitude").wait_for()
    assert not page.get_by_label("Strain amplitude").is_visible()


def test_an_examples_value_leaves_the_live_form_when_it_is_replaced(visit):
    page = visit("/fatigue/multistage/")

    page.get_by_label("Strain amplitude").fill("0.002")

    page.get_by_text("Cleared from the worked example").wait_for()
    assert page.locator("#stress_amplitude").input_value() == ""


def test_the_form_shows_exactly_the_inputs_that_are_read(visit):
    page = visit("/fatigue/")

    for kind, cycle in product(LOAD_KINDS, dict(CYCLE_CHOICES)):
        page.select_option("#load", "stress_amplitude")
        page.select_option("#cycle", cycle)
        page.select_option("#load", kind)

        shown = {name for name in FIELD_INPUTS if page.locator(f"#{name}").is_visible()}
        assert shown == set(fields_of(kind, cycle))
