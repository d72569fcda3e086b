"""What the calculators do when the catalogue has too many datasets to list or rank."""

import re

import pytest

from fatigue.calculators import candidates
from fatigue.views import pickers

GRAY = "class-40-as-cast-shah-tartaglia-2015"
DUCTILE = "65-45-12-as-cast-shah-tartaglia-2015"


@pytest.fixture
def crowded(db, monkeypatch):
    monkeypatch.setattr(pickers, "MOST_LISTED", 10)
    monkeypatch.setattr(pickers, "LISTED_OF_MANY", 3)


def listed(page):
    return set(re.findall(r'<option value="([a-z0-9]+(?:-[a-z0-9]+){2,})"', page.text))


def test_the_bundled_catalogue_is_listed_whole(client, find):
    page = client.get("/fatigue/")
    assert listed(page) == set(find(has="strain_life"))
    assert "Search for more" not in page.text


@pytest.mark.parametrize("path", ["", "history/", "defects/"])
def test_a_long_list_keeps_the_chosen_dataset_and_offers_a_search(client, crowded, path):
    page = client.get(f"/fatigue/{path}", {"dataset": DUCTILE})
    assert len(listed(page) - {DUCTILE}) == 3
    assert f'<option value="{DUCTILE}" selected>' in page.text
    assert "Search for more" in page.text


def test_a_search_lists_its_usable_matches_beside_the_chosen_one(client, crowded, find):
    page = client.get("/fatigue/materials/", {"q": "class 40", "dataset_2": DUCTILE})
    assert listed(page) == {DUCTILE, GRAY, *find(q="class 40", has="strain_life")}
    assert f'<option value="{DUCTILE}" selected>' in page.text


def test_a_bad_search_says_why_and_keeps_the_chosen_dataset(client, db):
    page = client.get("/fatigue/materials/", {"q": "a\0b", "dataset": DUCTILE})
    assert (page.status_code, listed(page)) == (400, {DUCTILE})
    assert "Null characters" in page.text


def test_an_unknown_list_is_refused(client, db):
    assert client.get("/fatigue/materials/", {"for": "molds"}).status_code == 400


@pytest.mark.parametrize(("cases", "status"), [(1, 200), (2, 400)])
def test_a_ranking_past_its_limit_is_refused(client, find, monkeypatch, cases, status):
    count = len(find(has="strain_life"))
    monkeypatch.setattr(candidates, "MOST_RANKED_LIVES", count)
    body = {"load_cases": [{"design_life": 1e6, "stress_amplitude": 200}] * cases}
    response = client.post("/api/v1/fatigue/candidates/", body, "application/json")
    assert (response.status_code, f"limit of {count} lives" in response.text) == (status, cases > 1)
