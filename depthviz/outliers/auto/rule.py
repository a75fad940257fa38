"""The automatic rule: a row's score is the greatest of five."""

import numpy as np

from depthviz.outliers.auto import constants, notes
from depthviz.outliers.auto.clusters import Clusters
from depthviz.outliers.auto.columns import Marginal, Standardiser
from depthviz.outliers.auto.neighbours import distinct
from depthviz.outliers.auto.scans import IsolatedInScan, lengths_if_surface
from depthviz.outliers.auto.scores import Extreme, Rarity, Relations, Scores
from depthviz.outliers.auto.whitening import centre_outwards, fewest_rows, systematic
from depthviz.outliers.rule import STRICTNESS, Context, Rule
from depthviz.support.arrays import Array, Floats, Ints
from depthviz.support.parallel import Workers


class Auto(Rule):
    title = "Automatic"
    about = "Allows for skew, rounding, missing cells and separate groups, and flags rows that are isolated or far out."
    prepares = True
    needs_more_rows_than_columns = False
    neighbours_only = False

    def __init__(self, rows: Floats, context: Context, workers: Workers) -> None:
        workers.report("Preparing the columns", 0.0)
        self._standardise = Standardiser(rows)
        standard = self._standardise(rows)
        columns = [Marginal.fit(values, as_written=written) for values, written in zip(standard.T, rows.T, strict=True)]
        lengths = None if context.lengths is None else self._standardise.lengths(context.lengths)
        self._unit = None if context.lengths is None else self._standardise.longest(context.lengths)
        self._extreme = Extreme(columns, rows=len(rows), lengths=lengths)
        self._surface: IsolatedInScan | None = None
        self._clusters: Clusters | None = None
        self._relation: Relations | None = None
        self._rarity: Rarity | None = None
        has_enough_rows = len(rows) >= fewest_rows(sum(column.varies for column in columns))
        if has_enough_rows:
            self._fit(standard[centre_outwards(standard)], columns, lengths, workers)
        self.scores = STRICTNESS * self._scores(standard, workers).greatest()
        if not has_enough_rows:
            self.notes = [notes.too_few_rows(len(rows))]
        elif self._surface:
            self.notes = [notes.surface(is_known=lengths is not None, dimensions=rows.shape[1])]
        else:
            self.notes = list(filter(None, [self._describe_table(rows, standard, columns, context.names, workers)]))

    def _fit(self, ordered: Floats, columns: list[Marginal], lengths: Floats | None, workers: Workers) -> None:
        sample = systematic(ordered, constants.FIT_ROWS)
        if lengths is None:
            lengths = lengths_if_surface(sample, columns)
        if lengths is not None:
            points = distinct(ordered[~np.isnan(ordered).any(axis=1)])
            if len(points) > 2 * constants.SURFACE_NEIGHBOURS:
                self._surface = IsolatedInScan(points, lengths, workers)
                return
        if not any(column.varies for column in columns):
            return
        share = constants.LARGE_REFERENCE_ROWS / len(sample) if len(sample) < len(ordered) else 1
        self._clusters = Clusters(sample, columns, workers, reference_share=share, has_far=not self.neighbours_only)
        if not self.neighbours_only:
            workers.report("Fitting the relations", 0.0)
            self._relation = Relations(sample, columns)
            self._rarity = Rarity(sample, workers)

    def score(self, rows: Floats, workers: Workers) -> Floats:
        return STRICTNESS * self._scores(self._standardise(rows), workers).greatest()

    def oddness(self, rows: Floats, cutoff: float) -> Floats:
        """Rarity counts only where it flags, or it would favour a repair that moves a row into the largest cluster."""
        scores = self._scores(self._standardise(rows), Workers())
        flagging = np.where(STRICTNESS * scores.rarity > cutoff, scores.rarity, 0)
        return STRICTNESS * scores._replace(rarity=flagging).greatest() / cutoff

    def causes(self, rows: Floats) -> Array:
        return self._scores(self._standardise(rows), Workers()).causes()

    def remarks(self, rows: Floats) -> list[str]:
        """The gap around each point, in words. Only a scan that is known for one has a unit of length."""
        if not self._surface or self._unit is None or rows.shape[1] != 3:
            return super().remarks(rows)
        return self._surface.remarks(self._standardise(rows), self._unit)

    def _scores(self, standard: Floats, workers: Workers) -> Scores:
        isolated = far = relation = rarity = np.zeros(len(standard))
        if self._surface:
            isolated = self._surface.score(standard, workers)
        if self._clusters:
            isolated, far = self._clusters.score(standard, workers)
        if self._rarity:
            rarity = self._rarity.score(standard)
        if self._relation:
            relation = self._relation.score(standard)
        extreme = self._extreme.score(standard)
        return Scores(isolated=isolated, far=far, extreme=extreme, relation=relation, rarity=rarity)

    def clusters(self, rows: Floats) -> Ints:
        return self._clusters.of(self._standardise(rows), Workers()) if self._clusters else super().clusters(rows)

    @property
    def powers(self) -> dict[int, float]:
        """The power of each column that is clearly skewed. Two clusters of unequal size are no skew."""
        if not self._clusters or self._clusters.are_several:
            return {}
        powers = {index: transform.power for index, transform in self._clusters.pooled.transforms.items()}
        return {index: power for index, power in powers.items() if abs(power - 1) > constants.NOTABLE_POWER}

    def _without_groups(self) -> str:
        """What can be said where no groups were found."""
        clump = self._clusters.pooled.clump if self._clusters else None
        if clump and (beyond := clump.is_beyond.sum()):
            sizes = f"{len(clump.is_beyond) - beyond} and {beyond} rows"
            return (
                f"The rows form two groups, of {sizes}."
                if clump.is_a_group
                else "A gap parts a few rows from one main group."
            )
        return "The rows form one group." if clump and clump.is_all_gaussian else ""

    def _describe_table(
        self, rows: Floats, standard: Floats, columns: list[Marginal], names: list[str], workers: Workers
    ) -> str:
        clusters = self._clusters.of(standard, workers) if self._clusters else np.zeros(len(rows), np.int64)
        sentences = [
            notes.groups(np.bincount(clusters[self.scores <= STRICTNESS])) or self._without_groups(),
            notes.skewed([names[index] for index in self.powers]),
            notes.point_masses(rows, standard, columns, names),
            notes.pairs(
                [name for name, column in zip(names, columns, strict=True) if column.pair and len(column.levels) == 2]
            ),
            notes.constant([name for name, column in zip(names, columns, strict=True) if column.is_constant]),
        ]
        return " ".join(filter(None, sentences))


class Local(Auto):
    title = "Neighbours only"
    about = "Flags rows that are far from their nearest neighbours, against the usual spacing."
    neighbours_only = True
