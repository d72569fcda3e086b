"""What is possible but worth a second look. A warning never stops a save."""

from collections.abc import Iterator

from alloys.models import Basis, Chemistry, Dataset, Value
from alloys.properties import representative
from alloys.records import Fault, UnsavedRecord
from alloys.units import format_quantity

from .peers import Peers, Setting

MARGIN = 1.3  # How far beyond the family's extremes a value may lie unremarked.
NARROW_MARGINS = {"density": 1.1, "solidus": 1.1, "liquidus": 1.1}
LARGEST_DISAGREEMENT = 0.2
COMPARED_PLASTIC_STRAINS = (0.001, 0.003)
CYCLIC_CONSTANTS = (
    *representative.LIFE_CONSTANTS[1:],
    "cyclic_strength_coefficient",
    "cyclic_strain_hardening_exponent",
)


def warnings(built: UnsavedRecord, peers: Peers) -> list[Fault]:
    dataset, values = built.row, built.of(Value)
    found = [
        *_unusual(dataset, values, peers),
        *_cyclic_disagreement(values),
        *_outside_specification(dataset, built.of(Chemistry), peers),
        *_under_minimum(dataset, values, peers),
    ]
    if twin := peers.remember(built):
        found.append(Fault(f"This looks like a duplicate of {twin}."))
    return found


def _unusual(dataset: Dataset, values: list[Value], peers: Peers) -> Iterator[Fault]:
    numbers = representative.room_numbers(values)
    for key, value in representative.room_values(values).items():
        if not (usual := peers.usual_range(dataset, key)):
            continue
        margin = NARROW_MARGINS.get(key, MARGIN)
        low, high = usual
        if not min(low / margin, low * margin) <= numbers[key] <= max(high / margin, high * margin):
            span = " to ".join(format_quantity(end, value.kind) for end in usual)
            family = dataset.grade.family.name.lower()
            message = f"{value.property}, {value.as_published}, is unusual for {family} ({span})."
            yield Fault(message, "values", value.as_published)


def _cyclic_disagreement(values: list[Value]) -> Iterator[Fault]:
    """At one plastic strain, K′ and n′ should give the stress that σ′f and b give."""
    numbers = representative.room_numbers(values)
    if not all(key in numbers for key in CYCLIC_CONSTANTS):
        return
    strength, b, ductility, c, k, n = (numbers[key] for key in CYCLIC_CONSTANTS)
    gaps = [
        k * e**n / (strength * (e / ductility) ** (b / c)) - 1 for e in COMPARED_PLASTIC_STRAINS
    ]
    if abs(gap := max(gaps, key=abs)) > LARGEST_DISAGREEMENT:
        side = "above" if gap > 0 else "below"
        message = (
            f"K′ and n′ give stresses {abs(gap) * 100:.0f} % {side} those of the life constants."
        )
        yield Fault(
            message, "values", representative.room_values(values)[CYCLIC_CONSTANTS[4]].as_published
        )


def _outside_specification(
    dataset: Dataset, rows: list[Chemistry], peers: Peers
) -> Iterator[Fault]:
    own = {row.element: row for row in rows if row.role == Chemistry.Role.SPECIFIED}
    for row in rows:
        if row.role != Chemistry.Role.ANALYSED or row.text:
            continue
        of_grade = peers.of_grade(dataset.grade_id).specifications.get(row.element, {})
        candidates = [own[row.element]] if row.element in own else of_grade.values()
        limits = [limit for limit in candidates if limit.value is None and not limit.text]
        if limits and not any(_may_meet(row, limit) for limit in limits):
            limit = limits[0].as_published
            message = f"{row.element} {row.as_published} is outside its specification, {limit}."
            yield Fault(message, "chemistry", row.as_published)


def _may_meet(analysis: Chemistry, limit: Chemistry) -> bool:
    low, high = (analysis.low, analysis.high) if analysis.value is None else (analysis.value,) * 2
    return (limit.high is None or (low or 0) <= limit.high) and (
        high is None or high >= (limit.low or 0)
    )


def _under_minimum(dataset: Dataset, values: list[Value], peers: Peers) -> Iterator[Fault]:
    minimums = peers.of_grade(dataset.grade_id).minimums
    own = [value for value in values if value.is_room and not value.text]
    for value in own:
        if value.basis != Basis.MEASURED:
            continue
        limits = [v for v in own if v.property_id == value.property_id and v.basis == Basis.MINIMUM]
        of_grade = minimums.get(value.property.key, {})
        limits = limits or [v for setting, v in of_grade.items() if _applies(setting, dataset)]
        # Sources differ, so only a value under all of them is remarked on.
        lowest = min(limits, key=lambda limit: limit.amount.numbers[0], default=None)
        if lowest and value.amount.numbers[-1] < lowest.amount.numbers[0]:
            under = f"under the grade's minimum, {lowest.as_published}"
            message = f"{value.property}, {value.as_published}, is {under}."
            yield Fault(message, "values", value.as_published)


def _applies(setting: Setting, dataset: Dataset) -> bool:
    condition, low, high = setting
    if condition and condition != dataset.condition.casefold():
        return False
    thickness = dataset.section_low
    return low is None or thickness is None or low <= thickness <= (high or thickness)
