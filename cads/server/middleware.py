import ipaddress
import re
from contextlib import suppress

from django.conf import settings
from django.http import HttpRequest, HttpResponse, JsonResponse
from django.shortcuts import render

from alloys.spreadsheets.reading import LARGEST_UPLOAD
from alloys.spreadsheets.time_limit import BusyError, time_limit
from alloys.web import throttling
from alloys.web.middleware import View

FORM_ALLOWANCE = 10**6  # bytes beside the file
POLICY = (
    "default-src 'self'; img-src 'self' data:; object-src 'none'; base-uri 'none'; "
    "form-action 'self'; frame-ancestors 'none'"
)
PICTURE_POLICY = "default-src 'none'; style-src 'unsafe-inline'; frame-ancestors 'none'"
CALCULATORS = re.compile(
    r"/(fatigue/([a-z]+/)?|chart/|identify/|molds/solidification/|datasets/[^/]+/similar/)"
)


def see_past_proxies(get_response: View) -> View:
    """Take the client's address from the farthest of our own proxies. The rest may be forged."""

    def middleware(request: HttpRequest) -> HttpResponse:
        hops = request.headers.get("X-Forwarded-For", "").split(",")
        if 0 < settings.PROXIES <= len(hops):
            # Some proxies add the port: 192.0.2.1:4711 or [2001:db8::1]:4711.
            bare = re.sub(r"^\[(.*)\].*|^([\d.]+):\d+$", r"\1\2", hops[-settings.PROXIES].strip())
            with suppress(ValueError):
                request.META["REMOTE_ADDR"] = str(ipaddress.ip_address(bare.partition("%")[0]))
        return get_response(request)

    return middleware


def content_security_policy(get_response: View) -> View:
    def middleware(request: HttpRequest) -> HttpResponse:
        response = get_response(request)
        is_picture = response.get("Content-Type", "").startswith("image/svg")
        if not (settings.DEBUG and response.status_code >= 400):  # Django's debug pages are inline.
            response.setdefault("Content-Security-Policy", PICTURE_POLICY if is_picture else POLICY)
        return response

    return middleware


def limit_calculators(get_response: View) -> View:
    """Count the calculators' pages against the same limit as their API routes."""

    def middleware(request: HttpRequest) -> HttpResponse:
        is_counted = CALCULATORS.fullmatch(request.path_info)
        if not (is_counted and (wait := throttling.seconds_to_wait(request))):
            return get_response(request)
        return _too_many(request, throttling.refusal(), wait)

    return middleware


def limit_uploads(get_response: View) -> View:
    """Refuse an oversized request before anything parses it."""

    def middleware(request: HttpRequest) -> HttpResponse:
        length = request.META.get("CONTENT_LENGTH") or "0"
        if not length.isdecimal() or int(length) <= LARGEST_UPLOAD + FORM_ALLOWANCE:
            return get_response(request)
        message = f"The upload is larger than the limit of {LARGEST_UPLOAD // 10**6} MB."
        if request.path.startswith("/api/"):
            return JsonResponse({"file": [message]}, status=413)
        return HttpResponse(message, content_type="text/plain", status=413)

    return middleware


class PaceReaders:
    """Bound the reading of files by the calculators, which need no login. Imports take minutes."""

    def __init__(self, get_response: View) -> None:
        self.get_response = get_response

    def __call__(self, request: HttpRequest) -> HttpResponse:
        if request.path_info.startswith("/admin/"):
            return self.get_response(request)
        with time_limit(settings.READING_SECONDS):
            return self.get_response(request)

    def process_exception(self, request: HttpRequest, error: Exception) -> HttpResponse | None:
        if isinstance(error, BusyError):
            return _too_many(request, str(error), settings.READING_SECONDS)
        return None


def _too_many(request: HttpRequest, cause: str, wait: int) -> HttpResponse:
    advice = f"{cause} Try again in {wait} s."
    response: HttpResponse = (
        JsonResponse({"detail": advice}, status=429)
        if request.path_info.startswith("/api/")
        else render(
            request, "refused.html", {"title": "Too many requests", "advice": advice}, status=429
        )
    )
    response["Retry-After"] = str(wait)
    return response


def refuse_admin_oddities(get_response: View) -> View:
    """Django's admin hands its parameters to the database, which cannot take every one."""

    def middleware(request: HttpRequest) -> HttpResponse:
        listed = request.GET.lists() if request.path_info.startswith("/admin/") else ()
        for name, texts in listed:
            given = " ".join([name, *texts])
            if "\0" in given or (name.endswith("__in") and re.search(r"\d{19}", given)):
                message = "The address holds a null character, or an id that is too large."
                return HttpResponse(message, content_type="text/plain", status=400)
        return get_response(request)

    return middleware
