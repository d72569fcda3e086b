"""Recognize the headings that most tables of measurements have, to tell where a table starts."""

from functools import lru_cache

from alloys.headings import Heading, HeadingParser
from alloys.headings.vocabulary import loads
from alloys.spreadsheets.time_limit import check_time_limit

_PARSER = HeadingParser(
    [loads.STRESS, loads.STRAIN, loads.FORCE, loads.TIME, loads.CYCLES, loads.REVERSALS]
)


@lru_cache(maxsize=1024)
def parse_load_heading(text: str) -> Heading:
    """Parse a heading as a stress, a strain, a force, a time or a life."""
    check_time_limit(slow_cells=10)
    return _PARSER.parse(text)


def is_complete_heading(text: str) -> bool:
    """Tell whether a cell names one of those quantities, and has no unknown word."""
    heading = parse_load_heading(text)
    return heading.is_understood and bool(heading.name)
