"""The rule that flags by projection outlyingness alone."""

import math

import numpy as np

from depthviz.depths.geometry.distances.outlyingness import MAD_TO_DEVIATION, SCALE_SAMPLE, Outlyingness
from depthviz.outliers.donors import Donors
from depthviz.outliers.rule import Context, Rule
from depthviz.support.arrays import Floats
from depthviz.support.parallel import Workers


class Projection(Rule):
    title = "Projection"
    about = "Flags rows that stick out in some direction. It assumes one symmetric bulk."

    def __init__(self, rows: Floats, context: Context, workers: Workers) -> None:
        self._donors = Donors(rows)
        self._fitted = Outlyingness(self._donors.filled(rows), context.seed, workers)
        self.scores = self._fitted.of_fitted_rows(workers)
        self.notes = _rank_notes(self._fitted.rank, rows.shape[1])
        if len(rows) > SCALE_SAMPLE:
            self.notes.append(f"Each direction's median and spread come from a seeded sample of {SCALE_SAMPLE:,} rows.")
        if self._fitted.projections.has_zero_mad:
            self.notes.append(
                "In some directions over half of the rows coincide, so the MAD is zero; "
                "there the other rows set the spread."
            )

    def score(self, rows: Floats, workers: Workers) -> Floats:
        return self._fitted.of(self._donors.filled(rows), workers)

    def cutoff(self, strictness: float) -> float:
        return log_cutoff(self.scores, strictness)


def log_cutoff(outlyingness: Floats, strictness: float) -> float:
    """The cutoff: `strictness` robust standard deviations above the median on a log scale, and never below that."""
    logs = np.log(0.1 + outlyingness)
    middle = np.median(logs)
    spread = MAD_TO_DEVIATION * np.median(np.abs(logs - middle))
    return max(math.exp(min(middle + strictness * spread, 700)) - 0.1, strictness)


def _rank_notes(rank: int, d: int) -> list[str]:
    if rank == 0:
        return ["All rows are the same point, so none can be an outlier."]
    flat = {1: "one line", 2: "one plane"}.get(rank, f"a flat of {rank} dimensions")
    note = (
        f"All rows lie on {flat} (a column is constant, or follows from the others), so outliers are sought within it."
    )
    return [note] if rank < d else []
