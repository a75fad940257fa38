"""The default rule: far rows, isolated rows and separate groups, told apart. docs/outliers.md states it."""

from dataclasses import replace

import numpy as np

from depthviz.outliers.bulk import FIT_ROWS, LAYOUT_ROWS, Bulk, Distance, Scores, at_most, choose_space
from depthviz.outliers.clusters import find_groups, is_patchy
from depthviz.outliers.describing import describe_columns, describe_layout
from depthviz.outliers.isolation import NEIGHBOURS
from depthviz.outliers.neighbours import make_graph, make_tree, nearest
from depthviz.outliers.rule import STRICTNESS, Context, Rule
from depthviz.outliers.space import Space, linear_space
from depthviz.support.arrays import Floats, Ints, Mask
from depthviz.support.parallel import Work

_PATCHY_FAR, _PATCHY_GAP = 2, 5  # how much further out, and more isolated, a row of a patchy cloud must be
_RANKED_BELOW = 0.75  # distance alone ranks ordinary rows up to this share of the limit


class Auto(Rule):
    title = "Automatic"
    about = "Straightens skewed columns, finds separate groups, and flags rows that are far or isolated."
    unwraps = True
    gaps_only = False

    def __init__(self, rows: Floats, context: Context, work: Work) -> None:
        seed, self._space = context.seed, choose_space(rows, context, work)
        sample, self._patchy = at_most(rows, LAYOUT_ROWS, seed), False
        places = self._space.spread_out(sample, seed)
        self._find_groups(places, work)
        clusters, attached = self._nearest_groups(rows)
        parts = [rows[(clusters == k) & attached] for k in range(clusters.max() + 1)]
        if len(parts) > 1 and min(map(len, parts)) > NEIGHBOURS:
            self._bulks = [self._fit(choose_space(part, context, work), part, context, work) for part in parts]
        else:
            self._bulks = [self._fit(self._space, rows, context, work)]
        if self._flags_patches(sample, places, work):
            self._patchy, self._bulks = True, [self._fit(self._space, rows, context, work)]
        self._overall = self._overall_distances(at_most(rows, FIT_ROWS, seed), seed, work)
        self.scores = self.score(rows, work)
        spaces = [bulk.space for bulk in self._bulks]
        self.bent = [k for k, column in enumerate(spaces[0].columns) if column.curve and column.curve.way > 0]
        sizes = np.bincount(clusters[self.scores <= STRICTNESS]).tolist()
        layout = describe_layout(
            sizes, patchy=self._patchy, apart=len(self._bulks) > 1, sees_gaps=self._bulks[0].sees_gaps
        )
        self.notes = [describe_columns(spaces, context, layout)]

    def _fit(self, space: Space, rows: Floats, context: Context, work: Work) -> Bulk:
        return Bulk(space, rows, context, work, gaps_only=self.gaps_only)

    def _flags_patches(self, sample: Floats, places: Floats, work: Work) -> bool:
        """Whether the usual limits flag over 1% of a cloud in which clumps and gaps are the rule."""
        graph = make_graph(places, NEIGHBOURS, work)
        if not graph or not is_patchy(graph):
            return False
        far, isolated, _ = self._within_bulks(sample, work)
        flagged = np.maximum(far, isolated) > 1
        alone = nearest(make_tree(graph.places), places[flagged], 2, work)[0][:, 1] > np.quantile(graph.radius, 0.75)
        # Many flagged rows that keep no company are noise around the cloud, not its patches.
        return bool(flagged.mean() > 0.01 and alone.sum() < 0.05 * len(places))

    def _find_groups(self, places: Floats, work: Work) -> None:
        # More neighbours than for isolation, so that chance seldom splits a group.
        wide = make_graph(places, int(np.clip(len(places) / 8, NEIGHBOURS, 2 * NEIGHBOURS)), work)
        groups = find_groups(wide) if wide else []
        self._group_of = np.repeat(np.arange(len(groups)), [len(members) for members in groups])
        self._tree = None
        if wide and len(groups) > 1:
            members = np.concatenate(groups)
            self._tree, self._radius = make_tree(wide.places[members]), wide.radius[members]

    def _overall_distances(self, rows: Floats, seed: int, work: Work) -> list[Distance]:
        """Distances from the whole cloud, straightened and as it is, where the one bulk's own are not those."""
        as_they_are = [replace(column, default=None) for column in self._space.columns]
        spaces = [self._space] if len(self._bulks) > 1 else []
        if self._space.is_bent or as_they_are != self._space.columns:
            spaces.append(linear_space(as_they_are, rows, seed))
        return [] if self.gaps_only else [Distance(space, rows, seed, work) for space in spaces]

    def clusters(self, rows: Floats) -> Ints:
        return self._nearest_groups(rows)[0]

    def _nearest_groups(self, rows: Floats) -> tuple[Ints, Mask]:
        """Also whether each row is near enough to help fit its group: strays could outnumber a small one."""
        if self._tree is None:
            return np.zeros(len(rows), np.int64), np.ones(len(rows), bool)
        distances, members = nearest(self._tree, self._space(rows), 1, Work())
        return self._group_of[members[:, 0]], (distances <= 3 * self._radius[members])[:, 0]

    def _within_bulks(self, rows: Floats, work: Work) -> Scores:
        if len(self._bulks) == 1:
            far, isolated, distance = self._bulks[0].score(rows, work)
            return (
                Scores(far / _PATCHY_FAR, isolated / _PATCHY_GAP, distance)
                if self._patchy
                else Scores(far, isolated, distance)
            )
        scores, clusters = np.zeros((3, len(rows))), self.clusters(rows)
        for k, bulk in enumerate(self._bulks):
            scores[:, clusters == k] = bulk.score(rows[clusters == k], work)
        return Scores(*scores)

    def score(self, rows: Floats, work: Work) -> Floats:
        far, isolated, distance = self._within_bulks(rows, work)
        if self.gaps_only:
            return STRICTNESS * isolated
        oddness = np.maximum(far, isolated)
        # Ordinary rows are ranked by their distance from the whole cloud, which by itself never reaches the limit.
        distance = np.max(
            [distance, *(own.score(own.space(rows), work) / own.typical for own in self._overall)], axis=0
        )
        ranked = _RANKED_BELOW * distance / np.hypot(3, distance)
        return STRICTNESS * np.maximum(oddness * np.minimum(oddness, 1), ranked)

    def are_isolated(self, rows: Floats) -> Mask:
        far, isolated, _ = self._within_bulks(rows, Work())
        return (isolated > far) & (far <= 1) | self.gaps_only


class Local(Auto):
    title = "Neighbours only"
    about = "Flags rows that are far from their nearest ordinary rows, against the spacing there."
    gaps_only = True
