"""The WSGI application, for any server."""

import os

import django
from django.core.wsgi import get_wsgi_application

from cads.server.static_files import collect_static_files

os.environ.setdefault("DJANGO_SETTINGS_MODULE", "cads.settings")
django.setup(set_prefix=False)
# WhiteNoise lists the static files when the application is created, so collect them first.
collect_static_files()
application = get_wsgi_application()
