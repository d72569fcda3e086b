"""What the help's pages point at: searches, addresses, and a dataset that is sure to open."""

from dataclasses import dataclass

from django.http import QueryDict
from django.urls import reverse
from django.utils.http import urlencode

from alloys.filtersets import DatasetFilter
from alloys.models import Dataset
from alloys.search import conditions
from fatigue.calculators import hub

PREFERRED = f"65-45-12-as-cast-{hub.SOURCE}"


@dataclass(frozen=True)
class Search:
    url: str
    count: int


def search(**params: str) -> Search:
    """Run a search as the finder will when its link is followed."""
    query = urlencode(params)
    return Search(address("finder", **params), DatasetFilter(QueryDict(query)).matching().count())


def address(route: str, /, *args: str, **params: str) -> str:
    """Quantities must carry their units, so that the link means the same in SI and US."""
    return reverse(route, args=args) + f"?{urlencode(params)}" * bool(params)


def example_dataset() -> Dataset | None:
    """Return a published dataset with strain-life constants: ours, unless staff withdrew it."""
    usable = Dataset.objects.published().filter(conditions.has("strain_life")).with_names()
    found: Dataset | None = (
        usable.filter(slug=PREFERRED).first() or usable.order_by("-fullness", "slug").first()
    )
    return found
