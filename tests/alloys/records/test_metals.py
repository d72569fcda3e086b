"""The limits that catch a misread number leave room for every real alloy."""

import pytest

from alloys.importing.names import FamilyLookup
from alloys.models import Chemistry, Family, Value
from alloys.records.checks.metals import element_doubt, property_doubt, temperature_doubt

pytestmark = pytest.mark.django_db


def test_nothing_in_the_catalogue_is_doubted():
    metal_of = FamilyLookup(Family.objects.all()).metal_of
    family = "dataset__grade__family__key"

    for key, element, *numbers in Chemistry.objects.values_list(family, "element", "value", "high"):
        assert not element_doubt(metal_of(key), element, max(each or 0 for each in numbers))
    values = Value.objects.values_list(family, "property__key", "as_published", "temperature")
    for key, prop, text, temperature in values:
        assert metal_of(key)
        assert not property_doubt(metal_of(key), prop, text, temperature)
        assert not temperature_doubt(metal_of(key), prop, temperature)
