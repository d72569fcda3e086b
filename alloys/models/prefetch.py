"""Read a long list of datasets, each with all its rows, a batch at a time."""

from collections import defaultdict
from collections.abc import Collection, Iterator
from typing import Any

from alloys.utils import batches

from . import Attachment, Chemistry, Curve, Dataset, Designation, Property, Specimen, Value
from .datasets import DatasetQuerySet

BATCH = 200
CHILDREN: dict[str, Any] = {
    "values": Value,
    "chemistry": Chemistry,
    "curves": Curve,
    "specimens": Specimen,
    "attachments": Attachment,
}
EVERYTHING = (*CHILDREN, "designations")
FIGURES = ("values", "chemistry", "designations")


def each_with_everything(
    datasets: DatasetQuerySet, relations: Collection[str] = EVERYTHING
) -> Iterator[Dataset]:
    """Yield what ``with_everything`` would, but with plain lists as the related rows.

    ``prefetch_related`` builds a query set for every relation of every dataset, which takes longer
    than indexing or exporting it. A relation that is left out is read when it is asked for.
    """
    properties = Property.objects.in_bulk()
    for batch in batches(datasets.with_names().iterator(BATCH), BATCH):
        for name in CHILDREN.keys() & relations:
            _attach(batch, name, CHILDREN[name], "dataset_id")
        if "designations" in relations:
            _attach([dataset.grade for dataset in batch], "designations", Designation, "grade_id")
        for dataset in batch:
            for value in dataset.values.all():
                if known := properties.get(value.property_id):
                    Value.property.field.set_cached_value(value, known)
            for attachment in dataset.attachments.all() if "attachments" in relations else ():
                attachment.dataset = dataset
            yield dataset


def _attach(owners: list[Any], name: str, model: Any, column: str) -> None:
    by_owner = defaultdict(list)
    for row in model.objects.filter(**{f"{column}__in": {owner.pk for owner in owners}}):
        by_owner[getattr(row, column)].append(row)
    for owner in owners:
        vars(owner).setdefault("_prefetched_objects_cache", {})[name] = by_owner[owner.pk]
