from django.apps import AppConfig


class CadsConfig(AppConfig):
    name = "cads"

    def ready(self) -> None:
        from alloys.links import QUANTITY_PARAMETERS
        from cads.exports.options import CARD_PROPERTIES

        QUANTITY_PARAMETERS.update(CARD_PROPERTIES)
