"""Keep uploaded files for a short time, so that a form can use one again without a new upload.

The files are in the data folder, which all server processes share. No URL serves them, and backups
leave them out. A form refers to its file by a signed token.
"""

import os
import secrets
import time
from contextlib import suppress
from dataclasses import dataclass
from pathlib import Path

from django.conf import settings
from django.core import signing

from alloys.spreadsheets.cells import TableError
from alloys.spreadsheets.reading import check_size
from alloys.utils import printable

MAX_NAME_LENGTH = 200


class ExpiredUploadError(TableError):
    """The store no longer has the file, or never had it."""


@dataclass(frozen=True)
class KeptFile:
    """An uploaded file, and the token that gets it back."""

    token: str
    name: str  # The name that it was uploaded with.
    content: bytes


@dataclass(frozen=True)
class UploadStore:
    """A folder of uploads. When it is full, the files unused for longest are deleted."""

    folder_name: str
    hours: int  # How long a file is kept after its last use.
    max_bytes: int
    max_files: int = 2000

    @property
    def folder(self) -> Path:
        return Path(settings.UPLOAD_DIR) / self.folder_name

    def keep(self, name: str, content: bytes, owner: str = "") -> KeptFile:
        """Store a file. Raise TableError if it is too large, and OSError if the disk is full.

        The token works only with the same ``owner``, such as a user's id.
        """
        check_size(len(content))
        self.folder.mkdir(mode=0o700, parents=True, exist_ok=True)
        self.delete_old_files(new_bytes=len(content), new_files=1)
        path = self.folder / secrets.token_hex(16)
        try:
            path.write_bytes(content)
        except OSError:
            path.unlink(missing_ok=True)
            raise
        name = printable(name)[:MAX_NAME_LENGTH]
        token = self._signer(owner).sign_object([path.name, name])
        return KeptFile(token, name, content)

    def load(self, token: str, owner: str = "") -> KeptFile:
        """Return a kept file and restart its time, or raise ExpiredUploadError."""
        try:
            stored_name, name = self._signer(owner).unsign_object(token)
        except signing.BadSignature:
            raise ExpiredUploadError("The file is no longer kept. Choose it again.") from None
        path = self.folder / stored_name
        with suppress(FileNotFoundError):
            if not self._has_expired(path.stat()):
                os.utime(path)
                return KeptFile(token, name, path.read_bytes())
            path.unlink()
        raise ExpiredUploadError(
            f"The file “{name}” is no longer kept. Files are deleted {self.hours} hours after "
            "their last use, or sooner if the server needs the room. Choose it again."
        )

    def delete(self, token: str, owner: str = "") -> None:
        """Delete a kept file, if it is still there."""
        with suppress(signing.BadSignature):
            stored_name, _ = self._signer(owner).unsign_object(token)
            (self.folder / stored_name).unlink(missing_ok=True)

    def delete_old_files(self, *, new_bytes: int = 0, new_files: int = 0) -> None:
        """Delete the files that have expired, and as many others as the new ones need room."""
        files = []
        for path in self.folder.glob("*"):
            with suppress(FileNotFoundError):  # Another process has just deleted it.
                files.append((path, path.stat()))
        files.sort(key=lambda file: file[1].st_mtime, reverse=True)
        total_bytes = new_bytes
        for count, (path, status) in enumerate(files, start=new_files + 1):
            total_bytes += status.st_size
            if total_bytes > self.max_bytes or count > self.max_files or self._has_expired(status):
                with suppress(OSError):  # Windows cannot delete a file that is being read.
                    path.unlink()

    def _has_expired(self, status: os.stat_result) -> bool:
        return status.st_mtime < time.time() - self.hours * 3600

    def _signer(self, owner: str) -> signing.Signer:
        return signing.Signer(salt=f"upload {self.folder_name} {owner}")


# Separate folders, so that visitors' uploads cannot push out a file that staff are importing.
CALCULATOR_UPLOADS = UploadStore("calculators", hours=4, max_bytes=500 * 10**6)
IMPORT_UPLOADS = UploadStore("imports", hours=24, max_bytes=500 * 10**6)
