"""Fitting constants to specimens and tensile curves, and saving a fit as a draft."""

import numpy as np
import pytest
from django.core.files.uploadedfile import SimpleUploadedFile
from scipy import optimize, stats

from alloys.models import Dataset
from fatigue.laws.fitting import LifeLine, fit_stress_life, life_line

pytestmark = pytest.mark.django_db

STRAINS = (0.02, 0.015, 0.01, 0.006, 0.0035, 0.002)
STRESSES = (650, 625, 555, 480, 395, 330)
CYCLES = (200, 350, 1100, 4600, 26000, 560000)
# E, σ′f, b, ε′f, c, K′ and n′, with life and then amplitude as the dependent variable.
BY_LIFE = [216000, 1110.57, -0.090304, 0.237975, -0.450728, 1462.46, 0.198104]
# Published in the documentation of the Python package “reliability”.
BY_AMPLITUDE = [216000, 1097.41, -0.088983, 0.236645, -0.450108, 1462.46, 0.198104]


def specimen_table(headings, strain=1, stress=1, life=1, extra_row="", delimiter=","):
    """Return the six specimens as text. ``strain``, ``stress`` and ``life`` scale the columns."""
    lines = [headings]
    for strain_amplitude, stress_amplitude, cycles in zip(STRAINS, STRESSES, CYCLES, strict=True):
        cells = (strain_amplitude * strain, stress_amplitude * stress, cycles * life)
        lines.append(delimiter.join(f"{cell:.10g}" for cell in cells))
    return "\n".join([*lines, extra_row])


PLAIN = specimen_table("strain_amplitude,stress_amplitude,cycles")


@pytest.fixture
def fit(client):
    """Return a function that uploads a file to the fit route and checks the status."""

    def send(content, status=200, **fields):
        file = SimpleUploadedFile("tests.csv", content.encode())
        response = client.post("/api/v1/fatigue/fit/", {"file": file, **fields})
        assert response.status_code == status, response.content
        return response.json()

    return send


@pytest.mark.parametrize(
    ("regression", "expected"), [("life", BY_LIFE), ("amplitude", BY_AMPLITUDE)]
)
def test_the_six_constants_match_the_worked_example(fit, regression, expected):
    answer = fit(PLAIN, elastic_modulus=216000, regression=regression)

    assert list(answer["constants"].values()) == pytest.approx(expected, rel=1e-5)
    assert (answer["specimens"], answer["runouts"]) == (6, 0)


@pytest.mark.parametrize(
    "content",
    [
        specimen_table(
            "Strain range (%),Stress range (MPa),Reversals", strain=200, stress=2, life=2
        ),
        specimen_table(
            "Δε/2 [%];Stress amplitude [ksi];Thousands of cycles",
            strain=100,
            stress=1 / 6.894757,
            life=1e-3,
            delimiter=";",
        ).replace(".", ","),
        specimen_table(
            "Report 7\n\nStrain amplitude\tStress amplitude\tCycles to failure\n"
            "microstrain\tMPa\t-",
            strain=1e6,
            delimiter="\t",
        ),
        "#FileType= strain_life\n#Stress_units= mpa\n#Strain_units= strain"
        + "".join(
            f"\n{strain} {2 * cycles} {stress} 0 0 216000"
            for strain, stress, cycles in zip(STRAINS, STRESSES, CYCLES, strict=True)
        )
        + "\n0.001 1e7 216 0 0 216000 #runout",
    ],
    ids=["ranges", "european", "unit row", "sae"],
)
def test_headings_say_what_the_columns_are(fit, content):
    answer = fit(content, elastic_modulus="216 GPa")

    assert list(answer["constants"].values()) == pytest.approx(BY_LIFE, rel=1e-5)


def test_runouts_and_small_plastic_strains_are_left_out_by_name(fit):
    content = specimen_table(
        "Strain amplitude,Stress amplitude,Cycles,Run-out", extra_row="0.001,216,1e7,yes"
    )

    answer = fit(content, elastic_modulus=216000)
    stricter = fit(content, elastic_modulus=216000, smallest_plastic_strain=0.001)

    assert list(answer["constants"].values()) == pytest.approx(BY_LIFE, rel=1e-5)
    assert [excluded["specimen"] for excluded in stricter["excluded"]] == ["row 8", "row 7"]


