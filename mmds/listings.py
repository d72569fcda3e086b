"""What visitors may see of the mold materials, and of the alloys to pour into them."""

from collections import Counter
from collections.abc import Iterable
from typing import Any

from django.db.models import Prefetch, Q, QuerySet

from alloys.models import Dataset
from alloys.search import conditions

from .models import MoldMaterial, MoldValue


def every_mold() -> QuerySet[Any]:
    values = Prefetch("values", MoldValue.objects.select_related("property"))
    molds = MoldMaterial.objects.select_related("source", "process")
    return molds.prefetch_related(values, "families")


def published_molds() -> QuerySet[Any]:
    return every_mold().filter(pk__in=MoldMaterial.objects.published())


def published_mold(slug: str) -> MoldMaterial | None:
    return published_molds().filter(slug=slug).first() if _is_storable(slug) else None


def published_alloy(slug: str) -> Dataset | None:
    datasets = Dataset.objects.published().with_figures()
    return datasets.filter(slug=slug).first() if _is_storable(slug) else None


def group_key(mold: MoldMaterial) -> str:
    return " ".join(mold.group_name.casefold().split())


def by_group(molds: Iterable[MoldMaterial]) -> dict[str, list[MoldMaterial]]:
    groups: dict[str, list[MoldMaterial]] = {}
    for mold in molds:
        groups.setdefault(group_key(mold), []).append(mold)
    return groups


def group_of(mold: MoldMaterial) -> list[MoldMaterial]:
    """Return the other published records of the same material."""
    return [m for m in published_molds() if group_key(m) == group_key(mold) and m != mold]


def alloy_choices(also: str) -> dict[str, list[tuple[str, str]]]:
    """Return the datasets that say where they freeze, and the one named, by family."""
    wanted = conditions.has("liquidus") | conditions.has("melting_point")
    wanted |= Q(slug=also) if _is_storable(also) else Q()
    datasets = Dataset.objects.published().filter(wanted).with_names()
    choices: dict[str, list[tuple[str, str]]] = {}
    seen: Counter[str] = Counter()
    for dataset in datasets.order_by("grade__family__position", "grade__sort_key", "slug"):
        label = " · ".join(map(str, filter(None, (dataset.name, dataset.process, dataset.source))))
        seen[label] += 1
        label += f" ({seen[label]})" * (seen[label] > 1)
        choices.setdefault(dataset.grade.family.name, []).append((dataset.slug, label))
    return choices


def _is_storable(slug: str) -> bool:
    """PostgreSQL raises on a NUL, and no database takes a lone surrogate."""
    return slug.isascii() and slug.isprintable()
