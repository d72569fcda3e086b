"""Stresses, strains, forces and what is recorded beside them."""

from alloys.headings.meaning import Meaning

_LOAD_WORDS = (
    "applied, measured, axial, normal, uniaxial, longitudinal, tensile, test, standard, signal, "
    "history, level, cyclic, half life, at half life, mid life, stabilized, stabilised, stable, "
    "de traction, appliquée, axiale"
)


def _symbols(letters: str, subscripts: str) -> str:
    """Return each letter with each subscript: “σa, σamp, Sa, Samp”."""
    return ", ".join(
        f"{letter}{subscript}" for letter in letters.split() for subscript in subscripts.split()
    )


STRESS = Meaning(
    "stress",
    "stress",
    names="stresses, σ, sigma, sig, S, Spannung, Zugspannung, Normalspannung, Standardspannung, "
    "contrainte, S11, S22, S33, Sxx, Syy, Szz, σxx, σyy, σzz",
    qualified_names={
        "amplitude": f"{_symbols('σ S sigma sig', 'a amp alt')}, Spannungsamplitude, "
        "Spannungsausschlag, Ausschlagspannung, stress a",
        "range": f"{_symbols('σ S sigma', 'r range')}, dS, 2σa, 2Sa, Spannungsschwingbreite",
        "mean": f"{_symbols('σ S sigma sig', 'm mean')}, Mittelspannung",
        "maximum": f"{_symbols('σ S sigma sig', 'max')}, σo, upper stress, Oberspannung, "
        "Maximalspannung",
        "minimum": f"{_symbols('σ S sigma sig', 'min')}, lower stress, Unterspannung, "
        "Minimalspannung",
        "nominal": "Nennspannung",
        "nominal amplitude": "Nennspannungsamplitude",
        "shear": "τ, tau, Schubspannung, S12, S13, S23, Sxy, Sxz, Syz, σxy, σxz, σyz, "
        "τxy, τxz, τyz",
        "shear amplitude": "τa, tau a, Schubspannungsamplitude",
        "von Mises": "Mises, von Mises, SEQV, σv, σeq, σvm, Svm, Vergleichsspannung",
    },
    extra_words=f"{_LOAD_WORDS}, load, bending, fully reversed",
    is_implied_by_unit=True,
)
STRAIN = Meaning(
    "strain",
    "strain",
    names="strains, ε, epsilon, eps, Dehnung, Längsdehnung, déformation, strain gauge, "
    "strain gage, gauge, gage, SG, DMS, jauge",
    qualified_names={
        "amplitude": f"{_symbols('ε eps epsilon', 'a amp')}, ea, strain a, Dehnungsamplitude",
        "total amplitude": f"{_symbols('ε eps epsilon', 'at ta')}, Gesamtdehnungsamplitude, "
        "Totaldehnungsamplitude",
        "plastic amplitude": _symbols("ε eps epsilon", "ap pa apl"),
        "elastic amplitude": _symbols("ε eps epsilon", "ae ea ael"),
        "total": f"{_symbols('ε eps epsilon', 't tot')}, Gesamtdehnung",
        "plastic": f"{_symbols('ε eps epsilon', 'p pl')}, PEEQ",
        "elastic": _symbols("ε eps epsilon", "e el"),
        "range": "2εa, Dehnungsschwingbreite",
        "mean": f"{_symbols('ε eps epsilon', 'm mean')}, Mitteldehnung",
        "maximum": _symbols("ε eps epsilon", "max"),
        "minimum": _symbols("ε eps epsilon", "min"),
        "shear": "γ, gamma",
    },
    extra_words=f"{_LOAD_WORDS}, extensometer, calculated, fully reversed",
    is_implied_by_unit=True,
)
FORCE = Meaning(
    "force",
    "force",
    names="load, load cell, F, Kraft, Standardkraft, Last, charge, effort",
    qualified_names={
        "amplitude": "Fa, Kraftamplitude, Lastamplitude",
        "mean": "Fm, Mittellast",
        "maximum": "Fmax, Pmax, Oberlast, Höchstkraft",
        "minimum": "Fmin, Pmin, Unterlast",
    },
    extra_words=_LOAD_WORDS,
    is_implied_by_unit=True,
)
TIME = Meaning(
    "time",
    "time",
    names="t, timestamp, date time, Zeit, Prüfzeit, Messzeit, temps, durée",
    extra_words="elapsed, test, running, run, step, relative, stamp",
    is_implied_by_unit=True,
)
INDEX = Meaning("index", "number", names="#, no, Nr, N°, row, point, sample, step, scan, frame, i")
TEMPERATURE = Meaning(
    "temperature",
    "temperature",
    names="temp, T, T°, tested at, Temperatur, Prüftemperatur, Versuchstemperatur, température",
    extra_words="test, testing, specimen, essai",
)
STRESS_RATIO = Meaning(
    "stress ratio",
    "number",
    names="R, R ratio, R value, load ratio, ratio, Rσ, Spannungsverhältnis, Lastverhältnis, "
    "Rε, strain ratio, R-Wert, rapport, rapport de charge, rapport de contrainte",
)
CYCLES = Meaning(
    "cycles",
    "cycles",
    names="N, Nf, cycle, cyc, life, lives, lifetime, endurance, load cycles, NB, Zyklen, "
    "Zyklenzahl, Lastwechsel, LW, Lastspiele, Lastspielzahl, Schwingspiele, Schwingspielzahl, "
    "Bruchlastspielzahl, Bruchschwingspielzahl, Bruchlastwechsel, Lebensdauer, durée de vie, "
    "Anrissschwingspielzahl, Anrisschwingspielzahl, Anrisslastspielzahl, Anrisslastwechsel",
    extra_words="number, no, #, fatigue, to failure, at failure, to fracture, to rupture, failure, "
    "run, completed, NA, NR, Anzahl, bis Bruch, bis zum Bruch, nombre, à rupture, à la rupture",
)
REVERSALS = Meaning(
    "reversals",
    "cycles",
    names="2N, 2Nf, 2 x Nf, reversal, half cycles, Lastumkehrungen, alternances",
    extra_words=f"{CYCLES.extra_words}, life",
    fixed_unit="reversals",
)
COMMENT = Meaning(
    "comment",
    "text",
    names="comments, remark, remarks, note, notes, observation, observations, description, "
    "Bemerkung, Bemerkungen, Anmerkung, Kommentar, commentaire, commentaires, remarque, remarques",
)
