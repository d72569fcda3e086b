"""The columns of a list of pores, as image analysis programs write it."""

from alloys.headings.meaning import Meaning

_PORE_WORDS = "pore, defect, particle, size, class, equivalent, equiv, eq, circle, circular, Poren"

SQRT_AREA = Meaning(
    "√area", "micro_length", names="sqrt area, sqrt A, √A, root area", extra_words=_PORE_WORDS
)
RADIUS = Meaning("radius", "micro_length", names="radii, rayon", extra_words=f"{_PORE_WORDS}, r")
DIAMETER = Meaning(
    "diameter",
    "micro_length",
    names="diameters, diam, dia, ECD, Deq, Durchmesser, Porendurchmesser, diamètre",
    extra_words=_PORE_WORDS,
)
AREA = Meaning(
    "area",
    "area",
    names="Fläche, Porenfläche, aire",
    extra_words=f"{_PORE_WORDS}, A, projected, projizierte, projetée",
)
PORE_COUNT = Meaning(
    "count",
    "number",
    names="counts, pores, frequency, number of pores, Anzahl, Häufigkeit, nombre, effectif",
    qualified_names={"cumulative": "larger, over, above, exceeding, greater"},
    extra_words="pore, number, no, n, counted, than, size",
)
# What ImageJ and its like measure beside the size. None of it changes the result.
OTHER_MEASUREMENT = Meaning(
    "other measurement",
    "text",
    names="label, id, no, #, Nr, pore, mean, StdDev, mode, min, max, median, X, Y, XM, YM, BX, BY, "
    "width, height, major, minor, angle, perim, perimeter, circ, circularity, Feret, MinFeret, "
    "FeretX, FeretY, FeretAngle, IntDen, RawIntDen, skew, kurt, % area, AR, aspect ratio, round, "
    "roundness, solidity, slice",
    extra_words="µm, um, mm",
)
