"""Turn the lines of a process statement into its limits."""

from alloys.models import Family
from alloys.models.processes import LIMITS
from alloys.records import Fault, Record, RecordError
from alloys.records.processes import flat_limits
from alloys.spreadsheets.cells import Located
from alloys.utils import not_known

from .names import Names, plain

KEYS = {plain(name): key for key, (label, _) in LIMITS.items() for name in (key, label)}


def limits_of(lines: list[dict[str, Located]], names: Names) -> Record:
    limits: list[Record] = []
    faults: list[Fault] = []
    for cells in lines:
        try:
            limits.append(_limit(cells, names))
        except RecordError as error:
            faults += error.faults
    if faults:
        raise RecordError(faults)
    return flat_limits(limits)


def _limit(cells: dict[str, Located], names: Names) -> Record:
    if missing := [name for name in ("limit", "value") if name not in cells]:
        raise RecordError(
            [Fault(f"The {missing[0]} is missing.", subject=next(iter(cells.values())))]
        )
    name, value = cells["limit"], cells["value"]
    if plain(name) not in KEYS:
        raise RecordError([Fault(not_known(name, "limit", KEYS), subject=name)])
    limit = {
        "limit": KEYS[plain(name)],
        "value": Located(f"{value} {cells.get('unit', '')}".strip(), value.place, value.typed),
        "reach": cells.get("reach", "").lower(),
        "up_to": cells.get("up_to"),
        "note": cells.get("value_note"),
        "family": "family" in cells and names.node(Family, cells["family"]).key,
    }
    return {field: given for field, given in limit.items() if given}
