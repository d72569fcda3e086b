from django.db import models

from alloys.models import Family, Process, Source, Status
from alloys.models.common import StatusQuerySet, filled, one_of
from alloys.models.datasets import PropertyValue


class MoldMaterial(models.Model):
    """One source's record of a mold or core material."""

    class Kind(models.TextChoices):
        SAND = "sand"
        SHELL = "shell"
        PLASTER = "plaster"
        DIE = "die"
        CHILL = "chill"
        SLEEVE = "sleeve"

    slug = models.SlugField(max_length=120, unique=True)
    status = models.CharField(max_length=10, choices=Status, default=Status.DRAFT)
    name = models.CharField(max_length=200)
    kind = models.CharField(max_length=10, choices=Kind)
    aggregate = models.CharField(max_length=100, blank=True)
    binder = models.CharField(max_length=100, blank=True)
    process = models.ForeignKey(Process, models.PROTECT, null=True, blank=True, related_name="+")
    families = models.ManyToManyField(Family, blank=True, related_name="+")
    source = models.ForeignKey(Source, models.PROTECT, related_name="mold_materials")
    locator = models.CharField("place in the source", max_length=200, blank=True)
    note = models.TextField(blank=True)
    caution = models.TextField(blank=True)

    objects = StatusQuerySet.as_manager()

    class Meta:
        ordering = ["name", "slug"]
        constraints = [
            filled("name", "mold_material_has_name"),
            one_of("status", Status.values, "mold_material_status_known"),
        ]

    def __str__(self) -> str:
        return self.name


class MoldValue(PropertyValue):
    material = models.ForeignKey(MoldMaterial, models.CASCADE, related_name="values")
