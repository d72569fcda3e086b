"""List the public Python names and their parameters: python -m tests.released.python_names

The command adds what is new to ``python_names.txt``. It never removes a line.
"""

import importlib
import inspect
import os
import pkgutil
from pathlib import Path

import django

RECORD = Path(__file__).with_suffix(".txt")
# Public besides everything in fatigue.laws and mmds.chvorinov, because the docs have named them.
DOCUMENTED = (
    "alloys.editing.history:Journal",
    "alloys.editing.saving:revert",
    "alloys.editing.saving:set_status",
    "alloys.editing.saving:store",
    "alloys.filtersets:DatasetFilter",
    "alloys.records:TABLES",
    "alloys.search.index:reindex",
)


def parameters_of(target):
    """Return a callable's parameters as text: "*" marks keyword-only, and "=" optional."""
    try:
        parameters = inspect.signature(target).parameters.values()
    except (TypeError, ValueError):  # A constant, or a class that inherits a built-in's signature.
        return []
    texts = []
    for parameter in parameters:
        if parameter.kind in (parameter.VAR_POSITIONAL, parameter.VAR_KEYWORD):
            continue
        prefix = "*" if parameter.kind is parameter.KEYWORD_ONLY else ""
        suffix = "" if parameter.default is parameter.empty else "="
        texts.append(prefix + parameter.name + suffix)
    return texts


def public_names():
    laws = importlib.import_module("fatigue.laws")
    modules = [f"fatigue.laws.{module.name}" for module in pkgutil.iter_modules(laws.__path__)]
    for module_name in [*modules, "mmds.chvorinov"]:
        for name, target in vars(importlib.import_module(module_name)).items():
            is_constant = name.isupper()
            is_defined_here = getattr(target, "__module__", "") == module_name
            if name.startswith("_") or not (is_constant or is_defined_here):
                continue
            yield f"{module_name}:{name}"
            if inspect.isclass(target):
                members = (member for member in vars(target) if not member.startswith("_"))
                yield from (f"{module_name}:{name}.{member}" for member in members)
    yield from DOCUMENTED


def read_record():
    """Return the released parameters of each released name."""
    lines = (line.split() for line in RECORD.read_text(encoding="utf-8").splitlines())
    return {name: parameters for name, *parameters in lines}


if __name__ == "__main__":
    os.environ["DJANGO_SETTINGS_MODULE"] = "tests.settings"
    django.setup()
    recorded = read_record()
    with RECORD.open("a", encoding="utf-8") as record:
        for name in public_names():
            if name not in recorded:
                print(name, *parameters_of(pkgutil.resolve_name(name)), file=record)
