"""The corrections that the importer remembers for a laboratory's files."""

from django.db import models
from django.utils import timezone


class ColumnMapping(models.Model):
    """How a file with certain headings was imported. The next such file is read in the same way.

    ``alloys.importing.mappings`` saves these, and finds the one for a file.
    """

    kind = models.CharField(max_length=20)  # The type of record, such as "dataset".
    headings = models.JSONField()  # All of the file's headings, in order.
    # Of the headings, in any order. A unique index on the headings themselves could be too long.
    checksum = models.CharField(max_length=64, editable=False)
    # The next three are the arguments of ``TableUpload`` that have the same names.
    sheet = models.CharField(max_length=200, blank=True)
    heading_row = models.PositiveIntegerField(null=True, blank=True)
    columns = models.JSONField()
    # What was entered for the whole file, such as its family. It is only suggested for the next.
    file_fields = models.JSONField(default=dict)
    file_name = models.CharField("from the file", max_length=255)
    author = models.CharField("saved by", max_length=200)
    time = models.DateTimeField("saved", default=timezone.now)

    class Meta:
        ordering = ["-time", "-id"]
        constraints = [models.UniqueConstraint(fields=["kind", "checksum"], name="mapping_once")]

    def __str__(self) -> str:
        return f"Mapping from {self.file_name}"
