"""LZF, the compression of PCD files."""

import numpy as np

from depthviz.support.arrays import Array
from depthviz.support.jit import kernel

MOST_GROWTH = 88  # three bytes stand for at most 264


def decompress(data: bytes, size: int) -> Array | None:
    """The unpacked data; None unless it has exactly `size` bytes."""
    out = np.empty(size, np.uint8)
    return out if _unpack(np.frombuffer(data, np.uint8), out) == size else None


@kernel
def _unpack(data: Array, out: Array) -> int:
    read = written = 0
    while read < len(data):
        control = np.int64(data[read])
        read = read + 1
        if control < 32:
            if read + control >= len(data) or written + control >= len(out):
                return -1
            for _ in range(control + 1):
                out[written] = data[read]
                read = read + 1
                written = written + 1
            continue
        length = control >> 5
        if read + (length == 7) >= len(data):
            return -1
        if length == 7:
            length = length + data[read]
            read = read + 1
        back = ((control & 31) << 8) + data[read] + 1
        read = read + 1
        if back > written or written + length + 2 > len(out):
            return -1
        for _ in range(length + 2):
            out[written] = out[written - back]
            written = written + 1
    return written


def store(data: bytes) -> bytes:
    """Valid LZF that compresses nothing: runs of 32 literal bytes."""
    runs = (data[start : start + 32] for start in range(0, len(data), 32))
    return b"".join(bytes([len(run) - 1]) + run for run in runs)
