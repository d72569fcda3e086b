"""Pages that belong to no app."""

import difflib
import sqlite3
import sys

import psycopg2
from django.db import Error as DatabaseError
from django.db import connection
from django.http import HttpRequest, HttpResponse, JsonResponse
from django.shortcuts import render
from django.template.loader import render_to_string
from django.urls import reverse
from django.views.decorators.cache import never_cache
from django.views.decorators.http import require_safe

from alloys.models import Dataset

API_LISTS = (
    "datasets",
    "properties",
    "families",
    "grades",
    "sources",
    "molds",
    "processes",
    "metalcasters",
)
OUTAGES = (psycopg2.OperationalError, psycopg2.InterfaceError, sqlite3.OperationalError)


@require_safe
@never_cache
def health(request: HttpRequest) -> HttpResponse:
    try:
        with connection.cursor() as cursor:
            cursor.execute("SELECT 1 FROM django_migrations LIMIT 1")
    except DatabaseError:
        return JsonResponse({"status": "error", "database": "unreachable"}, status=503)
    return JsonResponse({"status": "ok", "database": "ok"})


@require_safe
def api_index(request: HttpRequest) -> HttpResponse:
    routes = {name: f"api-{name}" for name in (*API_LISTS, "docs")} | {"schema": "schema"}
    return JsonResponse({key: request.build_absolute_uri(reverse(routes[key])) for key in routes})


def not_found(request: HttpRequest, exception: Exception) -> HttpResponse:
    if request.path.startswith("/api/"):
        detail = f"There is no such route. See {reverse('api-docs')} for those there are."
        return JsonResponse({"detail": detail}, status=404)
    parts = request.path.strip("/").split("/")
    similar = []
    if len(parts) == 2 and parts[0] == "datasets":
        published, wanted = Dataset.objects.published(), parts[1][:120].lower().replace("\0", "")
        slugs = published.filter(slug__startswith=wanted[:2]).values_list("slug", flat=True)
        completions = slugs.filter(slug__startswith=wanted)[:5]
        close = [*completions, *difflib.get_close_matches(wanted, slugs[:2000], n=5, cutoff=0.3)]
        similar = sorted(
            published.filter(slug__in=close).with_names(), key=lambda d: close.index(d.slug)
        )
    return render(request, "404.html", {"similar": similar}, status=404)


def _is_outage(error: BaseException | None) -> bool:
    # Django wraps the driver's errors, but not those of closing a cursor.
    own = error.__cause__ if isinstance(error, DatabaseError) else error
    is_cut_off = type(own) is psycopg2.DatabaseError and own.pgcode is None
    return is_cut_off or isinstance(own, OUTAGES)


def server_error(request: HttpRequest) -> HttpResponse:
    """Answer without the database, which may be what failed."""
    if _is_outage(sys.exception()):
        status, title, headers = 503, "The database is not answering", {"Retry-After": "5"}
        advice = "Try again in a moment. If you were saving, check whether the change was kept."
    else:
        status, title, headers = 500, "The server could not answer", {}
        advice = "The fault is on our side and has been logged."
    if request.path.startswith("/api/"):
        return JsonResponse({"detail": f"{title}. {advice}"}, status=status, headers=headers)
    page = render_to_string("refused.html", {"title": title, "advice": advice})
    return HttpResponse(page, status=status, headers=headers)
