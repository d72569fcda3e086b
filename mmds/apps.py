from django.apps import AppConfig


class MmdsConfig(AppConfig):
    name = "mmds"
    verbose_name = "Mold materials"
