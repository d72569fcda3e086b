"""Compute a life for each row of a table of elastic finite element (FE) results."""

import math
from collections.abc import Iterator
from dataclasses import dataclass
from typing import IO, Any

import numpy as np
from numpy.typing import NDArray

from alloys.spreadsheets.writing import write_csv
from alloys.units import KINDS, System, format_quantity
from alloys.utils import batches
from fatigue.laws import DomainError
from fatigue.laws.power_sum import Floats
from fatigue.laws.strain_life import MeanStressMethod
from fatigue.readers.nodes import NodeTable

from .damage import MIN_LIKELY_STRAIN
from .life import (
    LONGEST_TESTED_LIFE,
    ONE_REVERSAL,
    SHORTEST_TESTED_LIFE,
    assumed_compression_warnings,
    disagreement_warnings,
    morrow_warnings,
)
from .materials import Material

LINES_PER_WRITE = 1000

# Each row of results has a remark, such as "extrapolated". A table can have millions of rows, so
# the remarks are stored as these codes.
NO_REMARK = 0
EXTRAPOLATED = 1
ABOVE_TENSILE_STRENGTH = 2
NO_DAMAGE = 3
FAILS_AT_ONCE = 4
ABOVE_COMPRESSIVE_STRENGTH = 5
SINGULAR = 6
REMARKS = {
    NO_REMARK: "",
    EXTRAPOLATED: "extrapolated",
    ABOVE_TENSILE_STRENGTH: "above the tensile strength",
    NO_DAMAGE: "no damage",
    FAILS_AT_ONCE: "fails on the first loading",
    ABOVE_COMPRESSIVE_STRENGTH: "compressed beyond the strength",
    SINGULAR: "singular: the stress exceeds the modulus",
}


@dataclass(frozen=True)
class NodeLives:
    """The local stress (MPa), local strain and life of each row of ``table``."""

    table: NodeTable
    stress_amplitude: Floats
    strain_amplitude: Floats
    mean_stress: Floats
    cycles: Floats  # Infinite where there is no damage; 0 where the first loading fails.
    remark_codes: NDArray[np.int_]  # Keys of REMARKS.
    warnings: list[str]

    def row(self, index: int) -> dict[str, Any]:
        """Return one row's results. An unlimited life is None."""
        cycles = float(self.cycles[index])
        return {
            "node": self.table.ids[index],
            "elastic_stress_amplitude": float(self.table.amplitudes[index]),
            "stress_amplitude": float(self.stress_amplitude[index]),
            "mean_stress": float(self.mean_stress[index]),
            "strain_amplitude": float(self.strain_amplitude[index]),
            "cycles": cycles if math.isfinite(cycles) else None,
            "remark": REMARKS[self.remark_codes[index]],
        }

    def worst(self, count: int) -> list[dict[str, Any]]:
        """Return the rows with the shortest lives. Ties are sorted by largest strain."""
        order = np.lexsort((-self.strain_amplitude, self.cycles))
        return [self.row(int(index)) for index in order[:count]]


