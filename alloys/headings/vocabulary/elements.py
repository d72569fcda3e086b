"""Chemical elements, and the foundry quantities whose symbols look like theirs."""

from alloys.elements import ELEMENTS
from alloys.headings.meaning import Meaning

# The German and French names, and other spellings.
_OTHER_NAMES = {
    "C": "total carbon, TC, C total, Ctot, Kohlenstoff, Cges, carbone",
    "Si": "Silizium, silicium",
    "Mn": "Mangan",
    "P": "phos, phosphorous, Phosphor, phosphore",
    "S": "Schwefel, soufre",
    "Cr": "Chrom, chrome",
    "Mo": "moly, Molybdän, molybdène",
    "Cu": "Kupfer, cuivre",
    "Al": "Al total, Altot, Alges",
    "Fe": "Eisen, fer",
    "Zn": "Zink",
    "Sn": "Zinn, étain",
    "Pb": "Blei, plomb",
    "Ti": "Titan, titane",
    "Nb": "Cb, columbium, Niob",
    "W": "Wolfram, tungstène",
    "Co": "Kobalt",
    "Zr": "Zirkonium",
    "RE": "rare earth, Seltene Erden, terres rares",
    "Ag": "Silber, argent",
    "As": "Arsen",
    "B": "Bor",
    "Bi": "Bismut, Wismut",
    "Ca": "Kalzium",
    "Ce": "Cer",
    "H": "Wasserstoff, hydrogène",
    "La": "Lanthan, lanthane",
    "N": "Stickstoff, azote",
    "Na": "Natrium",
    "O": "Sauerstoff, oxygène",
    "Sb": "Antimon, antimoine",
    "Se": "Selen",
    "Ta": "Tantal, tantale",
    "Te": "Tellur, tellure",
}

ELEMENT_MEANINGS = {
    symbol: Meaning(
        name,
        "percent",
        names=f"{symbol}, {_OTHER_NAMES.get(symbol, '')}",
        extra_words="content, conc, concentration, Gehalt, teneur",
    )
    for symbol, name in ELEMENTS.items()
}

# The catalogue has no property for these. They are listed so that nothing else is taken for them.
SATURATION = Meaning(
    "degree of saturation",
    "number",
    names="saturation, saturation degree, Sättigungsgrad, degré de saturation",
    extra_words="Sc",
)
ROUGHNESS = Meaning("roughness", "roughness", names="Ra, Rz, Rq, Rauheit, rugosité")
