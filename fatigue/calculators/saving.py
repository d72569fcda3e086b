"""Save a fit, with the data that it was fitted to, as a draft dataset."""

from collections.abc import Mapping

import numpy as np
from django.contrib.auth.models import User
from django.db import transaction

from alloys.editing.history import Journal
from alloys.importing.datasets import DatasetImporter
from alloys.importing.entries import Entry
from alloys.importing.results import ImportResult
from alloys.models import Basis, Curve, Dataset, Property
from alloys.records import Record
from alloys.units import KINDS
from fatigue.laws.tensile import TensileFit, thinned

from .fits import STRESS_LIFE, Fit

MAX_STORED_POINTS = 200


@transaction.atomic
def save_as_draft(fit: Fit, names: Mapping[str, str], user: User) -> Dataset:
    """Save the fit through the dataset importer, or raise RecordError.

    ``names`` holds the new dataset's family, grade and source, and optionally its condition.
    """
    # An entry is the importer's input for one dataset. It is from no file, so its place is blank.
    entry = Entry("", {field: name for field, name in names.items() if name})
    entry.fields["note"] = " ".join([f"A {fit.kind} fit made in CADS.", *fit.warnings])
    for prop in Property.objects.filter(key__in=fit.constants):
        entry.values.append(_value_record(fit, prop))
    entry.lists = {
        "specimens": [test.as_record() for test in fit.tests],
        "curves": _curve_records(fit),
    }
    result = ImportResult()
    DatasetImporter(Journal(user, "Saved fit"), result, raise_errors=True).save([entry])
    dataset: Dataset = Dataset.objects.get(slug=result.outcomes[0].slug)
    return dataset


def _value_record(fit: Fit, prop: Property) -> Record:
    """Return one of the fit's constants, with a note on where it came from."""
    if prop.key == "elastic_modulus" and fit.settings.elastic_modulus:
        basis = Basis.TYPICAL
        note = "given for the fit"
    elif fit.tensile:
        basis = Basis.MEASURED
        note = "fitted to a tensile curve"
    else:
        basis = Basis.MEASURED
        note = f"fitted to {len(fit.failures)} failures"
    if fit.conditions.has_mean_stress and prop.key != "elastic_modulus":
        note += f", for {fit.conditions.describe('si')}"
    si_unit = KINDS[prop.kind].units[0].symbol
    text = f"{fit.constants[prop.key]:.5g} {si_unit}".strip()
    value = {"property": prop.key, "value": text, "basis": basis.value, "note": note}
    return value | _temperature_field(fit)


def _temperature_field(fit: Fit) -> Record:
    return {} if fit.conditions.is_room else {"temperature": fit.conditions.temperature}


def _curve_records(fit: Fit) -> list[Record]:
    """Return the curves to store. A strain-life fit needs none: its constants define them."""
    if fit.kind == STRESS_LIFE:
        return [_median_line_record(fit) | _temperature_field(fit)]
    if fit.tensile and fit.is_specimen_strain:
        return [_tensile_curve_record(fit.curve, fit.tensile) | _temperature_field(fit)]
    return []


def _median_line_record(fit: Fit) -> Record:
    """Return the S-N line between the shortest and the longest life that ended in failure."""
    line = fit.lines["stress"]
    lives = [test.cycles for test in fit.failures]
    # The line takes its life in reversals, of which a cycle has two.
    ends = [[cycles, float(line.amplitude_at(2 * cycles))] for cycles in (min(lives), max(lives))]
    record: Record = {
        "kind": Curve.Kind.S_N.value,
        "basis": Basis.DERIVED.value,
        "points": ends,
        "note": "The median line.",
    }
    if fit.conditions.stress_ratio is not None:
        record["stress_ratio"] = fit.conditions.stress_ratio
    return record


def _tensile_curve_record(curve: list[list[float]], tensile: TensileFit) -> Record:
    """Return the measured curve, shifted to remove the strain caused by slack in the test rig.

    Points that are negative, or whose strain is below an earlier point's, are dropped.
    """
    points = np.array(curve) - [tensile.zero_strain, 0]
    strains = points[:, 0]
    is_advancing = strains >= np.maximum.accumulate(strains)
    points = points[is_advancing & (points >= 0).all(axis=1)]
    return {
        "kind": Curve.Kind.STRESS_STRAIN.value,
        "basis": Basis.MEASURED.value,
        "points": thinned(points, MAX_STORED_POINTS).tolist(),
    }
