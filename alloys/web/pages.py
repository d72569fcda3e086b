"""What all pages share."""

from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404

from alloys.models import Dataset

TRACKING_PARAMETERS = ("utm_", "fbclid", "gclid")  # Added to shared links by other sites.


def with_json_twin(response: HttpResponse, address: str) -> HttpResponse:
    """Announce the API address that holds the same data as a page."""
    response["Link"] = f'<{address}>; rel="alternate"; type="application/json"'
    return response


def is_preview(request: HttpRequest) -> bool:
    return "preview" in request.GET and request.user.has_perm("alloys.view_dataset")


def visible_or_404(request: HttpRequest, slug: str) -> Dataset:
    """Return a published dataset; or any dataset to staff who ask for a preview."""
    datasets = Dataset.objects.all() if is_preview(request) else Dataset.objects.published()
    dataset: Dataset = get_object_or_404(datasets.with_everything(), slug=slug)
    return dataset
