"""A program that imports a released name, and calls it as released, still works."""

from pkgutil import resolve_name

import pytest

from .python_names import parameters_of, read_record


def accepts_released_calls(released, current):
    """No parameter may go, move or become required, and a new one must be optional."""

    def positional(parameters):
        return [text.rstrip("=") for text in parameters if not text.startswith("*")]

    def required(parameters):
        return {text.strip("*") for text in parameters if not text.endswith("=")}

    def names(parameters):
        return {text.strip("*=") for text in parameters}

    return (
        positional(current)[: len(positional(released))] == positional(released)
        and names(released) <= names(current)
        and required(current) <= required(released)
    )


@pytest.mark.parametrize(
    ("current", "is_compatible"),
    [
        ("a b= *c", True),
        ("a b= c= *d=", True),
        ("b a= *c", False),
        ("a b *c", False),
        ("a *b= *c", False),
        ("a b=", False),
        ("a b= *c *d", False),
    ],
)
def test_the_comparison_notices_a_break(current, is_compatible):
    assert accepts_released_calls(["a", "b=", "*c"], current.split()) == is_compatible


def test_every_released_name_can_be_imported_and_called_as_before():
    broken = [
        name
        for name, released in read_record().items()
        if not accepts_released_calls(released, parameters_of(resolve_name(name)))
    ]

    assert broken == []
