"""The finder against a plain filter that reads the TOML files and converts with pint."""

import re
import tomllib
from functools import cache

import pytest
from django.conf import settings as django_settings
from django.db import transaction
from django.http import QueryDict
from django.utils.http import urlencode
from hypothesis import given, settings
from hypothesis import strategies as st

from alloys.editing.history import Journal
from alloys.editing.saving import store
from alloys.filtersets import DatasetFilter
from alloys.records import DATASETS
from alloys.search import snapshot
from alloys.search.survey import Survey
from tests.alloys.units.test_units import IN_PINT, REGISTRY
from tests.factories import HUB_IRON

UNITS = {  # SI and US
    "uts": ("MPa", "ksi"),
    "yield_strength": ("MPa", "ksi"),
    "elastic_modulus": ("MPa", "ksi"),
    "endurance_limit": ("MPa", "ksi"),
    "elongation": ("%", "%"),
    "hardness_brinell": ("", ""),
    "density": ("kg/m³", "lb/in³"),
    "thermal_conductivity": ("W/(m·K)", "Btu/(h·ft·°F)"),
    "charpy_energy": ("J", "ft·lbf"),
    "liquidus": ("°C", "°F"),
    "Si": ("%", "%"),
    "Cr": ("%", "%"),
}
PINT_NAMES = IN_PINT | {"HB": "dimensionless", "Mpsi": "Mpsi"}
PUBLISHED = re.compile(r"(<=|<|>=)?([\d.e]+)(?:-([\d.]+))? ?(.*)")


@cache
def convert(number, unit, to):
    return REGISTRY.Quantity(number, PINT_NAMES[unit]).to(PINT_NAMES[to]).magnitude


def interval(text, key):
    """Return a published value's ends in SI."""
    sign, first, second, unit = PUBLISHED.fullmatch(text).groups()
    low, high = (convert(float(n), unit, UNITS[key][0]) for n in (first, second or first))
    return (0 if sign in ("<", "<=") else low), high


@cache
def catalogue():
    folder = django_settings.CATALOGUE_DIR
    grades = tomllib.loads((folder / "grades.toml").read_text(encoding="utf-8"))
    rows = []
    for path in sorted((folder / "sources").glob("*.toml")):
        for dataset in tomllib.loads(path.read_text(encoding="utf-8")).get("datasets", []):
            values = [
                (value["property"], value["basis"], *interval(value["value"], value["property"]))
                for value in dataset.get("values", [])
                if value["property"] in UNITS and 15 <= value.get("temperature", 20) <= 30
            ]
            for role, elements in dataset.get("chemistry", {}).items():
                bases = {"specified": ["minimum", "maximum"], "analysed": ["measured"]}
                values += [
                    (symbol, basis, *interval(f"{text} %", symbol))
                    for symbol, text in elements.items()
                    for basis in bases.get(role, ["typical"])
                    if symbol in UNITS and text != "remainder"
                ]
            rows.append((dataset["slug"], grades[dataset["grade"]]["family"], values))
    return rows


def in_family(family, wanted):
    kind = family.rpartition("-")[2]
    return wanted in (None, family, kind, "ferrous" if kind in ("iron", "steel") else "non-ferrous")


@st.composite
def bounds(draw):
    """Draw bounds that sit on, or a hair beside, a value in the catalogue."""
    key = draw(st.sampled_from(sorted(UNITS)))
    ends = sorted(
        {end for *_, values in catalogue() for v in values if v[0] == key for end in v[2:]}
    )
    nudge = st.sampled_from([1, 1, 1 + 1e-6, 1 - 1e-6])
    low, high = sorted(draw(st.sampled_from(ends)) * draw(nudge) for _ in range(2))
    return key, *draw(st.sampled_from([(low, None), (None, high), (low, high)]))


def meets(values, bases, key, low, high):
    return any(
        name == key
        and (not bases or basis in bases)
        and (low is None or lower >= low * (1 - 1e-11))
        and (high is None or upper <= high * (1 + 1e-11))
        for name, basis, lower, upper in values
    )


@pytest.mark.django_db
@settings(max_examples=200)
@given(
    st.lists(bounds(), min_size=1, max_size=3, unique_by=lambda bound: bound[0]),
    st.sampled_from([None, None, "ferrous", "iron", "steel", "non-ferrous", "ductile-iron"]),
    st.sampled_from([[], [], ["minimum"], ["measured", "typical"]]),
    st.sampled_from(["si", "us"]),
    st.booleans(),
)
def test_the_finder_agrees_with_a_plain_filter(wanted, family, bases, system, spells_out_units):
    params = {"units": "si" if spells_out_units else system, "family": family or "", "basis": bases}
    for key, low, high in wanted:
        unit = UNITS[key][system == "us"]
        for name, end in ((f"{key}_min", low), (f"{key}_max", high)):
            if end is not None:
                params[name] = f"{convert(end, UNITS[key][0], unit)!r} {unit * spells_out_units}"
    expected = {
        slug
        for slug, own_family, values in catalogue()
        if in_family(own_family, family) and all(meets(values, bases, *bound) for bound in wanted)
    }

    search = DatasetFilter(QueryDict(urlencode(params, doseq=True)))

    assert search.errors == {}
    assert set(search.qs.values_list("slug", flat=True)) == expected
    survey = Survey(search)
    assert {own.slug for own in survey.datasets_at(range(survey.total))} == expected


