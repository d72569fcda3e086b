"""Limit each client's calculations and exports per minute."""

import ipaddress
import math
import threading
import time
from typing import Any

from django.conf import settings
from django.core.cache import cache
from django.db import connection
from django.http import HttpRequest
from rest_framework.exceptions import Throttled
from rest_framework.throttling import BaseThrottle

from alloys.models import RequestCount

MINUTE = 60
# One statement, since a cache's read and write would lose counts between processes.
COUNT = """
    INSERT INTO {table} AS own (client, started, requests) VALUES (%(client)s, %(now)s, 1)
    ON CONFLICT (client) DO UPDATE SET
        requests = CASE WHEN own.started > %(over)s THEN own.requests + 1 ELSE 1 END,
        started = CASE WHEN own.started > %(over)s THEN own.started ELSE %(now)s END
    RETURNING started, requests
"""
FORGET = """
    DELETE FROM {table} WHERE client IN
        (SELECT client FROM {table} WHERE started <= %(over)s FOR UPDATE SKIP LOCKED)
"""

_lock = threading.Lock()


def client_of(request: HttpRequest) -> str:
    """An IPv6 subscriber has a whole network of addresses, which counts as one client."""
    try:
        address = ipaddress.ip_address(request.META.get("REMOTE_ADDR", ""))
    except ValueError:
        return "unknown"
    if isinstance(address, ipaddress.IPv6Address):
        return str(address.ipv4_mapped or ipaddress.ip_network((int(address), 64), strict=False))
    return str(address)


def seconds_to_wait(request: HttpRequest) -> int:
    """Count the request, and return 0 if it is within the limit."""
    count = _count_in_database if connection.vendor == "postgresql" else _count_in_memory
    now = time.time()
    started, requests = count(client_of(request), now)
    return 0 if requests <= settings.RATE_LIMIT else max(math.ceil(started + MINUTE - now), 1)


def refusal() -> str:
    return f"The limit is {settings.RATE_LIMIT} calculations and exports a minute."


def _count_in_database(client: str, now: float) -> tuple[float, int]:
    table = RequestCount._meta.db_table
    given: dict[str, str | float] = {"client": client, "now": now, "over": now - MINUTE}
    with connection.cursor() as cursor:
        cursor.execute(COUNT.format(table=table), given)
        started, requests = cursor.fetchone()
        if requests == 1:
            cursor.execute(FORGET.format(table=table), given)
    return started, requests


def _count_in_memory(client: str, now: float) -> tuple[float, int]:
    """On SQLite a write would wait for any import, and one process serves the site anyway."""
    with _lock:
        started, requests = cache.get(f"requests:{client}", (now, 0))
        counted = (started, requests + 1) if started > now - MINUTE else (now, 1)
        cache.set(f"requests:{client}", counted, MINUTE)
    return counted


class RateLimit(BaseThrottle):
    def allow_request(self, request: Any, view: Any) -> bool:
        if wait := seconds_to_wait(request):
            raise Throttled(wait, f"Request was throttled. {refusal()}")
        return True
