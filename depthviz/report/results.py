"""The columns that are added to a user's table."""

import numpy as np

from depthviz.outliers.result import Outliers
from depthviz.outliers.table_depths import Depths
from depthviz.support.arrays import Array, Floats, Ints


def depth_columns(depths: Depths) -> dict[str, Array]:
    ranks = depths.ranks
    return {"depth": depths.values, "depth_rank": np.full(len(depths.values), "") if ranks is None else ranks}


def flag_columns(scores: Floats, flagged: Ints, reasons: list[str]) -> dict[str, Array]:
    is_outlier, why = np.zeros(len(scores), bool), np.full(len(scores), "", object)
    is_outlier[flagged], why[flagged] = True, reasons
    return {"outlyingness": scores, "outlier": is_outlier, "reason": why}


def result_columns(found: Outliers, depths: Depths) -> dict[str, Array]:
    return depth_columns(depths) | flag_columns(found.outlyingness, found.flagged, found.reasons)
