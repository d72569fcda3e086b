"""The terms by which free text finds a dataset.

A term is a run of a name's letter and digit groups with everything between them dropped, so
``EN-GJS-500-7`` is found by ``gjs500-7``, ``GJS 500 7`` and ``500/7`` alike.
"""

import re
import unicodedata
from collections.abc import Iterator
from functools import lru_cache

from alloys.models import Dataset, Family

LONGEST_TERM = 100
LONGEST_RUN = 6
SPELLINGS = {
    "grey": "gray",
    "aluminium": "aluminum",
    "mould": "mold",
    "normalised": "normalized",
}
FAMILY_SYNONYMS = {
    "gray-iron": ("flake graphite iron", "lamellar graphite iron"),
    "ductile-iron": ("nodular iron", "SG iron", "spheroidal graphite iron"),
    "austempered-ductile-iron": ("ADI",),
    "compacted-graphite-iron": ("CGI", "vermicular graphite iron"),
}

# How well a term fits: the grade's own name beats another name, which beats part of a name.
# A part counts one more at the start of its name, or if it has several groups, as 17-4 has.
NAME_AND_CONDITION, NAME, OTHER_NAME, PART_OF_NAME, PART = 10, 8, 6, 3, 1


def atoms(text: str) -> tuple[str, ...]:
    plain = "".join(c for c in unicodedata.normalize("NFKD", text) if not unicodedata.combining(c))
    plain = plain.casefold()
    for british, american in SPELLINGS.items():
        plain = plain.replace(british, american)
    return tuple(re.findall(r"[^\W\d_]+|\d+", plain))


@lru_cache(maxsize=4096)
def readings(name: str) -> frozenset[tuple[str, ...]]:
    """Return a name as written and as spoken: 356.0 is also 356, and 80-55-06 is 80-55-6."""
    spoken = re.sub(r"(?<=\d)\.0\b|(?<![\d.])0+(?=\d)", "", name)
    return frozenset(filter(None, (atoms(name), atoms(spoken))))


@lru_cache(maxsize=4096)
def _runs(name: str, whole: int, part: int) -> tuple[tuple[str, int], ...]:
    runs = []
    for reading in readings(name):
        runs.append(("".join(reading), whole))
        for start in range(len(reading)):
            ends = range(start + 1, min(start + LONGEST_RUN, len(reading)) + 1)
            runs += [
                ("".join(reading[start:end]), part + (start == 0 or end - start > 1))
                for end in ends
            ]
    return tuple(runs)


def _joined(first: str, second: str, whole: int) -> Iterator[tuple[str, int]]:
    """Yield terms that run from one field into the next, as in “A48 Class 40” and “356-T6”."""
    for head in readings(first):
        for tail in readings(second):
            for start in range(len(head)):
                yield "".join(head[start:] + tail), PART_OF_NAME if start else whole


def dataset_terms(dataset: Dataset, lineage: list[Family]) -> dict[str, int]:
    """Return each term with its weight. ``lineage`` runs from the root to the dataset's family."""
    grade, family = dataset.grade, lineage[-1]
    designations = [designation.name for designation in grade.designations.all()]
    others = [dataset.standard, dataset.condition, family.name, *designations]
    others += FAMILY_SYNONYMS.get(family.key, ())
    if dataset.process:
        others.append(dataset.process.name)

    found = [*_runs(grade.name, NAME, PART_OF_NAME)]
    found += _joined(dataset.standard, grade.name, NAME)
    found += _joined(grade.name, dataset.condition, NAME_AND_CONDITION)
    for name in others:
        found += _runs(name, OTHER_NAME, PART)
    for name in designations:
        found += _joined(name, dataset.condition, OTHER_NAME)
    # Whole names only, or “ferrous” would find “non-ferrous”.
    for ancestor in lineage[:-1]:
        found += [("".join(atoms(name)), OTHER_NAME) for name in (ancestor.name, ancestor.key)]
    by_weight = sorted(found, key=lambda pair: pair[1])
    return {term: weight for term, weight in by_weight if 0 < len(term) <= LONGEST_TERM}
