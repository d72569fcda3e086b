from django.http import HttpResponse


def with_json_twin(response: HttpResponse, address: str) -> HttpResponse:
    """Announce the API address that holds the same data as a page."""
    response["Link"] = f'<{address}>; rel="alternate"; type="application/json"'
    return response
