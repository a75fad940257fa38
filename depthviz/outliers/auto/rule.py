"""The automatic rule: a row's score is the greatest of its stages' scores."""

import numpy as np

from depthviz.outliers.auto import constants, describing
from depthviz.outliers.auto.columns import Column, Standardiser
from depthviz.outliers.auto.extremes import Extremes
from depthviz.outliers.auto.isolation import Isolation
from depthviz.outliers.auto.neighbours import distinct
from depthviz.outliers.auto.ranking import Ranking
from depthviz.outliers.auto.relations import Relations
from depthviz.outliers.auto.sampling import centre_outwards, fewest_rows, systematic
from depthviz.outliers.auto.surfaces import lengths_if_surface, surface_isolation
from depthviz.outliers.auto.table import Table
from depthviz.outliers.rule import STRICTNESS, Context, Rule
from depthviz.support.arrays import Floats, Ints
from depthviz.support.parallel import Workers


class Auto(Rule):
    title = "Automatic"
    about = "Allows for skew, rounding, gaps and separate groups, and flags rows that are isolated or far out."
    odd_within_range = "Isolated, though no value is extreme"
    unwraps = True
    neighbours_only = False

    def __init__(self, rows: Floats, context: Context, workers: Workers) -> None:
        self._standardise = Standardiser(rows)
        standard = self._standardise(rows)
        columns = [Column.fit(values) for values in standard.T]
        lengths = None if context.lengths is None else self._standardise.lengths(context.lengths)
        self._extremes = Extremes(columns, rows=len(rows), lengths=lengths)
        self._surface: Isolation | None = None
        self._table: Table | None = None
        self._relations: Relations | None = None
        self._ranking: Ranking | None = None
        has_enough_rows = len(rows) >= fewest_rows(sum(column.varies for column in columns))
        if has_enough_rows:
            self._fit(standard[centre_outwards(standard)], columns, lengths, workers)
        self.scores = self._score(standard, workers)
        if not has_enough_rows:
            self.notes = [describing.too_few_rows(len(rows))]
        elif self._surface:
            self.notes = [describing.surface(is_known=lengths is not None, dimensions=rows.shape[1])]
        else:
            self.notes = [self._describe_table(rows, standard, columns, context.names, workers)]

    def _fit(self, ordered: Floats, columns: list[Column], lengths: Floats | None, workers: Workers) -> None:
        sample = systematic(ordered, constants.FIT_ROWS)
        if lengths is None:
            lengths = lengths_if_surface(sample, columns)
        if lengths is not None:
            points = distinct(ordered[~np.isnan(ordered).any(axis=1)])
            if len(points) > 2 * constants.SURFACE_NEIGHBOURS:
                self._surface = surface_isolation(points, lengths, workers)
                return
        if not any(column.varies for column in columns):
            return
        share = constants.LARGE_REFERENCE_ROWS / len(sample) if len(sample) < len(ordered) else 1
        self._table = Table(sample, columns, workers, reference_share=share)
        if not self.neighbours_only:
            self._relations = Relations(sample, columns)
            self._ranking = Ranking(sample)

    def score(self, rows: Floats, workers: Workers) -> Floats:
        return self._score(self._standardise(rows), workers)

    def _score(self, standard: Floats, workers: Workers) -> Floats:
        scores = self._extremes.score(standard)
        if self._surface:
            scores = np.maximum(scores, self._surface.score(standard, workers))
        if self._table:
            scores = np.maximum(scores, self._table.score(standard, workers, neighbours_only=self.neighbours_only))
        if self._relations:
            scores = np.maximum(scores, self._relations.score(standard))
        if self._ranking:
            scores = self._ranking.blended(standard, scores)
        return STRICTNESS * scores

    def clusters(self, rows: Floats) -> Ints:
        return self._table.clusters(self._standardise(rows), Workers()) if self._table else super().clusters(rows)

    @property
    def powers(self) -> dict[int, float]:
        """Of each column that is clearly skewed. Two clusters of unequal size are no skew."""
        if not self._table or self._table.has_clusters:
            return {}
        powers = {index: transform.power for index, transform in self._table.pooled.transforms.items()}
        return {index: power for index, power in powers.items() if abs(power - 1) > constants.NOTABLE_POWER}

    def _describe_table(
        self, rows: Floats, standard: Floats, columns: list[Column], names: list[str], workers: Workers
    ) -> str:
        clusters = self._table.clusters(standard, workers) if self._table else np.zeros(len(rows), np.int64)
        sentences = [
            describing.groups(np.bincount(clusters[self.scores <= STRICTNESS])),
            describing.skewed([names[index] for index in self.powers]),
            describing.point_masses(rows, standard, columns, names),
            describing.constant([name for name, column in zip(names, columns, strict=True) if column.is_constant]),
        ]
        return " ".join(filter(None, sentences))


class Local(Auto):
    title = "Neighbours only"
    about = "Flags rows that are far from their nearest neighbours, against the usual spacing."
    neighbours_only = True
