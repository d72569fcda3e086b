"""What an ISO 8062 casting tolerance grade (CT) allows on a dimension.

The values are those of https://chinametalcastings.com/casting-tolerance. Its misplaced decimal
points and one misprint (CT 7 from 1000 to 2500 mm) were corrected from other public copies of the
table. The standard itself was not consulted.
"""

FINEST_GRADE = 5
# Each key is the longest dimension that its row covers. The row gives the width of the whole
# tolerance zone for CT 5 to CT 14. All are in mm. None marks a grade that the table leaves out.
_ZONE_WIDTHS: dict[int, tuple[float | None, ...]] = {
    40: (0.46, 0.64, 0.9, 1.3, 1.8, 2.6, 3.6, 5, 7, 9),
    63: (0.5, 0.7, 1, 1.4, 2, 2.8, 4, 5.6, 8, 10),
    100: (0.56, 0.78, 1.1, 1.6, 2.2, 3.2, 4.4, 6, 9, 11),
    160: (0.62, 0.88, 1.2, 1.8, 2.5, 3.6, 5, 7, 10, 12),
    250: (0.7, 1, 1.4, 2, 2.8, 4, 5.6, 8, 11, 14),
    400: (0.78, 1.1, 1.6, 2.2, 3.2, 4.4, 6.2, 9, 12, 16),
    630: (0.9, 1.2, 1.8, 2.6, 3.6, 5, 7, 10, 14, 18),
    1000: (1, 1.4, 2, 2.8, 4, 6, 8, 11, 16, 20),
    1600: (None, 1.6, 2.2, 3.2, 4.6, 7, 9, 13, 18, 23),
    2500: (None, None, 2.6, 3.8, 5.4, 8, 10, 15, 21, 26),
    4000: (None, None, None, 4.4, 6.2, 9, 12, 17, 24, 30),
    6300: (None, None, None, None, 7, 10, 14, 20, 28, 35),
}


def grade_tolerance(grade: int, dimension: float) -> float | None:
    """Return the ± tolerance in mm on a dimension above 25 mm, or None if the table has none."""
    for longest_dimension, widths in _ZONE_WIDTHS.items():
        if dimension <= longest_dimension:
            widths_by_grade = dict(enumerate(widths, start=FINEST_GRADE))
            width = widths_by_grade.get(grade)
            return width / 2 if width else None
    return None
