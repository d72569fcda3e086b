"""What no dataset may hold. The admin, the importer and the API all refuse on these."""

from collections.abc import Iterable, Iterator, Sequence
from itertools import pairwise

from django.core.exceptions import ValidationError

from alloys.elements import ELEMENTS
from alloys.models import Basis, Chemistry, Curve, Property, Specimen, Value
from alloys.models.datasets import PropertyValue
from alloys.properties import representative
from alloys.records import Fault, UnsavedRecord
from alloys.units import ABSOLUTE_ZERO

NEGATIVE = ("fatigue_strength_exponent", "fatigue_ductility_exponent")
ORDERED_PAIRS = (("yield_strength", "uts"), ("solidus", "liquidus"))
HOTTEST = 3500  # °C
ROUNDING_OF_AN_ANALYSIS = 0.1  # %
HIGHEST_STRESS, LOWEST_SLOPE, LARGEST_SPECIMEN_STRAIN = 6000, 5000, 0.1
LONGEST_TEXT, LONGEST_NOTE = 200, 300
BASES, ROLES = frozenset(Basis.values), frozenset(Chemistry.Role.values)


def errors(built: UnsavedRecord) -> list[Fault]:
    values, chemistry = built.of(Value), built.of(Chemistry)
    found = [*built.faults]
    found += (Fault(m, "values", v.as_published) for v in values if (m := value_error(v)))
    found += (*value_conflicts(values), *chemistry_errors(chemistry))
    found += (Fault(m, "curves") for curve in built.of(Curve) if (m := curve_error(curve)))
    found += (Fault(m, "specimens") for test in built.of(Specimen) if (m := specimen_error(test)))
    for row in (*built.of(Curve), *built.of(Specimen)):
        try:
            row.clean_fields(exclude=["dataset"])
        except ValidationError as error:
            part = "curves" if isinstance(row, Curve) else "specimens"
            found += (
                Fault(f"{row}, {name}: {own[0]}", part) for name, own in error.message_dict.items()
            )
    return found


def value_error(value: PropertyValue) -> str:
    prop, numbers = value.property, value.amount.numbers
    if prop.applies_to not in (value.subject, Property.Subject.BOTH):
        return f"{prop} is a property of {prop.get_applies_to_display().lower()} only."
    if prop.computed:
        return f"{prop} is computed from other values, so it cannot be entered."
    if prop.key in NEGATIVE and numbers[-1] >= 0:
        return f"{prop} must be negative: strength and ductility fall as life rises."
    if value.basis not in BASES:
        return f"The basis must be one of {', '.join(Basis.values)}."
    if len(value.as_published) > LONGEST_TEXT or len(value.note) > LONGEST_NOTE:
        return f"A value may have {LONGEST_TEXT} characters, and its note {LONGEST_NOTE}."
    start, end = value.temperature_from, value.temperature
    if any(t is not None and not ABSOLUTE_ZERO <= t <= HOTTEST for t in (start, end)):
        return f"A temperature must lie between absolute zero and {HOTTEST} °C."
    if start is not None and (end is None or end <= start):
        return "A mean's range of temperature must end above its start."
    if isinstance(value, Value) and value.cycles is not None and value.cycles <= 0:
        return "Cycles must be above 0."
    return next(filter(None, map(prop.implausibility, numbers)), "")


def value_conflicts(values: Sequence[PropertyValue]) -> Iterator[Fault]:
    """Yield values that cannot both be true."""
    alike: dict[tuple[str, str, float | None], list[PropertyValue]] = {}
    for value in values:
        if not value.text:
            at: float | None = (
                None if value.is_room else round(representative.temperature_of(value))
            )
            alike.setdefault((value.property.key, value.basis, at), []).append(value)
    for (key, basis, at), own in alike.items():
        lowest = min(own, key=lambda value: value.amount.numbers[0])
        ceilings = [(alike.get((high, basis, at)), "") for low, high in ORDERED_PAIRS if low == key]
        if basis == Basis.MINIMUM:
            ceilings.append((alike.get((key, Basis.MAXIMUM, at)), "maximum"))
        for others, name in ceilings:
            if not others:
                continue
            highest = max(others, key=lambda value: value.amount.numbers[-1])
            if lowest.amount.numbers[0] > highest.amount.numbers[-1]:
                above = (
                    f"above the {name or highest.property.label.lower()}, {highest.as_published}"
                )
                lead = f"The minimum {lowest.property.label.lower()}" if name else lowest.property
                yield Fault(
                    f"{lead}, {lowest.as_published}, is {above}.", "values", lowest.as_published
                )


def chemistry_errors(rows: Iterable[Chemistry]) -> Iterator[Fault]:
    by_role: dict[str, list[Chemistry]] = {}
    for row in rows:
        by_role.setdefault(row.role, []).append(row)
        if (
            row.element not in ELEMENTS
            or row.role not in ROLES
            or len(row.as_published) > LONGEST_TEXT
        ):
            yield Fault("This is not a known element and role.", "chemistry", row.as_published)
    for role, own in by_role.items():
        total = sum(row.value or row.low or 0 for row in own)
        slack = 1e-9 if role == Chemistry.Role.SPECIFIED else ROUNDING_OF_AN_ANALYSIS
        if total > 100 + slack:
            largest = max(own, key=lambda row: row.value or row.low or 0)
            message = f"The {role} chemistry adds up to at least {total:g} %, which is over 100 %."
            yield Fault(message, "chemistry", largest.as_published)


def curve_error(curve: Curve) -> str:
    points = curve.points
    if len(points) < 2:
        return f"{curve} needs at least two points."
    if curve.kind == Curve.Kind.OTHER:
        return ""
    if not all(0 <= y <= HIGHEST_STRESS for _, y in points):
        return f"{curve}: every stress must lie between 0 and {HIGHEST_STRESS} MPa. Check the unit."
    if curve.kind == Curve.Kind.S_N:
        is_positive = all(x > 0 and y > 0 for x, y in points)
        return "" if is_positive else f"{curve}: lives and stresses must be above 0."
    if points[0][0] < 0 or any(later[0] < earlier[0] for earlier, later in pairwise(points)):
        return f"{curve}: the strain must start at or above 0 and never fall."
    if max((y / x for x, y in points if x), default=0) < LOWEST_SLOPE:
        return f"{curve} is nowhere as steep as a metal's. If the strain is percent, say so with %."
    return ""


def specimen_error(specimen: Specimen) -> str:
    strain, stress = specimen.strain_amplitude, specimen.stress_amplitude
    if specimen.cycles <= 0:
        return f"{specimen}: cycles must be above 0."
    if strain is None and stress is None:
        return f"{specimen}: give a strain or a stress amplitude."
    if strain is not None and not 0 < strain < LARGEST_SPECIMEN_STRAIN:
        return f"{specimen}: a strain amplitude is a ratio between 0 and {LARGEST_SPECIMEN_STRAIN}."
    if stress is not None and not 0 < stress <= HIGHEST_STRESS:
        return f"{specimen}: a stress amplitude lies between 0 and {HIGHEST_STRESS} MPa."
    return ""
