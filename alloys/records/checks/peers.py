"""What the rest of the catalogue says about a dataset's family and grade."""

from collections.abc import Hashable, Iterable
from dataclasses import dataclass, field

from alloys.models import Basis, Chemistry, Dataset, Status, Value
from alloys.models.prefetch import each_with_everything
from alloys.properties import representative
from alloys.records import UnsavedRecord
from alloys.search.conditions import entries_at

FEWEST_FOR_A_RANGE = 5
FEWEST_FOR_A_DUPLICATE = 2

Setting = tuple[str, float | None, float | None]  # Condition and section.


@dataclass
class GradeFacts:
    minimums: dict[str, dict[Setting, Value]] = field(default_factory=dict)
    specifications: dict[str, dict[str, Chemistry]] = field(default_factory=dict)
    slugs_by_mark: dict[Hashable, list[str]] = field(default_factory=dict)


def marks_of(built: UnsavedRecord) -> list[Hashable]:
    """Return what two entries of one test would share."""
    dataset, values = built.row, built.of(Value)
    numbers = frozenset((key, f"{n:.3g}") for key, n in representative.room_numbers(values).items())
    chemistry = frozenset((row.element, *row.amount.numbers) for row in built.of(Chemistry))
    setting = (
        dataset.source_id,
        dataset.condition.casefold(),
        dataset.process_id,
        dataset.section_low,
    )
    marks: list[Hashable] = [(*setting, dataset.sample.casefold(), numbers, chemistry)]
    # Sources often repeat a specification, but two tests rarely agree in every figure.
    if len(numbers) >= FEWEST_FOR_A_DUPLICATE and any(v.basis == Basis.MEASURED for v in values):
        marks.append((numbers, chemistry))
    return marks


class Peers:
    """Reads each family and grade once, so that checking many datasets takes linear time."""

    def __init__(self) -> None:
        self._grades: dict[int, GradeFacts] = {}
        self._families: dict[tuple[int, str], list[tuple[float, int]]] = {}

    def load(self, grade_ids: Iterable[int]) -> None:
        if not (new := set(grade_ids) - self._grades.keys()):
            return
        self._grades |= {pk: GradeFacts() for pk in new}
        datasets = Dataset.objects.filter(grade__in=new).exclude(status=Status.WITHDRAWN)
        for dataset in each_with_everything(datasets.order_by("pk"), ("values", "chemistry")):
            built = UnsavedRecord(dataset, [*dataset.values.all(), *dataset.chemistry.all()])
            self.remember(built)
            if dataset.status == Status.PUBLISHED:
                self._remember_limits(built)

    def of_grade(self, grade_id: int) -> GradeFacts:
        self.load([grade_id])
        return self._grades[grade_id]

    def remember(self, built: UnsavedRecord) -> str:
        """Note a dataset, and return the slug of another that looks like the same one."""
        known, twin = self.of_grade(built.row.grade_id).slugs_by_mark, ""
        for mark in marks_of(built):
            slugs = known.setdefault(mark, [])
            twin = twin or next((slug for slug in slugs if slug != built.row.slug), "")
            if len(slugs) < 2 and built.row.slug not in slugs:
                slugs.append(built.row.slug)
        return twin

    def _remember_limits(self, built: UnsavedRecord) -> None:
        dataset = built.row
        facts = self._grades[dataset.grade_id]
        setting = (dataset.condition.casefold(), dataset.section_low, dataset.section_high)
        for value in built.of(Value):
            if value.basis == Basis.MINIMUM and value.is_room and not value.text:
                own = facts.minimums.setdefault(value.property.key, {})
                own[setting] = min(
                    own.get(setting, value), value, key=lambda v: v.amount.numbers[0]
                )
        for row in built.of(Chemistry):
            if row.role == Chemistry.Role.SPECIFIED:
                facts.specifications.setdefault(row.element, {})[row.as_published] = row

    def usual_range(self, dataset: Dataset, key: str) -> tuple[float, float] | None:
        """Return the lowest and highest room value of the family's other published datasets."""
        family_id = dataset.grade.family_id
        if (family_id, key) not in self._families:
            entries = entries_at(None).filter(
                key=key, dataset__grade__family=family_id, number__isnull=False
            )
            listed = entries.order_by("number").values_list("number", "dataset")
            self._families[family_id, key] = list(listed)
        ranked = self._families[family_id, key]
        low, high = (
            next((n for n, pk in end if pk != dataset.pk), None)
            for end in (ranked, reversed(ranked))
        )
        if len(ranked) < FEWEST_FOR_A_RANGE or low is None or high is None:
            return None
        return low, high
