"""Check a certificate's results against every specification of its metal."""

from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass, field, replace
from typing import Any, NamedTuple

from django.db.models import Q, QuerySet
from django.utils.functional import cached_property

from alloys.elements import ELEMENTS
from alloys.models import Basis, Category, Chemistry, Dataset, Value
from alloys.models.datasets import ROOM
from alloys.search.conditions import RELATIVE_TOLERANCE, section_covers
from alloys.units import Amount

from .certificates import Certificate
from .gaps import Gaps

PASS, FAIL, UNTESTED = "pass", "fail", "untested"
MEETS, OPEN, FAILS = "meets", "incomplete", "fails"
# A limit on the service temperature is advice to the designer, and nothing that a lot must meet.
ADVICE = (Category.HEAT_RESISTANCE, Category.PROCESSING)
MOST_CITED = 10
CONVERSION = 0.5  # MPa. Limits nearer than this are one, such as 30 ksi and 207 MPa.
ENDS = ("value", "low", "high", "exclusive", "step")


@dataclass(frozen=True, slots=True)
class Check:
    key: str
    label: str
    kind: str
    limit: Amount
    given: Amount | None
    outcome: str
    margin: float | None  # To the nearer end of the limit, in SI; negative outside it.
    share: float | None  # The margin over that end.
    temperature: float | None = None
    note: str = ""
    is_inferred: bool = False


@dataclass
class Specification:
    """A grade in one standard, condition, process and section, with every source's limits."""

    dataset_ids: list[int]  # The one with most limits first.
    checks: list[Check]
    chemistry_of: int | None = None  # Another dataset of the grade, if these have no chemistry.
    gaps: list[str] = field(default_factory=list)  # What the limits that we hold leave open.

    def count(self, outcome: str) -> int:
        return sum(check.outcome == outcome for check in self.checks)

    @cached_property
    def verdict(self) -> str:
        if self.count(FAIL):
            return FAILS
        return OPEN if self.count(UNTESTED) or self.gaps else MEETS

    @property
    def failed(self) -> list[str]:
        return self._labels(FAIL)

    @property
    def untested(self) -> list[str]:
        return self._labels(UNTESTED)

    def _labels(self, outcome: str) -> list[str]:
        return list(dict.fromkeys(own.label for own in self.checks if own.outcome == outcome))

    @property
    def has_chemistry(self) -> bool:
        return any(check.key in ELEMENTS for check in self.checks)

    @property
    def has_mechanics(self) -> bool:
        return any(check.key not in ELEMENTS for check in self.checks)

    def rank(self) -> tuple[float, ...]:
        """Put first what passes most limits, and of those the tightest fit or the nearest miss."""
        shares = [check.share for check in self.checks if check.share is not None]
        if self.verdict == FAILS:
            return (1, -sum(max(share, -1) for share in shares if share < 0), -self.count(PASS))
        return (0, -self.count(PASS), self.count(UNTESTED) + len(self.gaps), sum(shares))


class Named(NamedTuple):
    specification: Specification
    dataset: Dataset
    also_from: list[Dataset]
    chemistry_of: Dataset | None


def judged(key: str, label: str, kind: str, limit: Amount, given: Amount | None) -> Check:
    """A result such as “<0.005” passes or fails only if every number below it would."""
    if given is None:
        return Check(key, label, kind, limit, None, UNTESTED, None, None)
    number = given.numbers[0]
    margins = [] if limit.low is None else [(number - limit.low, limit.low)]
    margins += [] if limit.high is None else [(limit.high - number, limit.high)]
    margin, end = min(margins)
    if abs(margin) <= abs(end) * RELATIVE_TOLERANCE:
        margin = 0
    outcome = PASS if margin > 0 or (margin == 0 and not limit.exclusive) else FAIL
    if given.value is None:
        is_too_low = limit.low is not None and number <= limit.low and given.exclusive
        if is_too_low or (limit.low is not None and number < limit.low):
            outcome = FAIL
        elif limit.low or margin < 0:
            return Check(key, label, kind, limit, given, UNTESTED, None, None)
        elif given.exclusive:
            outcome = PASS
    return Check(key, label, kind, limit, given, outcome, margin, margin / end if end else None)


