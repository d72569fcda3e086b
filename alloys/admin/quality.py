from django.contrib import admin
from django.contrib.auth.decorators import permission_required
from django.core.paginator import Paginator
from django.http import HttpRequest, HttpResponse
from django.shortcuts import render

from alloys.models import Dataset
from alloys.records.checks.quality import GAPS, survey

PAGE_SIZE = 200


@permission_required("alloys.view_dataset", raise_exception=True)
def report(request: HttpRequest) -> HttpResponse:
    quality = survey()
    chosen = (request.GET.get("family", ""), request.GET.get("gap", ""))
    context = {
        "title": "Data quality",
        "opts": Dataset._meta,
        "findings": Paginator(quality.findings, PAGE_SIZE).get_page(request.GET.get("page")),
        "gap_names": GAPS,
        "families": [
            (family, total, [(gap, len(quality.gaps.get((family, gap), []))) for gap in GAPS])
            for family, total in quality.totals.items()
        ],
        "chosen": chosen,
        "lacking": quality.gaps.get(chosen),
    }
    return render(request, "admin/alloys/quality.html", admin.site.each_context(request) | context)
