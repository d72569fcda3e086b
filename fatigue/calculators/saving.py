"""Save a fit, with what it was fitted to, as a draft dataset."""

from collections.abc import Mapping

import numpy as np
from django.contrib.auth.models import User
from django.db import transaction

from alloys.editing.history import Journal
from alloys.importing.datasets import DatasetRun
from alloys.importing.entries import Entry
from alloys.importing.results import Result
from alloys.models import Basis, Curve, Dataset, Property
from alloys.records import Record
from alloys.units import KINDS
from fatigue.laws.tensile import thinned

from .fits import STRESS_LIFE, Fit

MOST_STORED_POINTS = 200


@transaction.atomic
def save_as_draft(fit: Fit, names: Mapping[str, str], user: User) -> Dataset:
    """``names`` gives the family, grade and source, and perhaps the condition."""
    entry, result = Entry("", {name: text for name, text in names.items() if text}), Result()
    count = len(fit.tests) - len(fit.runouts)
    how = "fitted to a tensile curve" if fit.tensile else f"fitted to {count} failures"
    entry.fields["note"] = " ".join([f"A {fit.kind} fit made in CADS.", *fit.warnings])
    for prop in Property.objects.filter(key__in=fit.constants):
        text = f"{fit.constants[prop.key]:.5g} {KINDS[prop.kind].units[0].symbol}".strip()
        value = {"property": prop.key, "value": text, "basis": Basis.MEASURED.value, "note": how}
        if prop.key == "elastic_modulus" and fit.settings.elastic_modulus:
            value |= {"basis": Basis.TYPICAL.value, "note": "given for the fit"}
        entry.values.append(value)
    entry.lists = {"specimens": [test.as_record() for test in fit.tests], "curves": _curves(fit)}
    DatasetRun(Journal(user, "Saved fit"), result, raises=True).save([entry])
    dataset: Dataset = Dataset.objects.get(slug=result.outcomes[0].slug)
    return dataset


def _curves(fit: Fit) -> list[Record]:
    if fit.kind == STRESS_LIFE:
        lives = [test.cycles for test, _ in fit.used["stress"]]
        ends = [
            [n, float(fit.lines["stress"].amplitude_at(2 * n))] for n in (min(lives), max(lives))
        ]
        return [
            {
                "kind": Curve.Kind.S_N.value,
                "basis": Basis.DERIVED.value,
                "points": ends,
                "note": "The median line.",
            }
        ]
    if not fit.tensile:
        return []
    points = np.array(fit.curve) - [fit.tensile.zero_strain, 0]
    is_advancing = points[:, 0] >= np.maximum.accumulate(points[:, 0])
    points = points[is_advancing & (points >= 0).all(axis=1)]
    return [
        {
            "kind": Curve.Kind.STRESS_STRAIN.value,
            "basis": Basis.MEASURED.value,
            "points": thinned(points, MOST_STORED_POINTS).tolist(),
        }
    ]
