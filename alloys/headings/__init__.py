"""Work out what a column's heading says. The importer and the calculators share this.

A heading is a meaning, a unit, a scale, a temperature and qualifiers such as "range". Any word
that is none of these is kept in ``Heading.unknown_words``, so that no reader overlooks it.
"""

from .heading import Heading
from .meaning import Meaning
from .parsing import HeadingParser

__all__ = ["Heading", "HeadingParser", "Meaning"]
