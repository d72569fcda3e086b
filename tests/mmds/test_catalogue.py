"""The bundled mold materials."""

import pytest
from django.conf import settings

from alloys.editing.bundled.loading import load_catalogue
from alloys.models import BundledRecord, Property
from mmds.models import MoldMaterial, MoldValue

pytestmark = pytest.mark.django_db


def test_the_bundled_molds_are_whole():
    complete = MoldMaterial.objects.published()
    for key in ("density", "thermal_conductivity", "specific_heat"):
        complete = complete.filter(values__property__key=key)

    assert (MoldMaterial.objects.count(), MoldValue.objects.count()) == (47, 211)
    assert complete.distinct().count() == 21


@pytest.mark.exhaustive
def test_a_field_that_an_earlier_release_lacked_gets_its_bundled_content():
    bundled_copy = BundledRecord.objects.get(kind="property", key="density")
    del bundled_copy.content["applies_to"]
    bundled_copy.save()
    Property.objects.filter(key="density").update(applies_to="alloys")
    BundledRecord.objects.filter(kind="catalogue").delete()

    assert load_catalogue(settings.CATALOGUE_DIR).skipped == []
    assert Property.objects.get(key="density").applies_to == "both"
