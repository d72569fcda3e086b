"""Start-up hooks of the site."""

from django.apps import AppConfig
from django.core.signals import request_started

from cads.server.charsets import drop_unsupported_charset


class CadsConfig(AppConfig):
    name = "cads"

    def ready(self) -> None:
        from alloys.web.links import QUANTITY_PARAMETERS
        from cads.exports.options import CARD_PROPERTIES

        # The export panel puts the properties that a user supplies for a solver's material card in
        # the query string. Register them, so that their values are converted when the user
        # switches between SI and US units.
        QUANTITY_PARAMETERS.update(CARD_PROPERTIES)
        request_started.connect(drop_unsupported_charset)
