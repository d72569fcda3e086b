"""Words that change what a quantity is, such as “range”, and words that change nothing."""

# Each qualifier and its other names, in the order in which a label lists them.
QUALIFIERS = {
    "minimum": "min, mini, minimal, minimale, valley, trough, mindestens, Mindestwert",
    "maximum": "max, maxi, maximal, maximale, peak, höchstens, Höchstwert",
    "mean": "average, avg, mittel, mittlere, Mittelwert, moyen, moyenne",
    "absolute": "abs, absolue, absolut",
    "signed": "",
    "cumulative": "cum, cumul, cumulated, accumulated, kumuliert, cumulé",
    "true": "wahre, vraie, rationnelle",
    "engineering": "eng, engr, technische, conventionnelle",
    "nominal": "nom, nominale",
    "local": "lokal, lokale, locale, örtliche",
    "total": "tot, gesamt, totale",
    "elastic": "elastisch, elastische, élastique",
    "plastic": "pl, inelastic, plastisch, plastische, plastique",
    "residual": "",
    "compressive": "compression, comp, Druck",
    "transverse": "trans, lateral, diametral, quer, transversale",
    "shear": "torsion, torsional, Schub, cisaillement",
    "principal": "prin, princ, principale",
    "von Mises": "Mises, equivalent, eqv, équivalente, v. Mises",
    "amplitude": "amp, ampl, amplitudes, alternating, alt, half range, semi range, alternée",
    "range": "ranges, Δ, delta, peak to peak, p-p, pk-pk, double amplitude, Schwingbreite, étendue",
    "rate": "per, pro, par, speed, vitesse, Geschwindigkeit",
    "deviation": "SD, std, stdev, std dev, standard deviation, error, scatter, uncertainty",
}

# Words that only join the others.
FILLER_WORDS = "of, the, in, value, values, der, des, de, du, en, la, d, l, Wert, valeur"
