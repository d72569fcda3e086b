"""The pages of the directory of foundries (metalcasters): the search, and one foundry's page."""

from django.core.paginator import Paginator
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404
from django.urls import reverse
from django.views.decorators.http import require_safe

from alloys.models import Metalcaster
from alloys.web.forms import PAGE_SIZE
from alloys.web.links import page_links, to_query_string
from alloys.web.pages import PageRequest

from .search import DirectorySearch

QUANTITY_KINDS = {"weight": "mass"}


@require_safe
def directory(request: HttpRequest) -> HttpResponse:
    """Search the foundries by words, metal, process and casting weight."""
    page_request = PageRequest(request, QUANTITY_KINDS)
    params = page_request.params
    search = DirectorySearch(params)
    page = Paginator(search.matches(), PAGE_SIZE).get_page(params.get("page"))
    # This count includes the foundries that leave a searched field, such as the weight, blank.
    count_with_unstated = search.matches(include_unstated=True).count()
    context = {
        "problems": search.problems,
        "families": list(search.families.walk()),
        "processes": list(search.processes.walk()),
        "chosen_families": params.getlist("family"),
        "chosen_processes": params.getlist("process"),
        "page": page,
        "page_links": page_links(params, page),
        "is_directory_empty": not Metalcaster.objects.published().exists(),
        "unstated_count": count_with_unstated - page.paginator.count,
        "include_unstated_link": to_query_string(params, page=None, include_unstated="true"),
    }
    return page_request.render(
        "alloys/metalcasters/directory.html",
        context,
        is_invalid=bool(search.problems),
        json_url=reverse("api-metalcasters") + to_query_string(params),
    )


@require_safe
def entry(request: HttpRequest, slug: str) -> HttpResponse:
    """Show one foundry. The API has no route for a single one, so no JSON is linked."""
    metalcaster = get_object_or_404(Metalcaster.objects.published(), slug=slug)
    context = {"metalcaster": metalcaster}
    return PageRequest(request).render("alloys/metalcasters/entry.html", context)
