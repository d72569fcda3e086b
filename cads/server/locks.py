"""Locks shared by server processes. A lock is released when its holder exits or is killed."""

import sqlite3
from collections.abc import Iterator
from contextlib import closing, contextmanager, suppress

from django.conf import settings
from django.db import Error as DatabaseError
from django.db import connection

ADVISORY_LOCK_ID = 0x43414454  # For PostgreSQL. Any number that nothing else locks will do.
MAX_WAIT_SECONDS = 3600


@contextmanager
def file_lock(name: str) -> Iterator[None]:
    """Hold an exclusive lock among the server processes that use the same data folder."""
    # An exclusive transaction on an empty SQLite file is a file lock that works on every system.
    with closing(sqlite3.connect(settings.DATA_DIR / name, MAX_WAIT_SECONDS)) as lock:
        lock.execute("BEGIN EXCLUSIVE")
        yield


@contextmanager
def startup_lock() -> Iterator[None]:
    """Hold an exclusive lock among the server processes that use the same database."""
    if connection.vendor != "postgresql":
        with file_lock("startup.lock"):
            yield
        return
    with connection.cursor() as cursor:
        cursor.execute("SELECT pg_advisory_lock(%s)", [ADVISORY_LOCK_ID])
        try:
            yield
        finally:
            with suppress(DatabaseError):  # Losing the connection also releases the lock.
                cursor.execute("SELECT pg_advisory_unlock(%s)", [ADVISORY_LOCK_ID])
