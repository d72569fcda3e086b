"""What a column can hold, and the names that it goes by."""

from collections.abc import Mapping
from dataclasses import dataclass, field


@dataclass(frozen=True, eq=False)
class Meaning:
    """One thing that a column can hold, such as a stress or a number of cycles.

    Names are separated by commas. Their spaces, punctuation and accents are ignored. Their case
    only decides between two meanings that have the same name, such as “N” and “n”.
    """

    label: str  # As users see it. It is also a name.
    kind: str  # The kind of quantity, which sets the units that it accepts: a key of ``KINDS``.
    names: str = ""
    # Names that imply qualifiers: {"amplitude": "σa, Sa"}. A key can list several qualifiers,
    # separated by spaces: "shear amplitude".
    qualified_names: Mapping[str, str] = field(default_factory=dict)
    # Words that add nothing beside one of its names, such as “applied” in “Applied stress”.
    extra_words: str = ""
    # Whether a unit is enough to suggest it, as “MPa” suggests a stress.
    is_implied_by_unit: bool = False
    fixed_unit: str = ""  # Its unit, if its names already say it: “2Nf” is in reversals.

    def __repr__(self) -> str:
        return f"<Meaning {self.label}>"
