"""What fatigue tests and tensile tests record, apart from their loads."""

from alloys.headings.meaning import Meaning

SPECIMEN = Meaning(
    "specimen",
    "text",
    names="specimens, spec, id, label, sample, test, coupon, bar, Probe, Proben, Probennummer, "
    "Probenbezeichnung, Versuch, éprouvette, échantillon, essai, repère",
    extra_words="no, number, name, code, #, Nr, N°, Nummer, numéro",
)

_FLAG_WORDS = "specimen, test, flag, is, yes, no, y, n, 1, 0, true, false, ja, nein, j, oui, non, o"
RUNOUT = Meaning(
    "run-out",
    "text",
    names="runouts, RO, DNF, censored, right censored, suspended, suspension, survived, survivor, "
    "unbroken, no failure, not failed, not broken, did not fail, Durchläufer, DL, kein Bruch, "
    "ohne Bruch, non rompu, non rompue, non rupture",
    extra_words=_FLAG_WORDS,
)
# The life of a run-out, in a table that lists it apart from the lives of the failures.
RUNOUT_LIFE = Meaning(
    "cycles at run-out",
    "cycles",
    names="cycles to run-out, cycles run-out, run-out cycles, run-out life, life at run-out, "
    "N run-out, cycles survived, cycles without failure, cycles no failure, cycles unbroken, "
    "Lastspiele ohne Bruch, Lastspielzahl ohne Bruch, Schwingspiele ohne Bruch, Lastspielzahl "
    "Durchläufer, Schwingspielzahl Durchläufer, cycles sans rupture, cycles non rompu",
    extra_words="number, no, N, nombre",
)
FAILED = Meaning(
    "failed",
    "text",
    names="failure, fail, fracture, fractured, broken, broke, Bruch, gebrochen, Ausfall, rompu, "
    "rompue, rupture",
    extra_words=_FLAG_WORDS,
)
OUTCOME = Meaning(
    "outcome",
    "text",
    names="result, results, status, event, censoring, failure or runout, runout or failure, "
    "failure/runout, runout/failure, Ergebnis, Versuchsergebnis, Befund, résultat, état, statut",
    extra_words="test, specimen, failure, runout, fracture, Bruch, Durchläufer, essai",
)
FAILURE_SITE = Meaning(
    "failure site",
    "text",
    names="location, site, mode, origin, failure type, fracture type, type of failure, initiation, "
    "Bruchort, Bruchlage, Bruchausgang, Bruchursache, amorçage, lieu",
    extra_words="failure, fracture, break, crack, result, rupture",
)
MODULUS = Meaning(
    "modulus",
    "modulus",
    names="E, Young's modulus, Youngs modulus, elastic modulus, modulus of elasticity, E-Modul, "
    "Elastizitätsmodul, module, module d'Young, module d'élasticité",
    extra_words="initial, first cycle, half life, at half life, measured",
)
TEST_DETAIL = Meaning(
    "test detail",
    "text",
    names="frequency, freq, Hz, date, operator, machine, rig, duration, Frequenz, Prüffrequenz, "
    "Datum, Prüfer, fréquence, opérateur",
    extra_words="test, start, end, f, h, hours",
)

_TRAVEL_NAMES = (
    "extension, elongation, displacement, disp, deformation, deform, travel, stroke, position, "
    "crosshead, cross head, actuator, LVDT, extensometer, ext, ΔL, dL, Weg, Standardweg, "
    "Verlängerung, Längenänderung, Verformung, Traverse, Traversenweg, Kolbenweg, Feindehnung, "
    "ext 1, ext 2, Wegaufnehmer, allongement, déplacement, course, extensomètre"
)
_TRAVEL_WORDS = "tensile, axial, standard, strain, video, clip on, gauge, gage, specimen, machine"
EXTENSION = Meaning(
    "extension", "length", names=f"{_TRAVEL_NAMES}, strain, Dehnung", extra_words=_TRAVEL_WORDS
)
# An extension that the machine has divided by a length already, as in “Stroke strain (%)”.
RELATIVE_EXTENSION = Meaning(
    "relative extension", "strain", names=_TRAVEL_NAMES, extra_words=f"{_TRAVEL_WORDS}, Dehnung"
)

_DIMENSION_WORDS = (
    "specimen, sample, initial, original, gauge, gage, dimension, dimensions, properties, Probe, "
    "éprouvette, échantillon, initiale"
)
AREA = Meaning(
    "area",
    "area",
    names="cross section, cross sectional area, section, S0, So, A0, Ao, CSA, Querschnitt, Fläche, "
    "Querschnittsfläche, Anfangsquerschnitt, Probenquerschnitt, aire",
    extra_words=_DIMENSION_WORDS,
)
DIAMETER = Meaning(
    "diameter",
    "length",
    names="dia, diam, d0, Ø, Durchmesser, Probendurchmesser, Anfangsdurchmesser, diamètre",
    extra_words=_DIMENSION_WORDS,
)
WIDTH = Meaning(
    "width", "length", names="b0, Breite, Probenbreite, largeur", extra_words=_DIMENSION_WORDS
)
THICKNESS = Meaning(
    "thickness", "length", names="a0, Dicke, Probendicke, épaisseur", extra_words=_DIMENSION_WORDS
)
GAUGE_LENGTH = Meaning(
    "gauge length",
    "length",
    names="gage length, GL, L0, Lo, Le, Messlänge, Anfangsmesslänge, Gerätemesslänge, "
    "longueur initiale, longueur de jauge, base de mesure",
    extra_words=f"{_DIMENSION_WORDS}, extensometer, strain, axial, tensile, Standardweg, "
    "course standard, extensomètre",
)
PARALLEL_LENGTH = Meaning(
    "parallel length",
    "length",
    names="Lc, length, reduced section length, grip separation, grip distance, Versuchslänge, "
    "Einspannlänge, longueur calibrée, longueur utile",
    extra_words="specimen, sample, initial, original, dimension, dimensions, properties",
)
