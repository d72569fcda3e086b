"""Tell whether a tensile test was stopped before it reached the tensile strength.

After its highest stress, a specimen that is pulled on either necks or breaks at once. One that is
unloaded springs back along a straight line.
"""

from typing import Literal

import numpy as np

from .fitting import straight_line
from .tensile import PLAUSIBLE_MODULI
from .type_aliases import Floats

# Shares of the highest stress.
UNLOADING_STRESSES = (0.3, 0.95)  # The spring-back is looked for between these.
STILL_PULLED = 0.98  # Noise lowers the stress no further than this.
STILL_HELD = 0.85  # Nor does relaxation, in a specimen that is held at its strain.

NECKING_STRAIN = 0.002  # A specimen that stretches this far past its highest stress has necked.
FEWEST_UNLOADING_POINTS = 5  # A break is over in fewer.
LEAST_CORRELATION = 0.95

Interruption = Literal["unloaded", "may be unloaded", "still loaded"]


def find_interruption(strains: Floats, stresses: Floats) -> Interruption | None:
    """Return how a curve ends, unless it shows that the specimen necked or broke.

    Parameters
    ----------
    strains : engineering strains in the order of the test, ratios
    stresses : the engineering stress at each strain, MPa

    Returns
    -------
    "unloaded" if the strain springs back as the stress falls, "may be unloaded" if it does so in
    too few points to rule out a break, "still loaded" if the stress hardly falls, or ``None``
    """
    peak = int(np.argmax(stresses))
    if stresses[peak] <= 0:
        return None
    shares = stresses[peak:] / stresses[peak]
    stretches = strains[peak:] - strains[peak]
    low, high = UNLOADING_STRESSES
    if stretches[shares > low].max() > NECKING_STRAIN:
        return None

    is_falling = (shares < high) & (np.minimum.accumulate(shares) > low)
    falling_strains, falling_stresses = stretches[is_falling], stresses[peak:][is_falling]
    if _springs_back(falling_strains, falling_stresses):
        return "unloaded"
    if shares.min() > (STILL_HELD if shares.size > FEWEST_UNLOADING_POINTS else STILL_PULLED):
        return "still loaded"
    # A sparse record shows an unloading only by where it ends: on the elastic line.
    half = int(np.argmax(stresses > stresses[peak] / 2))
    rise = stresses[half] - stresses[0]
    if rise <= 0:
        return None
    recovery = (stresses[peak] - stresses[-1]) * (strains[half] - strains[0]) / rise
    return "may be unloaded" if abs(stretches[-1] + recovery) < 0.25 * recovery else None


def _springs_back(strains: Floats, stresses: Floats) -> bool:
    """Tell whether points lie on a line with the slope of a modulus."""
    if min(np.unique(strains).size, np.unique(stresses).size) < FEWEST_UNLOADING_POINTS:
        return False
    slope = straight_line(strains, stresses)[1]
    is_straight = np.corrcoef(strains, stresses)[0, 1] > LEAST_CORRELATION
    return bool(is_straight and PLAUSIBLE_MODULI[0] <= slope <= PLAUSIBLE_MODULI[1])
