"""Statements about processes as reviewed records: reading, entry, history and migration."""

import subprocess
import sys

import pytest
from django.conf import settings
from django.core.exceptions import ValidationError

from alloys.editing.history import Journal
from alloys.editing.saving import revert, store
from alloys.models import Change, Process, ProcessLimit, ProcessStatement, Source
from alloys.records import RECORD_TYPES, RecordError
from tests.staff import form_fields, with_rows

ADMIN = "/admin/alloys/processstatement/"
STATEMENTS = RECORD_TYPES["processstatement"]


def add_statement(client, *limits, **changes):
    """Add a statement on continuous casting through the admin."""
    fields = form_fields(client.get(f"{ADMIN}add/")) | {
        "slug": "bar-stock",
        "process": Process.objects.get(key="continuous").pk,
        "source": Source.objects.get(key="jrf").pk,
    }
    rows = ({"limit": limit, "as_published": text} for limit, text in limits)
    return client.post(f"{ADMIN}add/", with_rows(fields | changes, "limits", *rows))


def continuous_verdict(api):
    results = api("processes/select/", weight=5)["results"]
    return next(result["verdict"] for result in results if result["process"] == "continuous")


@pytest.mark.django_db
def test_the_catalogue_holds_every_statement():
    assert ProcessStatement.objects.published().count() == 67
    assert ProcessStatement.objects.values("source").distinct().count() == 42


@pytest.mark.parametrize(
    ("limit", "text", "numbers"),
    [
        ("tolerance", "±.010 in", [0.254]),
        ("tolerance_growth", "±0.003 in/in", [0.003]),
        ("tolerance_growth", "0.02 mm/cm", [0.002]),
        ("tolerance_share", "0.5 %", [0.005]),
        ("tolerance_grade", "CT 8-10", [8, 10]),
        ("surface_finish", "100-500 µin RMS", [2.54, 12.7]),
        ("max_size", "990 x 1800 x 685 mm", [1800]),
        ("max_size", "15 m", [15000]),
        ("draft", "1/2-2°", []),
    ],
)
def test_a_limit_is_read_as_its_source_prints_it(limit, text, numbers):
    row = ProcessLimit(limit=limit, as_published=text)

    row.clean()

    assert row.amount.numbers == pytest.approx(numbers)


@pytest.mark.parametrize(
    ("fields", "cause"),
    [
        ({"limit": "max_weight", "as_published": "40"}, "has no unit"),
        ({"limit": "max_weight", "as_published": "-4 kg"}, "above zero"),
        ({"limit": "tolerance_share", "as_published": "0.5"}, "a tenth of the length"),
        ({"limit": "tolerance_grade", "as_published": "CT 18"}, "not a grade"),
        ({"limit": "tolerance", "as_published": "1 mm", "up_to": "1-3 in"}, "one length"),
        ({"limit": "max_size", "as_published": "1 m", "up_to": "3 in"}, "Only a tolerance"),
    ],
)
def test_a_limit_that_cannot_be_meant_is_refused(fields, cause):
    with pytest.raises(ValidationError, match=cause):
        ProcessLimit(**fields).clean()


def test_an_editors_statement_counts_once_a_reviewer_publishes_it(editor, reviewer, api):
    assert add_statement(editor, ("max_weight", "1 kg"), status="published").status_code == 302
    assert continuous_verdict(api) == "unknown"

    chosen = ProcessStatement.objects.get(slug="bar-stock").pk
    reviewer.post(ADMIN, {"action": "publish", "_selected_action": chosen})

    assert continuous_verdict(api) == "unsuitable"


@pytest.mark.parametrize(
    ("limits", "cause"),
    [
        ([("max_weight", "heavy")], "is not a number"),
        pytest.param([("", "4 kg")], "This field is required", marks=pytest.mark.exhaustive),
        pytest.param([("max_weight", "")], "This field is required", marks=pytest.mark.exhaustive),
        ([("min_weight", "9 kg"), ("max_weight", "2 kg")], "is above"),
    ],
)
def test_the_admin_names_what_is_wrong(reviewer, limits, cause):
    assert cause in add_statement(reviewer, *limits).text
    assert not ProcessStatement.objects.filter(slug="bar-stock").exists()


def test_a_blank_slug_is_made_from_the_process_and_the_source(editor):
    assert add_statement(editor, ("max_weight", "4 kg"), slug="").status_code == 302
    assert ProcessStatement.objects.filter(slug="continuous-jrf").exists()


def test_an_edit_can_be_reverted(reviewer):
    slug = "die-casting-cmt"
    row = STATEMENTS.stored([slug])[slug]
    before = STATEMENTS.to_record(row)
    url = f"{ADMIN}{row.pk}/change/"
    fields = form_fields(reviewer.get(url))
    fields |= {
        name: [related.pk for related in getattr(row, name).all()]
        for name in STATEMENTS.many_to_many
    }

    reviewer.post(url, fields | {"limits-0-as_published": "±0.02 in"})
    edited = STATEMENTS.to_record(STATEMENTS.stored([slug])[slug])
    revert(Journal(None, "Test"), Change.objects.filter(key=slug))

    assert edited == before | {"limits.tolerance": [{"value": "±0.02 in"}]}
    assert STATEMENTS.to_record(STATEMENTS.stored([slug])[slug]) == before


@pytest.mark.parametrize(
    ("limit", "cause"),
    [
        ({"limit": "max_wieght", "value": "1 kg"}, "not a valid choice"),
        ({"limit": "max_weight", "value": "1 kg", "reach": "often"}, "not a valid choice"),
        ({"limit": "max_weight", "value": "1 kg", "family": "gold"}, "no family"),
        ({"limit": "max_weight", "value": "1 kg", "unit": "kg"}, "Unknown field"),
    ],
)
@pytest.mark.django_db
def test_a_record_with_a_bad_limit_is_not_stored(limit, cause):
    record = STATEMENTS.flatten({"process": "sand", "source": "jrf", "limits": [limit]})

    with pytest.raises(RecordError, match=cause):
        store(Journal(None, "Test"), "processstatement", "bad", record)


UPGRADE = """
import django
django.setup()
from django.db import connection
from django.db.migrations.executor import MigrationExecutor

def migrate_to(name):
    return MigrationExecutor(connection).migrate([("alloys", name)]).apps

old = migrate_to("0002_molds_and_metalcasters")
def make(model, **fields):
    return old.get_model("alloys", model).objects.create(**fields)
make(
    "Capability", limit="max_weight", as_published="4 kg", value=4, extreme=True,
    process=make("Process", key="sand", name="Sand"), source=make("Source", key="a", title="A"),
).families.add(make("Family", key="zinc", name="Zinc"))

new = migrate_to("0003_process_statements")
row = new.get_model("alloys", "ProcessLimit").objects.get()
print(row.limit, row.value, row.reach, row.statement.status, row.statement.families.get().key)
"""


@pytest.mark.exhaustive
def test_an_earlier_releases_capability_becomes_a_draft(tmp_path):
    environment = {"CADS_DATA_DIR": str(tmp_path), "DJANGO_SETTINGS_MODULE": "cads.settings"}

    run = subprocess.run(
        [sys.executable, "-c", UPGRADE],
        env=environment,
        cwd=settings.CATALOGUE_DIR.parent,
        capture_output=True,
        text=True,
    )

    assert run.stdout == "max_weight 4.0 extreme draft zinc\n", run.stderr
