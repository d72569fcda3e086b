"""Casting processes, and the limits that sources state for them."""

import re

from django.core.exceptions import ValidationError
from django.db import models

from alloys.units import Amount, QuantityError, parse_amount
from alloys.units.table import Unit

from .common import PublishedAmount, Status, StatusQuerySet, TreeNode, one_of
from .reference import Family, Source

# Each limit's label and kind of quantity. The process selector displays "text" limits, but does not
# check a casting against them. A tolerance per unit of length is a ratio, so its kind is "strain".
LIMITS = {
    "min_weight": ("Lightest casting", "mass"),
    "max_weight": ("Heaviest casting", "mass"),
    "weight_remark": ("Remark on weight", "text"),
    "max_size": ("Largest size", "length"),
    "size_remark": ("Remark on size", "text"),
    "min_section": ("Thinnest section", "length"),
    "max_section": ("Thickest section", "length"),
    "tolerance": ("Tolerance", "length"),
    "tolerance_growth": ("Tolerance added with length", "strain"),
    "tolerance_share": ("Tolerance as a share of length", "strain"),
    "tolerance_grade": ("ISO 8062 grade", "number"),
    "tolerance_remark": ("Remark on tolerance", "text"),
    "surface_finish": ("Surface finish", "roughness"),
    "min_quantity": ("Smallest quantity", "number"),
    "max_quantity": ("Largest quantity", "number"),
    "quantity_remark": ("Remark on quantity", "text"),
    "draft": ("Draft", "text"),
    "lead_time": ("Lead time", "text"),
    "tooling_cost": ("Tooling cost", "text"),
    "remark": ("Other remark", "text"),
}
MAX_TOLERANCE_GRADE = 16  # The coarsest grade of ISO 8062.
MAX_TOLERANCE_SHARE = 0.1  # A tolerance of this fraction of the length must be a mistake.
# Notation that sources print beside a number and its unit. It is removed before parsing.
_NOTATION_PATTERNS = {
    "tolerance": r"^(±|\+/-)",
    "tolerance_growth": r"^(±|\+/-)",
    "tolerance_share": r"^(±|\+/-)",
    "tolerance_grade": r"D?CT(G)?",
    "surface_finish": r"^(RMS|Ra)\b|\b(RMS|Ra)$",
}


class Process(TreeNode):
    """A casting process. Its children are its variants."""

    class Meta(TreeNode.Meta):
        verbose_name_plural = "processes"


class ProcessStatement(models.Model):
    """What one source says that one process can do."""

    slug = models.SlugField(
        max_length=120,
        unique=True,
        help_text="The permanent name that identifies it in imports and the API.",
    )
    status = models.CharField(max_length=10, choices=Status, default=Status.DRAFT)
    process = models.ForeignKey(Process, models.PROTECT, related_name="statements")
    also_covers = models.ManyToManyField(
        Process,
        blank=True,
        related_name="+",
        help_text="Other processes that it applies to. Variants are covered only if chosen here.",
    )
    families = models.ManyToManyField(
        Family,
        blank=True,
        related_name="+",
        verbose_name="metals",
        help_text="The metals that the source lists. With none, its limits apply to every metal.",
    )
    rare_families = models.ManyToManyField(
        Family,
        blank=True,
        related_name="+",
        verbose_name="occasional metals",
        help_text="Metals that the source lists with words such as “some” or “less often”.",
    )
    is_narrow = models.BooleanField(
        "one foundry or variant",
        default=False,
        help_text="Tick this if the source describes only one foundry or one variant. A casting "
        "outside its limits then does not rule out the process.",
    )
    source = models.ForeignKey(Source, models.PROTECT, related_name="process_statements")
    locator = models.CharField("place in the source", max_length=200, blank=True)
    note = models.TextField(blank=True)
    caution = models.TextField(blank=True, help_text="A warning that is shown with its values.")

    objects = StatusQuerySet.as_manager()

    class Meta:
        ordering = ["slug"]
        constraints = [one_of("status", Status.values, "process_statement_status_known")]

    def __str__(self) -> str:
        return self.slug


