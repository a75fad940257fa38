"""Arrays as base64, which is a third as long as JSON and keeps every digit."""

import base64

import numpy as np

from depthviz.support.arrays import Array


def packed(values: Array, dtype: str = "f8") -> str:
    return base64.b64encode(np.asarray(values).astype(f"<{dtype}").tobytes()).decode()
