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

MINUTE = 60  # seconds
# Adds one to the client's count, or starts a new minute. It is one statement because a separate
# read and write, as with Django's cache, would lose counts with several workers.
COUNT_SQL = """
    INSERT INTO {table} AS counter (client, started, requests) VALUES (%(client)s, %(now)s, 1)
    ON CONFLICT (client) DO UPDATE SET
        requests = CASE WHEN counter.started > %(expired)s THEN counter.requests + 1 ELSE 1 END,
        started = CASE WHEN counter.started > %(expired)s THEN counter.started ELSE %(now)s END
    RETURNING started, requests
"""
DELETE_EXPIRED_SQL = """
    DELETE FROM {table} WHERE client IN
        (SELECT client FROM {table} WHERE started <= %(expired)s FOR UPDATE SKIP LOCKED)
"""

_lock = threading.Lock()


def client_of(request: HttpRequest) -> str:
    """Return the key that a request is counted under: its IP address, or its IPv6 /64 network.

    One IPv6 subscriber has a whole /64 network of addresses.
    """
    try:
        address = ipaddress.ip_address(request.META.get("REMOTE_ADDR", ""))
    except ValueError:
        return "unknown"
    if isinstance(address, ipaddress.IPv6Address):
        return str(address.ipv4_mapped or ipaddress.ip_network((int(address), 64), strict=False))
    return str(address)


def seconds_to_wait(request: HttpRequest) -> int:
    """Count the request. Return 0 if it is within the limit, else the seconds to wait."""
    count_request = _count_in_database if connection.vendor == "postgresql" else _count_in_memory
    now = time.time()
    started, requests = count_request(client_of(request), now)
    if requests <= settings.RATE_LIMIT:
        return 0
    return max(math.ceil(started + MINUTE - now), 1)


def limit_message() -> str:
    return f"The limit is {settings.RATE_LIMIT} calculations and exports a minute."


def _count_in_database(client: str, now: float) -> tuple[float, int]:
    """Count a request. Return when the client's minute started, and its requests since then."""
    table = RequestCount._meta.db_table
    values: dict[str, str | float] = {"client": client, "now": now, "expired": now - MINUTE}
    with connection.cursor() as cursor:
        cursor.execute(COUNT_SQL.format(table=table), values)
        started, requests = cursor.fetchone()
        if requests == 1:
            cursor.execute(DELETE_EXPIRED_SQL.format(table=table), values)
    return started, requests


def _count_in_memory(client: str, now: float) -> tuple[float, int]:
    """Count as ``_count_in_database`` does, but in this server process's cache.

    This is for SQLite, where a write would have to wait for a running import, and where one
    server process serves the whole site.
    """
    with _lock:
        started, requests = cache.get(f"requests:{client}", (now, 0))
        if started <= now - MINUTE:
            started, requests = now, 0
        requests += 1
        cache.set(f"requests:{client}", (started, requests), MINUTE)
    return started, requests


class RateLimit(BaseThrottle):
    """The limit for API routes. It applies to every client, logged in or not."""

    def allow_request(self, request: Any, view: Any) -> bool:
        if wait := seconds_to_wait(request):
            raise Throttled(wait, f"Request was throttled. {limit_message()}")
        return True
