"""Turn spreadsheet rows into the limits of a casting process, such as its heaviest casting."""

from alloys.models import Family
from alloys.models.processes import LIMITS
from alloys.records import Record, RecordError, RecordMessage
from alloys.records.processes import flatten_limits
from alloys.spreadsheets.cells import LocatedText
from alloys.utils import unknown_name_message

from .names import NameResolver, normalized


def _limit_keys_by_name() -> dict[str, str]:
    """A file may name a limit by its key, “max_weight”, or its label, “Heaviest casting”."""
    keys = {}
    for key, (label, _kind) in LIMITS.items():
        keys[normalized(key)] = key
        keys[normalized(label)] = key
    return keys


LIMIT_KEYS = _limit_keys_by_name()


def read_limits(rows: list[dict[str, LocatedText]], names: NameResolver) -> Record:
    """Return the limits under the keys ``limits.NAME``, or raise RecordError for all bad rows."""
    limits: list[Record] = []
    errors: list[RecordMessage] = []
    for cells in rows:
        try:
            limits.append(_read_limit(cells, names))
        except RecordError as error:
            errors += error.errors
    if errors:
        raise RecordError(errors)
    return flatten_limits(limits)


def _read_limit(cells: dict[str, LocatedText], names: NameResolver) -> Record:
    for field in ("limit", "value"):
        if field not in cells:
            first_cell = next(iter(cells.values()))  # So that the error names the row.
            raise RecordError([RecordMessage(f"The {field} is missing.", subject=first_cell)])
    name = cells["limit"]
    if normalized(name) not in LIMIT_KEYS:
        raise RecordError(
            [RecordMessage(unknown_name_message(name, "limit", LIMIT_KEYS), subject=name)]
        )

    value = cells["value"]
    value_with_unit = f"{value} {cells.get('unit', '')}".strip()
    limit = {
        "limit": LIMIT_KEYS[normalized(name)],
        "value": LocatedText(value_with_unit, value.place, value.entered),
        "reach": cells.get("reach", "").lower(),  # "typical" or "extreme".
        "up_to": cells.get("up_to"),  # The longest dimension that a tolerance holds for.
        "note": cells.get("value_note"),
    }
    if "family" in cells:
        limit["family"] = names.find_by_name(Family, cells["family"]).key
    return {field: content for field, content in limit.items() if content}