MANY = ["C", "Si", "Mn", "P", "S", "Cr", "Ni", "Mo", "yield_strength", "elongation", "uts"]


@pytest.mark.django_db
@pytest.mark.parametrize("more", [{}, {"temperature": 22}])
def test_many_bounds_find_what_each_finds_alone(client, find, more):
    bounds = {f"{key}_max": 9000 for key in MANY} | {"uts_max": 600}
    expected = set.intersection(*(set(find(**{name: end}, **more)) for name, end in bounds.items()))

    page = client.get("/", bounds | more | {"page_size": 500}).context["page"]

    assert set(find(**bounds, **more)) == {dataset.slug for dataset in page} == expected != set()


@pytest.mark.django_db
@pytest.mark.parametrize("keys", [MANY[:2], MANY[:-1]])
@pytest.mark.parametrize(
    "more", [{}, {"temperature": 22, "process": "sand", "include_unstated": "true"}]
)
def test_an_empty_result_counts_what_leaving_out_each_filter_gives(client, find, keys, more):
    params = {**{f"{key}_max": 9000 for key in keys}, "uts_min": 500, "family": "aluminum", **more}

    culprits = client.get("/", params).context["culprits"]

    counted = {own.criterion.parameters[0]: own.count_without for own, _ in culprits}
    without = {
        name: len(find(**{other: params[other] for other in params.keys() - {name}}))
        for name in params.keys() - {"temperature", "include_unstated"}
    }
    assert counted == {name: count for name, count in without.items() if count}
    assert "family" in counted


@pytest.mark.django_db
def test_the_snapshot_lets_go_of_keys_that_are_not_in_use(client, find, monkeypatch):
    monkeypatch.setattr(snapshot, "MOST_KEYS", 3)
    monkeypatch.setattr(snapshot, "_latest", snapshot.Snapshot.empty())
    for key in [*MANY, *MANY[:2]]:
        page = client.get("/", {f"{key}_max": 9000, "ordering": key}).context["page"]
        assert [own.slug for own in page] == find(**{f"{key}_max": 9000}, ordering=key)[:50]
    assert list(snapshot.current().entries) == ["uts", "C", "Si"]


@pytest.mark.django_db
@pytest.mark.parametrize("ordering", ["uts", "-yield_strength", "Si", "-liquidus", "-name", ""])
@pytest.mark.parametrize("more", [{}, {"family": "iron", "uts_min": 300}, {"temperature": 300}])
def test_the_page_lists_what_the_api_does_in_its_order(client, find, ordering, more):
    params = {"ordering": ordering, **more}
    expected = find(**params)

    for number in (1, 2, len(expected) // 37 + 1):
        page = client.get("/", params | {"page_size": 37, "page": number}).context["page"]
        assert [dataset.slug for dataset in page] == expected[37 * (number - 1) : 37 * number]


@pytest.mark.django_db
def test_the_page_follows_every_change_to_the_catalogue(client, find, load):
    def change(slug, parts):
        record = DATASETS.describe(DATASETS.stored([slug])[slug])
        store(Journal(None, "Test"), "dataset", slug, parts and record | parts)

    def listed():
        params = {"uts_min": 570, "uts_max": 590, "family": "iron", "ordering": "uts"}
        slugs = [dataset.slug for dataset in client.get("/", params).context["page"]]
        assert slugs == find(**params)
        return slugs

    first = listed()
    with transaction.atomic():
        change(HUB_IRON, {"values.uts": [{"value": "570 MPa", "basis": "measured"}]})
        assert listed()[0] == HUB_IRON != first[0]
        for parts in ({"grade": "aluminum-a356-0"}, {"status": "withdrawn"}, None):
            slug = listed()[0]
            change(slug, parts)
            assert slug not in listed()
        rows = "".join(f"gray iron,Test,Lab,{571 if n < 2 else 100 + n / 9}\n" for n in range(1000))
        load(f"Family,Grade,Source,UTS (MPa)\n{rows}", publish=True)
        assert len(listed()) == len(first) - 1
        transaction.set_rollback(True)
    assert listed() == first


@pytest.mark.django_db
def test_a_key_read_during_an_edit_that_is_then_undone_is_not_kept(client, monkeypatch):
    monkeypatch.setattr(snapshot, "_latest", snapshot.Snapshot.empty())
    record, index = DATASETS.describe(DATASETS.stored([HUB_IRON])[HUB_IRON]), snapshot.current()
    slip = {"values.uts": [{"value": "2579 MPa", "basis": "measured"}]}

    store(Journal(None, "Test"), "dataset", HUB_IRON, record | slip)
    index.numbers("uts")
    store(Journal(None, "Test"), "dataset", HUB_IRON, record)

    assert not list(client.get("/", {"uts_min": 2500}).context["page"])
