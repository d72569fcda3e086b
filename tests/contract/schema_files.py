"""``make schema``: rewrite docs/openapi.yaml, and add what is new to docs/api-promises.txt."""

import json
import os
import sys
from collections import defaultdict
from pathlib import Path

import django
import yaml

DOCS = Path(__file__).parents[2] / "docs"
SCHEMA, RECORD = DOCS / "openapi.yaml", DOCS / "api-promises.txt"
HEADING = "# Written by `make schema`. A running site serves the same at /api/schema/.\n"


class _Dumper(yaml.SafeDumper):
    """Gives a parameter or a field one line, which keeps the file and its differences short."""

    def represent_dict(self, data):
        is_leaf = data.keys() & {"$ref", "in", "type", "oneOf", "allOf"} and not (
            "properties" in data or isinstance(data.get("type"), dict)
        )
        return self.represent_mapping("tag:yaml.org,2002:map", data, flow_style=bool(is_leaf))

    def represent_list(self, data):
        is_flat = not any(isinstance(item, dict) for item in data)
        return self.represent_sequence("tag:yaml.org,2002:seq", data, flow_style=is_flat)

    def represent_str(self, data):
        return self.represent_scalar("tag:yaml.org,2002:str", data, '"' if "\n" in data else None)


for _kind in (dict, list, str):
    _Dumper.add_representer(_kind, getattr(_Dumper, f"represent_{_kind.__name__}"))


def as_yaml(document):
    """Write the schema with each repeated parameter and refusal once, under ``components``."""
    document, places = json.loads(json.dumps(document)), defaultdict(list)
    for methods in document["paths"].values():
        for operation in methods.values():
            parameters = operation.get("parameters", ())
            for index, parameter in enumerate(parameters):
                key = ("parameters", parameter["name"], json.dumps(parameter))
                places[key].append((parameters, index))
            responses = operation["responses"]
            for status, response in responses.items():
                if not status.startswith("2"):
                    places["responses", status, json.dumps(response)].append((responses, status))
    for (section, name, content), uses in places.items():
        shared = document["components"].setdefault(section, {})
        if len(uses) > 1 and name not in shared:
            shared[name] = json.loads(content)
            for listed, place in uses:
                listed[place] = {"$ref": f"#/components/{section}/{name}"}
    options = {"sort_keys": False, "allow_unicode": True, "width": 10_000}
    return HEADING + yaml.dump(document, Dumper=_Dumper, **options)


def rewrite(document, schema=SCHEMA, record=RECORD):
    """Write both files, unless that would break a promise. Return the broken ones."""
    from .promises import as_record, breaks, promises_of, read_record

    text = record.read_text(encoding="utf-8")
    recorded, current = read_record(text), promises_of(document)
    if broken := breaks(recorded, current):
        return broken
    record.write_text(text + as_record(current - recorded), encoding="utf-8")
    schema.write_text(as_yaml(document), encoding="utf-8")
    return []


def main():
    # The filters must be those of the bundled catalogue, not of the developer's own database.
    os.environ.pop("DATABASE_URL", None)
    os.environ["DJANGO_SETTINGS_MODULE"] = "tests.settings"
    django.setup()
    from cads.server.startup import prepare_database

    from .openapi import generated

    prepare_database()
    if broken := rewrite(generated()):
        sys.exit(
            "\n".join(["Nothing was written, because released programs would break:", *broken])
        )


if __name__ == "__main__":
    main()
