"""What visitors may see of families, grades and sources, with counts of published datasets."""

from dataclasses import dataclass
from typing import Any

from django.db.models import Count, Exists, OuterRef, Q, QuerySet

from alloys.models import Dataset, Family, Grade, Source, Status
from alloys.models.trees import Tree

from . import RECORD_TYPES

_PUBLISHED = Count("datasets", filter=Q(datasets__status=Status.PUBLISHED))


@dataclass(frozen=True)
class Branch:
    """A family with everything under it."""

    family: Family
    lineage: list[Family]
    children: list["Branch"]
    grades: int
    datasets: int


def visible_grades() -> QuerySet[Any]:
    grades = Grade.objects.annotate(dataset_count=_PUBLISHED).filter(dataset_count__gt=0)
    return (
        grades.select_related("family")
        .prefetch_related("designations")
        .order_by("sort_key", "slug")
    )


def cited_sources() -> QuerySet[Any]:
    """Return the sources of everything published: datasets, mold materials and process limits."""
    is_cited = Q()
    for table in RECORD_TYPES.values():
        if table.is_reviewed and "source" in table.fields:
            citing = table.model._default_manager.filter(status=Status.PUBLISHED)
            is_cited |= Q(Exists(citing.filter(source=OuterRef("pk"))))
    return (
        Source.objects.filter(is_cited).annotate(dataset_count=_PUBLISHED).order_by("name", "key")
    )


def branches() -> dict[str, Branch]:
    """Return every family's branch by its key."""
    tree = Tree(Family.objects.all())
    own = Dataset.objects.published().values_list("grade__family")
    counts = {pk: rest for pk, *rest in own.annotate(Count("grade", distinct=True), Count("pk"))}
    found: dict[str, Branch] = {}
    for family, _ in reversed(list(tree.walk())):
        children = [found[child.key] for child in tree.children(family)]
        grades, datasets = counts.get(family.pk, (0, 0))
        found[family.key] = Branch(
            family,
            tree.lineage(family),
            [child for child in children if child.datasets],
            grades + sum(child.grades for child in children),
            datasets + sum(child.datasets for child in children),
        )
    return dict(reversed(found.items()))