@pytest.mark.parametrize(
    "content",
    [
        "Stress (MPa),Cycles,Runout\n400,1e4,0\n300,99887,0\n200,2.56e6,0\n100,1e7,1",
        "Stress (MPa),Cycles,Failed\n400,1e4,yes\n300,99887,yes\n200,2.56e6,yes\n100,1e7,no",
        "Stress (MPa),Cycles,Comment\n400,1e4,pore\n300,99887,Failure\n200,2.56e6,\n100,1e7,RunOut",
        "Stress (MPa),Cycles\n400,1e4\n300,99887\n200,2.56e6\n100,>1e7",
    ],
)
def test_a_runout_is_not_fitted_as_a_failure(fit, content):
    answer = fit(content)

    assert (answer["kind"], answer["runouts"]) == ("stress-life", 1)
    assert answer["slope"] == pytest.approx(8.00, abs=0.005)


def test_the_censored_fit_is_the_maximum_of_the_likelihood():
    random = np.random.default_rng(1)
    stress = np.repeat([400.0, 330, 270, 220], 10)
    lives = 10 ** (25 - 8 * np.log10(stress) + random.normal(0, 0.3, 40))
    runout = lives > 1e6
    cycles = np.minimum(lives, 1e6)

    def negative_log_likelihood(parameters):
        log_life_at_300, slope, log_scatter = parameters
        residuals = np.log10(cycles) - log_life_at_300 - slope * np.log10(stress / 300)
        z = residuals / np.exp(log_scatter)
        return -np.where(runout, stats.norm.logsf(z), stats.norm.logpdf(z) - log_scatter).sum()

    best = optimize.minimize(negative_log_likelihood, [5, -7, -1], method="Nelder-Mead", tol=1e-10)
    log_life_at_300, slope, _ = best.x
    line = fit_stress_life(stress, cycles, runout)
    assert runout.sum() > 5
    assert 1 / line.exponent == pytest.approx(slope, rel=1e-5)
    assert line.amplitude_at(2 * 10**log_life_at_300) == pytest.approx(300, rel=1e-5)


def test_scatter_and_band_agree_with_scipy():
    x, y = np.log10(STRESSES), np.log10(2 * np.array(CYCLES))
    regression = stats.linregress(x, y)
    deviation = regression.stderr * np.sqrt(np.sum((x - x.mean()) ** 2))

    line = life_line(np.array(STRESSES, dtype=float), 2.0 * np.array(CYCLES), "life", "stress")
    lower, upper = line.band(np.array([10 ** x.mean()]), 0.95)

    assert line.scatter == pytest.approx(deviation)
    half_width = np.sqrt(2 * 6.944 / 6) * deviation  # 6.944 is F(2, 4) at 95 %.
    assert np.log10(upper / lower) / 2 == pytest.approx([half_width], rel=1e-4)


def test_the_design_curve_is_outlived_as_often_as_it_claims():
    """At the middle of the range, 90 % of design curves lie below the true 95 % life."""
    random = np.random.default_rng(1)
    log_stresses = np.linspace(2.3, 2.7, 8)
    true_95_percent_life = 10 ** (5 - 1.6449 * 0.2)  # At the middle stress, 10**2.5.
    safe_curves = 0
    for _ in range(1500):
        lives = 10 ** (25 - 8 * log_stresses + random.normal(0, 0.2, 8))
        line = life_line(10**log_stresses, lives, "life", "stress")
        design = LifeLine(line.design_coefficient(0.95, 0.9), line.exponent, 0, log_stresses)
        if design.amplitude_at(true_95_percent_life) <= 10**2.5:
            safe_curves += 1

    assert safe_curves / 1500 == pytest.approx(0.9, abs=0.025)


