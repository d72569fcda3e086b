"""The checks that compare the rows of an inline with each other."""

from collections.abc import Iterable
from typing import Any

from django import forms
from django.core.exceptions import ValidationError

from alloys.records import RecordMessage
from alloys.records.checks import errors


class ChildFormSet(forms.BaseInlineFormSet):  # type: ignore[type-arg]
    """An inline whose rows are compared once each is valid by itself."""

    def find_conflicts(self, instances: list[Any]) -> Iterable[RecordMessage]:
        """Return the errors among the instances that would be stored."""
        return ()

    def clean(self) -> None:
        super().clean()
        if any(form.errors for form in self.forms if not _is_marked_for_deletion(form)):
            return
        conflicts = self.find_conflicts(instances_to_keep(self))
        if messages := [conflict.message for conflict in conflicts]:
            raise ValidationError(messages)


class PropertyValueFormSet(ChildFormSet):
    """The values of a dataset or of a mold material."""

    def find_conflicts(self, instances: list[Any]) -> Iterable[RecordMessage]:
        return errors.value_conflicts(instances)


class DatasetValueFormSet(PropertyValueFormSet):
    """Gives one error for all the values that have no basis, such as typical or minimum."""

    def clean(self) -> None:
        if any(not value.basis for value in instances_to_keep(self)):
            raise ValidationError("Choose a basis above for all values, or one in each row.")
        super().clean()


class ChemistryFormSet(ChildFormSet):
    """Checks the inline's elements together with the analysis pasted into the dataset's form."""

    def find_conflicts(self, instances: list[Any]) -> Iterable[RecordMessage]:
        pasted = getattr(self.instance, "pasted_analysis", [])
        in_rows = {(component.element, component.role) for component in instances}
        repeated = [
            component.element
            for component in pasted
            if (component.element, component.role) in in_rows
        ]
        if repeated:
            message = (
                f"The pasted analysis repeats {', '.join(repeated)}. "
                "Remove each from the analysis, or delete its row here."
            )
            return [RecordMessage(message)]
        return errors.chemistry_errors([*instances, *pasted])


def _is_marked_for_deletion(form: Any) -> bool:
    return bool(getattr(form, "cleaned_data", {}).get("DELETE"))


def instances_to_keep(formset: Any) -> list[Any]:
    """Return the instances of a checked formset, without the blank ones and those to be deleted."""
    return [
        form.instance
        for form in formset.forms
        if form.cleaned_data and not _is_marked_for_deletion(form)
    ]
