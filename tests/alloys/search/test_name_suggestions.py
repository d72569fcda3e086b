"""The names that the finder suggests while a visitor types."""

import pytest

pytestmark = pytest.mark.django_db


@pytest.mark.parametrize(
    ("typed", "offered"), [("a35", "A356.0"), ("nodul", "nodular iron"), ("cf8n", "CF8")]
)
def test_names_are_suggested_while_typing(client, typed, offered):
    assert offered in dict(client.get("/", {"q": typed}).context["suggestions"])
