"""The columns of a load history or a block program, other than stresses, strains and forces."""

from alloys.headings.meaning import Meaning

OTHER_LOAD = Meaning(
    "other load",
    "number",
    names="torque, moment, pressure, acceleration, accel, displacement, disp, position, stroke, "
    "voltage, Drehmoment, Druck, Weg, Beschleunigung, couple, pression, déplacement",
)
COUNT = Meaning(
    "count",
    "cycles",
    names="n, ni, counts, cycles, cyc, load cycles, "
    "Anzahl, Häufigkeit, Stufenhäufigkeit, Zyklen, Zyklenzahl, "
    "Lastwechsel, LW, Lastspiele, Lastspielzahl, "
    "Schwingspiele, Schwingspielzahl, nombre",
    qualified_names={"cumulative": "exceedances, Summenhäufigkeit"},
    extra_words="number, no, nb, #, cycle, applied, per block, in block, per pass, per event, "
    "per lap, per repeat, par bloc, pro Block, pro Ereignis",
)
# Alone, these count the cycles. Beside a count, they multiply it.
REPEATS = Meaning(
    "repeats",
    "number",
    names="repetitions, reps, occurrences, events, passes, laps, Wiederholungen, répétitions",
    extra_words="number, no, #, per block, Anzahl, nombre",
)
HALF_CYCLE_COUNT = Meaning(
    "half cycles",
    "cycles",
    names="reversals, 2n",
    extra_words=COUNT.extra_words,
    fixed_unit="reversals",
)
LIFE = Meaning(
    "life",
    "cycles",
    names="Nf, 2Nf, cycles to failure, reversals to failure, allowable cycles, Lebensdauer, "
    "Bruchlastspielzahl, Bruchschwingspielzahl, durée de vie",
    extra_words="fatigue, N",
)
SHARE_OF_CYCLES = Meaning(
    "share of cycles",
    "number",
    names="share, fraction, proportion, percent, percentage, cycles %, % cycles, % of cycles, "
    "n %, occurrence %, Anteil",
    extra_words="%, cycles, total",
)
SHARE_OF_TIME = Meaning(
    "share of time",
    "number",
    names="time %, % time, % of time, time share, time fraction, fraction of time, "
    "percent of time, duty, Zeitanteil",
    extra_words="%",
)
DURATION = Meaning("duration", "time", names="Dauer, time at level")
FREQUENCY = Meaning(
    "frequency in Hz", "number", names="Hz, frequency Hz, freq Hz, f Hz, Frequenz Hz, fréquence Hz"
)
LABEL = Meaning(
    "label",
    "text",
    names="block, level, event, name, case, load case, manoeuvre, maneuver, condition, cycle, "
    "cycle number, cycle no, date, class, bin, Stufe, Klasse, Lastfall, "
    "Datum, Zyklus, bloc, niveau, palier, classe",
    extra_words="no, number, #, id, Nr",
)
