"""What to offer while a name is being typed."""

from collections.abc import Iterable

from alloys.filtersets import DatasetFilter
from alloys.models import Dataset

from .terms import FAMILY_SYNONYMS, atoms

MOST = 6
EXAMPLES = ("A356 T6", "65-45-12", "gray iron", "ASTM A743", "CF8M")


def completions(search: DatasetFilter, matches: Iterable[Dataset]) -> list[str]:
    """Return names that hold what was typed, from the best matches. Each finds something."""
    if search.text is None:
        return [] if search.criteria else list(EXAMPLES)
    typed, datasets = "".join(atoms(search.text.text)), list(matches)
    if not datasets:
        is_to_blame = not search.text.pieces or len(search.criteria) == 1
        return search.text.suggestions() if is_to_blame else []
    families = [dataset.grade.family for dataset in datasets]
    grades = [dataset.grade.name for dataset in datasets]
    names = [
        *(name for own in families for name in (own.name, *FAMILY_SYNONYMS.get(own.key, ()))),
        *grades,
        *(dataset.standard for dataset in datasets),
        *(f"{dataset.grade.name} {dataset.condition}" for dataset in datasets),
    ]
    terms = {"".join(atoms(name)): name.strip() for name in names}
    longer = [name for term, name in terms.items() if typed in term and typed != term]
    others = [name for name in grades if "".join(atoms(name)) != typed]
    return list(dict.fromkeys(longer + others))[:MOST]
