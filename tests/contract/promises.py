"""What a schema promises to programs, as words that can be recorded and compared.

The record's own heading, in docs/api-promises.txt, explains the notation.
"""

import re
import textwrap
from collections import defaultdict
from urllib.parse import quote

from .openapi import body_fields, dotted, fields, operations, resolved

REQUIRED = "!"


def promises_of(document):
    """Return pairs of an operation and one thing that it promises."""
    return {
        (name, word)
        for name, operation in operations(document).items()
        for word in _words(document, operation)
    }


def _words(document, operation):
    for parameter in (resolved(document, entry) for entry in operation.get("parameters", ())):
        name = ("?" if parameter["in"] == "query" else "/") + parameter["name"]
        yield name
        if parameter.get("required"):
            yield name + REQUIRED
        for path, schema in fields(document, parameter["schema"]):
            yield name + dotted(path)
            yield from _choices(name, schema)
    yield from (f"@{media}" for media in operation.get("requestBody", {}).get("content", ()))
    for path, schema in body_fields(document, operation):
        yield from _field(">", path, schema)
        yield from (f">{dotted((*path, key))}{REQUIRED}" for key in schema.get("required", ()))
    for status, response in operation["responses"].items():
        if status.startswith("2"):
            yield status
            if content := resolved(document, response)["content"].get("application/json"):
                for path, schema in fields(document, content["schema"]):
                    yield from _field("<", path, schema)


def _field(sign, path, schema):
    if path and schema.get("enum") != [None]:
        yield f"{sign}{dotted(path)}:{schema.get('type', 'any')}"
        yield from _choices(sign + dotted(path), schema)


def _choices(name, schema):
    return (f"{name}={quote(str(choice))}" for choice in schema.get("enum", ()))


def breaks(recorded, current):
    """Say what would stop a program that was written against the record."""
    found = [f"{name} has lost {word}" for name, word in recorded - current if word[-1] != REQUIRED]
    known = {(name, word.partition(":")[0]) for name, word in recorded}
    known |= {(name, "") for name, _ in recorded}
    for name, word in current - recorded:
        # A new operation, or a new optional object, may require what it likes.
        holder = re.sub(r"\.?[^.]*$", "", word)
        if word[-1] == REQUIRED and (name, holder) in known:
            found.append(f"{name} now requires {word[:-1]}")
    return sorted(found)


def read_record(text):
    promises = set()
    for block in re.sub(r"(?m)^#.*\n", "", text).split("\n\n"):
        words = " ".join(re.findall(r"(?m)^ +(.*)", block)).split()
        promises |= {(name, word) for name in re.findall(r"(?m)^\S.*", block) for word in words}
    return promises


def as_record(promises):
    """Write each word once, under all the operations that share it."""
    holders, blocks = defaultdict(list), defaultdict(list)
    for name, word in sorted(promises):
        holders[word].append(name)
    for word, names in sorted(holders.items()):
        blocks["\n".join(names)].append(word)
    wrapper = textwrap.TextWrapper(100, "  ", "  ", break_long_words=False, break_on_hyphens=False)
    return "".join(
        f"\n{names}\n{wrapper.fill(' '.join(words))}\n" for names, words in sorted(blocks.items())
    )
