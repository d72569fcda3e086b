"""The constraints and validation of the catalogue's models."""

import pytest
from django.core.exceptions import ValidationError
from django.db import IntegrityError
from django.db.models import ProtectedError

from alloys.models import Chemistry, Dataset, Family, Grade, Source, Value
from tests.factories import HUB_IRON, make_dataset

pytestmark = pytest.mark.django_db


@pytest.mark.parametrize(
    ("model", "change"),
    [
        (Value, {"value": None, "low": None, "high": None, "text": ""}),
        (Value, {"value": 1, "low": 1}),
        (Value, {"value": None, "low": 2, "high": 1}),
        (Value, {"basis": "guess"}),
        (Value, {"as_published": ""}),
        (Value, {"temperature": -300}),
        (Value, {"temperature": 20, "temperature_from": 100}),
        (Chemistry, {"value": 101, "low": None, "high": None}),
        (Chemistry, {"role": "hoped"}),
        (Dataset, {"status": "secret"}),
        (Dataset, {"slug": "export"}),
        (Dataset, {"section_low": 20, "section_high": 10}),
        (Source, {"confidence": "total"}),
        (Grade, {"name": ""}),
    ],
)
def test_the_database_refuses_impossible_rows(model, change):
    with pytest.raises(IntegrityError):
        model.objects.filter(pk=model.objects.earliest("pk").pk).update(**change)


def test_a_cited_source_cannot_be_deleted():
    with pytest.raises(ProtectedError):
        Dataset.objects.get(slug=HUB_IRON).source.delete()


def test_saving_a_value_reads_its_numbers_from_the_published_text():
    value = make_dataset("made", ("uts", "60-70 ksi")).values.get()

    assert (value.value, value.low, value.high) == (
        None,
        pytest.approx(413.6854),
        pytest.approx(482.633),
    )


def test_a_value_with_the_wrong_kind_of_unit_is_not_saved():
    with pytest.raises(ValidationError, match="not a unit of density"):
        make_dataset("made", ("density", "12 s"))


def test_a_family_cannot_lie_under_its_own_child():
    ferrous = Family.objects.get(key="ferrous")
    ferrous.parent = Family.objects.get(key="gray-iron")

    with pytest.raises(ValidationError, match="under itself"):
        ferrous.full_clean()
