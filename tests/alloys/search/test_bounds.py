"""SQL, the in-memory index and ``Bound.admits`` all apply the same rule."""

import pytest

from alloys.search.bounds import Bound
from alloys.search.index_queries import entries_at
from alloys.search.memory_index import current_index
from alloys.search.vocabulary import get_vocabulary
from tests.factories import make_dataset

KEY = "fatigue_strength_exponent"


@pytest.mark.django_db
@pytest.mark.parametrize(
    ("published", "low", "high", "is_met"),
    [
        ("-0.1", -0.1, -0.1, True),
        ("-0.12 to -0.08", -0.12, -0.08, True),
        ("-0.12 to -0.08", -0.1, None, False),
        ("-0.12 to -0.08", None, -0.1, False),
        (">-0.1", -0.1, -0.1, True),
        ("<-0.1", None, -0.1, True),
        ("<-0.1", -0.5, None, False),  # It may be any lower.
    ],
)
def test_every_way_of_matching_gives_the_same_answer(published, low, high, is_met):
    dataset = make_dataset("made", (KEY, published))
    bound = Bound(get_vocabulary().attributes[KEY], low, high)
    index = current_index()

    in_sql = entries_at(None).filter(bound.as_q(), dataset=dataset).exists()
    in_memory = dataset.pk in index.ids[index.meeting(bound, bases=[])]
    directly = bound.admits(dataset.values.get().amount)

    assert (in_sql, in_memory, directly) == (is_met, is_met, is_met)
