"""What test reports call the fields of a dataset, such as its grade, besides their own names."""

from .loads import TEMPERATURE

FIELD_NAMES = {
    "family": "alloy family, material family, Werkstoffgruppe, Werkstofffamilie, Familie, famille",
    "grade": "alloy, material, alloy grade, Werkstoff, Sorte, Werkstoffsorte, Legierung, nuance, "
    "alliage, matériau, matière, UNS, UNS no, UNS number, "
    "Werkstoffnummer, Werkstoff-Nr, W-Nr",
    "source": "Quelle",
    "standard": "Norm, norme",
    "condition": "Zustand, Wärmebehandlung, état, traitement thermique",
    "process": "Gießverfahren, Gussverfahren, Gießart, procédé, moulage",
    "section": "wall thickness, Wanddicke, Wandstärke, épaisseur",
    "sample": "specimen, melt, Probe, Probennummer, Charge, Chargennummer, Schmelze, "
    "Schmelzennummer, coulée, éprouvette, échantillon",
    "note": "comment, comments, remark, remarks, Bemerkung, Bemerkungen, Anmerkung, Kommentar, "
    "remarque, remarques, commentaire, commentaires",
    "temperature": f"{TEMPERATURE.names}, test temperature, test temp, testing temperature, "
    "Prüftemp, température d'essai",
    "impact_temperature": "impact temperature, impact temp, impact test temp, Charpy temperature, "
    "Charpy temp, Charpy test temperature, CVN temp, KV temperature, KV temp, KV Temperatur",
}
# Words that add nothing beside a field's name.
FIELD_EXTRA_WORDS = {
    "sample": "no, Nr, Nummer, N°, number, ID, name",
    "grade": "name, designation, Bezeichnung",
    "section": "t, relevant, ruling, maßgebende, maßgebliche, déterminante, de paroi",
    "temperature": "test, essai",
}
