"""Type aliases that several laws share."""

from typing import Literal

import numpy as np
from numpy.typing import NDArray

Floats = NDArray[np.float64]
MeanStressMethod = Literal["none", "morrow", "swt"]
