"""The criteria by which processes are judged, the verdicts, and a part's requirements."""

from dataclasses import dataclass

from django.db.models import TextChoices

from alloys.models import Family
from alloys.units import System, format_quantity

from .values import FIRST_INCH_MM


class Verdict(TextChoices):
    """How well a process suits a requirement. The order is best first, and is used to rank."""

    TYPICAL = "typical", "Typical"
    EXTREME = "extreme", "At the extreme"
    UNKNOWN = "unknown", "Unknown"
    UNSUITABLE = "unsuitable", "Unsuitable"


@dataclass(frozen=True)
class Criterion:
    """Something that a part can require, and the limits of a process that it is judged by.

    Limits are named by their keys in ``alloys.models.processes.LIMITS``.
    """

    key: str  # Also the name of its query parameter.
    label: str
    kind: str  # The kind of quantity.
    description: str  # For the API's schema.
    main_limits: tuple[str, ...] = ()  # To pass, a process must have one of these limits.
    # Limits that can only rule a process out. A part below the minimum weight fails, but being
    # above it is not enough to pass.
    opposite_limits: tuple[str, ...] = ()
    related_limits: tuple[str, ...] = ()  # Shown to the user when no main limit has a number.
    allowed_excess: float = 1e-9  # A number may exceed a limit by this fraction and still meet it.

    @property
    def limit_keys(self) -> tuple[str, ...]:
        return self.main_limits + self.opposite_limits

    def format(self, number: float, system: System, digits: int = 3) -> str:
        """Write a number, given in SI, with its unit. A count is written in full."""
        if self.kind == "number":
            return f"{number:,.0f}"
        text = format_quantity(number, self.kind, system, digits)
        return f"±{text}" if self.key == "tolerance" else text


_NUMERIC_CRITERIA = (
    Criterion(
        "weight",
        "Weight",
        "mass",
        "The weight of one casting",
        main_limits=("max_weight",),
        opposite_limits=("min_weight",),
        related_limits=("weight_remark",),
    ),
    Criterion(
        "size",
        "Size",
        "length",
        "The longest dimension",
        main_limits=("max_size",),
        related_limits=("size_remark",),
    ),
    Criterion(
        "min_section",
        "Thinnest section",
        "length",
        "The thinnest wall",
        main_limits=("min_section",),
        opposite_limits=("max_section",),
    ),
    Criterion(
        "max_section",
        "Thickest section",
        "length",
        "The thickest wall or boss",
        main_limits=("max_section",),
        opposite_limits=("min_section",),
    ),
    Criterion(
        "tolerance",
        "Tolerance",
        "length",
        "The tightest as-cast tolerance, as ±",
        main_limits=("tolerance",),
        related_limits=(
            "tolerance_growth",
            "tolerance_share",
            "tolerance_grade",
            "tolerance_remark",
        ),
    ),
    Criterion(
        "surface_finish",
        "Surface finish",
        "roughness",
        "The roughest as-cast surface allowed, as Ra",
        main_limits=("surface_finish",),
        allowed_excess=0.02,  # Drawings treat 63 µin as 1.6 µm, and 500 µin as 12.5 µm.
    ),
    Criterion(
        "quantity",
        "Yearly quantity",
        "number",
        "The number of castings a year",
        main_limits=("min_quantity", "max_quantity"),
        related_limits=("quantity_remark",),
    ),
)
CRITERIA = {criterion.key: criterion for criterion in _NUMERIC_CRITERIA}
METAL = Criterion("family", "Metal", "text", "The key of an alloy family")


@dataclass(frozen=True)
class Part:
    """The requirements of a part. Any of them may be left out."""

    family: Family | None
    numbers: dict[str, float]  # In SI units, by the criterion's key.
    dimension: float | None = None  # The toleranced length in mm, if the user gave one.
    is_round: bool = False

    @property
    def toleranced_length(self) -> float:
        """The length in mm that tolerances apply to: by default the part's size, or one inch."""
        return self.dimension or self.numbers.get("size") or FIRST_INCH_MM

    @property
    def criteria(self) -> list[Criterion]:
        """The criteria for which the part has a requirement."""
        criteria = [CRITERIA[key] for key in self.numbers]
        return [METAL, *criteria] if self.family else criteria

    def describe_requirements(self, system: System) -> list[tuple[str, str]]:
        """Return the label and the text of each requirement."""
        requirements = [
            (criterion.label, self.requirement_text(criterion, system))
            for criterion in self.criteria
        ]
        if requirements and self.is_round:
            requirements.append(("Shape", "Round"))
        return requirements

    def requirement_text(self, criterion: Criterion, system: System) -> str:
        """Write the part's requirement for a criterion, or "" if it has none."""
        if criterion is METAL:
            return str(self.family or "")
        if criterion.key not in self.numbers:
            return ""
        text = criterion.format(self.numbers[criterion.key], system, digits=4)
        return f"{text} on {self.length_text(system)}" if criterion.key == "tolerance" else text

    def length_text(self, system: System) -> str:
        """Write the length that tolerances apply to."""
        return format_quantity(self.toleranced_length, "length", system, figures=4)
