from collections.abc import Callable, Iterable
from tempfile import SpooledTemporaryFile
from typing import Any, TypeVar

from django.http import FileResponse, QueryDict
from drf_spectacular.types import OpenApiTypes
from drf_spectacular.utils import OpenApiParameter, extend_schema
from rest_framework.exceptions import ValidationError
from rest_framework.request import Request
from rest_framework.response import Response

from alloys.api.views import SearchView, published_dataset
from alloys.models import Dataset
from alloys.models.prefetch import EVERYTHING, each_with_everything
from alloys.web.api.base import StrictView
from alloys.web.throttling import RateLimit

from .formats import FORMATS, Format
from .options import OPTION_NAMES, ExportError, Options, OptionsForm, read_options
from .writing import format_named, is_archive, write_export

ON_A_CARD = ("values", "curves")
IN_MEMORY = 4 * 2**20  # bytes; a larger export waits on disk

Method = TypeVar("Method", bound=Callable[..., Any])


def _documented(operation_id: str) -> Callable[[Method], Method]:
    fields = OptionsForm(QueryDict()).fields
    options = [
        OpenApiParameter(
            name, description=str(field.help_text), many=name == "category", explode=True
        )
        for name, field in fields.items()
        if name != "units"
    ]
    chosen = OpenApiParameter("export_format", location="path", enum=list(FORMATS))
    responses = {(200, "*/*"): OpenApiTypes.BINARY}
    return extend_schema(
        operation_id=operation_id, parameters=[chosen, *options], responses=responses
    )


class ExportView(StrictView):
    parameters = OPTION_NAMES
    repeatable: tuple[str, ...] = ("category",)
    throttle_classes = [RateLimit]

    def perform_content_negotiation(self, request: Request, force: bool = False) -> Any:
        # The address picks the format, so Accept: application/pdf is no reason to refuse.
        return super().perform_content_negotiation(request, force=True)

    def handle_exception(self, exc: Exception) -> Response:
        refusal = ValidationError(exc.errors) if isinstance(exc, ExportError) else exc
        return super().handle_exception(refusal)

    def download(
        self, entry: Format, datasets: Iterable[Dataset], options: Options, name: str
    ) -> FileResponse:
        # Written whole before the first byte is sent, so that a fault cannot pass for a short file.
        output = SpooledTemporaryFile(IN_MEMORY)  # noqa: SIM115 - the response closes it
        try:
            write_export(entry, datasets, options, output)
        except BaseException:
            output.close()
            raise
        output.seek(0)
        suffix, media_type = (
            ("zip", "application/zip")
            if is_archive(entry, options)
            else (entry.suffix, entry.media_type)
        )
        return FileResponse(
            output, as_attachment=True, filename=f"{name}.{suffix}", content_type=media_type
        )


class DatasetExport(ExportView):
    @_documented("dataset_export")
    def get(self, request: Request, slug: str, export_format: str) -> FileResponse:
        """Download one dataset as a solver card or a document."""
        dataset, entry = published_dataset(slug), format_named(export_format)
        return self.download(entry, [dataset], read_options(request.query_params), slug)


class SearchExport(ExportView, SearchView):
    @_documented("search_export")
    def get(self, request: Request, export_format: str) -> FileResponse:
        """Download every match of a search. Cards are numbered upwards from `material_id`."""
        entry, options = (
            format_named(export_format),
            read_options(request.query_params, is_list=True),
        )
        matches: Any = self.search.qs
        count = matches.count()
        if count > entry.most_over_http:
            limit = f"One {entry.label} export holds at most {entry.most_over_http:,} datasets"
            raise ExportError({"datasets": [f"{limit}, and this search has {count:,}. Narrow it."]})
        if not count and export_format not in ("csv", "xlsx", "json"):
            raise ExportError({"datasets": ["The search has no matches."]})
        datasets = each_with_everything(matches, ON_A_CARD if entry.is_card else EVERYTHING)
        return self.download(entry, datasets, options, "cads-datasets")
