"""Remember a visitor's choice of units between pages."""

from collections.abc import Callable

from django.http import HttpRequest, HttpResponse
from django.utils.cache import patch_vary_headers

from alloys.units import System

from .forms import system_of
from .links import QUANTITY_PARAMETERS, unit_links

COOKIE = "units"
COOKIE_SECONDS = 365 * 24 * 3600

View = Callable[[HttpRequest], HttpResponse]


def page_units(request: HttpRequest) -> System:
    """Return the unit system for a page. The API does not use this: it ignores cookies."""
    # An unknown system means SI, whatever the cookie says, because the forms then read SI.
    return system_of(request.GET.get("units") or request.COOKIES.get(COOKIE)) or "si"


def remember_units(get_response: View) -> View:
    """Middleware that stores a page's ``units`` parameter in a cookie."""

    def middleware(request: HttpRequest) -> HttpResponse:
        response = get_response(request)
        if response.get("Content-Type", "").startswith("text/html"):
            patch_vary_headers(response, ["Cookie"])
            if chosen := system_of(request.GET.get("units")):
                response.set_cookie(COOKIE, chosen, max_age=COOKIE_SECONDS, samesite="Lax")
        return response

    return middleware


def units_context(request: HttpRequest) -> dict[str, object]:
    """Context processor for the SI/US switch, on pages that do not use PageRequest, such as 404."""
    return {
        "units": page_units(request),
        "unit_links": unit_links(request.GET, page_units(request), QUANTITY_PARAMETERS),
    }
