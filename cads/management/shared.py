"""What several commands need."""

import os
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import IO

from django.core.management import CommandError

from alloys.models import Dataset
from alloys.utils import not_known, printable


def published_dataset(slug: str) -> Dataset:
    published = Dataset.objects.published()
    dataset: Dataset | None = published.with_everything().filter(slug=printable(slug)).first()
    if dataset is None:
        raise CommandError(not_known(slug, "dataset", published.values_list("slug", flat=True)))
    return dataset


@contextmanager
def replacing(path: Path, mode: int = 0o666) -> Iterator[IO[bytes]]:
    """Open a file that takes the place of ``path`` only once it is whole."""
    try:
        if path.exists() and not path.is_file():  # A pipe or device cannot be replaced.
            with path.open("wb") as output:
                yield output
            return
        target = path.resolve()
        draft = target.with_name(f".{target.name}.{os.getpid()}.part")
        try:
            with open(draft, "wb", opener=lambda name, flags: os.open(name, flags, mode)) as output:
                yield output
                output.flush()
                os.fsync(output.fileno())
            draft.replace(target)
        finally:
            draft.unlink(missing_ok=True)
    except OSError as error:
        raise CommandError(f"Cannot write {path}: {error.strerror}.") from None


def read_input(path: Path, most: int = -1) -> bytes:
    try:
        with path.open("rb") as file:
            return file.read(most)
    except OSError as error:
        raise CommandError(f"Cannot read {path}: {error.strerror}.") from None
