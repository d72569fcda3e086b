"""Run an export: build the materials if the format is a card, and call the format's writer.

A card is a material definition for a solver. With the ``fill`` option, a card borrows missing
constants from related datasets, which are called donors.
"""

import zipfile
from collections.abc import Iterable, Iterator
from typing import IO, Any

from django.utils.module_loading import import_string

from alloys.materials.filling import ConstantBorrower
from alloys.models import Dataset
from alloys.utils import batches, unknown_name_message

from .formats import FORMATS, Format
from .material import Material, build_material
from .options import ExportError, Options

MAX_LISTED_FAILURES = 10
BORROWING_BATCH_SIZE = 100  # datasets


def get_format(key: str) -> Format:
    """Return a format, or raise an ExportError that suggests the nearest known keys."""
    if key not in FORMATS:
        raise ExportError({"format": [unknown_name_message(key, "format", FORMATS)]})
    return FORMATS[key]


def is_archive(file_format: Format, options: Options) -> bool:
    """Return whether the export is a ZIP file, with one card for each dataset."""
    return file_format.one_material_per_file and options.is_search


def write_export(
    file_format: Format, datasets: Iterable[Dataset], options: Options, output: IO[bytes]
) -> None:
    """Write datasets to ``output``, a few at a time. If this raises, discard the partial output."""
    write = _load_writer(file_format)
    if not file_format.is_card:
        write(datasets, options, output)
        return

    materials = build_materials(file_format, datasets, options)
    if is_archive(file_format, options):
        with zipfile.ZipFile(output, "w", zipfile.ZIP_DEFLATED) as archive:
            for material in materials:
                file_name = f"{material.subject.slug}.{file_format.suffix}"
                archive.writestr(file_name, render_card(file_format, [material], options))
    else:
        for chunk in write(materials, options.system):
            output.write(chunk)


def render_card(file_format: Format, materials: list[Material], options: Options) -> bytes:
    """Return the whole content of a solver's file."""
    write = _load_writer(file_format)
    return b"".join(write(materials, options.system))


def build_materials(
    file_format: Format, datasets: Iterable[Dataset], options: Options
) -> Iterator[Material]:
    """Yield a material for each dataset, numbered upwards from ``options.material_id``.

    Raises ExportError if any dataset fails, because a file that silently omitted some materials
    would mislead. For a search, every dataset is tried first, so that the error can count failures.
    """
    borrower = ConstantBorrower()
    if options.fill:
        datasets = _prefetch_donors(datasets, borrower)
    dataset_count = 0
    failure_count = 0
    listed_failures = []
    for number, dataset in enumerate(datasets, start=options.material_id):
        dataset_count += 1
        try:
            material = build_material(dataset, options, file_format.required_keys, number, borrower)
        except ExportError as error:
            if not options.is_search:
                raise
            failure_count += 1
            if failure_count <= MAX_LISTED_FAILURES:
                listed_failures.append(f"{dataset.slug}: {error}")
        else:
            if not failure_count:
                yield material
    if failure_count:
        summary = (
            f"{failure_count} of {dataset_count} datasets cannot be written. "
            "Use the “has” filter to match only datasets that have the required properties."
        )
        raise ExportError({"datasets": [summary, *listed_failures]})


def _prefetch_donors(datasets: Iterable[Dataset], borrower: ConstantBorrower) -> Iterator[Dataset]:
    """Yield the datasets in order, and load the donors of each batch together.

    A separate query for each donor would take longer than writing the cards.
    """
    for batch in batches(datasets, BORROWING_BATCH_SIZE):
        borrower.prefetch_for(batch)
        yield from batch


def _load_writer(file_format: Format) -> Any:
    return import_string(f"cads.exports.{file_format.writer}")
