"""Datasets side by side, each figure set against the baseline's."""

from collections.abc import Sequence
from dataclasses import dataclass
from itertools import product

from django import forms
from django.http import QueryDict
from django.utils.functional import cached_property

from alloys.choosing.differences import difference_text, yield_test
from alloys.datasheet.sections import Row, section_text
from alloys.datasheet.side_by_side import Entry, side_by_side
from alloys.models import Dataset, Property
from alloys.units import SYSTEMS, Amount, System
from alloys.utils import echo
from alloys.web.forms import KeyField, KeysField, StrictForm

MOST_COMPARED = 12
SAME_BASIS = {"analysed": "measured"}


@dataclass(frozen=True)
class Cell:
    entries: list[Entry]
    difference: str = ""
    doubt: str = ""  # Why the difference is not one of like with like.
    compared: Entry | None = None  # The one that the difference is of.

    @property
    def rows(self) -> list[Row]:
        return [entry.row for entry in self.entries]


@dataclass(frozen=True)
class Line:
    property: Property
    unit: str
    cells: list[Cell]


class Comparison(StrictForm):
    units = KeyField(required=False, keys=SYSTEMS, what="unit system")
    baseline = forms.CharField(
        required=False, max_length=120, help_text="One of the slugs; by default the first."
    )

    def __init__(self, params: QueryDict) -> None:
        super().__init__(params)
        self.slugs = list(dict.fromkeys(filter(None, params.getlist("dataset"))))
        self.fields["dataset"] = KeysField(
            required=False,
            keys=self.slugs,
            what="dataset",
            help_text=f"A slug. Repeat it for up to {MOST_COMPARED} datasets.",
        )

    @cached_property
    def datasets(self) -> list[Dataset]:
        """Return the published ones in the order asked for, so that a stale link still opens."""
        slugs = [slug for slug in self.slugs[:MOST_COMPARED] if slug.isprintable()]
        found = Dataset.objects.published().with_everything().in_bulk(slugs, field_name="slug")
        return [found[slug] for slug in slugs if slug in found]

    def clean_dataset(self) -> list[str]:
        if len(self.slugs) > MOST_COMPARED:
            raise forms.ValidationError(
                f"At most {MOST_COMPARED} datasets can be compared, and this is {len(self.slugs)}."
            )
        found = {dataset.slug for dataset in self.datasets}
        if missing := [slug for slug in self.slugs if slug not in found]:
            raise forms.ValidationError(
                [f"There is no published dataset {echo(slug)}." for slug in missing]
            )
        return self.slugs

    def clean_baseline(self) -> str:
        slug: str = self.cleaned_data["baseline"]
        if slug and slug not in self.slugs:
            raise forms.ValidationError(f"{echo(slug)} is not among the datasets compared.")
        return slug

    @property
    def baseline_place(self) -> int:
        slugs = [dataset.slug for dataset in self.datasets]
        wanted = self.params.get("baseline")
        return slugs.index(wanted) if wanted in slugs else 0

    @property
    def facts(self) -> dict[str, list[str]]:
        def of(dataset: Dataset) -> dict[str, object]:
            return {
                "Family": dataset.grade.family,
                "Standard": dataset.standard,
                "Process": dataset.process,
                "Section": section_text(dataset, self.system),
                "Sample": dataset.sample,
                "Note": dataset.note,
                "Source": dataset.source,
                "Place in the source": dataset.locator,
            }

        columns = list(map(of, self.datasets))
        rows = {label: [str(own[label] or "") for own in columns] for label in columns[0]}
        return {label: texts for label, texts in rows.items() if any(texts)}

    @cached_property
    def groups(self) -> dict[str, list[Line]]:
        return {
            title: [
                Line(line.property, line.unit, self._cells(line.cells, line.property.kind))
                for line in lines
            ]
            for title, lines in side_by_side(self.datasets, self.system).items()
        }

    def _cells(self, columns: list[list[Entry]], kind: str) -> list[Cell]:
        baseline = columns[self.baseline_place]
        return [
            Cell(own) if own is baseline else against(own, baseline, kind, self.system)
            for own in columns
        ]


def against(own: list[Entry], baseline: Sequence[Entry], kind: str, system: System) -> Cell:
    """Compare two values of one basis if there are such, else each dataset's best."""
    pairs = [(a, b) for b, a in product(baseline, own) if None not in (a.number, b.number)]
    if not pairs:
        return Cell(own)
    entry, base = min(pairs, key=lambda pair: bool(_unlikeness(*pair)))
    difference = difference_text(entry.number or 0, base.number or 0, kind, system)
    is_rough = any(len(e.amount.numbers) == 2 and e.row.basis != "minimum" for e in (entry, base))
    if len(pairs) > 1:
        difference += f" in the {entry.row.basis} value"
    return Cell(own, "≈ " * is_rough + difference, _unlikeness(entry, base), entry)


def _unlikeness(entry: Entry, base: Entry) -> str:
    one, other = (SAME_BASIS.get(e.row.basis, e.row.basis) for e in (entry, base))
    if one != other:
        return f"{entry.row.basis} against {base.row.basis}"
    shapes = [_shape(e.amount) for e in (entry, base)]
    if shapes[0] != shapes[1] and one not in ("minimum", "maximum"):
        return " against ".join(shapes)
    is_yield = entry.row.property.key.endswith("yield_strength")
    tests = {(e.conditions, is_yield and yield_test(e.row.note)) for e in (entry, base)}
    return "other test conditions" * (len(tests) > 1)


def _shape(amount: Amount) -> str:
    if (amount.low is None) == (amount.high is None):
        return "a value"
    return "an upper bound" if amount.low is None else "a lower bound"
