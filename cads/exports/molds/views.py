import io

from django.http import FileResponse
from drf_spectacular.types import OpenApiTypes
from drf_spectacular.utils import OpenApiParameter, extend_schema
from rest_framework.request import Request

from alloys.utils import not_known
from cads.exports.formats import CARDS, FORMATS
from cads.exports.options import ExportError
from cads.exports.systems import UNIT_SYSTEMS
from cads.exports.views import ExportView
from cads.exports.writing import card
from mmds.api.views import mold_or_404

from .card import CARD_PARAMETERS, KEYS, read_thermal_options, thermal_material
from .tables import TABLES

MOLD_FORMATS = (*CARDS, *TABLES)
PARAMETERS = [
    OpenApiParameter("export_format", location="path", enum=MOLD_FORMATS),
    OpenApiParameter("system", enum=list(UNIT_SYSTEMS), description="Of a card with no units."),
    OpenApiParameter("material_id", int, description="1 by default."),
    OpenApiParameter("temperature", description="Write a card of constants, read at this."),
    *(OpenApiParameter(key, description="Your own constant for a card.") for key in KEYS),
]


class MoldExport(ExportView):
    parameters = ("system", *CARD_PARAMETERS)

    @extend_schema(
        operation_id="mold_export",
        parameters=PARAMETERS,
        responses={(200, "*/*"): OpenApiTypes.BINARY},
    )
    def get(self, request: Request, slug: str, export_format: str) -> FileResponse:
        """Download a mold material as a thermal card or a temperature table."""
        mold, params = mold_or_404(slug), request.query_params
        if export_format not in MOLD_FORMATS:
            message = not_known(export_format, "format for a mold material", MOLD_FORMATS)
            raise ExportError({"format": [message]})
        entry, (options, temperature) = FORMATS[export_format], read_thermal_options(params)
        if entry.is_card:
            material = thermal_material(mold, export_format, options, temperature)
            content = card(entry, [material], options)
        elif misplaced := [name for name in CARD_PARAMETERS if params.get(name)]:
            message = "This applies to solver cards. A table holds the record's own data."
            raise ExportError({name: [message] for name in misplaced})
        else:
            content = TABLES[export_format](mold, options.units)
        return FileResponse(
            io.BytesIO(content),
            as_attachment=True,
            filename=f"{slug}.{entry.suffix}",
            content_type=entry.media_type,
        )
