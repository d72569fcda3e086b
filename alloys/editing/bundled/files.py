"""Read the catalogue's TOML files into plain records, by kind and key."""

import hashlib
import tomllib
from pathlib import Path

from alloys.models import Status
from alloys.records import RECORD_TYPES, Record

Bundle = dict[str, dict[str, Record]]

POSITION_STEP = 10  # Leaves room for staff to place their own rows in between.


class CatalogueError(Exception):
    """A catalogue file cannot be loaded. The message names the file or the record."""


def digest(folder: Path) -> str:
    """Return a fingerprint of the files, to skip loading when none has changed."""
    fingerprint = hashlib.sha256()
    for path in sorted(folder.rglob("*.toml")):
        fingerprint.update(path.name.encode() + path.read_bytes())
    return fingerprint.hexdigest()


def read_bundle(folder: Path) -> Bundle:
    bundle: Bundle = {
        "property": _in_order(_read(folder / "properties.toml")),
        "family": _in_order(_read(folder / "families.toml")),
        "process": _in_order(_read(folder / "processes.toml")),
        "source": {},
        "grade": _read(folder / "grades.toml"),
    }
    lists = {kind: table.bundled_as for kind, table in RECORD_TYPES.items() if table.bundled_as}
    bundle |= {kind: {} for kind in lists}
    for path in sorted((folder / "sources").glob("*.toml")):
        source = bundle["source"][path.stem] = _read(path)
        for kind, name in lists.items():
            for record in source.pop(name, []):
                slug = record.pop("slug", None)
                if not slug or slug in bundle[kind]:
                    raise CatalogueError(
                        f"{path.name}: every {kind} needs a slug of its own ({slug})."
                    )
                bundle[kind][slug] = {"source": path.stem, "status": Status.PUBLISHED, **record}
    return bundle


def _read(path: Path) -> Record:
    try:
        return tomllib.loads(path.read_text(encoding="utf-8"))
    except (OSError, ValueError) as error:
        raise CatalogueError(f"{path.name}: {error}") from None


def _in_order(records: dict[str, Record]) -> dict[str, Record]:
    return {
        key: {"position": place * POSITION_STEP, **record}
        for place, (key, record) in enumerate(records.items(), start=1)
    }
