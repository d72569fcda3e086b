"""A life for each row of a table of elastic FE results."""

import math
from collections.abc import Iterator
from dataclasses import dataclass
from typing import IO, Any

import numpy as np

from alloys.spreadsheets.writing import write_csv
from alloys.units import KINDS, System
from alloys.utils import batches
from fatigue.laws import DomainError
from fatigue.laws.power_sum import Floats
from fatigue.laws.strain_life import MeanStressMethod
from fatigue.readers.nodes import NodeTable

from .life import TESTED_CYCLES, disagreement
from .materials import Material

LINES_AT_ONCE = 1000
REMARKS = (
    "",
    "extrapolated",
    "above the tensile strength",
    "no damage",
    "fails on the first loading",
    "compressed beyond the strength",
)


@dataclass(frozen=True)
class NodeLives:
    table: NodeTable
    stress: Floats  # Local amplitudes and means.
    strain: Floats
    mean: Floats
    cycles: Floats  # Infinite where there is no damage, and 0 where the first loading fails.
    remarks: Any  # Places in REMARKS.
    warnings: list[str]

    def row(self, place: int) -> dict[str, Any]:
        cycles = float(self.cycles[place])
        return {
            "node": self.table.ids[place],
            "elastic_stress_amplitude": float(self.table.amplitudes[place]),
            "stress_amplitude": float(self.stress[place]),
            "mean_stress": float(self.mean[place]),
            "strain_amplitude": float(self.strain[place]),
            "cycles": cycles if math.isfinite(cycles) else None,
            "remark": REMARKS[self.remarks[place]],
        }

    def worst(self, count: int) -> list[dict[str, Any]]:
        return [self.row(int(place)) for place in np.lexsort((-self.strain, self.cycles))[:count]]


def node_lives(
    material: Material, table: NodeTable, kt: float, method: MeanStressMethod | None, system: System
) -> NodeLives:
    """The first loading runs to the larger peak on the cyclic curve, and the loop hangs from it."""
    law, has_means = material.law, bool(np.any(table.means))
    warnings = [*material.warnings, *map(str, table.columns.notes)]
    if has_means and method is None:
        warnings.append("Mean stresses are allowed for by Smith-Watson-Topper.")
    elif has_means and method == "none":
        warnings.append("The table's mean stresses are ignored, as no method was chosen.")
    method = method or ("swt" if has_means else "none")
    try:
        stress, strain = law.neuber(kt * table.amplitudes)
        peak, peak_strain = law.neuber(kt * (np.abs(table.means) + table.amplitudes))
    except DomainError as error:
        raise DomainError("file", str(error)) from None
    mean = np.sign(table.means) * (peak - stress)

    breaks = peak_strain > law.strain_at(1)
    if method == "morrow":
        breaks |= mean >= law.fatigue_strength_coefficient
    cycles = law.cycles(
        np.where(breaks, 0, strain), np.where(breaks | (method == "none"), 0, mean), method
    )
    breaks |= cycles < 0.5
    cycles[breaks] = 0
    is_untested = (cycles < TESTED_CYCLES[0]) | (cycles > TESTED_CYCLES[1])
    tensile, compressive = material.peak_limits
    is_overloaded, is_crushed = mean + stress > tensile, (mean < 0) & (stress - mean > compressive)
    remarks = np.select(
        [breaks, is_overloaded, is_crushed, np.isinf(cycles), is_untested], [4, 2, 5, 3, 1], 0
    )
    for place in (4, 2, 5):
        if count := int(np.sum(remarks == place)):
            warnings.append(f"{count:,} of {cycles.size:,} rows are marked “{REMARKS[place]}”.")
    worst = int(np.argmin(cycles))
    if remarks[worst] == 1:
        warnings.append(
            "The shortest life is an extrapolation: tests usually span 100 to 5 million cycles."
        )
    return NodeLives(
        table,
        stress,
        strain,
        mean,
        cycles,
        remarks,
        warnings + disagreement(law, float(stress[worst]), system),
    )


def write_lives(lives: NodeLives, material: Material, system: System, output: IO[bytes]) -> None:
    """Write the user's own columns, then ours. A life that is unlimited is left empty."""
    unit = KINDS["stress"].unit(system)
    added = [
        f"Local stress amplitude ({unit.symbol})",
        f"Local mean stress ({unit.symbol})",
        "Local strain amplitude",
        "Cycles (estimate)" if material.is_estimate else "Cycles",
        "Remark",
    ]
    write_csv([[*lives.table.columns.headings, *added]], output)
    columns = (lives.stress / unit.factor, lives.mean / unit.factor, lives.strain, lives.cycles)
    remarks = map(REMARKS.__getitem__, lives.remarks.tolist())
    rows = zip(lives.table.csv_lines(), *map(_rounded, columns), remarks, strict=True)
    for lines in batches(map(",".join, rows), LINES_AT_ONCE):
        output.write("\r\n".join([*lines, ""]).encode())


def _rounded(numbers: Floats) -> Iterator[str]:
    return (repr(float(f"{n:.6g}") + 0.0) if math.isfinite(n) else "" for n in numbers.tolist())
