"""One page of a search, in the order of ``DatasetFilter.qs`` but with less work."""

import math
from collections.abc import Mapping

from django.db.models import QuerySet

from alloys.filtersets import BY_NAME, DatasetFilter
from alloys.models import Dataset

MOST_TIED = 900  # Old SQLite builds take no more parameters.


def datasets_at(
    search: DatasetFilter, places: range, numbers: Mapping[int, float | None]
) -> list[Dataset]:
    """``numbers`` are what the matches sort by, if known. They spare running the search again."""
    if not places:
        return []
    sign = -1 if search.is_descending else 1
    keys = {pk: math.inf if number is None else sign * number for pk, number in numbers.items()}
    if ranked := sorted(keys.values()):
        first, last = ranked[places[0]], ranked[places[-1]]
        # The database settles ties, as only it knows how it collates names.
        tied = [pk for pk, key in keys.items() if first <= key <= last]
        if len(tied) <= MOST_TIED:
            datasets = sorted(_named(search, tied), key=lambda dataset: keys[dataset.pk])
            return datasets[places.start - ranked.index(first) :][: len(places)]
    ids = list(search.qs.values_list("pk", flat=True)[places.start : places.stop])
    order = {pk: place for place, pk in enumerate(ids)}
    return sorted(_named(search, ids), key=lambda dataset: order[dataset.pk])


def _named(search: DatasetFilter, ids: list[int]) -> QuerySet[Dataset]:
    datasets = (
        Dataset.objects.filter(pk__in=ids).select_related("grade", "source").order_by(*BY_NAME)
    )
    words = search.vocabulary
    for dataset in datasets:  # The search holds these already.
        if family := words.families.by_id.get(dataset.grade.family_id):
            dataset.grade.family = family
        if process := words.processes.by_id.get(dataset.process_id):
            dataset.process = process
    return datasets
