from django.apps import AppConfig


class AlloysConfig(AppConfig):
    name = "alloys"
    verbose_name = "Catalogue"
