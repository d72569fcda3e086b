"""Build the options of a calculator's dataset <select>, and search them if there are many."""

from collections import Counter
from collections.abc import Iterable, Sequence
from dataclasses import dataclass

from django.db.models import Q, QuerySet
from django.http import HttpRequest, HttpResponse, HttpResponseBadRequest, QueryDict
from django.views.decorators.http import require_safe

from alloys.datasheet.sections import thickness_text
from alloys.filtersets import DatasetFilter
from alloys.models import Dataset
from alloys.models.cache import CatalogueCache
from alloys.search.index_queries import has
from alloys.units import System
from alloys.web.pages import PageRequest

PURPOSES = ("life", "defects")  # The strain-life calculators, and the defect models.
MAX_FULL_LIST = 300  # A longer list is shortened, and gets a search box.
SHORT_LIST = 50  # The number of datasets in a shortened list.
ORDER = ("grade__family__position", "grade__sort_key", "slug")


@dataclass(frozen=True)
class MaterialChoices:
    """The options of a select."""

    purpose: str  # One of PURPOSES.
    by_family: dict[str, list[tuple[str, str]]]  # (slug, label) pairs, by the family's name.
    unlisted_count: int  # The usable datasets that only a search can reach.

    @property
    def slugs(self) -> list[str]:
        return [slug for options in self.by_family.values() for slug, _ in options]


def material_choices(
    system: System, chosen_slugs: Sequence[str], purpose: str = "life"
) -> MaterialChoices:
    """Return the datasets that suit ``purpose``, plus those in ``chosen_slugs``."""

    def standard_choices() -> MaterialChoices:
        usable = Dataset.objects.published().filter(_usable_for(purpose)).order_by(*ORDER)
        slugs, unlisted_count = _shorten(usable)
        return MaterialChoices(purpose, _options_by_family(slugs, system), unlisted_count)

    choices = CatalogueCache().get_or_set(("materials", purpose, system), standard_choices)
    listed_slugs = choices.slugs
    extra_slugs = [slug for slug in chosen_slugs if slug and slug not in listed_slugs]
    if not extra_slugs:
        return choices
    options = _options_by_family(listed_slugs + extra_slugs, system)
    return MaterialChoices(purpose, options, choices.unlisted_count)


@require_safe
def search_materials(request: HttpRequest) -> HttpResponse:
    """Return the select's new options for a search. They include the dataset already chosen.

    The parameters are ``q`` (the search text), ``for`` (one of PURPOSES), ``blank`` (the label of
    the empty option) and the select's current value, which is named ``dataset`` or ``dataset_N``.
    """
    page_request = PageRequest(request)
    purpose = page_request.params.get("for", "life")
    if purpose not in PURPOSES:
        return HttpResponseBadRequest("for must be life or defects.", content_type="text/plain")
    select_names = [name for name in page_request.params if name.startswith("dataset")]
    chosen_slug = str(page_request.params[select_names[0]]) if select_names else ""

    error = ""
    if search_text := page_request.params.get("q", "").strip():
        filter_params = QueryDict(mutable=True)
        filter_params["q"] = search_text
        search = DatasetFilter(filter_params)
        slugs, unlisted_count = _shorten(search.qs.filter(_usable_for(purpose)))
        options = _options_by_family([*slugs, chosen_slug], page_request.system)
        choices = MaterialChoices(purpose, options, unlisted_count)
        error = " ".join(search.errors.get("q", ()))
    else:
        choices = material_choices(page_request.system, [chosen_slug], purpose)

    blank_label = error or page_request.params.get("blank", "")
    context = {"materials": choices, "chosen": chosen_slug, "blank": blank_label}
    return page_request.render("fatigue/material_matches.html", context, is_invalid=bool(error))


def _usable_for(purpose: str) -> Q:
    """Return a filter for the datasets that have the values that ``purpose`` needs."""
    if purpose == "life":
        return has("strain_life")
    has_hardness = has("hardness_brinell") | has("hardness_vickers")
    return (has("uts") & has_hardness) | has("dendrite_arm_spacing") | has("max_pore_size")


def _shorten(datasets: QuerySet[Dataset]) -> tuple[list[str], int]:
    """Return the slugs to list, and the number of datasets left out."""
    slugs = list(datasets.values_list("slug", flat=True))
    listed = slugs if len(slugs) <= MAX_FULL_LIST else slugs[:SHORT_LIST]
    return listed, len(slugs) - len(listed)


def _options_by_family(slugs: Iterable[str], system: System) -> dict[str, list[tuple[str, str]]]:
    """Label and group the published datasets among ``slugs``. Repeated labels get a number."""
    # A slug from the URL may hold characters that the database rejects.
    safe_slugs = [slug for slug in slugs if slug.isascii() and slug.isprintable()]
    datasets = Dataset.objects.published().filter(slug__in=safe_slugs).with_names()
    options: dict[str, list[tuple[str, str]]] = {}
    label_counts: Counter[str] = Counter()
    for dataset in datasets.order_by(*ORDER):
        sample = dataset.sample or thickness_text(dataset, system)
        parts = (dataset.name, sample, dataset.process, dataset.source)
        label = " · ".join(str(part) for part in parts if part)
        label_counts[label] += 1
        if label_counts[label] > 1:
            label = f"{label} ({label_counts[label]})"
        options.setdefault(dataset.grade.family.name, []).append((dataset.slug, label))
    return options
