"""A cloud made ready for exact geometry."""

from collections.abc import Callable
from dataclasses import dataclass, field, replace
from functools import cached_property, partial
from typing import Any

import numpy as np

from depthviz.depths.geometry.exact.decimals import read_column
from depthviz.depths.geometry.exact.integers import eliminate, null_space
from depthviz.depths.geometry.exact.limbs import to_limbs
from depthviz.depths.geometry.frames.float_copy import guide_from_afar, guide_of_integers, make_guide, spatial_order
from depthviz.support.arrays import Array, Floats, Ints, Mask


@dataclass(frozen=True)
class Frame:
    """The distinct points ("sites") of a sample, in spatial order, followed by those of any queries."""

    limbs: Array  # (sites, d, L) int32: exact whole-number coordinates in signed base 2**16, lowest first
    guide: Floats  # (d + 1, sites): see float_copy.py
    weights: Ints  # how many sample rows lie on each site; 0 for a site that is only a query
    rows: Ints  # the site of each sample row
    queries: Ints  # the site of each query
    find_offsets: Callable[[], Floats]  # most depths never ask for them
    spare_scratch: list[Any] = field(default_factory=list, init=False)  # what finished sweeps left for the next ones

    @property
    def n(self) -> int:
        return len(self.rows)

    @property
    def d(self) -> int:
        return self.limbs.shape[1]

    @cached_property
    def sample_sites(self) -> int:
        return int(np.count_nonzero(self.weights))

    @cached_property
    def offsets(self) -> Floats:
        """(sites, d): coordinates less the sample's median, for depths that measure lengths."""
        return self.find_offsets()

    @cached_property
    def guide_by_site(self) -> Floats:
        """The guide with each site's entries side by side in memory, which is quicker for fetching random sites."""
        return np.asfortranarray(self.guide)

    def sites_of(self, rows: Ints) -> tuple[Ints, Ints]:
        """The distinct sites of some rows, in order, and each row's index among them."""
        if len(rows) < len(self.weights) // 100:
            distinct, inverse = np.unique(self.rows[rows], return_inverse=True)
            return distinct, inverse
        row_sites = self.rows[rows]
        used = np.zeros(len(self.weights), bool)
        used[row_sites] = True
        sites = np.flatnonzero(used)
        position = np.empty(len(used), np.int64)
        position[sites] = np.arange(len(sites))
        return sites, position[row_sites]

    @cached_property
    def integers(self) -> Array:
        """Exact homogeneous coordinates, (sites, d + 1), as Python integers."""
        powers = np.array([1 << (16 * k) for k in range(self.limbs.shape[2])], dtype=object)
        return np.column_stack([self.limbs.astype(object) @ powers, np.ones(len(self.limbs), dtype=object)])

    @cached_property
    def ranks(self) -> Ints:
        """(sites, d): small numbers that compare as the exact coordinates do."""
        return np.column_stack([np.unique(column, return_inverse=True)[1] for column in self.integers.T[:-1]])

    @cached_property
    def _flat(self) -> tuple[list[int], Mask]:
        """Axes that serve as coordinates within the flat that the sample spans, and which sites lie on it."""
        if np.linalg.matrix_rank(self.guide[:, : self.sample_sites], rtol=1e-9) > self.d:
            return list(range(self.d)), np.ones(len(self.weights), bool)
        basis = [self.integers[0]]
        while True:
            normals = np.array(null_space([point.tolist() for point in basis]), object).reshape(-1, self.d + 1)
            outside = (self.integers @ normals.T != 0).any(axis=1)
            if not outside[: self.sample_sites].any():
                return eliminate([(point - basis[0]).tolist() for point in basis])[1], ~outside
            basis.append(self.integers[outside.argmax()])

    @property
    def flat_axes(self) -> list[int]:
        return self._flat[0]

    @property
    def on_flat(self) -> Mask:
        return self._flat[1]

    @property
    def rank(self) -> int:
        """The dimension that the sample spans: 0 if all points are equal, 1 on a line, and so on."""
        return len(self.flat_axes)

    def seen_from(self, site: int) -> "Frame":
        """The same sites in 3D, with a guide that suits a sweep around one very far site."""
        return replace(self, guide=guide_from_afar(self.integers[:, :-1], site))

    def on_axes(self, axes: list[int]) -> "Frame":
        """The same sites with only some of their coordinates. The guide is left as it was."""
        return replace(self, limbs=self.limbs[:, axes], find_offsets=partial(np.take, self.offsets, axes, axis=1))

    @cached_property
    def within_flat(self) -> "Frame":
        return self._projected(self.flat_axes)

    def without_axis(self, axis: int) -> "Frame":
        if axis not in self._by_lost_axis:
            self._by_lost_axis[axis] = self._projected([other for other in range(self.d) if other != axis])
        return self._by_lost_axis[axis]

    @cached_property
    def _by_lost_axis(self) -> dict[int, "Frame"]:
        return {}

    def _projected(self, axes: list[int]) -> "Frame":
        whole = self.integers[:, axes]
        return replace(self.on_axes(axes), guide=guide_of_integers(whole - whole[0]))


def make_frame(points: Floats, at: Floats | None = None) -> Frame:
    n = len(points)
    values, site = distinct_rows(points if at is None else np.vstack([points, at]))
    weights = np.bincount(site[:n], minlength=len(values))
    sample_sites = int(np.count_nonzero(weights))
    columns = [read_column(column, sample_sites) for column in values.T]
    excess = [column.excess for column in columns]
    guide = make_guide(values, np.array(excess).T)
    order: Ints = np.r_[spatial_order(guide[:, :sample_sites]), sample_sites : len(values)]
    new_number = np.empty_like(order)
    new_number[order] = np.arange(len(order))
    site = new_number[site]
    return Frame(
        limbs=to_limbs(columns).take(order, axis=0),
        guide=np.take(guide, order, axis=1),
        weights=weights[order],
        rows=site[:n],
        queries=site[:n] if at is None else site[n:],
        find_offsets=partial(_offsets, points, values, excess, order),
    )


def _offsets(points: Floats, values: Floats, excess: list[Floats], order: Ints) -> Floats:
    median = np.quantile(points, 0.5, axis=0, method="lower")
    with np.errstate(over="ignore"):  # the depths that use offsets refuse infinite ones
        return np.take((values - median) + values * np.column_stack(excess), order, axis=0)


def distinct_rows(values: Floats) -> tuple[Floats, Ints]:
    """The distinct rows in order of first appearance, so the sample's come first, and each row's number."""
    column = np.sort(values[:, 0])
    if (column[1:] != column[:-1]).all():
        return values, np.arange(len(values))
    order = np.lexsort(values.T)
    fresh = np.r_[True, (values[order[1:]] != values[order[:-1]]).any(axis=1)]
    first = np.empty(len(values), np.int64)
    first[order] = order[fresh][np.cumsum(fresh) - 1]
    kept = first == np.arange(len(values))
    return values[kept], (np.cumsum(kept) - 1)[first]
