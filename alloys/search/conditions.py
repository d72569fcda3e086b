"""Conditions on the search index, as Django expressions."""

from dataclasses import dataclass
from typing import Any

from django.db.models import F, OuterRef, Q, QuerySet, Subquery

from alloys.models import Basis, IndexEntry
from alloys.units import Amount, System, format_quantity

from .index import FEATURE_PREFIX, SPECIFIED
from .vocabulary import FEATURES, Measure

# A bound typed in one unit must still meet an equal value published in another.
RELATIVE_TOLERANCE = 1e-9
TEMPERATURE_TOLERANCE = 1e-6
SECTION_TOLERANCE = 0.2

_COLUMNS = ("lower", "upper", "number")
# Django writes is_room=True as a bare column, for which SQLite cannot seek in an index.
_ROOM_ENTRIES = IndexEntry.objects.filter(is_room__in=[True]).annotate(
    **{f"{column}_at": F(column) for column in _COLUMNS}
)


def entries_at(temperature: float | None) -> QuerySet[Any]:
    """Return the entries that hold at a temperature, with ``lower_at``, ``upper_at`` and so on."""
    if temperature is None:
        return _ROOM_ENTRIES.all()
    rise = temperature - F("t_from")
    return IndexEntry.objects.filter(t_from__lte=temperature, t_to__gte=temperature).annotate(
        **{f"{column}_at": F(column) + F(f"{column}_slope") * rise for column in _COLUMNS}
    )


def representative_number(key: str, temperature: float | None) -> Subquery:
    entries = entries_at(temperature).filter(dataset=OuterRef("pk"), key=key, number__isnull=False)
    return Subquery(entries.order_by("rank", "pk").values("number_at")[:1])


def counted_bases(bases: list[str]) -> list[str]:
    is_limit = Basis.MINIMUM in bases or Basis.MAXIMUM in bases
    return [*bases, SPECIFIED] if is_limit else bases


def of_bases(bases: list[str]) -> Q:
    return Q(basis__in=counted_bases(bases)) if bases else Q()


def has(key: str) -> Q:
    indexed = FEATURE_PREFIX + key if key in FEATURES else key
    return Q(pk__in=IndexEntry.objects.filter(key=indexed).values("dataset"))


def section_covers(thickness: float) -> Q:
    slack = thickness * RELATIVE_TOLERANCE
    reach = thickness * SECTION_TOLERANCE + slack
    covered = Q(section_low__lte=thickness + slack) & (
        Q(section_high__gte=thickness - slack) | Q(section_high=None)
    )
    near = Q(
        section_low=F("section_high"), section_low__range=(thickness - reach, thickness + reach)
    )
    return covered | near


@dataclass(frozen=True)
class Bound:
    """Limits that one and the same value has to meet, in SI."""

    measure: Measure
    low: float | None
    high: float | None

    @property
    def reach(self) -> tuple[float | None, float | None]:
        """Return the ends, widened by what a conversion of units may have cost."""
        return (
            None if self.low is None else self.low - self._slack(self.low),
            None if self.high is None else self.high + self._slack(self.high),
        )

    def on_entries(self) -> Q:
        ends = dict(zip(("lower_at__gte", "upper_at__lte"), self.reach, strict=True))
        return Q(
            key=self.measure.key, **{name: end for name, end in ends.items() if end is not None}
        )

    def admits(self, amount: Amount) -> bool:
        """Apply the test of ``on_entries`` to a figure that is not indexed."""
        if not (ends := amount.numbers):
            return False
        # “At most 0.35 %” promises no lower limit, so it cannot meet one.
        lower = min(0, ends[0]) if amount.value is None and amount.low is None else ends[0]
        least, most = self.reach
        return (least is None or lower >= least) and (most is None or ends[-1] <= most)

    def describe(self, system: System) -> str:
        low, high = (
            None if end is None else format_quantity(end, self.measure.kind, system, figures=5)
            for end in (self.low, self.high)
        )
        if low and high:
            return f"{self.measure.label} {low} to {high}"
        return f"{self.measure.label} ≥ {low}" if low else f"{self.measure.label} ≤ {high}"

    def _slack(self, end: float) -> float:
        floor = TEMPERATURE_TOLERANCE if self.measure.kind == "temperature" else 0
        return abs(end) * RELATIVE_TOLERANCE + floor
