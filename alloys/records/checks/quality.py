"""Run the checks over the whole catalogue, and count what each family lacks."""

from collections import Counter
from dataclasses import dataclass, field

from alloys.models import Chemistry, Dataset, Status, Value
from alloys.properties import representative
from alloys.records import UnsavedRecord
from alloys.records.datasets import children_of

from .errors import errors
from .peers import Peers
from .warnings import warnings

NEEDED = {
    "Tensile strength": ("uts",),
    "Yield strength": ("yield_strength",),
    "Elongation": ("elongation",),
    "Modulus": ("elastic_modulus",),
    "Poisson's ratio": ("poisson_ratio",),
    "Density": ("density",),
    "Thermal constants": ("thermal_conductivity", "specific_heat", "thermal_expansion"),
    "Strain-life": representative.LIFE_CONSTANTS,
}
GAPS = (*NEEDED, "Chemistry", "Process", "Section")


@dataclass
class Quality:
    findings: list[tuple[Dataset, str, str]] = field(
        default_factory=list
    )  # With severity and text.
    totals: Counter[str] = field(default_factory=Counter)  # By family.
    gaps: dict[tuple[str, str], list[Dataset]] = field(default_factory=dict)  # By family and gap.


def survey() -> Quality:
    quality, peers = Quality(), Peers()
    datasets = Dataset.objects.exclude(status=Status.WITHDRAWN)
    peers.load(datasets.values_list("grade", flat=True))
    for dataset in (
        datasets.with_everything().order_by("grade__family__position", "slug").iterator(500)
    ):
        built, family = UnsavedRecord(dataset, children_of(dataset)), dataset.grade.family.name
        brief = Dataset(pk=dataset.pk, slug=dataset.slug, status=dataset.status)
        faults = [("error", fault) for fault in errors(built)]
        faults = faults or [("warning", fault) for fault in warnings(built, peers)]
        quality.findings += ((brief, severity, fault.message) for severity, fault in faults)
        quality.totals[family] += 1
        for gap in _gaps(built):
            quality.gaps.setdefault((family, gap), []).append(brief)
    return quality


def _gaps(built: UnsavedRecord) -> list[str]:
    keys = {value.property.key for value in built.of(Value)}
    has = {name: keys.issuperset(needed) for name, needed in NEEDED.items()}
    has |= {
        "Chemistry": bool(built.of(Chemistry)),
        "Process": bool(built.row.process_id),
        "Section": bool(built.row.section),
    }
    return [name for name in GAPS if not has[name]]
