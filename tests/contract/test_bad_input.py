"""Values that no input should take are refused, in every input of the API and of the pages.

The API's inputs are read from its schema, and those of a page from the forms that it shows.
"""

import json
import re
from urllib.parse import parse_qsl, quote, urlencode, urljoin, urlsplit

import pytest
from django.db import connection, transaction
from django.test import Client
from rest_framework.authtoken.models import Token

from alloys.models import Family, Process, Property
from tests.staff import form_fields
from tests.sweeps import sweep

from .examples import EXAMPLES, address_of, with_field
from .openapi import body_fields, dotted, operations
from .site import Tags, make_records, page_addresses
from .test_markup import MARKUP, faults_in_html

pytestmark = pytest.mark.django_db

NOT_NUMBERS = ("NaN", "Infinity", "-inf", "1e308", "-1e308", "1e999", "9" * 40)
NUL, SURROGATE, LONG = "a\0b", "a\ud800b", "9" * 20_000
# An address cannot hold a lone surrogate, only the bytes that would stand for one.
SURROGATE_BYTES = SURROGATE.encode(errors="surrogatepass")
MAX_ERROR_LENGTH = 5000


class Raw(str):
    """JSON that no encoder writes."""


RAW = tuple(map(Raw, ("NaN", "-Infinity", "1e308", "-1e308", "1e999", "9" * 400)))
NESTED = tuple(Raw("[" * depth + "]" * depth) for depth in (12, 900))
# In free text “NaN” is a word like any other. A NUL or a surrogate is refused even there.
FREE_TEXT = re.compile(
    r"(.*[.-])?(q|slug|name|note|caution|label|[xy]_label|title|grade|source|standard|condition"
    r"|sample|locator|designations\[\]|version|group|aggregate|binder|location|contact|phone"
    r"|publisher|path|origin|licence|symbol|abbreviations|explanation|magnification|etchant"
    r"|case_\d)"
)


def is_free_text(name, value):
    return FREE_TEXT.fullmatch(name) and value not in (NUL, SURROGATE, *NESTED)


@pytest.fixture
def values(request):
    """Return a function that picks the bad values to send to the input with a given number.

    With --exhaustive on SQLite that is all of them. Otherwise each input gets a different fifth.
    """
    sends_all = request.config.getoption("--exhaustive") and connection.vendor == "sqlite"

    def chosen(listed, turn):
        return listed if sends_all else listed[turn % 5 :: 5]

    return chosen


@pytest.fixture
def writer(reviewer):
    token = Token.objects.create(user=reviewer.user).key
    return Client(headers={"Authorization": f"Token {token}"}, raise_request_exception=False)


def rolled_back(send, *args, **options):
    with transaction.atomic():
        response = send(*args, **options)
        transaction.set_rollback(True)
    return response


def call(client, name, query=None, body=None, media="application/json", **path):
    example = EXAMPLES[name]
    address = f"{address_of(name, **path)}?{urlencode(example.query | (query or {}), doseq=True)}"
    content = body or (json.dumps(example.body) if example.body else "")
    return rolled_back(client.generic, name.split()[0], address, content, media)


def is_refusal(response):
    """Tell whether it is a 4xx in the documented shape, and short whatever was sent."""
    if not 400 <= response.status_code < 500 or response["Content-Type"] != "application/json":
        return False
    said = response.json()
    if response.status_code in (400, 409, 413):
        return all(
            isinstance(messages, list) and 0 < len(str(messages)) + len(name) < MAX_ERROR_LENGTH
            for name, messages in said.items()
        )
    return isinstance(said["detail"], str) and len(said["detail"]) < MAX_ERROR_LENGTH


def shown(name, value, response):
    return f"{name}={value[:12]!r}: {response.status_code}"


@pytest.mark.parametrize("name", sweep(EXAMPLES, quick=["GET datasets/", "GET molds/"]))
def test_parameters_of_the_api(document, writer, values, name):
    parameters = operations(document)[name]["parameters"]
    names = [entry["name"] for entry in parameters if entry["in"] == "query"]
    bounds = [key for key in names if key.endswith(("_min", "_max"))]
    faults = []

    for value in (NUL, *values((*NOT_NUMBERS, SURROGATE_BYTES, LONG), len(name))):
        if bounds:  # They are sent together, and each must be named in the answer.
            response = call(writer, name, dict.fromkeys(bounds, value))
            if not (is_refusal(response) and response.json().keys() >= {*bounds}):
                faults.append(shown("bounds", value, response))
        for key in (key for key in names if key not in bounds):
            response = call(writer, name, {key: value})
            if not (
                is_refusal(response) or (is_free_text(key, value) and response.status_code == 200)
            ):
                faults.append(shown(key, value, response))
        for key in (entry["name"] for entry in parameters if entry["in"] == "path"):
            if not is_refusal(response := call(writer, name, **{key: quote(value)})):
                faults.append(shown(key, value, response))
        if not is_refusal(response := call(writer, name, {value: "1"})):
            faults.append(shown("a name", value, response))

    assert faults == []


