from django.core.paginator import Paginator
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, render
from django.urls import reverse
from django.views.decorators.http import require_safe

from alloys.models import Metalcaster
from alloys.web.forms import PAGE_SIZE
from alloys.web.links import in_shown_units, link, page_links, unit_links
from alloys.web.middleware import page_units
from alloys.web.pages import with_json_twin

from .search import DirectorySearch

QUANTITIES = {"weight": "mass"}


@require_safe
def directory(request: HttpRequest) -> HttpResponse:
    system = page_units(request)
    params = in_shown_units(request.GET, system, QUANTITIES)
    search = DirectorySearch(params)
    page = Paginator(search.matches(), PAGE_SIZE).get_page(params.get("page"))
    context = {
        "params": params,
        "unit_links": unit_links(params, system, QUANTITIES),
        "problems": search.problems,
        "families": list(search.families.walk()),
        "processes": list(search.processes.walk()),
        "chosen": {name: params.getlist(name) for name in ("family", "process")},
        "page": page,
        "page_links": page_links(params, page),
        "is_empty": not Metalcaster.objects.published().exists(),
        "left_out": search.matches(include_unstated=True).count() - page.paginator.count,
        "include_unstated_link": link(params, page=None, include_unstated="true"),
    }
    status = 400 if search.problems else 200
    response = render(request, "alloys/metalcasters/directory.html", context, status=status)
    return with_json_twin(response, reverse("api-metalcasters") + link(params))


@require_safe
def entry(request: HttpRequest, slug: str) -> HttpResponse:
    metalcaster = get_object_or_404(Metalcaster.objects.published(), slug=slug)
    return render(request, "alloys/metalcasters/entry.html", {"metalcaster": metalcaster})
