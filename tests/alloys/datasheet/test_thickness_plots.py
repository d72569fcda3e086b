"""Plots of strength against section thickness."""

import pytest

from alloys.datasheet.thickness_plots import thickness_plots
from tests.factories import make_dataset

pytestmark = pytest.mark.django_db


def test_a_grade_s_page_plots_strength_against_thickness(client):
    page = client.get("/grades/ductile-iron-65-45-12/").text
    assert "Section size" not in page

    page = client.get("/grades/gray-iron-en-gjl-350/").text
    table = client.get("/grades/gray-iron-en-gjl-350/plots/uts.csv").text
    assert "Tensile strength against section" in page
    assert ",40.0,290.0" in table


def test_a_section_plot_explains_steps_only_if_it_has_them():
    thin = make_dataset("thin", ("uts", "300 MPa"), section="10 mm")
    thick = make_dataset("thick", ("uts", "200 MPa"), section="40 mm")
    span = make_dataset("span", ("uts", "150-190 MPa"), section="50-80 mm")

    assert thickness_plots([thin, thick], "si")["uts"].caption == ""
    assert "horizontal step" in thickness_plots([thin, span], "si")["uts"].caption
    assert "at its middle" in thickness_plots([thin, span], "si")["uts"].caption


def section_lines(*datasets):
    return {(line.label, line.x) for line in thickness_plots(datasets, "si")["uts"].lines}


@pytest.mark.parametrize(
    ("thin", "thick"),
    [({"process": "permanent-mold"}, {"process": "sand"}), ({"standard": "A"}, {"standard": "B"})],
)
def test_a_section_curve_does_not_join_processes_or_standards(thin, thick):
    lines = section_lines(
        make_dataset("thin", ("uts", "300 MPa"), section="10 mm", **thin),
        make_dataset("thick", ("uts", "200 MPa"), section="40 mm", **thick),
    )

    assert sorted(x for _, x in lines) == [(10,), (40,)]
    assert len({label for label, _ in lines}) == 2


def test_a_section_plot_says_what_it_leaves_out():
    datasets = [
        make_dataset(f"s{n}", ("uts", "300 MPa"), section=f"{n + 1} mm", condition=f"T{n}")
        for n in range(14)
    ]

    assert "12 of 14 series" in thickness_plots(datasets, "si")["uts"].caption
