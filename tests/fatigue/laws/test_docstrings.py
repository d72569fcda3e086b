"""Every public function, class and method in ``fatigue.laws`` documents its inputs and result."""

import importlib
import inspect
import pkgutil
import re
from dataclasses import dataclass
from functools import cached_property  # noqa: TID251 - the laws cannot use Django's

import pytest

import fatigue.laws


def public_objects():
    """Yield each public function, class, method and property, with its dotted name."""
    for module_info in pkgutil.iter_modules(fatigue.laws.__path__):
        module = importlib.import_module(f"fatigue.laws.{module_info.name}")
        for name, member in vars(module).items():
            is_defined_here = getattr(member, "__module__", None) == module.__name__
            if name.startswith("_") or not is_defined_here or not callable(member):
                continue
            yield f"{module_info.name}.{name}", member
            if inspect.isclass(member):
                yield from public_attributes(member, f"{module_info.name}.{name}")


def public_attributes(cls, prefix):
    for name in vars(cls):
        attribute = getattr(cls, name)
        is_code = inspect.isroutine(attribute) or isinstance(attribute, property | cached_property)
        if is_code and not name.startswith("_"):
            yield f"{prefix}.{name}", attribute


def section(docstring, title):
    """Return the text between an underlined title and the next blank line."""
    match = re.search(rf"^{title}\n-+\n(.+?)(?:\n\n|\Z)", docstring, re.MULTILINE | re.DOTALL)
    return match[1] if match else ""


def docstring_errors(member):
    """Return what the docstring lacks, and any parameter that it lists but that does not exist."""
    if not member.__doc__:
        return ["no docstring"]
    if isinstance(member, property | cached_property):
        return []
    docstring = inspect.cleandoc(member.__doc__)
    signature = inspect.signature(member)
    parameters = [name for name in signature.parameters if name != "self"]
    documented = re.findall(r"^(\w+) : \S", section(docstring, "Parameters"), re.MULTILINE)

    errors = [f"{name} is undocumented" for name in parameters if name not in documented]
    errors += [f"{name} is not a parameter" for name in documented if name not in parameters]
    has_result = not inspect.isclass(member) and signature.return_annotation is not None
    if has_result and not section(docstring, "Returns"):
        errors.append("the result is undocumented")
    return errors


PUBLIC_OBJECTS = dict(public_objects())


def test_every_public_object_documents_its_parameters_and_result():
    errors = [
        f"{name}: {error}"
        for name, member in PUBLIC_OBJECTS.items()
        for error in docstring_errors(member)
    ]

    assert errors == []


@pytest.mark.parametrize(
    "name",
    [
        "counting.rainflow",
        "errors.DomainError",
        "kitagawa.Kitagawa.half_length",
        "multistage_inputs.Constants",
        "multistage_inputs.Inclusion.pore",
        "strain_life.StrainLife.cycles",
        "strain_life.StrainLife.transition_life",
    ],
)
def test_the_check_covers_each_kind_of_object(name):
    assert name in PUBLIC_OBJECTS


def test_the_check_reports_an_incomplete_function():
    def life(stress: float, ratio: float) -> float:
        """Return a life.

        Parameters
        ----------
        stress : stress amplitude, MPa
        strain : strain amplitude, a ratio
        """

    assert docstring_errors(life) == [
        "ratio is undocumented",
        "strain is not a parameter",
        "the result is undocumented",
    ]


def test_the_check_reports_an_undocumented_dataclass_field():
    @dataclass
    class Pore:
        """A pore."""

        size: float

    assert docstring_errors(Pore) == ["size is undocumented"]
