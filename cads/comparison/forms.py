"""The query parameters that the comparison page, its plots and its downloads share."""

from django import forms
from django.http import QueryDict
from django.utils.functional import cached_property

from alloys.datasheet.side_by_side import SideBySide
from alloys.models import Dataset
from alloys.units import SYSTEMS
from alloys.utils import quoted
from alloys.web.forms import KeyField, KeysField, StrictForm

from .table import comparison_table

MAX_COMPARED = 12  # static/js/tray.js has the same limit.


class ComparisonForm(StrictForm):
    """Which datasets to compare, and which of them is the baseline.

    ``datasets``, ``baseline_index`` and ``table`` work even if the form is invalid, so that an old
    link still shows the datasets that remain published.
    """

    units = KeyField(required=False, keys=SYSTEMS, what="unit system")
    baseline = forms.CharField(
        required=False,
        max_length=120,
        help_text="The slug of the dataset that the others are compared with. Default: the first.",
    )

    def __init__(self, params: QueryDict) -> None:
        super().__init__(params)
        self.slugs = [slug for slug in dict.fromkeys(params.getlist("dataset")) if slug]
        # The field accepts whatever was sent; clean_dataset() checks it against the database.
        self.fields["dataset"] = KeysField(
            required=False,
            keys=self.slugs,
            what="dataset",
            help_text=f"A dataset's slug. Repeat the parameter for up to {MAX_COMPARED} datasets.",
        )

    def clean_dataset(self) -> list[str]:
        if len(self.slugs) > MAX_COMPARED:
            raise forms.ValidationError(
                f"At most {MAX_COMPARED} datasets can be compared, "
                f"but {len(self.slugs)} were given."
            )
        found = {dataset.slug for dataset in self.datasets}
        missing = [slug for slug in self.slugs if slug not in found]
        if missing:
            raise forms.ValidationError(
                [f"There is no published dataset {quoted(slug)}." for slug in missing]
            )
        return self.slugs

    def clean_baseline(self) -> str:
        slug: str = self.cleaned_data["baseline"]
        if slug and slug not in self.slugs:
            raise forms.ValidationError(
                f"The baseline {quoted(slug)} is not among the datasets compared."
            )
        return slug

    @cached_property
    def datasets(self) -> list[Dataset]:
        """The requested datasets that are published, in the order of the request."""
        # PostgreSQL raises an error if a query contains a NUL character.
        slugs = [slug for slug in self.slugs[:MAX_COMPARED] if slug.isprintable()]
        found = Dataset.objects.published().with_everything().in_bulk(slugs, field_name="slug")
        return [found[slug] for slug in slugs if slug in found]

    @property
    def baseline_index(self) -> int:
        """The baseline's index in ``datasets``; by default the first."""
        slugs = [dataset.slug for dataset in self.datasets]
        baseline = self.params.get("baseline")
        return slugs.index(baseline) if baseline in slugs else 0

    @cached_property
    def table(self) -> SideBySide[Dataset]:
        return comparison_table(self.datasets, self.baseline_index, self.system)
