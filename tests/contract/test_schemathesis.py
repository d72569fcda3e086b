"""Generated requests to every operation: no server error, and every answer as the schema says.

Set FUZZ_EXAMPLES=200 for a longer run, and FUZZ_SEED for another.
"""

import json
import os

import pytest
import schemathesis
from django.core.handlers.wsgi import WSGIHandler
from django.core.signals import request_finished, request_started
from django.db import close_old_connections, transaction
from hypothesis import HealthCheck, Phase, given, seed, settings
from hypothesis import strategies as st
from rest_framework.authtoken.models import Token
from schemathesis.checks import not_a_server_error
from schemathesis.specs.openapi.checks import (
    content_type_conformance,
    response_headers_conformance,
    response_schema_conformance,
    status_code_conformance,
)

from alloys.models import Dataset, Metalcaster
from mmds.models import MoldMaterial
from tests.sweeps import sweep

from .examples import EXAMPLES, with_field
from .openapi import PREFIX, body_fields, fields, operations

pytestmark = pytest.mark.django_db

SEED, COUNT = int(os.environ.get("FUZZ_SEED", 1)), int(os.environ.get("FUZZ_EXAMPLES", 8))
CHECKS = [
    not_a_server_error,
    status_code_conformance,
    content_type_conformance,
    response_headers_conformance,
    response_schema_conformance,
]
# Of the sizes that engineers type, and some that they should not.
NUMBERS = st.builds(
    lambda digits, power: float(f"{digits}e{power}"),
    st.sampled_from([1, 1, 2, 2.5, 5, 9.99, 0, -1]),
    st.integers(-3, 3) | st.integers(-29, 29),
)


def fuzzed(count):
    """Shrinking is left out: it takes minutes over a search's 200 parameters."""
    options = settings(
        max_examples=count,
        derandomize=False,
        phases=[Phase.generate],
        suppress_health_check=list(HealthCheck),
    )
    return lambda test: seed(SEED)(options(test))


@pytest.fixture(scope="module")
def schema(document):
    loaded = schemathesis.openapi.from_dict(json.loads(json.dumps(document)))
    loaded.app = WSGIHandler()
    return loaded


@pytest.fixture
def check(reviewer):
    """Return a function that sends a case, checks its answer, and undoes whatever it wrote."""
    headers = {"Authorization": f"Token {Token.objects.create(user=reviewer.user).key}"}
    Metalcaster.objects.create(slug="works", name="Works", status="published", weight="<=5 kg")

    def send(case, **options):
        with transaction.atomic():
            response = case.call(**{"headers": headers} | options)
            transaction.set_rollback(True)
        case.validate_response(response, checks=CHECKS)
        return response.status_code

    # As Django's test client does: a request must not close the test's own connection.
    for signal in (request_started, request_finished):
        signal.disconnect(close_old_connections)
    yield send
    for signal in (request_started, request_finished):
        signal.connect(close_old_connections)


def operation_named(schema, name):
    method, path = name.split()
    return schema[PREFIX + path][method]


def case_of(schema, name, path=None, query=None, body=None):
    example = EXAMPLES[name]
    sent = {"body": body or example.body, "media_type": "application/json"} if example.body else {}
    return operation_named(schema, name).Case(
        path_parameters=example.path | (path or {}), query=example.query | (query or {}), **sent
    )


def likely(schema):
    """Return values that stand a chance of passing validation, which arbitrary text does not."""
    if "enum" in schema:
        return st.sampled_from(schema["enum"])
    by_type = {"boolean": st.booleans(), "integer": st.integers(1, 200)}
    return by_type.get(schema.get("type"), NUMBERS)


def test_every_operation_has_an_example(document):
    assert EXAMPLES.keys() == operations(document).keys()


@pytest.mark.parametrize("name", EXAMPLES)
def test_the_example_succeeds_in_both_units(schema, check, name):
    assert check(case_of(schema, name)) in (200, 201)
    assert check(case_of(schema, name, query={"units": "us"})) < 500


