"""Reduce stress tensors to one stress each.

A tensor is a row of six components, in the order xx, yy, zz, xy, xz, yz.
"""

from typing import Literal

import numpy as np
from numpy.typing import ArrayLike

from .errors import DomainError
from .type_aliases import Floats

Equivalent = Literal["principal", "signed-von-mises"]

_MATRIX_OF_COMPONENTS = [[0, 3, 4], [3, 1, 5], [4, 5, 2]]


def principal_stresses(tensors: ArrayLike) -> Floats:
    """Return the three principal stresses of each tensor, largest first.

    Parameters
    ----------
    tensors : an array of shape (n, 6), in the order xx, yy, zz, xy, xz, yz, in any unit

    Returns
    -------
    an array of shape (n, 3), in the same unit

    Examples
    --------
    >>> principal_stresses([[0, 0, 50, 200, 0, 0]]).round().tolist()
    [[200.0, 50.0, -200.0]]
    """
    components = np.asarray(tensors, dtype=float)
    if components.ndim != 2 or components.shape[1] != 6 or not np.isfinite(components).all():
        raise DomainError("tensors", "Give six finite numbers for each tensor.")
    return np.linalg.eigvalsh(components[:, _MATRIX_OF_COMPONENTS])[:, ::-1]


def equivalent_stress(tensors: ArrayLike, equivalent: Equivalent) -> Floats:
    """Return one stress for each tensor, signed like its principal stress of largest magnitude.

    Parameters
    ----------
    tensors : an array of shape (n, 6), in the order xx, yy, zz, xy, xz, yz, in any unit
    equivalent : ``"principal"`` for the principal stress of largest magnitude, which suits brittle
        alloys, or ``"signed-von-mises"``, which suits ductile ones

    Returns
    -------
    an array of shape (n,), in the same unit

    Examples
    --------
    >>> equivalent_stress([[-300, -100, 0, 0, 0, 0]], "signed-von-mises").round().tolist()
    [-265.0]
    """
    first, second, third = principal_stresses(tensors).T
    largest: Floats = np.where(first >= -third, first, third)
    if equivalent == "principal":
        return largest
    squares = (first - second) ** 2 + (second - third) ** 2 + (third - first) ** 2
    von_mises: Floats = np.copysign(np.sqrt(squares / 2), largest)
    return von_mises
