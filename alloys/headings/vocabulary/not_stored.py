"""Usual columns of a test report that the catalogue has no place for."""

from alloys.headings.meaning import Meaning

ROCKWELL_HARDNESS = Meaning(
    "Rockwell hardness",
    "text",
    "Rockwell, Rockwellhärte, HRA, HRB, HRBW, HRC, HRE, HRF, Rockwell B, Rockwell C",
    extra_words="hardness, Härte, dureté",
)
NOT_STORED = (
    Meaning("date", "text", "Datum, Prüfdatum, Gießdatum", extra_words="test, pour, cast, time"),
    Meaning("time of day", "text", "time, Uhrzeit, heure"),
    Meaning("burn number", "text", "burn, spark, Abfunkung, étincelage", extra_words="no, Nr"),
    Meaning("operator", "text", "tested by, inspector, technician, Prüfer, opérateur"),
    Meaning("verdict", "text", "result, pass fail, Ergebnis, Bewertung, résultat"),
    Meaning(
        "specimen size",
        "length",
        "diameter, dia, d0, gauge length, gage length, L0, Durchmesser, Messlänge, diamètre",
        extra_words="specimen, bar, original, initial, final",
    ),
    Meaning("specimen area", "text", "area, S0, Querschnitt", extra_words="in2, mm2, sq in"),
    Meaning("test load", "force", "load, force, Fm, Kraft", extra_words="peak, breaking"),
    Meaning(
        "shear fracture area",
        "percent",
        "shear, shear area, shear fracture, percent shear, Scherbruchanteil",
    ),
    Meaning(
        "lateral expansion",
        "text",
        "lat exp, MLE, seitliche Breitung, expansion latérale",
        extra_words="mils, mil, mm",
    ),
    ROCKWELL_HARDNESS,
    Meaning("density index", "percent", "Dichteindex, indice de densité"),
    Meaning("chill depth", "text", "chill, Weißeinstrahlung", extra_words="wedge, mm, 1/32"),
)
