"""Run an export: build the materials if it is a card, and call the format's writer."""

import zipfile
from collections.abc import Iterable, Iterator
from typing import IO, Any

from django.utils.module_loading import import_string

from alloys.materials.filling import ConstantBorrower
from alloys.models import Dataset
from alloys.utils import batches, not_known

from .formats import FORMATS, Format
from .material import Material, build_material
from .options import ExportError, Options

MOST_REFUSALS_LISTED = 10
BORROWERS = 100  # Datasets whose lenders are read together.


def format_named(key: str) -> Format:
    if key not in FORMATS:
        raise ExportError({"format": [not_known(key, "format", FORMATS)]})
    return FORMATS[key]


def is_archive(entry: Format, options: Options) -> bool:
    return entry.holds_one and options.is_list


def write_export(
    entry: Format, datasets: Iterable[Dataset], options: Options, output: IO[bytes]
) -> None:
    """Write a few datasets at a time. If this raises, ``output`` is incomplete: discard it."""
    if not entry.is_card:
        _writer(entry)(datasets, options, output)
    elif is_archive(entry, options):
        materials = build_materials(entry, datasets, options)
        with zipfile.ZipFile(output, "w", zipfile.ZIP_DEFLATED) as archive:
            for material in materials:
                archive.writestr(
                    f"{material.subject.slug}.{entry.suffix}", card(entry, [material], options)
                )
    else:
        for part in _writer(entry)(build_materials(entry, datasets, options), options.system):
            output.write(part)


def card(entry: Format, materials: list[Material], options: Options) -> bytes:
    return b"".join(_writer(entry)(materials, options.system))


def build_materials(
    entry: Format, datasets: Iterable[Dataset], options: Options
) -> Iterator[Material]:
    """Yield every material, or end in an error: a library that lacked some would mislead."""
    lenders, total, refused = ConstantBorrower(), 0, 0
    listed: list[str] = []
    if options.fill:
        datasets = _expected(datasets, lenders)
    for number, dataset in enumerate(datasets, start=options.material_id):
        total += 1
        try:
            material = build_material(dataset, options, entry.requires, number, lenders)
        except ExportError as error:
            if not options.is_list:
                raise
            refused += 1
            listed += [f"{dataset.slug}: {error}"] * (refused <= MOST_REFUSALS_LISTED)
        else:
            if not refused:
                yield material
    if refused:
        summary = f"{refused} of {total} datasets cannot be written. Narrow the search with has."
        raise ExportError({"datasets": [summary, *listed]})


def _expected(datasets: Iterable[Dataset], lenders: ConstantBorrower) -> Iterator[Dataset]:
    """A query for each lender would take longer than writing the cards."""
    for batch in batches(datasets, BORROWERS):
        lenders.expect(batch)
        yield from batch


def _writer(entry: Format) -> Any:
    return import_string(f"cads.exports.{entry.writer}")
