"""The schema in docs/ is current, and keeps every promise that was ever recorded."""

import copy
import json

import pytest
import yaml
from drf_spectacular.drainage import GENERATOR_STATS
from drf_spectacular.validation import validate_schema

from .openapi import generated, operations, resolved
from .promises import breaks, promises_of, read_record
from .schema_files import RECORD, SCHEMA, as_yaml, rewrite

RECORDED = read_record(RECORD.read_text(encoding="utf-8"))


def test_nothing_that_was_released_has_gone(document):
    assert breaks(RECORDED, promises_of(document)) == []


def test_the_files_are_current(document):
    is_current = SCHEMA.read_text(encoding="utf-8") == as_yaml(document)

    assert is_current, "Run make schema."
    assert promises_of(document) - RECORDED == set(), "Run make schema."


@pytest.mark.exhaustive
@pytest.mark.django_db
def test_the_file_is_valid_and_says_what_the_site_serves(client):
    stored = yaml.safe_load(SCHEMA.read_text(encoding="utf-8"))
    validate_schema(stored)
    for operation in operations(stored).values():
        operation["parameters"] = [resolved(stored, each) for each in operation["parameters"]]
        operation["responses"] = {
            key: resolved(stored, each) for key, each in operation["responses"].items()
        }
    del stored["components"]["parameters"], stored["components"]["responses"]

    assert stored == json.loads(
        client.get("/api/schema/", headers={"Accept": "application/json"}).content
    )


@pytest.mark.django_db
def test_the_generator_has_to_guess_nothing():
    GENERATOR_STATS.reset()

    generated()

    assert not GENERATOR_STATS


def parameter(document, name):
    listed = operations(document)["GET datasets/"]["parameters"]
    return next(entry for entry in listed if entry["name"] == name)


def shape(document, name):
    return document["components"]["schemas"][name]


CHANGES = {
    "GET grades/ has lost 200": lambda d: d["paths"].pop("/api/v1/grades/"),
    "PUT datasets/{slug}/ has lost 200": lambda d: d["paths"]["/api/v1/datasets/{slug}/"].pop(
        "put"
    ),
    "GET datasets/ has lost ?uts_min": lambda d: parameter(d, "uts_min").update(name="rm_min"),
    "GET datasets/ now requires ?q": lambda d: parameter(d, "q").update(required=True),
    "GET datasets/ has lost ?units=us": lambda d: parameter(d, "units")["schema"].update(
        enum=["si"]
    ),
    "GET datasets/ has lost ?source[]": lambda d: parameter(d, "source").update(schema={}),
    "GET datasets/{slug}/ has lost <values[].basis:string": (
        lambda d: shape(d, "Value")["properties"].pop("basis")
    ),
    "GET grades/ has lost <results[].datasets:integer": (
        lambda d: shape(d, "Grade")["properties"]["datasets"].update(type="string")
    ),
    "POST fatigue/life/ has lost >kt:number": lambda d: shape(d, "Life")["properties"].pop("kt"),
    "POST fatigue/life/ now requires >kt": lambda d: shape(d, "Life").update(required=["kt"]),
    "POST datasets/ now requires >values[].basis": (
        lambda d: shape(d, "ValueInput")["required"].append("basis")
    ),
    "POST datasets/ has lost >status=withdrawn": (
        lambda d: shape(d, "StatusEnum")["enum"].remove("withdrawn")
    ),
}


@pytest.fixture
def files(tmp_path):
    (tmp_path / "record").write_bytes(RECORD.read_bytes())
    return tmp_path / "schema", tmp_path / "record"


@pytest.mark.parametrize("complaint", CHANGES)
def test_regenerating_cannot_hide_a_break(document, files, complaint):
    changed, (schema, record) = copy.deepcopy(document), files
    CHANGES[complaint](changed)

    assert complaint in rewrite(changed, schema, record)
    assert record.read_bytes() == RECORD.read_bytes()
    assert not schema.exists()


def test_an_addition_is_appended_and_is_then_a_promise_too(document, files):
    changed = copy.deepcopy(document)
    notch = {"type": "object", "properties": {"radius": {"type": "number"}}, "required": ["radius"]}
    shape(changed, "Life")["properties"]["notch"] = notch

    assert rewrite(changed, *files) == []
    assert files[1].read_bytes().startswith(RECORD.read_bytes())
    assert "POST fatigue/life/ has lost >notch.radius:number" in rewrite(document, *files)
