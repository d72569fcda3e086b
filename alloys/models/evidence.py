"""The evidence behind a dataset's values: curves, raw fatigue tests and attachments."""

from dataclasses import dataclass

from django.db import models
from django.db.models import Q
from django.urls import reverse

from .common import Basis, not_blank, one_of
from .datasets import ROOM, Dataset
from .reference import Category


@dataclass(frozen=True)
class CurveAxes:
    """A curve's axis labels and kinds of quantity, and the datasheet section that shows it."""

    x_label: str
    x_kind: str
    y_label: str
    y_kind: str
    category: Category


class Curve(models.Model):
    """A dataset's curve, stored as a list of points."""

    class Kind(models.TextChoices):
        S_N = "s-n", "S-N"
        STRESS_STRAIN = "stress-strain", "Engineering stress-strain"
        TRUE_STRESS_STRAIN = "true-stress-strain", "True stress-strain"
        OTHER = "other", "Other"

    dataset = models.ForeignKey(Dataset, models.CASCADE, related_name="curves")
    kind = models.CharField(max_length=20, choices=Kind)
    title = models.CharField(max_length=200, blank=True)
    x_label = models.CharField(
        max_length=100, blank=True, help_text="Used only if the kind of curve is Other."
    )
    y_label = models.CharField(
        max_length=100, blank=True, help_text="Used only if the kind of curve is Other."
    )
    points = models.JSONField(help_text="Pairs of x and y in SI units.")
    basis = models.CharField(max_length=10, choices=Basis, default=Basis.MEASURED)
    temperature = models.FloatField(null=True, blank=True, help_text="The test temperature, in °C.")
    stress_ratio = models.FloatField(
        null=True,
        blank=True,
        help_text="For an S-N curve: R, the minimum stress divided by the maximum.",
    )
    note = models.CharField(max_length=300, blank=True)

    class Meta:
        ordering = ["id"]
        constraints = [
            one_of(
                "kind", ["s-n", "stress-strain", "true-stress-strain", "other"], "curve_kind_known"
            ),
            one_of("basis", Basis.values, "curve_basis_known"),
        ]

    def __str__(self) -> str:
        return self.title or f"{self.get_kind_display()} curve"

    @property
    def is_room(self) -> bool:
        """Whether the test was at room temperature, which is assumed if none is stated."""
        return self.temperature is None or ROOM[0] <= self.temperature <= ROOM[1]

    @property
    def axes(self) -> CurveAxes:
        if self.kind in CURVE_AXES:
            return CURVE_AXES[self.kind]
        return CurveAxes(self.x_label, "number", self.y_label, "number", Category.GENERAL)


CURVE_AXES: dict[str, CurveAxes] = {
    Curve.Kind.S_N: CurveAxes("Life", "cycles", "Stress amplitude", "stress", Category.FATIGUE),
    Curve.Kind.STRESS_STRAIN: CurveAxes("Strain", "strain", "Stress", "stress", Category.MONOTONIC),
    Curve.Kind.TRUE_STRESS_STRAIN: CurveAxes(
        "True strain", "strain", "True stress", "stress", Category.MONOTONIC
    ),
}


class Specimen(models.Model):
    """One fatigue test."""

    dataset = models.ForeignKey(Dataset, models.CASCADE, related_name="specimens")
    label = models.CharField(max_length=50, blank=True)
    strain_amplitude = models.FloatField(
        null=True, blank=True, help_text="As a ratio: 0.002 means 0.2 %."
    )
    stress_amplitude = models.FloatField(null=True, blank=True, help_text="At half life, in MPa.")
    mean_stress = models.FloatField(null=True, blank=True, help_text="In MPa.")
    cycles = models.FloatField()
    runout = models.BooleanField("run-out", default=False)
    note = models.CharField(max_length=300, blank=True)

    class Meta:
        ordering = ["id"]
        constraints = [
            models.CheckConstraint(
                condition=Q(cycles__gt=0),
                name="specimen_cycles_positive",
                violation_error_message="Cycles must be above 0.",
            ),
            models.CheckConstraint(
                condition=~Q(strain_amplitude=None, stress_amplitude=None)
                & (Q(strain_amplitude=None) | Q(strain_amplitude__gt=0))
                & (Q(stress_amplitude=None) | Q(stress_amplitude__gt=0)),
                name="specimen_has_positive_amplitude",
                violation_error_message="Enter a strain or stress amplitude above 0.",
            ),
        ]

    def __str__(self) -> str:
        return self.label or f"Specimen, {self.cycles:g} cycles"


class Attachment(models.Model):
    """An image, a document or a reference that belongs to a dataset."""

    class Kind(models.TextChoices):
        MICROGRAPH = "micrograph"
        DRAWING = "drawing", "Test-bar drawing"
        REPORT = "report"
        REFERENCE = "reference"

    dataset = models.ForeignKey(Dataset, models.CASCADE, related_name="attachments")
    kind = models.CharField(max_length=20, choices=Kind)
    title = models.CharField(max_length=300)
    file = models.FileField(upload_to="attachments", blank=True, max_length=200)
    url = models.URLField("link", max_length=500, blank=True)
    magnification = models.CharField(max_length=20, blank=True, help_text="For example 100×.")
    etchant = models.CharField(max_length=100, blank=True)

    class Meta:
        ordering = ["id"]
        constraints = [
            not_blank("title", "attachment_has_title"),
            one_of(
                "kind", ["micrograph", "drawing", "report", "reference"], "attachment_kind_known"
            ),
            models.CheckConstraint(
                condition=Q(kind="reference") | ~Q(file="", url=""),
                name="attachment_has_content",
                violation_error_message="Upload a file or enter a link.",
            ),
        ]

    def __str__(self) -> str:
        return self.title

    def get_absolute_url(self) -> str:
        return reverse("attachment", args=[self.dataset.slug, self.file_name]) if self.file else ""

    @property
    def file_name(self) -> str:
        """The stored file's name without its folder, or "" if there is no file."""
        return (self.file.name or "").rpartition("/")[2]

    @property
    def details(self) -> str:
        """A micrograph's magnification and etchant, for its caption."""
        sentences = []
        if self.magnification:
            sign = "×" if self.magnification.isdecimal() else ""
            sentences.append(f"Taken at {self.magnification}{sign}")
        if self.etchant:
            sentences.append(f"Etchant: {self.etchant}")
        return ". ".join(sentences)

    @property
    def is_image(self) -> bool:
        return bool(self.file) and not self.file_name.endswith(".pdf")
