"""Seeded, made-up tensile curves of five kinds of metal, and the faults of an extensometer."""

from dataclasses import dataclass

import numpy as np

# Ranges of the modulus and the yield strength in MPa, the hardening exponent, and the plastic
# strain at the highest stress. They only shape test curves, and are not material data.
METALS = {
    "aluminum": ((68e3, 76e3), (90, 330), (0.06, 0.2), (0.01, 0.12)),
    "magnesium": ((41e3, 46e3), (80, 190), (0.1, 0.22), (0.015, 0.08)),
    "gray iron": ((70e3, 140e3), (120, 330), (0.18, 0.3), (0.003, 0.008)),
    "ductile iron": ((160e3, 176e3), (260, 650), (0.08, 0.18), (0.02, 0.16)),
    "steel": ((190e3, 212e3), (230, 1100), (0.05, 0.18), (0.04, 0.22)),
}
FAULTS = (
    "crosshead",
    "re-zeroed",
    "slipped back",
    "slipped forward",
    "froze",
    "removed",
    "spike",
    "dropout",
)


@dataclass
class Curve:
    """A test as a perfect extensometer would record it, and the noise of a real one."""

    true_strains: np.ndarray
    noise: np.ndarray
    stresses: np.ndarray
    modulus: float

    @property
    def strains(self):
        return self.true_strains + self.noise


def clean_curve(metal, seed):
    """Return a noisy curve. Some have a yield plateau, serrations, a neck or a fracture drop."""
    random = np.random.default_rng([seed, list(METALS).index(metal)])
    modulus, strength, exponent, uniform = (random.uniform(*limits) for limits in METALS[metal])
    stresses = np.linspace(0, strength * (uniform / 0.002) ** exponent, 4000)
    plastic = 0.002 * (stresses / strength) ** (1 / exponent)
    if metal == "steel" and random.random() < 0.5:
        plateau = np.interp(random.uniform(0.005, 0.025), plastic, stresses)
        upper_yield = np.argmax(stresses > plateau)
        plastic[:upper_yield] = 0
        stresses[upper_yield - 1] *= random.uniform(1, 1.06)
    strains = plastic + stresses / modulus

    # The machine samples evenly in time, and its crosshead also stretches the frame.
    travel = np.maximum.accumulate(strains + stresses / random.uniform(15e3, 60e3))
    times = np.linspace(0, travel[-1], int(10 ** random.uniform(1.9, 3.6)))
    strains, stresses = np.interp(times, travel, strains), np.interp(times, travel, stresses)
    if metal in ("aluminum", "steel") and random.random() < 0.4:
        teeth = (strains / random.uniform(0.001, 0.004)) % 1
        drops = random.uniform(0.01, 0.05) * stresses * (1 - teeth) * (strains > 0.012)
        strains, stresses = strains - drops / modulus, stresses - drops
    if uniform > 0.05:
        neck = np.linspace(0, 1, strains.size // 4)[1:]
        strains = np.append(strains, strains[-1] + neck * uniform / 2)
        stresses = np.append(stresses, stresses[-1] * (1 - 0.2 * neck**2))
    if random.random() < 0.7:
        strains = np.append(strains, strains[-1] + random.uniform(-0.01, 0.02, 3))
        stresses = np.append(stresses, [stresses[-1] / 3, 0, 0])

    stresses += random.normal(0, random.uniform(0, 0.002) * strength, stresses.size)
    noise = random.normal(0, 10 ** random.uniform(-6.5, -4.7), strains.size)
    return Curve(strains, noise, stresses, modulus)


def faulty_strains(curve, fault, seed):
    """Return the strains with a fault that starts at 30 to 95 % of the highest stress."""
    random = np.random.default_rng([seed, FAULTS.index(fault), 1])
    strains = curve.true_strains.copy()
    start = np.argmax(curve.stresses > random.uniform(0.3, 0.95) * curve.stresses.max())
    slip = random.uniform(0.001, 0.005) + 0.2 * strains[start]
    if fault == "crosshead":
        strains += curve.stresses / random.uniform(10e3, 60e3)
    elif fault == "re-zeroed":
        strains[start:] -= strains[start - 1]
    elif fault == "slipped back":
        steps = random.integers(1, 5)
        strains[start:] -= slip * np.minimum(np.arange(1, strains.size - start + 1) / steps, 1)
    elif fault == "slipped forward":
        strains[start:] += slip
    elif fault == "froze":
        strains[start:] = strains[start]
    elif fault == "spike":
        strains[start] += random.choice([-3, 3]) * slip
    elif fault == "dropout":
        strains[start : start + random.integers(2, 6)] = -0.01
    else:
        strains[start:] = random.choice([0, -0.02, 0.5])
    return strains + curve.noise
