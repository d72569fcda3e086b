"""The docs against the product: examples run, links resolve, and nothing is left undocumented."""

import re
import shlex
from pathlib import Path

import pytest
from django.core.management import get_commands
from django.http import QueryDict
from django.urls import get_resolver

from alloys.filtersets import DatasetFilter
from cads.exports.formats import FORMATS

ROOT = Path(__file__).parent.parent
PAGES = {
    path: path.read_text(encoding="utf-8") for path in [ROOT / "README.md", *ROOT.glob("docs/*.md")]
}
EVERYTHING = "\n".join(PAGES.values())


@pytest.mark.django_db
@pytest.mark.parametrize("command", sorted(re.findall(r"^curl '.*", EVERYTHING, re.MULTILINE)))
def test_curl_examples_work(client, command):
    _, address, *options = shlex.split(command)
    path = address.removeprefix("http://127.0.0.1:8000")

    if "--json" in options:
        response = client.post(path, options[1], content_type="application/json")
    else:
        response = client.get(path)

    assert response.status_code == 200
    assert b'"count":0' not in response.getvalue()


def test_links_between_pages_resolve():
    for path, text in PAGES.items():
        for target, heading in re.findall(r"\]\((?!http)([^)#]+)#?([^)]*)\)", text):
            linked = (path.parent / target).resolve()
            assert linked.exists(), f"{path.name} links to {target}"
            assert not heading or f"# {heading.replace('-', ' ')}" in PAGES[linked].lower()


@pytest.mark.django_db
def test_every_filter_is_documented():
    for name in DatasetFilter(QueryDict()).filters:
        assert f"`{name}`" in PAGES[ROOT / "docs/searching.md"]


def test_every_setting_and_command_is_documented():
    code = "".join(path.read_text(encoding="utf-8") for path in ROOT.glob("cads/*.py"))
    commands = [f"cads {name}" for name, app in get_commands().items() if app == "cads"]

    for name in [*re.findall(r'"(CADS_\w+|DATABASE_URL)"', code), *commands]:
        assert f"`{name}" in PAGES[ROOT / "docs/running.md"]


def test_every_api_route_is_documented():
    def routes(resolver, prefix=""):
        for entry in resolver.url_patterns:
            route = prefix + str(entry.pattern)
            yield from routes(entry, route) if hasattr(entry, "url_patterns") else [route]

    for route in routes(get_resolver()):
        if route.startswith("api/v1/") and route != "api/v1/":
            written = re.sub(
                r"<\w+:(\w+)>",
                lambda name: name[1].split("_")[-1].upper(),
                route.removeprefix("api/v1/"),
            )
            assert f"{written}`" in PAGES[ROOT / "docs/api.md"]


def test_every_export_format_says_what_checked_it():
    page = PAGES[ROOT / "docs/exports.md"]

    for key, entry in FORMATS.items():
        row = next(line for line in page.splitlines() if line.startswith(f"| `{key}`"))
        assert entry.checked_by in row


def test_the_example_table_imports(load):
    (table,) = re.findall(r"```csv\n(.*?)```", PAGES[ROOT / "docs/importing.md"], re.DOTALL)

    result = load(table)

    assert (result.errors, result.warnings, result.counts["created"]) == ([], [], 1)