class ProcessLimit(PublishedAmount):
    """One number or remark in a statement, such as the thinnest section."""

    class Reach(models.TextChoices):
        """Whether the limit is everyday practice, or the most that the process can do."""

        TYPICAL = "typical"
        EXTREME = "extreme"

    statement = models.ForeignKey(ProcessStatement, models.CASCADE, related_name="limits")
    limit = models.CharField(
        max_length=30, choices=[(key, label) for key, (label, _kind) in LIMITS.items()]
    )
    reach = models.CharField(
        max_length=10,
        choices=Reach,
        blank=True,
        help_text="Leave blank if the source does not say.",
    )
    family = models.ForeignKey(
        Family,
        models.PROTECT,
        null=True,
        blank=True,
        related_name="+",
        verbose_name="only for",
        help_text="Leave blank if the limit applies to all of the statement's metals.",
    )
    up_to = models.CharField(
        max_length=30,
        blank=True,
        help_text="The longest dimension that a tolerance applies to. Blank means 1 in.",
    )
    note = models.CharField(max_length=300, blank=True)

    class Meta(PublishedAmount.Meta):
        ordering = ["pk"]

    def __str__(self) -> str:
        return f"{self.get_limit_display()}: {self.as_published}"

    @property
    def kind(self) -> str:
        _label, kind = LIMITS[self.limit]
        return kind

    @property
    def longest_dimension(self) -> float | None:
        """``up_to`` in mm."""
        return parse_amount(self.up_to, "length").value if self.up_to else None

    @property
    def qualifiers(self) -> str:
        """When the limit applies, as in “typical, aluminum, up to 3 in”."""
        metal = self.family.name.lower() if self.family else ""
        size = f"up to {self.up_to}" if self.up_to else ""
        return ", ".join(filter(None, [self.reach, metal, self.note, size]))

    def parse(self) -> Amount:
        text = self.as_published.strip()
        if self.limit in _NOTATION_PATTERNS:
            text = re.sub(_NOTATION_PATTERNS[self.limit], "", text, flags=re.IGNORECASE).strip()
        if self.limit == "max_size":
            return _longest_side(text)
        if self.kind == "strain" and text.endswith("mm/cm"):  # 1 mm/cm is a ratio of 0.1.
            return parse_amount(text.removesuffix("mm/cm"), "strain", Unit("mm/cm", 0.1))
        return parse_amount(text, self.kind)

    def clean(self) -> None:
        if self.limit not in LIMITS or not self.as_published:
            return  # Field validation reports these errors.
        self.set_parsed_fields()
        if reason := self._range_error():
            raise ValidationError({"as_published": f"“{self.as_published}” {reason}"})
        if self.up_to and self.limit != "tolerance":
            raise ValidationError({"up_to": "Only a tolerance uses this field. Leave it blank."})
        try:
            if self.up_to and (self.longest_dimension or 0) <= 0:
                raise QuantityError("Give one length above zero, such as 3 in.")
        except QuantityError as error:
            raise ValidationError({"up_to": str(error)}) from None

    def _range_error(self) -> str:
        """Return the end of a sentence that says why the number cannot be right, or ""."""
        numbers = self.amount.numbers
        if any(number <= 0 for number in numbers):
            return "must be above zero."
        if self.kind == "strain" and max(numbers) >= MAX_TOLERANCE_SHARE:
            return "is a tenth of the length or more. Write, for example, 0.5 % or 0.003 in/in."
        if self.limit == "tolerance_grade":
            are_grades = all(
                number % 1 == 0 and number <= MAX_TOLERANCE_GRADE for number in numbers
            )
            if not are_grades:
                return f"is not a grade from CT 1 to CT {MAX_TOLERANCE_GRADE}."
        return ""


def _longest_side(text: str) -> Amount:
    """Parse a length, or take the longest side of a size such as “600 x 400 x 300 mm”."""
    match = re.fullmatch(r"(.+\d) *([a-z]+)", text)
    if not match:
        return parse_amount(text, "length")
    dimensions, unit = match.groups()
    sides = re.split(r"(?<=\d) *[x×] *(?=[\d.])", dimensions)
    lengths = [parse_amount(f"{side} {unit}", "length") for side in sides]
    return max(lengths, key=lambda length: length.numbers)