def node_lives(
    material: Material, table: NodeTable, kt: float, method: MeanStressMethod | None, system: System
) -> NodeLives:
    """Compute each row's life, using Neuber's rule to find its local stress and strain.

    If ``method`` is None, a table with mean stresses uses Smith-Watson-Topper.
    """
    law = material.law
    warnings = [*map(str, table.warnings), *material.warnings]
    if np.any(table.means):
        if method is None:
            method = "swt"
            warnings.append("The lives are corrected for mean stress by Smith-Watson-Topper.")
        elif method == "none":
            warnings.append("The table's mean stresses are ignored, as no method was chosen.")
        warnings += morrow_warnings(material, method)
    method = method or "none"

    amplitudes, means = kt * table.amplitudes, kt * table.means
    # No elastic stress can exceed the modulus, except at a singularity such as a point load.
    peaks = amplitudes + np.abs(means)
    is_singular = peaks > law.elastic_modulus
    if np.count_nonzero(is_singular) > np.count_nonzero(peaks) / 2:  # Unloaded rows do not count.
        raise DomainError("file", "Most stresses exceed the modulus. Are they in Pa?")
    stress, strain, mean, peak_strain = law.notch_cycle(
        np.where(is_singular, 0, amplitudes), np.where(is_singular, 0, means)
    )
    if is_singular.any():  # They get their elastic values, as no local ones can be found.
        stress = np.where(is_singular, amplitudes, stress)
        strain = np.where(is_singular, amplitudes / law.elastic_modulus, strain)
        mean = np.where(is_singular, means, mean)

    strain_at_one_reversal = law.strain_at(1)
    fails_at_once = is_singular | (peak_strain > strain_at_one_reversal)
    if method == "morrow":
        fails_at_once |= mean >= law.fatigue_strength_coefficient
    # A row that fails at once would make ``law.cycles`` raise an error, so pass it with zero load.
    applied_strain = np.where(fails_at_once, 0, strain)
    applied_mean = 0 if method == "none" else np.where(fails_at_once, 0, mean)
    cycles = law.cycles(applied_strain, applied_mean, method)
    fails_at_once |= cycles < ONE_REVERSAL
    cycles[fails_at_once] = 0

    # A row gets the first remark that applies to it.
    rows_by_remark = {
        SINGULAR: is_singular,
        FAILS_AT_ONCE: fails_at_once,
        ABOVE_TENSILE_STRENGTH: mean + stress > material.tension_limit,
        ABOVE_COMPRESSIVE_STRENGTH: (mean < 0) & (stress - mean > material.compression_limit),
        NO_DAMAGE: np.isinf(cycles),
        EXTRAPOLATED: (cycles < SHORTEST_TESTED_LIFE) | (cycles > LONGEST_TESTED_LIFE),
    }
    remark_codes = np.select(list(rows_by_remark.values()), list(rows_by_remark), NO_REMARK)

    for code in (SINGULAR, FAILS_AT_ONCE, ABOVE_TENSILE_STRENGTH, ABOVE_COMPRESSIVE_STRENGTH):
        if count := int(np.sum(remark_codes == code)):
            warnings.append(f"{count:,} of {cycles.size:,} rows are marked “{REMARKS[code]}”.")
    if 0 < amplitudes.max() < MIN_LIKELY_STRAIN * law.elastic_modulus:
        largest = format_quantity(float(amplitudes.max()), "stress", system)
        warnings.append(f"The largest amplitude is only {largest}. Check the stresses' unit.")
    # Stresses beyond the compression limit have their own warning. Cap them at the limit, so that
    # the user also learns if that limit was assumed.
    lowest_stress = float(np.min(mean - stress, where=(mean < 0) & ~is_singular, initial=0))
    warnings += assumed_compression_warnings(
        material, max(lowest_stress, -material.compression_limit), system
    )
    worst_row = int(np.argmin(np.where(is_singular, np.inf, cycles)))
    if remark_codes[worst_row] == EXTRAPOLATED:
        warnings.append(
            "The shortest life is an extrapolation: tests usually span 100 to 5 million cycles."
        )
    warnings += disagreement_warnings(law, float(stress[worst_row]), system)
    return NodeLives(table, stress, strain, mean, cycles, remark_codes, warnings)


def write_lives(lives: NodeLives, material: Material, system: System, output: IO[bytes]) -> None:
    """Write the user's table as CSV, with the results added. An unlimited life is left empty."""
    unit = KINDS["stress"].unit(system)
    added_headings = [
        f"Local stress amplitude ({unit.symbol})",
        f"Local mean stress ({unit.symbol})",
        "Local strain amplitude",
        "Cycles (estimate)" if material.is_estimate else "Cycles",
        "Remark",
    ]
    write_csv([[*lives.table.headings, *added_headings]], output)
    rows = zip(
        lives.table.csv_lines(),
        _format_cells(lives.stress_amplitude / unit.factor),
        _format_cells(lives.mean_stress / unit.factor),
        _format_cells(lives.strain_amplitude),
        _format_cells(lives.cycles),
        (REMARKS[code] for code in lives.remark_codes.tolist()),
        strict=True,
    )
    for lines in batches(map(",".join, rows), LINES_PER_WRITE):
        output.write(("\r\n".join(lines) + "\r\n").encode())


def _format_cells(numbers: Floats) -> Iterator[str]:
    """Yield each number to six significant figures, or an empty cell if it is infinite."""
    for number in numbers.tolist():
        if math.isfinite(number):
            yield repr(float(f"{number:.6g}") + 0.0)  # Adding zero turns -0.0 into 0.0.
        else:
            yield ""
