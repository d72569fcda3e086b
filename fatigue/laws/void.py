"""The elastic stress around a spherical void.

References
----------
Goodier, J. N. (1933), Journal of Applied Mechanics 1, 39-44.
"""

import numpy as np
from numpy.typing import ArrayLike

from .power_sum import Floats


def stress_near_void(
    far: Floats, directions: Floats, closeness: ArrayLike, poisson_ratio: float
) -> Floats:
    """Return stress tensors, shaped as ``closeness``, then by direction, then 3 by 3.

    ``far`` is the remote tensor, ``directions`` are unit vectors from the void's centre, and
    ``closeness`` is the void's radius over the distance from that centre.

    >>> across, pull = np.array([[1.0, 0, 0]]), np.diag([0.0, 0, 1])
    >>> float(stress_near_void(pull, across, 1, 0.3)[0, 2, 2].round(4))  # (27 − 15ν)/(14 − 10ν)
    2.0455
    """
    nu, near = poisson_ratio, np.asarray(closeness, dtype=float)[..., None, None, None]
    cubed, fifth = near**3 / (7 - 5 * nu), near**5 / (7 - 5 * nu)
    traction = directions @ far
    normal = np.sum(traction * directions, axis=1)[:, None, None]
    radial = directions[:, :, None] * directions[:, None, :]
    mixed = traction[:, :, None] * directions[:, None, :]
    trace, unit = np.trace(far), np.eye(3)
    # Goodier's uniaxial field, written with the tensors that any remote stress can form.
    return np.asarray(
        (1 + 5 * (1 - 2 * nu) * cubed + 3 * fifth) * far
        + 1.5 * ((5 * nu - 2) * cubed + fifth) * trace * unit
        + 7.5 * ((1 - 2 * nu) * cubed - fifth) * normal * unit
        + (1.5 * (6 - 5 * nu) * cubed - 7.5 * fifth) * trace * radial
        + (52.5 * fifth - 37.5 * cubed) * normal * radial
        + 15 * (nu * cubed - fifth) * (mixed + mixed.transpose(0, 2, 1))
    )
