"""Helpers for the management commands: finding a dataset, and reading and writing files."""

import os
from collections.abc import Iterator
from contextlib import contextmanager
from functools import partial
from pathlib import Path
from typing import IO

from django.core.management import CommandError

from alloys.models import Dataset
from alloys.utils import printable, unknown_name_message


def published_dataset(slug: str) -> Dataset:
    published = Dataset.objects.published()
    dataset: Dataset | None = published.with_everything().filter(slug=printable(slug)).first()
    if dataset is None:
        raise CommandError(
            unknown_name_message(slug, "dataset", published.values_list("slug", flat=True))
        )
    return dataset


@contextmanager
def atomic_write(path: Path, mode: int = 0o666) -> Iterator[IO[bytes]]:
    """Open a temporary file that replaces ``path`` once it has been written completely.

    ``mode`` gives the new file's permissions, before the umask is applied.
    """
    try:
        if path.exists() and not path.is_file():  # A pipe or device cannot be replaced.
            with path.open("wb") as output:
                yield output
            return
        target = path.resolve()
        temporary = target.with_name(f".{target.name}.{os.getpid()}.part")
        try:
            with open(temporary, "wb", opener=partial(os.open, mode=mode)) as output:
                yield output
                output.flush()
                os.fsync(output.fileno())
            temporary.replace(target)
        finally:
            temporary.unlink(missing_ok=True)
    except OSError as error:
        raise CommandError(f"Cannot write {path}: {error.strerror}.") from None


def read_input(path: Path, max_bytes: int = -1) -> bytes:
    """Read up to ``max_bytes`` of a file (by default all of it), or raise CommandError."""
    try:
        with path.open("rb") as file:
            return file.read(max_bytes)
    except OSError as error:
        raise CommandError(f"Cannot read {path}: {error.strerror}.") from None
