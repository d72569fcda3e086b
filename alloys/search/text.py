"""Free-text search: split the query into the fewest indexed terms, and require them all."""

import difflib
import sys
from dataclasses import dataclass
from itertools import accumulate, combinations

from django.db import connection
from django.db.models import Exists, OrderBy, OuterRef, Q, Subquery, Sum
from django.db.models.functions import Length

from alloys.models import Dataset, Designation, Family, Grade, SearchTerm

from .terms import atoms

LONGEST_QUERY = 100
LONGEST_PIECE = 40
MOST_NAMES = 5000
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
        for piece in dict.fromkeys(self.pieces):
            lookup = _beginning_with(piece.text) if piece.is_prefix else Q(term=piece.text)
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
        typed = "".join(atoms(self.text))
        grades = Grade.objects.filter(
            Exists(Dataset.objects.published().filter(grade=OuterRef("pk")))
        )
        lists = (Designation.objects.filter(grade__in=grades), Family.objects.all(), grades)
        # Shortest first, so that a large catalogue loses only its unlikeliest names.
        names = [
            name
            for rows in lists
            for name in rows.order_by(Length("name"), "name").values_list("name", flat=True)[
                :MOST_NAMES
            ]
        ]
        by_term = {"".join(atoms(name)): name for name in names}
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
    pieces = {squashed[start:end] for start, end in spans}
    known = set(
        SearchTerm.objects.filter(term__in=pieces).values_list("term", flat=True).distinct()
    )
    dead_ends: list[str] = []

    def begins_a_term(piece: str) -> bool:
        if piece.startswith(tuple(dead_ends)):
            return False
        if not (found := SearchTerm.objects.filter(_beginning_with(piece)).exists()):
            dead_ends.append(piece)
        return found

    best: dict[int, tuple[float, list[Piece]]] = {0: (0, [])}
    for start, end in spans:
        if start not in best:
            continue
        piece = squashed[start:end]
        if piece in FILLER:
            cost, added = WHOLE_COST, []
        elif piece in known:
            cost, added = WHOLE_COST, [Piece(piece)]
        elif {start, end} <= word_edges and len(piece) > 1 and begins_a_term(piece):
            cost, added = PREFIX_COST, [Piece(piece, is_prefix=True)]
        else:
            continue
        cost += best[start][0] + (0 if end in word_edges else MID_WORD_COST)
        if end not in best or cost < best[end][0]:
            best[end] = (cost, best[start][1] + added)
    return best[len(squashed)][1] if len(squashed) in best else None


def _beginning_with(prefix: str) -> Q:
    if connection.vendor == "sqlite":  # Its LIKE ignores case, and so cannot use the index.
        return Q(term__gte=prefix, term__lt=prefix + chr(sys.maxunicode))
    return Q(term__startswith=prefix)
