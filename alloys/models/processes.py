"""Casting processes, what they can do, and who says so."""

from django.db import models

from .common import PublishedAmount, TreeNode
from .reference import Family, Source

CAPABILITY_KINDS = {
    "min_weight": "mass",
    "max_weight": "mass",
    "min_section": "length",
    "max_section": "length",
    "max_size": "length",
    "tolerance": "length",
    "surface_finish": "roughness",
    "min_quantity": "number",
    "max_quantity": "number",
}


class Process(TreeNode):
    class Meta(TreeNode.Meta):
        verbose_name_plural = "processes"


class Capability(PublishedAmount):
    """One source's statement of a limit of a process."""

    process = models.ForeignKey(Process, models.CASCADE, related_name="capabilities")
    families = models.ManyToManyField(Family, blank=True, related_name="+")
    limit = models.CharField(
        max_length=30, choices=[(key, key.replace("_", " ")) for key in CAPABILITY_KINDS]
    )
    extreme = models.BooleanField(default=False, help_text="Possible, but not everyday practice.")
    source = models.ForeignKey(Source, models.PROTECT, related_name="+")
    locator = models.CharField("place in the source", max_length=200, blank=True)
    note = models.CharField(max_length=300, blank=True)

    class Meta(PublishedAmount.Meta):
        verbose_name_plural = "capabilities"

    def __str__(self) -> str:
        return f"{self.get_limit_display()}: {self.as_published}"

    @property
    def kind(self) -> str:
        return CAPABILITY_KINDS[self.limit]
