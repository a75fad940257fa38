"""A tree of bounding boxes. Sites come in spatial order, so each run of them has a small box."""

from typing import NamedTuple

import numpy as np

from depthviz.support.arrays import Floats, Ints
from depthviz.support.jit import kernel

LEAF = 64  # sites in the smallest box; each larger box holds four smaller ones


class Tree(NamedTuple):
    sites: Ints  # (leaves, LEAF); the last site fills up the last leaf
    blocks: Floats  # (leaves, axes, LEAF): their guide, by coordinate so that loops vectorise
    boxes: Floats  # (levels, leaves, 2, axes): centre and half-width, the leaves' level first


def make_tree(guide: Floats, sites: Ints) -> Tree:
    leaves = -(-len(sites) // LEAF)
    axes = len(guide)
    levels = 1 + ((leaves - 1).bit_length() + 1) // 2
    tree = Tree(np.empty((leaves, LEAF), np.int64), np.empty((leaves, axes, LEAF)), np.empty((levels, leaves, 2, axes)))
    _fill(guide, np.ascontiguousarray(sites), tree, np.empty((2, leaves)))
    return tree


@kernel
def _fill(guide: Floats, sites: Ints, tree: Tree, ends: Floats) -> None:
    """One call, as threads would queue for the interpreter between many small NumPy steps."""
    for axis in range(len(guide)):
        count = len(tree.sites)
        for leaf in range(count):
            low, high = np.inf, -np.inf
            for i in range(LEAF):
                site = tree.sites[leaf, i] = sites[min(leaf * LEAF + i, len(sites) - 1)]
                value = tree.blocks[leaf, axis, i] = guide[axis, site]
                low, high = min(low, value), max(high, value)
            ends[0, leaf] = low
            ends[1, leaf] = high
        for level in range(len(tree.boxes)):
            for box in range(count):
                low, high = ends[0, box], ends[1, box]
                tree.boxes[level, box, 0, axis] = (low + high) / 2
                tree.boxes[level, box, 1, axis] = (high - low) / 2
                if box & 3:
                    low, high = min(low, ends[0, box >> 2]), max(high, ends[1, box >> 2])
                ends[0, box >> 2] = low
                ends[1, box >> 2] = high
            count = (count + 3) >> 2
