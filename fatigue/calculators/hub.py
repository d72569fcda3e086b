"""The loads in a study of six cast alloys for a light-rail wheel hub, used as a worked example.

They are from Shah and Tartaglia (2015), Tables 2 and 3.
"""

from collections.abc import Iterable

from alloys.models import Dataset

from .candidates import LoadCase
from .loads import Load

SOURCE = "shah-tartaglia-2015"
# Each alloy's finite element stress amplitude in MPa, by slug: (normal braking, emergency braking).
STRESSES = {
    f"a356-0-t6-{SOURCE}": (87.6, 174.3),
    f"0050a-as-cast-{SOURCE}": (100.3, 200.6),
    f"class-40-as-cast-{SOURCE}": (93.0, 186.0),
    f"80-55-06-as-cast-{SOURCE}": (96.3, 192.4),
    f"65-45-12-as-cast-{SOURCE}": (96.9, 193.1),
    f"125-80-10-austempered-{SOURCE}": (91.1, 191.3),
}


def _load_case(name: str, design_life: float, column: int) -> LoadCase:
    """Build a load case from one column of STRESSES.

    An alloy that the study did not model gets the highest stress in that column.
    """
    by_dataset = {slug: stresses[column] for slug, stresses in STRESSES.items()}
    default_load = Load("stress_amplitude", max(by_dataset.values()))
    return LoadCase(name, design_life, default_load, by_dataset)


CASES = (
    _load_case("Normal braking", design_life=1_750_000, column=0),
    _load_case("Emergency braking", design_life=1000, column=1),
)


def published_datasets() -> list[Dataset]:
    """Return the study's datasets that are published, in the study's order."""
    by_slug = Dataset.objects.published().with_values().in_bulk(STRESSES, field_name="slug")
    return [by_slug[slug] for slug in STRESSES if slug in by_slug]


def as_parameters(datasets: Iterable[Dataset]) -> dict[str, str]:
    """Return the query string parameters that make the candidates page show the study."""
    slugs_by_row = {row: dataset.slug for row, dataset in enumerate(datasets, start=1)}
    params = {f"dataset_{row}": slug for row, slug in slugs_by_row.items()}
    for case_number, case in enumerate(CASES, start=1):
        params[f"case_{case_number}"] = case.name
        params[f"life_{case_number}"] = f"{case.design_life:.0f}"
        params[f"load_{case_number}"] = f"{case.load.amplitude:g} MPa"
        for row, slug in slugs_by_row.items():
            params[f"load_{case_number}_{row}"] = f"{case.by_dataset[slug]:g} MPa"
    return params
