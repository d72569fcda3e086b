"""Free-text search for datasets."""

import pytest


@pytest.mark.parametrize(
    ("query", "first"),
    [
        ("a356 t6", "A356.0, T6"),
        ("A356.0-T6", "A356.0, T6"),
        ("t6 a356", "A356.0, T6"),
        ("356-T51", "356.0, T51"),
        ("654512", "65-45-12"),
        ("65 45 12", "65-45-12"),
        ("65-4", "65-45-12"),
        ("80-55-6", "80-55-06"),
        ("gjs500-7", "EN-GJS-500-7"),
        ("ggg40", "EN-GJS-400-15"),
        ("astm a48 class 40", "Class 40"),
        ("grayironclass40", "Class 40"),
        ("17-4", "CB7Cu-1"),
        ("cf-8", "CF8"),
        ("ｃｆ８ｍ", "CF8M"),
    ],
)
def test_designations_are_found_however_they_are_spelt(api, query, first):
    row = api("datasets/", q=query)["results"][0]

    assert first in (row["name"], row["grade"])


@pytest.mark.parametrize(
    ("query", "family"),
    [
        ("grey iron", "gray-iron"),
        ("nodular iron", "ductile-iron"),
        ("ADI", "austempered-ductile-iron"),
        pytest.param("ferrous", "ferrous", marks=pytest.mark.exhaustive),
        ("cast magnesium alloys", "magnesium"),
        ("magnes", "magnesium"),
    ],
)
def test_a_family_is_found_by_its_names(find, query, family):
    assert set(find(q=query)) == set(find(family=family))


def test_a_family_ranks_before_grades_that_only_mention_it(find):
    aluminum = find(family="aluminum")

    assert set(find(q="aluminium")[: len(aluminum)]) == set(aluminum)


def test_a_longer_name_does_not_find_a_different_alloy(api):
    assert {row["grade"] for row in api("datasets/", q="a356.0")["results"]} == {"A356.0"}


@pytest.mark.parametrize("query", ["unobtainium", "---", "%", "a356 zzz", "' OR 1=1 --", "ﷺ" * 90])
def test_text_that_names_nothing_finds_nothing(find, query):
    assert find(q=query) == []
