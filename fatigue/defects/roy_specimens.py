"""The 25 specimens in Table 3 of Roy et al., Multiaxial Kitagawa Analysis of A356-T6.

The table was transcribed from the paper by a language model.
"""

from typing import NamedTuple


class Specimen(NamedTuple):
    """One specimen. Its stresses are the amplitudes at which it failed in a step test."""

    name: str
    tension: float  # MPa
    torsion: float  # MPa
    sqrt_area: float  # The size of the defect, in µm.
    is_estimated: bool  # True if no defect was found at the crack, so metallography gave the size.


SPECIMENS = (
    Specimen("W1", 0, 90, 59, True),
    Specimen("W2", 0, 85, 59, True),
    Specimen("W3", 70, 70, 59, True),
    Specimen("B1", 70, 70, 90, True),
    Specimen("B2", 0, 70, 39, True),
    Specimen("B3", 0, 100, 30, True),
    Specimen("B4", 0, 110, 38, True),
    Specimen("M1", 95, 0, 90, True),
    Specimen("M2", 65, 65, 514, False),
    Specimen("M3", 70, 70, 53, True),
    Specimen("M4", 0, 60, 531, False),
    Specimen("M5", 0, 55, 90, True),
    Specimen("T1", 65, 65, 112, True),
    Specimen("T2", 65, 65, 265, False),
    Specimen("T3", 65, 65, 300, False),
    Specimen("T4", 60, 60, 496, False),
    Specimen("T5", 0, 50, 265, False),
    Specimen("T6", 90, 0, 372, False),
    Specimen("T7", 0, 50, 310, False),
    Specimen("A1", 90, 0, 398, False),
    Specimen("A2", 90, 0, 514, False),
    Specimen("A3", 80, 0, 740, False),
    Specimen("A4", 70, 0, 760, False),
    Specimen("A5", 0, 70, 465, False),
    Specimen("A6", 0, 50, 708, False),
)