@pytest.mark.exhaustive
@pytest.mark.parametrize("name", EXAMPLES)
def test_cases_generated_from_the_schema(schema, check, name):
    operation = operation_named(schema, name)
    cases = [operation.as_strategy(generation_mode=mode) for mode in schemathesis.GenerationMode]

    @fuzzed(COUNT)
    @given(st.one_of(cases), st.booleans())
    def run(case, at_a_real_address):
        if at_a_real_address:
            case.path_parameters = EXAMPLES[name].path
        assert check(case) < 500

    run()


@pytest.mark.parametrize("name", sweep(EXAMPLES, quick=["POST fatigue/life/"]))
def test_variations_of_the_example(document, schema, check, name):
    """These get past validation, to the calculations and to the answers that hold numbers."""
    operation, model = operations(document)[name], MoldMaterial if "molds/" in name else Dataset
    slugs = st.sampled_from(sorted(model.objects.values_list("slug", flat=True)))
    datasets = st.sampled_from(sorted(Dataset.objects.values_list("slug", flat=True)))
    named = {"slug": slugs, "dataset": datasets, "units": st.sampled_from(["si", "us"])}
    inputs = [
        (parameter["in"], parameter["name"], [*fields(document, parameter["schema"])][-1][1])
        for parameter in operation["parameters"]
    ]
    inputs += [
        ("body", path, field_schema)
        for path, field_schema in body_fields(document, operation)
        if path
    ]
    changes = [
        st.tuples(
            st.just(place),
            st.just(key),
            named.get(key[-1] if place == "body" else key, likely(field_schema)),
        )
        for place, key, field_schema in inputs
    ]
    # The few that are not bounds would otherwise be lost among the 200 that are.
    others = [
        change for change, (_, key, _) in zip(changes, inputs, strict=True) if "_m" not in key
    ]

    @fuzzed(2 * COUNT)
    @given(st.lists(st.one_of(changes) | st.sampled_from(others).flatmap(lambda s: s), max_size=3))
    def run(chosen):
        request = {"path": {}, "query": {}, "body": EXAMPLES[name].body}
        for place, key, value in chosen:
            request[place] = with_field(request[place], key if place == "body" else [key], value)
        assert check(case_of(schema, name, **request)) < 500

    run()


@pytest.mark.parametrize(
    ("route", "model"), [("datasets/", Dataset), ("molds/", MoldMaterial)], ids=["alloys", "molds"]
)
def test_every_bundled_record_fits_the_schema(request, schema, check, route, model):
    slugs = sorted(model.objects.values_list("slug", flat=True))
    sample = slugs if request.config.getoption("--exhaustive") else slugs[::20]

    for slug in sample:
        assert check(case_of(schema, f"GET {route}{{slug}}/", path={"slug": slug})) == 200
    assert check(case_of(schema, f"GET {route}", query={"page_size": 500})) == 200


@pytest.mark.parametrize("name", [name for name in EXAMPLES if "export" in name])
@pytest.mark.exhaustive
def test_every_format_is_declared(document, schema, check, name):
    listed = operations(document)[name]["parameters"]
    formats = next(entry["schema"]["enum"] for entry in listed if entry["name"] == "export_format")

    assert 200 in {check(case_of(schema, name, path={"export_format": key})) for key in formats}


def test_a_download_of_lives_is_declared(schema, check):
    body = EXAMPLES["POST fatigue/nodes/"].body | {"download": True}

    assert check(case_of(schema, "POST fatigue/nodes/", body=body)) == 200


@pytest.mark.parametrize("name", EXAMPLES)
@pytest.mark.exhaustive
def test_refusals_that_no_parameter_causes_are_declared(
    document, schema, check, settings, monkeypatch, name
):
    case, declared = case_of(schema, name), operations(document)[name]["responses"]
    is_download = "export" in name

    def status_with(**headers):
        return check(case, headers={key.replace("_", "-"): text for key, text in headers.items()})

    is_write = name.split()[0] != "GET" and "datasets/" in name
    assert status_with(Accept="text/html") == (200 if is_download else 406)
    assert status_with(Authorization="Token wrong") == (401 if "401" in declared else 200)
    settings.RATE_LIMIT = 0
    assert status_with() == (429 if "429" in declared else 401 if is_write else 200)
