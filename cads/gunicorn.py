"""Settings for ``gunicorn -c python:cads.gunicorn``. Options on its command line override them."""

import os
import sys
from typing import Any

from django.core.exceptions import ImproperlyConfigured
from django.core.management import CommandError
from django.db import Error as DatabaseError
from django.db import connection

from cads.server.memory import reduce_memory_use

os.environ["DJANGO_SETTINGS_MODULE"] = "cads.settings"

wsgi_app = "cads.wsgi"
bind = "127.0.0.1:8000"
workers = int(os.environ.get("WEB_CONCURRENCY") or 2)
threads = 16  # Each holds a connection to the database.
limit_request_line = 8190  # Bytes. The highest limit that Gunicorn accepts.
graceful_timeout = 30  # Seconds. stop_grace_period in docker-compose.yml must be longer.
secure_scheme_headers: dict[str, str] = {}  # CADS_PROXIES decides which headers are trusted.
control_socket_disable = True

accesslog = "-"  # Standard output.
# The forwarded client address, method, path, status, response size and duration.
access_log_format = "%({x-forwarded-for}i)s %(m)s %(U)s %(s)s %(b)s %(M)s ms"
logconfig_dict = {
    "root": {"level": "WARNING", "handlers": ["console"]},
    "loggers": {
        f"gunicorn.{name}": {"level": "INFO", "handlers": ["console"], "propagate": False}
        for name in ("error", "access")
    },
}


def on_starting(server: Any) -> None:
    """Migrate and load the catalogue before any worker starts."""
    import django

    try:
        django.setup()
        from cads.server.startup import prepare_database

        prepare_database()
    except (CommandError, DatabaseError, ImproperlyConfigured) as error:
        sys.exit(f"cads: {str(error).strip()}")
    connection.close()  # The workers must not inherit this connection.


def post_worker_init(worker: Any) -> None:
    reduce_memory_use()
