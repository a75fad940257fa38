"""Array type names shared by every layer."""

from typing import Any, TypeAlias

import numpy as np
from numpy.typing import NDArray

Floats: TypeAlias = NDArray[np.float64]
Ints: TypeAlias = NDArray[np.int64]
Mask: TypeAlias = NDArray[np.bool_]
# Mixed dtypes, and object arrays of Python integers that may pass 64 bits.
Array: TypeAlias = NDArray[Any]
