"""Connect the mold materials app to Django and to the alloys app."""

from django.apps import AppConfig
from django.db.models.signals import post_migrate


class MmdsConfig(AppConfig):
    name = "mmds"
    verbose_name = "Mold materials"

    def ready(self) -> None:
        """Register mold materials as a record type that staff can edit and import."""
        from alloys.editing.roles import ensure_groups
        from alloys.importing.kinds import IMPORT_KINDS
        from alloys.records import RECORD_TYPES

        from .importing import MOLD_IMPORT_KIND
        from .records import MOLD_RECORD_TYPE

        IMPORT_KINDS[MOLD_IMPORT_KIND.key] = MOLD_IMPORT_KIND
        RECORD_TYPES["moldmaterial"] = MOLD_RECORD_TYPE
        post_migrate.connect(ensure_groups, sender=self)
