"""Load a long list of datasets with their related instances, a batch at a time."""

from collections import defaultdict
from collections.abc import Collection, Iterator
from typing import Any

from alloys.utils import batches

from . import Attachment, Chemistry, Curve, Dataset, Designation, Property, Specimen, Value
from .datasets import DatasetQuerySet

BATCH_SIZE = 200
# The models with a foreign key to Dataset, by related name.
CHILD_MODELS: dict[str, Any] = {
    "values": Value,
    "chemistry": Chemistry,
    "curves": Curve,
    "specimens": Specimen,
    "attachments": Attachment,
}
ALL_RELATIONS = (*CHILD_MODELS, "designations")
SEARCHED_RELATIONS = ("values", "chemistry", "designations")  # What the search index reads.


def iterate_with_related(
    datasets: DatasetQuerySet, relations: Collection[str] = ALL_RELATIONS
) -> Iterator[Dataset]:
    """Yield datasets with their relations prefetched, each as a plain list and not a queryset.

    ``prefetch_related`` builds a queryset for every relation of every dataset, which takes longer
    than indexing or exporting the dataset. A relation not in ``relations`` is queried on use.
    """
    properties = Property.objects.in_bulk()
    for batch in batches(datasets.with_names().iterator(BATCH_SIZE), BATCH_SIZE):
        for name in CHILD_MODELS.keys() & relations:
            _prefetch(batch, name, CHILD_MODELS[name], "dataset_id")
        if "designations" in relations:
            grades = [dataset.grade for dataset in batch]
            _prefetch(grades, "designations", Designation, "grade_id")
        for dataset in batch:
            # Fill in the foreign keys that would otherwise cost a query for each instance.
            for value in dataset.values.all():
                if prop := properties.get(value.property_id):
                    Value.property.field.set_cached_value(value, prop)
            if "attachments" in relations:
                for attachment in dataset.attachments.all():
                    attachment.dataset = dataset
            yield dataset


def _prefetch(parents: list[Any], related_name: str, model: Any, foreign_key: str) -> None:
    """Load one relation of all ``parents`` in one query, into Django's prefetch cache."""
    parent_ids = {parent.pk for parent in parents}
    children_by_parent = defaultdict(list)
    for child in model.objects.filter(**{f"{foreign_key}__in": parent_ids}):
        children_by_parent[getattr(child, foreign_key)].append(child)
    for parent in parents:
        prefetch_cache = vars(parent).setdefault("_prefetched_objects_cache", {})
        prefetch_cache[related_name] = children_by_parent[parent.pk]
