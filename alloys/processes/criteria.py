"""What a part can ask of a process, and the verdicts on it."""

from dataclasses import dataclass

from django.db.models import TextChoices

from alloys.models import Family
from alloys.units import System, format_quantity

from .figures import FIRST_INCH


class Verdict(TextChoices):
    """Best first."""

    TYPICAL = "typical", "Typical"
    EXTREME = "extreme", "At the extreme"
    UNKNOWN = "unknown", "Unknown"
    UNSUITABLE = "unsuitable", "Unsuitable"


@dataclass(frozen=True)
class Criterion:
    key: str
    label: str
    kind: str
    meaning: str
    needs: tuple[str, ...]  # A pass takes one of these limits.
    also: tuple[str, ...] = ()  # These can only count against a process.
    shows: tuple[str, ...] = ()  # More of the sources' lines to quote.
    slack: float = 1e-9  # The share by which a number may pass a limit and still meet it.

    @property
    def limits(self) -> tuple[str, ...]:
        return self.needs + self.also

    def text(self, number: float, system: System, figures: int = 3) -> str:
        if self.kind == "number":
            return f"{number:,.0f}"
        return "±" * (self.key == "tolerance") + format_quantity(number, self.kind, system, figures)


_LISTED = (
    Criterion(
        "weight",
        "Weight",
        "mass",
        "The weight of one casting",
        needs=("max_weight",),
        also=("min_weight",),
        shows=("weight_remark",),
    ),
    Criterion(
        "size", "Size", "length", "The longest dimension", ("max_size",), shows=("size_remark",)
    ),
    Criterion(
        "min_section",
        "Thinnest section",
        "length",
        "The thinnest wall",
        needs=("min_section",),
        also=("max_section",),
    ),
    Criterion(
        "max_section",
        "Thickest section",
        "length",
        "The thickest wall or boss",
        needs=("max_section",),
        also=("min_section",),
    ),
    Criterion(
        "tolerance",
        "Tolerance",
        "length",
        "The closest as-cast tolerance, as ±",
        needs=("tolerance",),
        shows=("tolerance_growth", "tolerance_share", "tolerance_grade", "tolerance_remark"),
    ),
    Criterion(
        "surface_finish",
        "Surface finish",
        "roughness",
        "The roughest as-cast surface allowed, as Ra",
        needs=("surface_finish",),
        slack=0.02,  # Drawings treat 63 µin as 1.6 µm, and 500 µin as 12.5 µm.
    ),
    Criterion(
        "quantity",
        "Yearly quantity",
        "number",
        "Castings a year",
        needs=("min_quantity", "max_quantity"),
        shows=("quantity_remark",),
    ),
)
CRITERIA = {criterion.key: criterion for criterion in _LISTED}
METAL = Criterion("family", "Metal", "text", "The key of an alloy family", needs=())


@dataclass(frozen=True)
class Part:
    """The requirements that were given, in SI units by criterion."""

    family: Family | None
    numbers: dict[str, float]
    dimension: float | None = None
    is_round: bool = False

    @property
    def toleranced_length(self) -> float:
        return self.dimension or self.numbers.get("size") or FIRST_INCH

    @property
    def criteria(self) -> list[Criterion]:
        return [METAL] * bool(self.family) + [CRITERIA[key] for key in self.numbers]

    def described(self, system: System) -> list[tuple[str, str]]:
        shape = [("Shape", "Round")] * (self.is_round and bool(self.criteria))
        return [(own.label, self.text(own, system)) for own in self.criteria] + shape

    def text(self, criterion: Criterion, system: System) -> str:
        """Write a requirement as it was given, or nothing if it was not."""
        if criterion is METAL:
            return str(self.family or "")
        if criterion.key not in self.numbers:
            return ""
        text = criterion.text(self.numbers[criterion.key], system, figures=4)
        return f"{text} on {self.length_text(system)}" if criterion.key == "tolerance" else text

    def length_text(self, system: System) -> str:
        return format_quantity(self.toleranced_length, "length", system, figures=4)
