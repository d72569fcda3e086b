"""Work out a value's basis, and an element's role, from the words and signs in a file.

The basis says whether a value is, for example, a minimum, typical or measured. The role says
whether an element's amount is specified, typical or analysed.
"""

import re

from alloys.headings.vocabulary.properties import VALUE_QUALIFIERS
from alloys.models import Basis, Chemistry
from alloys.units import QuantityError, parse_amount

# The words for each basis, and for "specified", which is stored as a minimum.
_QUALIFIER_BY_WORD = {
    word.strip().lower(): qualifier
    for qualifier, words in VALUE_QUALIFIERS.items()
    for word in (qualifier, *words.split(","))
    if word and qualifier != "mean"
}
# A plain “<” is left out: “<0.005” is an analysis below the detection limit.
_RANGE_OR_LIMIT = re.compile(r"[\d%] ?(-|to) ?[\d.]|<=|>|≤|≥|min|max", re.IGNORECASE)


def parse_qualifier(text: str) -> str:
    """Return the basis that a cell names, or "specified"."""
    word = text.lower().strip(" .")
    if word not in _QUALIFIER_BY_WORD:
        raise QuantityError(f"This is not a basis. Use {', '.join(Basis.values)}.")
    return _QUALIFIER_BY_WORD[word]


def infer_basis(text: str, quantity_kind: str) -> str:
    """Return the basis of a value that was given without one.

    “min” or “≥” makes it a minimum, and “max” or “≤” a maximum. A range is typical. Anything else,
    such as a single number or “<5”, is a test result.
    """
    if quantity_kind != "text":
        lowered = text.lower()
        if "min" in lowered or lowered.startswith((">=", "≥")):
            return Basis.MINIMUM.value
        if "max" in lowered or lowered.startswith(("<=", "≤")):
            return Basis.MAXIMUM.value
    try:
        is_range = len(parse_amount(text, quantity_kind).numbers) == 2
    except QuantityError:
        is_range = False  # The checks will report what is wrong with the text.
    return Basis.TYPICAL.value if is_range else Basis.MEASURED.value


def chemistry_role(text: str, basis: str) -> str:
    """Return the role of an element's amount. With no basis, a range or limit is "specified"."""
    if basis in (Basis.TYPICAL, Basis.DERIVED):
        return Chemistry.Role.TYPICAL.value
    if basis == Basis.MEASURED:
        return Chemistry.Role.ANALYSED.value
    if basis or _RANGE_OR_LIMIT.search(text):
        return Chemistry.Role.SPECIFIED.value
    return Chemistry.Role.ANALYSED.value
