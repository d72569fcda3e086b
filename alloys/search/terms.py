"""The terms by which free text finds a dataset.

A token is a run of letters or of digits: ``EN-GJS-500-7`` has four. A term is one or more
consecutive tokens with nothing between them, such as ``gjs5007``. So ``gjs500-7``, ``GJS 500 7``
and ``500/7`` all find that grade.
"""

import re
import unicodedata
from collections.abc import Iterator
from functools import lru_cache

from alloys.models import Dataset, Family

MAX_TERM_LENGTH = 100
MAX_TOKENS_IN_PART = 6  # The most tokens in a term that is only part of a name.
OPTIONAL_ZEROS = re.compile(r"(?<=\d)\.0\b|(?<![\d.])0+(?=\d)")  # A final ".0", or leading zeros.
AMERICAN_SPELLINGS = {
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

# The weights of terms. Results are sorted by the total weight of their matching terms.
GRADE_AND_CONDITION_WEIGHT = 10
GRADE_WEIGHT = 8
OTHER_NAME_WEIGHT = 6  # A designation, standard, condition, family or process.
PART_OF_GRADE_WEIGHT = 3
PART_OF_OTHER_NAME_WEIGHT = 1

WeightedTerm = tuple[str, int]


def tokenize(text: str) -> tuple[str, ...]:
    """Split text into runs of letters and of digits: lower case, no accents, American spelling."""
    decomposed = unicodedata.normalize("NFKD", text)
    plain = "".join(char for char in decomposed if not unicodedata.combining(char)).casefold()
    for british, american in AMERICAN_SPELLINGS.items():
        plain = plain.replace(british, american)
    return tuple(re.findall(r"[^\W\d_]+|\d+", plain))


def as_term(text: str) -> str:
    """Return the whole text as one term: "EN-GJS 500" becomes "engjs500"."""
    return "".join(tokenize(text))


@lru_cache(maxsize=4096)
def token_variants(name: str) -> frozenset[tuple[str, ...]]:
    """Return a name's tokens, with and without the zeros that people often leave out.

    So "356.0" is also indexed as "356", and "80-55-06" as "80-55-6".
    """
    short_name = OPTIONAL_ZEROS.sub("", name)
    return frozenset(tokens for tokens in (tokenize(name), tokenize(short_name)) if tokens)


def dataset_terms(dataset: Dataset, lineage: list[Family]) -> dict[str, int]:
    """Return each term with its weight. ``lineage`` runs from the root to the dataset's family."""
    grade = dataset.grade
    *ancestors, family = lineage
    designations = [designation.name for designation in grade.designations.all()]
    other_names = [dataset.standard, dataset.condition, family.name, *designations]
    other_names += FAMILY_SYNONYMS.get(family.key, ())
    if dataset.process:
        other_names.append(dataset.process.name)

    terms = list(_terms_in_name(grade.name, GRADE_WEIGHT, PART_OF_GRADE_WEIGHT))
    terms += _terms_across_names(dataset.standard, grade.name, GRADE_WEIGHT)
    terms += _terms_across_names(grade.name, dataset.condition, GRADE_AND_CONDITION_WEIGHT)
    for name in other_names:
        terms += _terms_in_name(name, OTHER_NAME_WEIGHT, PART_OF_OTHER_NAME_WEIGHT)
    for name in designations:
        terms += _terms_across_names(name, dataset.condition, OTHER_NAME_WEIGHT)
    for ancestor in ancestors:
        # Whole names only, or "ferrous" would find "non-ferrous".
        terms += [(as_term(name), OTHER_NAME_WEIGHT) for name in (ancestor.name, ancestor.key)]

    # A term that occurs twice keeps its last weight, which after sorting is its highest.
    terms.sort(key=lambda weighted_term: weighted_term[1])
    return {term: weight for term, weight in terms if 0 < len(term) <= MAX_TERM_LENGTH}


@lru_cache(maxsize=4096)
def _terms_in_name(name: str, whole_weight: int, part_weight: int) -> tuple[WeightedTerm, ...]:
    """Return the terms for a whole name and for each part of it."""
    terms = []
    for tokens in token_variants(name):
        terms.append(("".join(tokens), whole_weight))
        for start in range(len(tokens)):
            last_end = min(start + MAX_TOKENS_IN_PART, len(tokens))
            for end in range(start + 1, last_end + 1):
                # A part is more specific if it starts the name or has several tokens, like "17-4".
                bonus = 1 if start == 0 or end - start > 1 else 0
                terms.append(("".join(tokens[start:end]), part_weight + bonus))
    return tuple(terms)


def _terms_across_names(first: str, second: str, whole_weight: int) -> Iterator[WeightedTerm]:
    """Yield terms that run from one name through the next, as in "A48 Class 40" and "356-T6"."""
    for first_tokens in token_variants(first):
        for second_tokens in token_variants(second):
            for start in range(len(first_tokens)):
                weight = whole_weight if start == 0 else PART_OF_GRADE_WEIGHT
                yield "".join(first_tokens[start:] + second_tokens), weight