WITH_BODY = [name for name, example in EXAMPLES.items() if example.body]
QUICK_WITH_BODY = ["POST fatigue/life/", "POST fatigue/damage/"]


@pytest.mark.parametrize("name", sweep(WITH_BODY, quick=QUICK_WITH_BODY))
def test_fields_of_the_api(document, writer, values, name):
    paths = dict.fromkeys(path for path, _ in body_fields(document, operations(document)[name]))
    faults = []

    for turn, path in enumerate(paths):
        for value in values((*NOT_NUMBERS, *RAW, *NESTED, NUL, SURROGATE, LONG), turn):
            body = json.dumps(with_field(EXAMPLES[name].body, path, "@"))
            written = value if isinstance(value, Raw) else json.dumps(value)
            response = call(writer, name, body=body.replace('"@"', written))
            is_kept = is_free_text(dotted(path), value) and response.status_code in (200, 201)
            if not (is_refusal(response) or is_kept):
                faults.append(shown(dotted(path), value, response))

    assert faults == []


JSON, FORM = "application/json", "application/x-www-form-urlencoded"
BODIES = {
    "deep lists": ("[" * 100_000 + "]" * 100_000, JSON),
    "deep objects": ('{"a":' * 50_000 + "1" + "}" * 50_000, JSON),
    "a million lists": ('{"history":[' + "[]," * 10**6 + "[]]}", JSON),
    "three million numbers": ('{"history":[' + "1," * 3 * 10**6 + "1]}", JSON),
    "many unknown fields": (json.dumps({f"field_{n}": 1 for n in range(50_000)}), JSON),
    "a long unknown field": (json.dumps({LONG: 1}), JSON),
    "unknown fields that cannot be printed": (json.dumps({NUL: 1, SURROGATE: 1}), JSON),
    "a string that never ends": ('"' + '\\"' * 10**6, JSON),
    "bytes that are no text": (b'{"a": "\xff"}', JSON),
    "a huge form": ("a=" + "1" * 11 * 10**6, FORM),
    "a form of many fields": ("a=1&" * 200_000, FORM),
    "a form of deep JSON": (f"constants={'[' * 5000}&history={'[' * 5000}", FORM),
    "no boundary": ("a", "multipart/form-data"),
    "many files": (
        '--b\r\nContent-Disposition: form-data; name="f"; filename="f"\r\n\r\n1\r\n' * 200
        + "--b--",
        "multipart/form-data; boundary=b",
    ),
    "another media type": ("<a/>", "application/xml"),
    "a codec for a character set": ("a=1", f"{FORM}; charset=hex"),
    "a character set with surrogates": ("dataset=%2B2AA-&slug=%2B2AA-", f"{FORM}; charset=utf-7"),
}


@pytest.mark.parametrize(
    "kind", sweep(BODIES, quick=["deep lists", "a million lists", "a huge form", "no boundary"])
)
def test_whole_bodies(writer, kind):
    body, media = BODIES[kind]

    responses = {name: call(writer, name, body=body, media=media) for name in WITH_BODY}

    assert {
        name: response.status_code
        for name, response in responses.items()
        if not is_refusal(response)
    } == {}
    assert max(len(response.content) for response in responses.values()) < 4 * MAX_ERROR_LENGTH


@pytest.mark.parametrize("name", sweep(WITH_BODY, quick=QUICK_WITH_BODY))
def test_a_long_list_gets_a_short_answer(document, writer, name):
    listed = body_fields(document, operations(document)[name])
    for path in (path for path, schema in listed if schema.get("type") == "array"):
        body = json.dumps(with_field(EXAMPLES[name].body, path, [{"a": None}] * 20_000))
        response = call(writer, name, body=body)
        assert response.status_code == 400, path
        assert sum(map(len, response.json().values())) <= 202, path

    oversized = rolled_back(
        writer.generic, name.split()[0], address_of(name), "{}", JSON, CONTENT_LENGTH=str(10**8)
    )
    assert oversized.status_code == 413
    assert is_refusal(oversized)


