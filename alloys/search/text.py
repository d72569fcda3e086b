"""Free-text search: split the query into the fewest indexed terms, and require them all."""

import difflib
from dataclasses import dataclass
from itertools import accumulate, combinations

from django.db.models import OrderBy, OuterRef, Q, Subquery, Sum

from alloys.models import Designation, Family, Grade, SearchTerm, Status

from .terms import atoms

LONGEST_QUERY = 100
LONGEST_PIECE = 40
SHORTEST_WORD = 3  # Letters typed without a space are split only into words this long.
FILLER = frozenset(["cast", "casting", "castings", "alloy", "alloys", "grade", "and"])
WHOLE_COST, PREFIX_COST, MID_WORD_COST = 1.0, 1.5, 0.1


@dataclass(frozen=True)
class Piece:
    text: str
    is_prefix: bool = False


class TextQuery:
    def __init__(self, text: str) -> None:
        self.text = text
        self.pieces = _split(text)

    def condition(self) -> Q:
        if self.pieces is None:
            return Q(pk__in=[])
        condition = Q()
        for piece in self.pieces:
            lookup = Q(term__startswith=piece.text) if piece.is_prefix else Q(term=piece.text)
            condition &= Q(pk__in=SearchTerm.objects.filter(lookup).values("dataset"))
        return condition

    def best_match_first(self) -> list[OrderBy]:
        whole = [piece.text for piece in self.pieces or () if not piece.is_prefix]
        if not whole:
            return []  # Ordering by a subquery that can match nothing would empty the list.
        terms = SearchTerm.objects.filter(dataset=OuterRef("pk"), term__in=whole)
        score = terms.values("dataset").annotate(total=Sum("weight")).values("total")
        return [Subquery(score).desc(nulls_last=True)]

    def suggestions(self) -> list[str]:
        """Return names in the catalogue that are spelt nearly like the query."""
        grades = Grade.objects.filter(datasets__status=Status.PUBLISHED)
        names = [
            *Designation.objects.filter(grade__in=grades).values_list("name", flat=True),
            *Family.objects.values_list("name", flat=True),
            *grades.values_list("name", flat=True).distinct(),
        ]
        by_term = {"".join(atoms(name)): name for name in names}
        typed = "".join(atoms(self.text))
        close = difflib.get_close_matches(typed, by_term, n=4, cutoff=0.65)
        return [by_term[term] for term in close if term != typed]


def _split(text: str) -> list[Piece] | None:
    """Return the cheapest way to cover the query with terms, or ``None`` if there is none."""
    words = [atoms(word) for word in text.split()]
    groups = [group for word in words for group in word]
    squashed = "".join(groups)
    if not squashed or len(squashed) > LONGEST_QUERY:
        return None
    word_edges = set(accumulate((len("".join(word)) for word in words), initial=0))
    edges = set(accumulate(map(len, groups), initial=0))
    cuts = edges | {
        cut
        for cut in range(1, len(squashed))
        if squashed[cut].isalpha() and min(abs(cut - edge) for edge in edges) >= SHORTEST_WORD
    }
    spans = [
        (start, end)
        for start, end in combinations(sorted(cuts), 2)
        if end - start <= LONGEST_PIECE and (end - start >= SHORTEST_WORD or {start, end} <= edges)
    ]
    known = _known_terms(
        {squashed[start:end] for start, end in spans},
        {squashed[start : start + 2] for start in word_edges if len(squashed) - start >= 2},
    )

    best: dict[int, tuple[float, list[Piece]]] = {0: (0, [])}
    for start, end in spans:
        if start not in best:
            continue
        piece = squashed[start:end]
        if piece in FILLER:
            cost, added = WHOLE_COST, []
        elif piece in known:
            cost, added = WHOLE_COST, [Piece(piece)]
        elif {start, end} <= word_edges and len(piece) > 1 and _begins_any(piece, known):
            cost, added = PREFIX_COST, [Piece(piece, is_prefix=True)]
        else:
            continue
        cost += best[start][0] + (0 if end in word_edges else MID_WORD_COST)
        if end not in best or cost < best[end][0]:
            best[end] = (cost, best[start][1] + added)
    return best[len(squashed)][1] if len(squashed) in best else None


def _known_terms(whole: set[str], beginnings: set[str]) -> set[str]:
    wanted = Q(term__in=whole)
    for beginning in beginnings:
        wanted |= Q(term__startswith=beginning)
    return set(SearchTerm.objects.filter(wanted).values_list("term", flat=True).distinct())


def _begins_any(prefix: str, terms: set[str]) -> bool:
    return any(term.startswith(prefix) for term in terms)