def specifications(certificate: Certificate) -> list[Specification]:
    """Return those for which something was tested, the likeliest first."""
    given, results = certificate.cleaned_data, certificate.results
    branch = certificate.families.branch_ids(certificate.families.by_key[given["family"]])
    datasets = Dataset.objects.published().filter(grade__family__in=branch)
    if thickness := given["section_thickness"]:
        datasets = datasets.filter(section_covers(thickness) | Q(section_low=None))
    mechanics, chemistry = (
        _by_dataset(checks(datasets, results)) for checks in (_value_checks, _element_checks)
    )
    alike: dict[tuple[Any, ...], list[int]] = {}
    lenders: dict[int, list[tuple[int, str]]] = {}
    needed: dict[int, set[str]] = {}  # The elements that some source requires of a grade.
    names = ("grade", "standard", "grade__name", "grade__family", "section", "condition", "process")
    rows = datasets.order_by("slug").values_list("pk", "source", "sample", "note", *names)
    cases: dict[tuple[Any, ...], list[tuple[str, str]]] = {}
    for pk, source, sample, note, grade, standard, *rest in rows:
        case = 0
        if pk in mechanics:
            # One source's second table is for another case, such as a casting's other areas.
            seen = cases.setdefault((source, grade, standard, *rest), [])
            seen += [] if (sample, note) in seen else [(sample, note)]
            case = seen.index((sample, note))
        if pk in mechanics or pk in chemistry:
            alike.setdefault((grade, standard, *rest, case), []).append(pk)
        if pk in chemistry:
            lenders.setdefault(grade, []).append((pk, standard))
            needed.setdefault(grade, set()).update(c.key for c in chemistry[pk] if c.limit.low)
    found, gaps = [], Gaps(certificate)
    for (grade, standard, name, family, section, *_), ids in alike.items():
        ids.sort(key=lambda pk: -len(mechanics.get(pk, ())) - len(chemistry.get(pk, ())))
        # A tensile table alone would pass a carbon steel as a stainless one.
        lender = None
        if grade in lenders and not any(pk in chemistry for pk in ids):
            lender, _ = max(lenders[grade], key=lambda o: (o[1] == standard, len(chemistry[o[0]])))
        checks = _distinct(mechanics, ids) + _distinct(chemistry, [lender] if lender else ids)
        if any(check.outcome != UNTESTED for check in checks):
            held = {check.key for check in checks}
            left_open = gaps.of(f"{standard} {name}", family, section, held, needed.get(grade, ()))
            found.append(Specification(ids, checks, lender, left_open))
    lent = {own.chemistry_of for own in found}
    kept = (own for own in found if own.has_mechanics or not lent.issuperset(own.dataset_ids))
    return sorted(kept, key=Specification.rank)


def _distinct(checks: Mapping[int, list[Check]], ids: list[int]) -> list[Check]:
    """One source may leave out a limit that another gives. Where they differ, both count."""
    once: dict[tuple[object, ...], Check] = {}
    for check in (check for pk in ids for check in checks.get(pk, ())):
        once.setdefault((check.key, check.limit.low, check.limit.high, check.temperature), check)
    by_key: dict[str, list[Check]] = {}
    for check in once.values():
        by_key.setdefault(check.key, []).append(check)
    return [
        check
        for rivals in by_key.values()
        for check in rivals
        if not any(_is_rounded_up(check, other) for other in rivals)
    ]


def _is_rounded_up(check: Check, other: Check) -> bool:
    low, its = check.limit.low, other.limit.low
    return (
        check.kind == "stress"
        and (check.temperature, check.limit.high) == (other.temperature, other.limit.high)
        and low is not None
        and its is not None
        and 0 < low - its < CONVERSION
    )


def with_datasets(found: Iterable[Specification]) -> list[Named]:
    listed = list(found)
    ids = [pk for own in listed for pk in (*own.dataset_ids[:MOST_CITED], own.chemistry_of) if pk]
    datasets = Dataset.objects.with_figures().in_bulk(ids)
    return [
        Named(own, cited[0], cited[1:], datasets.get(own.chemistry_of))
        for own in listed
        if (cited := [datasets[pk] for pk in own.dataset_ids if pk in datasets])
    ]


def _by_dataset(checks: Iterator[tuple[int, Check]]) -> dict[int, list[Check]]:
    grouped: dict[int, list[Check]] = {}
    for pk, check in checks:
        grouped.setdefault(pk, []).append(check)
    return grouped


def _value_checks(
    datasets: QuerySet[Any], results: Mapping[str, Amount]
) -> Iterator[tuple[int, Check]]:
    limits = Value.objects.filter(
        dataset__in=datasets, basis__in=(Basis.MINIMUM, Basis.MAXIMUM), text=""
    ).exclude(property__category__in=ADVICE)
    names = ("property__key", "property__label", "property__kind")
    rows = limits.order_by("property__position", "pk").values_list(
        "dataset", *names, "basis", "basis_inferred", "temperature", "note", *ENDS
    )
    for pk, key, label, kind, basis, inferred, temperature, note, *ends in rows.iterator():
        value, low, high, exclusive, step = ends
        if value is not None:
            low, high = (value, None) if basis == Basis.MINIMUM else (None, value)
        is_room = temperature is None or ROOM[0] <= temperature <= ROOM[1]
        limit = Amount(None, low, high, exclusive, step=step)
        check = judged(key, label, kind, limit, results.get(key) if is_room else None)
        at = None if is_room else temperature
        yield pk, replace(check, temperature=at, note=note, is_inferred=inferred)


def _element_checks(
    datasets: QuerySet[Any], results: Mapping[str, Amount]
) -> Iterator[tuple[int, Check]]:
    """A single specified number is a nominal content, and so no limit."""
    limits = Chemistry.objects.filter(
        dataset__in=datasets, role=Chemistry.Role.SPECIFIED, value=None, text=""
    )
    checked: dict[tuple[Any, ...], Check] = {}  # Specifications repeat the same few limits.
    for row in limits.values_list("dataset", "element", *ENDS[1:]).iterator():
        pk, symbol, low, high, exclusive, step = row
        if row[1:] not in checked:
            limit = Amount(None, low, high, exclusive, step=step)
            checked[row[1:]] = judged(symbol, symbol, "percent", limit, results.get(symbol))
        yield pk, checked[row[1:]]