@pytest.mark.parametrize(
    "charset", ["hex", "rot13", "utf-7", "unicode_escape", "idna", "a; b*=c''%41"]
)
def test_a_character_set_cannot_change_how_an_address_is_read(client, charset):
    for address in ("/", "/api/v1/datasets/", "/api/v1/molds/", "/admin/login/"):
        response = client.get(
            f"{address}?q=%2B2AA-%5Cud800", CONTENT_TYPE=f"a/b; charset={charset}"
        )
        assert response.status_code == 200


@pytest.mark.parametrize("token", ["a\0b", "\xff", "a b", "9" * 5000])
def test_a_malformed_token_is_refused(client, token):
    response = client.get("/api/v1/datasets/", headers={"Authorization": f"Token {token}"})

    assert response.status_code == 401


def forms_on(address, page):
    """Yield each form's method, address and fields as filled in, and the names of its inputs."""
    for text in re.findall(r"(?s)<form\b.*?</form>", page.text):
        (_, form), *tags = Tags(text).found
        typed = [attrs for tag, attrs in tags if tag in ("input", "select", "textarea")]
        names = [
            attrs["name"] for attrs in typed if "name" in attrs and attrs.get("type") != "file"
        ]
        filled = form_fields(type("Page", (), {"status_code": 200, "text": text}))
        action = urlsplit(urljoin(address, form.get("action", ""))).path
        yield form.get("method", "get").lower(), action, filled, dict.fromkeys(names)


def inputs_of_pages(client):
    """Yield a request that succeeds and one of its inputs, once for each input of each page."""
    seen = set()

    def post(address, fields):
        return client.post(address, urlencode(fields), content_type=FORM)

    for address in page_addresses(make_records("shown", "published")).values():
        page, (path, _, query) = client.get(address), address.partition("?")
        found = [("get", path, dict(parse_qsl(query)), dict(parse_qsl(query)))]
        if page.get("Content-Type", "").startswith("text/html"):
            found = [*forms_on(address, page), *found]
        for method, action, filled, names in found:
            for name in names:
                if (action, name) not in seen and name != "csrfmiddlewaretoken":
                    seen.add((action, name))
                    yield post if method == "post" else client.get, action, filled, name


BY_NEUBER = {"load": "elastic_stress_amplitude", "elastic_stress_amplitude": "300"}
BY_EXTREMES = {
    "load": "stress_amplitude",
    "cycle": "extremes",
    "maximum_stress": "300",
    "minimum_stress": "-300",
}
BY_ELASTIC_EXTREMES = {
    "load": "elastic_stress_amplitude",
    "cycle": "extremes",
    "elastic_maximum_stress": "300",
    "elastic_minimum_stress": "-300",
}
CASE_EXTREMES = {"cycle": "extremes", "max_1": "90", "min_1": "-90", "max_2": "90", "min_2": "-90"}
BLOCK = {"shape": "block", "length": "100", "width": "100", "thickness": "100"}
# A page hides these inputs, and does not read them, until another input asks for them.
REVEALED_BY = {
    **{
        (page, name): chosen
        for page in ("/fatigue/", "/fatigue/sensitivity/")
        for name, chosen in {
            "strain_amplitude": {"load": "strain_amplitude"},
            "stress_amplitude": {"load": "stress_amplitude"},
            "elastic_stress_amplitude": BY_NEUBER,
            "kt": BY_NEUBER,
            "elastic_mean_stress": BY_NEUBER,
            "stress_ratio": BY_NEUBER | {"cycle": "ratio"},
            "maximum_stress": BY_EXTREMES,
            "minimum_stress": BY_EXTREMES,
            "elastic_maximum_stress": BY_ELASTIC_EXTREMES,
            "elastic_minimum_stress": BY_ELASTIC_EXTREMES,
        }.items()
    },
    **{
        ("/fatigue/candidates/", f"{prefix}_{case}"): chosen
        for case in (1, 2, 3)
        for prefix, chosen in {
            "elastic_mean": {"load": "elastic_stress_amplitude"},
            "ratio": {"cycle": "ratio", "ratio_1": "-1", "ratio_2": "-1"},
            "max": CASE_EXTREMES,
            "min": CASE_EXTREMES,
        }.items()
    },
    ("/fatigue/candidates/", "kt"): {"load": "elastic_stress_amplitude"},
    ("/molds/solidification/", "modulus"): {"shape": ""},
    ("/molds/solidification/", "diameter"): {"shape": "sphere"},
    ("/molds/solidification/", "length"): BLOCK,
    ("/molds/solidification/", "width"): BLOCK,
}
# These only choose what a page shows. One that is not known gives the default, which is named.
CONTROLS = ("units", "format", "load", "cycle", "add", "example")


