"""Read an OpenAPI document: its operations, and every field inside a body."""

from drf_spectacular.generators import SchemaGenerator

PREFIX = "/api/v1/"
ITEM, ANY_KEY = "[]", "*"  # Steps of a field's path, into a list and into a mapping.


def generated():
    """Return the schema that the site serves. Its filters come from the database."""
    return SchemaGenerator().get_schema(public=True)


def operations(document):
    return {
        f"{method.upper()} {path.removeprefix(PREFIX)}": operation
        for path, methods in document["paths"].items()
        for method, operation in methods.items()
    }


def resolved(document, node):
    if "$ref" not in node:
        return node
    _, _, section, name = node["$ref"].split("/")
    return document["components"][section][name]


def fields(document, schema, path=()):
    """Yield the path and schema of a value, once for each form it may take, and of all it holds."""
    schema = resolved(document, schema)
    forms = [*schema.get("allOf", ()), *schema.get("oneOf", ()), *schema.get("anyOf", ())]
    for form in forms:
        yield from fields(document, form, path)
    if not forms:
        yield path, schema
    for name, inner in schema.get("properties", {}).items():
        yield from fields(document, inner, (*path, name))
    for step, keyword in ((ITEM, "items"), (ANY_KEY, "additionalProperties")):
        if isinstance(schema.get(keyword), dict):
            yield from fields(document, schema[keyword], (*path, step))


def body_fields(document, operation):
    content = operation.get("requestBody", {}).get("content")
    return list(fields(document, content["application/json"]["schema"])) if content else []


def dotted(path):
    return ".".join(path).replace(f".{ITEM}", ITEM)