def tensile_curve():
    """E 200 GPa, K 1000 MPa and n 0.1, with some slack at the start and a neck at the end."""
    true_stress = np.linspace(0, 790, 800)
    true_strain = true_stress / 200e3 + (true_stress / 1000) ** 10
    rows = zip(100 * np.expm1(true_strain) + 0.05, true_stress / np.exp(true_strain), strict=True)
    lines = [f"{strain:.6f},{stress:.4f}" for strain, stress in rows]
    return "\n".join(["Strain (%),Stress (MPa)", *lines, "14,600"])


def test_a_tensile_curve_gives_back_its_law(fit):
    expected = {
        "elastic_modulus": 200e3,
        "yield_strength": 534.7,  # 1000 × 0.002^0.1, over e^0.0047
        "uts": 715.7,  # 790 / e^0.0986
        "strength_coefficient": 1000,
        "strain_hardening_exponent": 0.1,
    }

    assert fit(tensile_curve())["constants"] == pytest.approx(expected, rel=0.005)


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        (specimen_table("Strain amplitude,Stress amplitude,Cycles", strain=100), "percent"),
        (
            specimen_table("Strain amplitude,Stress amplitude,Cycles", stress=2),
            "an amplitude and not a range",
        ),
        (specimen_table("Strain amplitude,Stress amplitude,Life"), "cycles” or “reversals"),
        (specimen_table("Strain amplitude,Stress amplitude (kg),Cycles"), "not a unit of stress"),
        (specimen_table("strain,stress,cycles", extra_row="0.003,high,100"), "Row 8, column B"),
        (
            specimen_table("strain,stress,cycles,event", extra_row="0.003,300,100,1"),
            "“failure” or “run-out”",
        ),
        (
            "strain,cycles\n0.01,100\n0.005,1000\n0.002,10000",
            "stress amplitude at half life is missing",
        ),
        ("Stress,Cycles\n300,1000\n200,10000", "needs 3 failures"),
        ("Stress,Cycles\n300,1000\n300,2000\n300,3000", "different levels"),
        ("Stress,Cycles\n100,1000\n200,2000\n300,3000", "does not fall"),
        (tensile_curve().replace(" (%)", ""), "percent"),
        ("words only", "no rows of numbers"),
    ],
    ids=range(12),
)
def test_a_file_that_cannot_be_fitted_says_why(fit, content, cause):
    has_specimens = "cycles" in content.lower()
    fields = {"elastic_modulus": 216000} if has_specimens else {}

    errors = fit(content, status=400, **fields)

    assert cause in " ".join(errors["file"])


def test_a_strain_life_fit_asks_for_the_modulus(fit):
    assert "elastic_modulus" in fit(PLAIN, status=400)


@pytest.mark.parametrize(
    ("content", "values", "specimens", "curves"),
    [
        (PLAIN, 7, 6, 0),
        ("Stress,Cycles\n400,1e4\n300,1e5\n200,2e6", 2, 3, 1),
        (tensile_curve(), 5, 0, 1),
    ],
    ids=["strain-life", "stress-life", "tensile"],
)
def test_staff_save_a_fit_as_a_draft(editor, client, content, values, specimens, curves):
    form = {
        "pasted": content,
        "elastic_modulus": "216 GPa",
        "save": "",
        "family": "carbon-steel",
        "grade": "Trial",
        "source": "Lab",
    }

    assert client.post("/fatigue/fit/", form).status_code == 403
    assert "The grade is missing" in editor.post("/fatigue/fit/", form | {"grade": ""}).text
    assert editor.post("/fatigue/fit/", form, follow=True).status_code == 200

    draft = Dataset.objects.get(grade__name="Trial", status="draft")
    assert draft.values.count() == values
    assert draft.specimens.count() == specimens
    assert draft.curves.count() == curves


def test_the_examples_modulus_is_not_applied_to_another_file(client):
    page = client.post(
        "/fatigue/fit/", {"pasted": PLAIN, "elastic_modulus": "216 GPa", "example": "true"}
    )

    assert "Give the modulus" in page.text
