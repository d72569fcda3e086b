"""Free-text search: split the query into the fewest indexed terms, and require them all.

A token is a run of letters or of digits. A term is one or more consecutive tokens joined together,
such as "gjs5007". The module ``terms`` lists the terms under which each dataset is indexed.
"""

import difflib
import sys
from dataclasses import dataclass
from itertools import accumulate, combinations
from typing import NamedTuple

from django.db import connection
from django.db.models import Exists, OrderBy, OuterRef, Q, Subquery, Sum
from django.db.models.functions import Length

from alloys.models import Dataset, Designation, Family, Grade, SearchTerm

from .terms import as_term, tokenize

MAX_QUERY_LENGTH = 100
MAX_QUERY_TERM_LENGTH = 40
MIN_WORD_LENGTH = 3  # Text entered without spaces is split only into words at least this long.
MAX_NAMES_TO_COMPARE = 5000  # The limit for each model, when looking for a similar spelling.
STOP_WORDS = frozenset(["cast", "casting", "castings", "alloy", "alloys", "grade", "and"])

# A query can be split into terms in many ways. The way with the lowest total cost is used.
WHOLE_TERM_COST = 1.0
PREFIX_COST = 1.5
MID_WORD_COST = 0.1  # Added for a term that ends inside a word of the query.


@dataclass(frozen=True)
class QueryTerm:
    """A part of the query. A dataset's term must equal it, or start with it if ``is_prefix``."""

    text: str
    is_prefix: bool = False


class TextQuery:
    """The text of the search box. ``terms`` is ``None`` if part of the text matches nothing."""

    def __init__(self, text: str) -> None:
        self.text = text
        self.terms = _split_into_terms(text)

    def as_q(self) -> Q:
        """Return a ``Q`` for the datasets that have every term."""
        if self.terms is None:
            return Q(pk__in=[])
        has_every_term = Q()
        for term in dict.fromkeys(self.terms):
            lookup = _term_starts_with(term.text) if term.is_prefix else Q(term=term.text)
            has_every_term &= Q(pk__in=SearchTerm.objects.filter(lookup).values("dataset"))
        return has_every_term

    def best_match_first(self) -> list[OrderBy]:
        """Return arguments for ``order_by`` that sort by the total weight of the matched terms."""
        whole_terms = [term.text for term in self.terms or () if not term.is_prefix]
        if not whole_terms:
            return []  # Ordering by a subquery that can match nothing would empty the list.
        matched = SearchTerm.objects.filter(dataset=OuterRef("pk"), term__in=whole_terms)
        score = matched.values("dataset").annotate(total=Sum("weight")).values("total")
        return [Subquery(score).desc(nulls_last=True)]

    def similar_names(self) -> list[str]:
        """Return the designations, families and grades that are spelt nearly like the query."""
        published = Dataset.objects.published().filter(grade=OuterRef("pk"))
        grades = Grade.objects.filter(Exists(published))
        designations = Designation.objects.filter(grade__in=grades)
        names_by_term = {}
        for queryset in (designations, Family.objects.all(), grades):
            # Shortest first, so that the limit cuts off the names least likely to be meant.
            names = queryset.order_by(Length("name"), "name").values_list("name", flat=True)
            for name in names[:MAX_NAMES_TO_COMPARE]:
                names_by_term[as_term(name)] = name
        entered = as_term(self.text)
        close_terms = difflib.get_close_matches(entered, names_by_term, n=4, cutoff=0.65)
        return [names_by_term[term] for term in close_terms if term != entered]


class _Split(NamedTuple):
    """One way to split the start of a query into terms."""

    cost: float
    terms: list[QueryTerm]


class _PrefixChecker:
    """Asks the database whether any term starts with a prefix, and remembers failed prefixes."""

    def __init__(self) -> None:
        self._failed_prefixes: list[str] = []

    def starts_a_term(self, text: str) -> bool:
        if text.startswith(tuple(self._failed_prefixes)):
            return False
        exists = SearchTerm.objects.filter(_term_starts_with(text)).exists()
        if not exists:
            self._failed_prefixes.append(text)
        return exists


def _split_into_terms(text: str) -> list[QueryTerm] | None:
    """Return the cheapest list of terms that covers the whole query, or ``None`` if none does."""
    words = [tokenize(word) for word in text.split()]  # The tokens of each word.
    tokens = [token for word in words for token in word]
    query = "".join(tokens)  # Boundaries and spans are positions in this string.
    if not query or len(query) > MAX_QUERY_LENGTH:
        return None
    word_boundaries = set(accumulate((len("".join(word)) for word in words), initial=0))
    spans = _possible_spans(tokens)
    candidates = {query[start:end] for start, end in spans}
    indexed_terms = set(
        SearchTerm.objects.filter(term__in=candidates).values_list("term", flat=True).distinct()
    )
    prefixes = _PrefixChecker()

    # The cheapest split of ``query[:position]``, by position. The spans are sorted, so the split
    # that ends at ``start`` is final before any span extends it.
    cheapest = {0: _Split(0, [])}
    for start, end in spans:
        if start not in cheapest:
            continue
        part = query[start:end]
        is_whole_words = start in word_boundaries and end in word_boundaries
        if part in STOP_WORDS:
            step = _Split(WHOLE_TERM_COST, [])
        elif part in indexed_terms:
            step = _Split(WHOLE_TERM_COST, [QueryTerm(part)])
        elif is_whole_words and len(part) > 1 and prefixes.starts_a_term(part):
            step = _Split(PREFIX_COST, [QueryTerm(part, is_prefix=True)])
        else:
            continue
        penalty = 0 if end in word_boundaries else MID_WORD_COST
        cost = cheapest[start].cost + penalty + step.cost
        if end not in cheapest or cost < cheapest[end].cost:
            cheapest[end] = _Split(cost, cheapest[start].terms + step.terms)

    whole_query = cheapest.get(len(query))
    return whole_query.terms if whole_query else None


def _possible_spans(tokens: list[str]) -> list[tuple[int, int]]:
    """Return, sorted, each start and end that a term could have in the joined tokens."""
    query = "".join(tokens)
    token_boundaries = set(accumulate(map(len, tokens), initial=0))
    cuts = set(token_boundaries)
    for position in range(1, len(query)):
        # A long run of letters may be words entered without spaces, as in "grayiron".
        distance = min(abs(position - boundary) for boundary in token_boundaries)
        if query[position].isalpha() and distance >= MIN_WORD_LENGTH:
            cuts.add(position)

    spans = []
    for start, end in combinations(sorted(cuts), 2):
        length = end - start
        is_whole_tokens = start in token_boundaries and end in token_boundaries
        if length <= MAX_QUERY_TERM_LENGTH and (is_whole_tokens or length >= MIN_WORD_LENGTH):
            spans.append((start, end))
    return spans


def _term_starts_with(prefix: str) -> Q:
    if connection.vendor == "sqlite":  # Its LIKE ignores case, and so cannot use the index.
        return Q(term__gte=prefix, term__lt=prefix + chr(sys.maxunicode))
    return Q(term__startswith=prefix)
