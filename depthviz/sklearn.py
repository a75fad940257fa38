"""depthviz's outlier rules as a scikit-learn estimator."""

from typing import Any, Self

import numpy as np
from numpy.typing import ArrayLike

from depthviz.cloud import Cloud
from depthviz.outliers.finding import find_outliers
from depthviz.outliers.rule import STRICTNESS
from depthviz.support import checks
from depthviz.support.arrays import Floats, Ints

try:
    from sklearn.base import BaseEstimator, OutlierMixin
    from sklearn.utils.validation import check_is_fitted, validate_data
except ImportError as error:
    raise ImportError('depthviz.sklearn needs scikit-learn: pip install "scikit-learn>=1.6"') from error

__all__ = ["OutlierDetector"]


class OutlierDetector(OutlierMixin, BaseEstimator):
    """`depthviz.find_outliers` as an outlier detector: -1 is an outlier and 1 an ordinary row.

    By default it marks exactly the rows that the rule flags, which on clean data may be none. A NaN is a missing cell.

    Parameters
    ----------
    method : {"auto", "projection", "local"}
    strictness : float, default 2.576
        Higher flags fewer. It has no effect if `contamination` is a number.
    contamination : "auto" or float in (0, 0.5]
        A number flags that share of the training rows, in place of the rule's own cutoff.
    seed : int, default 0

    Attributes
    ----------
    outliers_ : depthviz.Outliers
        The result for the training rows, with its reasons and notes.
    offset_ : float
        ``decision_function`` is ``score_samples`` less this.

    Examples
    --------
    >>> rows = np.random.RandomState(0).normal(size=(200, 2))
    >>> OutlierDetector().fit(rows).predict([[0, 0], [9, 9]]).tolist()
    [1, -1]
    """

    def __init__(
        self,
        *,
        method: str = "auto",
        strictness: float = STRICTNESS,
        contamination: str | float = "auto",
        seed: int = 0,
    ) -> None:
        self.method = method
        self.strictness = strictness
        self.contamination = contamination
        self.seed = seed

    def __sklearn_tags__(self) -> Any:
        tags = super().__sklearn_tags__()
        tags.input_tags.allow_nan = True
        return tags

    def fit(self, X: ArrayLike, y: Any = None) -> Self:
        rows = validate_data(self, X, ensure_min_samples=2, ensure_all_finite="allow-nan")
        # A DataFrame has names for the reasons, and a Cloud knows whether it is a scan.
        named = X if hasattr(self, "feature_names_in_") or isinstance(X, Cloud) else rows
        self.outliers_ = find_outliers(named, self.strictness, self.seed, method=self.method)
        self.offset_ = -self.outliers_.cutoff
        if self.contamination != "auto":
            share = checks.number(self.contamination, "contamination", 0, 0.5)
            self.offset_ = float(np.quantile(self.score_samples(X), share))
        return self

    def score_samples(self, X: ArrayLike) -> Floats:
        """Minus the outlyingness, so that lower is odder."""
        check_is_fitted(self)
        rows = validate_data(self, X, reset=False, ensure_all_finite="allow-nan")
        return -self.outliers_.score(X if hasattr(X, "columns") and hasattr(self, "feature_names_in_") else rows)

    def decision_function(self, X: ArrayLike) -> Floats:
        """Negative for outliers."""
        return self.score_samples(X) - self.offset_

    def predict(self, X: ArrayLike) -> Ints:
        return np.where(self.decision_function(X) < 0, -1, 1)
