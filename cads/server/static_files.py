"""Serve static files compressed, under names that browsers may cache for ever.

The server runs Django's ``collectstatic`` when it starts, so an operator never has to run it.
"""

import hashlib
import logging
import sqlite3
from pathlib import Path

from django.conf import settings
from django.contrib.staticfiles.finders import get_finders
from django.contrib.staticfiles.storage import staticfiles_storage
from django.core.management import call_command
from whitenoise.storage import CompressedManifestStaticFilesStorage

from .locks import file_lock

# Large files of our dependencies that no page loads.
IGNORED_FILES = ["redoc", "rest_framework", "*.map"]

logger = logging.getLogger(__name__)


class StaticFilesStorage(CompressedManifestStaticFilesStorage):  # type: ignore[misc]
    """Puts a checksum in each file's name: ``base.css`` becomes ``base.5af66c1b1797.css``."""

    patterns = ()  # Do not rewrite URLs inside files: the original names are served too.

    def stored_name(self, name: str) -> str:
        """Use the original name if the files have not been collected, as in tests."""
        return str(self.hashed_files.get(name, name))


def collect_static_files() -> None:
    """Copy the static files to STATIC_ROOT and compress them, unless that copy is up to date."""
    try:
        with file_lock("static.lock"):
            _collect_if_changed()
    except (OSError, sqlite3.OperationalError) as error:
        logger.warning("Cannot write compressed static files: %s", error)
        # Link to the original names, which WhiteNoise serves from where the files are installed.
        staticfiles_storage.hashed_files = {}  # type: ignore[attr-defined]


def _collect_if_changed() -> None:
    checksum = _checksum_of_sources()
    # This file is written last, so that an interrupted copy is never mistaken for a complete one.
    checksum_file = Path(settings.STATIC_ROOT, ".checksum")
    if checksum_file.exists() and checksum_file.read_text() == checksum:
        return
    checksum_file.unlink(missing_ok=True)
    call_command("collectstatic", interactive=False, clear=True, ignore=IGNORED_FILES, verbosity=0)
    checksum_file.write_text(checksum)


def _checksum_of_sources() -> str:
    """Return a checksum of the names and contents of all static files."""
    contents = {
        name: Path(storage.path(name)).read_bytes()
        for finder in get_finders()
        for name, storage in finder.list(IGNORED_FILES)
    }
    checksum = hashlib.sha256()
    for name in sorted(contents):
        checksum.update(name.encode() + contents[name])
    return checksum.hexdigest()
