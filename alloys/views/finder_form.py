"""What the finder's form shows for a search: its inputs, their units and their errors."""

from alloys.filtersets import DatasetFilter
from alloys.search.requirements import Requirement
from alloys.search.vocabulary import Measure, Vocabulary
from alloys.units import KINDS

USUAL_KEYS = ("uts", "yield_strength", "elongation", "hardness_brinell")


def requirements(search: DatasetFilter, added: str) -> list[Requirement]:
    """Return the usual rows, those that the address names, and the one just added."""
    words = search.vocabulary
    named = [*map(words.measures.get, USUAL_KEYS), *map(words.bounded_by, search.params)]
    rows = []
    for measure in dict.fromkeys(filter(None, [*named, words.measures.get(added)])):
        names = (f"{measure.key}_min", f"{measure.key}_max")
        low, high = (str(search.params.get(name, "")) for name in names)
        errors = [message for name in names for message in search.errors.get(name, [])]
        unit = KINDS[measure.kind].unit(search.system).symbol
        rows.append(Requirement(measure, unit, low, high, errors))
    return rows


def addable(vocabulary: Vocabulary, shown: list[Requirement]) -> dict[str, list[Measure]]:
    taken = {row.measure for row in shown}
    groups: dict[str, list[Measure]] = {}
    for measure in vocabulary.measures.values():
        if measure not in taken:
            groups.setdefault(measure.group, []).append(measure)
    return groups
