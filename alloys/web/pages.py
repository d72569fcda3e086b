"""What all pages share: units, tracking parameters, error status, htmx and the link to JSON."""

from collections.abc import Mapping
from typing import Any, Literal

from django.http import HttpRequest, HttpResponse, QueryDict
from django.shortcuts import get_object_or_404, render
from django.utils.cache import patch_vary_headers

from alloys.models import Dataset

from .forms import system_of
from .links import QUANTITY_PARAMETERS, in_shown_units, to_query_string, unit_links
from .middleware import View, page_units

# Prefixes of the parameters that mail programs and advertisers add to a shared link.
TRACKING_PARAMETERS = ("utm_", "fbclid", "gclid", "msclkid", "mc_cid", "mc_eid")

HISTORY_HEADERS = {"replace": "HX-Replace-Url", "push": "HX-Push-Url"}


def drop_tracking_parameters(get_response: View) -> View:
    """Middleware that removes tracking parameters, which views would reject as unknown."""

    def middleware(request: HttpRequest) -> HttpResponse:
        query_string = request.META.get("QUERY_STRING", "")
        pairs = query_string.split("&")
        cleaned = "&".join(pair for pair in pairs if not pair.startswith(TRACKING_PARAMETERS))
        if cleaned != query_string:
            request.META["QUERY_STRING"] = cleaned
            vars(request).pop("GET", None)  # Django parses the query string again on next use.
        return get_response(request)

    return middleware


class PageRequest:
    """A request for an HTML page. Views use it to read parameters and render the response.

    ``system`` is the unit system to show: the one in the URL, else the cookie's, else SI.
    ``params`` is a mutable copy of the parameters, with ``units`` set to that system.
    """

    def __init__(
        self,
        request: HttpRequest,
        kinds: Mapping[str, str] = QUANTITY_PARAMETERS,
        params: QueryDict | None = None,
    ) -> None:
        """Read ``params``, which are by default those of the query string.

        ``kinds`` gives the kind of quantity, such as "stress", of each parameter that holds one.
        """
        if params is None:
            params = request.GET
        self.request = request
        self.kinds = kinds
        self.system = system_of(params.get("units")) or page_units(request)
        self.params = in_shown_units(params, self.system, kinds)

    @property
    def is_htmx(self) -> bool:
        return "HX-Request" in self.request.headers

    def render(
        self,
        template: str,
        context: Mapping[str, Any],
        *,
        is_invalid: bool = False,
        json_url: str = "",
        history: Literal["replace", "push"] | None = None,
    ) -> HttpResponse:
        """Render a template with ``params``, ``units``, ``unit_links`` and ``json_link`` added.

        ``is_invalid`` makes the status 400. ``json_url`` is the API URL that returns the
        same data, for the ``Link`` header. ``history`` says whether an update by htmx replaces
        the browser's current history entry or adds one.
        """
        shared_context = {
            "params": self.params,
            "units": self.system,
            "unit_links": unit_links(self.params, self.system, self.kinds),
            "json_link": json_url,
        }
        status = 400 if is_invalid else 200
        response = render(self.request, template, {**shared_context, **context}, status=status)
        patch_vary_headers(response, ["HX-Request"])
        if json_url:
            response["Link"] = f'<{json_url}>; rel="alternate"; type="application/json"'
        if history and self.is_htmx:
            response[HISTORY_HEADERS[history]] = self.request.path + to_query_string(self.params)
        return response


def is_preview(request: HttpRequest, permission: str = "alloys.view_dataset") -> bool:
    """Return whether the user asks to preview unpublished data, and has the permission to."""
    return "preview" in request.GET and request.user.has_perm(permission)


def visible_or_404(request: HttpRequest, slug: str) -> Dataset:
    """Return a published dataset. Staff who ask for a preview can also get an unpublished one."""
    datasets = Dataset.objects.all() if is_preview(request) else Dataset.objects.published()
    dataset: Dataset = get_object_or_404(datasets.with_everything(), slug=slug)
    return dataset
