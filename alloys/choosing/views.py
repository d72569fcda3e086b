from collections import Counter

from django.core.paginator import Paginator
from django.http import HttpRequest, HttpResponse, QueryDict
from django.shortcuts import get_object_or_404, render
from django.urls import reverse
from django.views.decorators.http import require_safe

from alloys.models import Dataset
from alloys.web.links import in_shown_units, link, page_links, unit_links
from alloys.web.middleware import page_units
from alloys.web.pages import with_json_twin

from .certificates import TESTED, Certificate
from .specifications import specifications, with_datasets
from .substitutes import SubstituteSearch, stated_equivalents

ON_A_DATASHEET, PAGE_SIZE = 5, 20
CERTIFICATE_KINDS = {"uts": "stress", "yield_strength": "stress", "section_thickness": "length"}
# Made up to show the page at work; it is no real heat.
EXAMPLE = (
    "family=ductile-iron&uts=480+MPa&yield_strength=325+MPa&elongation=14&hardness_brinell=175"
    "&analysis=C+3.6,+Si+2.5,+Mn+0.3,+P+0.03,+S+<0.01,+Mg+0.04"
)


@require_safe
def similar(request: HttpRequest, slug: str) -> HttpResponse:
    dataset = get_object_or_404(Dataset.objects.published().with_names(), slug=slug)
    search, is_panel = SubstituteSearch(request.GET, dataset), "HX-Request" in request.headers
    page = Paginator(search.substitutes, ON_A_DATASHEET if is_panel else PAGE_SIZE).get_page(
        request.GET.get("page")
    )
    context = {
        "dataset": dataset,
        "search": search,
        "page": page,
        "page_links": page_links(request.GET, page),
        "equivalents": stated_equivalents(dataset.grade),
    }
    template = "alloys/choosing/substitutes.html" if is_panel else "alloys/choosing/similar.html"
    response = render(request, template, context, status=400 if search.problems else 200)
    response["Vary"] = "HX-Request"
    return with_json_twin(response, reverse("api-similar", args=[slug]) + link(request.GET))


@require_safe
def identify(request: HttpRequest) -> HttpResponse:
    system, is_example = page_units(request), not request.GET.keys() - {"units"}
    given = QueryDict(f"{EXAMPLE}&{request.GET.urlencode()}") if is_example else request.GET
    params = in_shown_units(given, system, CERTIFICATE_KINDS)
    certificate = Certificate(params)
    found = [] if certificate.problems else specifications(certificate)
    page = Paginator(found, PAGE_SIZE).get_page(params.get("page"))
    context = {
        "certificate": certificate,
        "is_example": is_example,
        "unit_links": unit_links(params, system, CERTIFICATE_KINDS),
        "families": list(certificate.families.walk()),
        "chosen": params.getlist("family"),
        "inputs": [
            certificate[key] for key in (*TESTED, "section_thickness") if key in certificate.fields
        ],
        "verdicts": Counter(own.verdict for own in found),
        "page": page,
        "results": with_datasets(page),
        "page_links": page_links(params, page),
    }
    response = render(
        request,
        "alloys/choosing/identify.html",
        context,
        status=400 if certificate.problems else 200,
    )
    return with_json_twin(response, reverse("api-identify") + link(params))