def text_of(page):
    return " ".join(re.sub(r"(?s)<select.*?</select>|<[^>]*>", " ", page.text).split())


def is_refused_in_place(response, before):
    """A datasheet is still good when its export panel, which is part of it, has to refuse."""
    return response.text.count('role="alert"') > before.text.count('role="alert"')


@pytest.mark.exhaustive
def test_inputs_of_the_pages(values):
    client, faults, count = Client(raise_request_exception=False), [], 0
    listed = (
        "NaN",
        "inf",
        "1e308",
        "-1e308",
        NUL,
        SURROGATE_BYTES,
        LONG,
        MARKUP,
        "9" * 40,
        "1e999",
    )

    for count, (send, action, filled, name) in enumerate(inputs_of_pages(client)):
        asked = filled | REVEALED_BY.get((action, name), {})
        for value in values(listed, count):
            response = send(action, asked | {name: value})
            if response.status_code != 200:
                is_right = 400 <= response.status_code < 500
            elif re.fullmatch(r"(case|mean)_3|load_\d_7", name):  # A blank row and column.
                is_right = text_of(response) == text_of(send(action, asked))
            else:
                is_right = name in CONTROLS or is_free_text(name, value)
                is_right = is_right or is_refused_in_place(response, send(action, asked))
            if not is_right:
                faults.append(shown(f"{action} {name}", value, response))
            elif "<xss" in response.text and response["Content-Type"].startswith("text/html"):
                faults.append(f"{action} {name} echoes markup")

    assert count > 250
    assert not faults, "\n".join(faults)


def test_addresses_of_the_pages():
    client, records = Client(raise_request_exception=False), make_records("shown", "published")
    faults = []

    for route in (pattern for pattern in page_addresses(records) if "<" in pattern):
        for value in ("NaN", "1e308", NUL, SURROGATE_BYTES, LONG, MARKUP):
            response = client.get("/" + re.sub("<.*?>", quote(value, safe=""), route))
            if response.status_code not in (400, 404) or list(faults_in_html(response.text)):
                faults.append(shown(route, value, response))

    assert faults == []


ADMIN_KINDS = (
    *("dataset", "moldmaterial", "processstatement", "metalcaster"),
    *("source", "grade", "property", "family", "process"),
)


@pytest.mark.parametrize("kind", sweep(ADMIN_KINDS, quick=["source"]))
def test_inputs_of_the_admin(reviewer, values, kind):
    rows = make_records("shown", "published") | {
        "property": Property.objects.get(key="uts"),
        "family": Family.objects.get(key="zinc"),
        "process": Process.objects.get(key="plaster"),
    }
    start = f"/admin/{rows[kind]._meta.app_label}/{kind}/"
    address, faults = f"{start}{rows[kind].pk}/change/", []
    page = reviewer.get(address)
    filled, reviewer.raise_request_exception = form_fields(page), False
    typed = [
        attrs for tag, attrs in Tags(page.text).found if tag in ("input", "select", "textarea")
    ]
    names = [
        attrs["name"]
        for attrs in typed
        if attrs.get("type") not in ("checkbox", "file", "submit")
        and re.fullmatch(r"\w+|\w+-0-\w+", attrs.get("name", ""))
        and attrs["name"] != "csrfmiddlewaretoken"
    ]
    assert rolled_back(reviewer.post, address, filled).status_code == 302

    for turn, name in enumerate(names):
        for value in values(("NaN", "1e308", "-1e308", "9" * 40, NUL), turn):
            # The admin refuses a form by showing it again.
            response = rolled_back(reviewer.post, address, filled | {name: value})
            is_saved_as_text = response.status_code == 302 and is_free_text(name, value)
            if response.status_code not in (200, 400) and not is_saved_as_text:
                faults.append(shown(name, value, response))
    for value in ("9" * 5000, *values(("NaN", "9" * 40, "²", "-1", NUL), len(kind))):
        screens = [f"{quote(value)}/{screen}/" for screen in ("change", "delete", "history")]
        queries = [f"?{key}={quote(value)}" for key in ("q", "p", "o", "id", "id__in")]
        for path in (*screens, *queries):
            if (response := reviewer.get(start + path)).status_code >= 500:
                faults.append(shown(path[:40], value, response))

    assert not faults, "\n".join(faults)
