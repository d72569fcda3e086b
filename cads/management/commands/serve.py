"""``cads serve``: run the site with waitress."""

import signal
import sys
from argparse import ArgumentTypeError
from typing import Any

from django.conf import settings
from django.contrib.auth.models import User
from django.core.management import BaseCommand, CommandError, CommandParser
from django.core.servers.basehttp import get_internal_wsgi_application
from django.db import connection
from waitress.server import create_server

from alloys.web.uploads.store import CALCULATOR_UPLOADS, IMPORT_UPLOADS
from cads.server.memory import reduce_memory_use

THREADS = 8
ALL_INTERFACES = ("0.0.0.0", "::")


def port_number(text: str) -> int:
    if not text.isdecimal() or int(text) > 65535:
        raise ArgumentTypeError(f"“{text}” is not a port between 0 and 65535")
    return int(text)


def _cads_command() -> str:
    """Return the command that started this program, since ``cads`` is often not on the PATH."""
    return f"{sys.executable} -m cads" if sys.argv[0].endswith(".py") else sys.argv[0]


class Command(BaseCommand):
    help = "Serve the site."
    requires_system_checks = []

    def add_arguments(self, parser: CommandParser) -> None:
        parser.add_argument("--host", default="127.0.0.1", help="default: %(default)s")
        parser.add_argument(
            "--port",
            type=port_number,
            default=8000,
            help="default: %(default)s; 0 picks a free port",
        )

    def handle(self, *args: Any, host: str, port: int, **options: Any) -> None:
        url_host = f"[{host}]" if ":" in host else host
        if host in ALL_INTERFACES:
            url_host = "localhost"
            self.stderr.write("To let other machines reach the site, set CADS_ALLOWED_HOSTS.")
        settings.ALLOWED_HOSTS.append(url_host)
        application = get_internal_wsgi_application()
        reduce_memory_use()
        CALCULATOR_UPLOADS.delete_old_files()
        IMPORT_UPLOADS.delete_old_files()
        try:
            server: Any = create_server(
                application,
                host=host,
                port=port,
                threads=THREADS,
                clear_untrusted_proxy_headers=False,  # CADS_PROXIES decides which are trusted.
            )
        except (OSError, ValueError) as error:
            raise CommandError(
                f"Cannot listen on {host}, port {port}: {error}. Choose another --host or --port."
            ) from None
        # Port 0 picks a free port, so ask which one is in use. For a host name with several IP
        # addresses, waitress has no effective_port, but a list of (address, port) pairs.
        port = getattr(server, "effective_port", None) or server.effective_listen[0][1]
        self.stdout.write(f"CADS is running at http://{url_host}:{port}/ (Ctrl+C stops it).")
        self.stdout.write(f"Data folder: {settings.DATA_DIR}")
        if not User.objects.filter(is_staff=True, is_active=True).exists():
            command = _cads_command()
            self.stdout.write(
                f"To enter data, create a staff account with: {command} createsuperuser\n"
                f"Then sign in at http://{url_host}:{port}/admin/"
            )
        self.stdout.flush()
        connection.close()
        signal.signal(signal.SIGTERM, lambda *_: sys.exit())
        server.run()
