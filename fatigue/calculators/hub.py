"""The loads of the light-rail hub study of Shah and Tartaglia (2015), Tables 2 and 3."""

from collections.abc import Iterable

from alloys.models import Dataset

from .candidates import LoadCase
from .life import Load

SOURCE = "shah-tartaglia-2015"
# Each alloy's FE stress amplitude in MPa, under normal and emergency braking.
STRESSES = {
    f"a356-0-t6-{SOURCE}": (87.6, 174.3),
    f"0050a-as-cast-{SOURCE}": (100.3, 200.6),
    f"class-40-as-cast-{SOURCE}": (93.0, 186.0),
    f"80-55-06-as-cast-{SOURCE}": (96.3, 192.4),
    f"65-45-12-as-cast-{SOURCE}": (96.9, 193.1),
    f"125-80-10-austempered-{SOURCE}": (91.1, 191.3),
}


def _case(place: int, name: str, design_life: float) -> LoadCase:
    """An alloy that the study did not model takes the highest of the stresses."""
    own = {slug: stresses[place] for slug, stresses in STRESSES.items()}
    return LoadCase(name, design_life, Load("stress_amplitude", max(own.values())), own)


CASES = (_case(0, "Normal braking", 1_750_000), _case(1, "Emergency braking", 1000))


def published_datasets() -> list[Dataset]:
    """Return those of the study's datasets that a visitor may see, in the study's order."""
    found = Dataset.objects.published().with_figures().in_bulk(STRESSES, field_name="slug")
    return [found[slug] for slug in STRESSES if slug in found]


def as_parameters(datasets: Iterable[Dataset]) -> dict[str, str]:
    """Return the study as the candidates page takes it."""
    rows = list(enumerate((dataset.slug for dataset in datasets), start=1))
    params = {f"dataset_{row}": slug for row, slug in rows}
    for number, case in enumerate(CASES, start=1):
        params |= {
            f"case_{number}": case.name,
            f"life_{number}": f"{case.design_life:.0f}",
            f"load_{number}": f"{case.load.amplitude:g} MPa",
            **{f"load_{number}_{row}": f"{case.by_dataset[slug]:g} MPa" for row, slug in rows},
        }
    return params
