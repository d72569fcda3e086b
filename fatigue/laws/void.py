"""The elastic stress around a spherical void.

References
----------
Goodier, J. N. (1933), Journal of Applied Mechanics 1, 39-44.
"""

import numpy as np
from numpy.typing import ArrayLike

from .type_aliases import Floats


def stress_near_void(
    far: Floats, directions: Floats, closeness: ArrayLike, poisson_ratio: float
) -> Floats:
    """Return the stress tensor at points around a void in an elastic solid.

    Parameters
    ----------
    far : the 3 by 3 stress tensor far from the void, in any unit of stress
    directions : unit vectors from the void's centre towards the points, one in each row
    closeness : the void's radius divided by the distance from its centre: 1 on its surface, and
        0 far away
    poisson_ratio : Poisson's ratio ν, dimensionless

    Returns
    -------
    stress tensors in the unit of ``far``, with the shape
    ``(*closeness.shape, len(directions), 3, 3)``

    Examples
    --------
    >>> tension_along_z = np.diag([0.0, 0, 1])
    >>> along_x = np.array([[1.0, 0, 0]])
    >>> stress = stress_near_void(tension_along_z, along_x, closeness=1, poisson_ratio=0.3)
    >>> float(stress[0, 2, 2].round(4))  # The stress concentration, (27 − 15ν)/(14 − 10ν).
    2.0455
    """
    nu = poisson_ratio
    radius_ratio = np.asarray(closeness, dtype=float)[..., None, None, None]
    # The void's effect decays with the third and the fifth power of the distance.
    decay3 = radius_ratio**3 / (7 - 5 * nu)
    decay5 = radius_ratio**5 / (7 - 5 * nu)

    # In these comments, S is the tensor ``far`` and n is a direction.
    traction = directions @ far  # S n
    normal = np.sum(traction * directions, axis=1)[:, None, None]  # n · S n
    radial = directions[:, :, None] * directions[:, None, :]  # n ⊗ n
    mixed = traction[:, :, None] * directions[:, None, :]  # S n ⊗ n
    trace = np.trace(far)
    identity = np.eye(3)
    # Goodier's solution for uniaxial stress, in a tensor form that holds for any remote stress.
    return np.asarray(
        (1 + 5 * (1 - 2 * nu) * decay3 + 3 * decay5) * far
        + 1.5 * ((5 * nu - 2) * decay3 + decay5) * trace * identity
        + 7.5 * ((1 - 2 * nu) * decay3 - decay5) * normal * identity
        + (1.5 * (6 - 5 * nu) * decay3 - 7.5 * decay5) * trace * radial
        + (52.5 * decay5 - 37.5 * decay3) * normal * radial
        + 15 * (nu * decay3 - decay5) * (mixed + mixed.transpose(0, 2, 1))
    )
