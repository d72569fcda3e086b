"""The catalogue app. It creates the staff groups after each migration."""

from django.apps import AppConfig
from django.db.models.signals import post_migrate


class AlloysConfig(AppConfig):
    name = "alloys"
    verbose_name = "Catalogue"

    def ready(self) -> None:
        from alloys.editing.roles import ensure_groups

        post_migrate.connect(ensure_groups, sender=self)
