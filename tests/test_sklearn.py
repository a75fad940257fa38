import numpy as np
import shapes
from clouds import gaussian
from sklearn.pipeline import make_pipeline
from sklearn.preprocessing import StandardScaler
from sklearn.utils.estimator_checks import check_estimator

import depthviz as dv
from depthviz.sklearn import OutlierDetector


def test_the_detector_passes_scikit_learns_checks_and_works_in_a_pipeline():
    check_estimator(OutlierDetector(contamination=0.1), on_skip=None)
    points = shapes.planted("ring", 800)
    predicted = make_pipeline(StandardScaler(), OutlierDetector()).fit(points).predict(points)
    assert np.flatnonzero(predicted == -1).tolist() == dv.find_outliers(points).flagged.tolist()


def test_the_detector_invents_no_outlier_unless_it_is_given_a_share():
    clean, new = np.random.default_rng(0).uniform(size=(2, 200, 2))
    detector = OutlierDetector().fit(clean)
    assert (detector.predict(np.r_[clean, new]) == 1).all()
    assert (OutlierDetector(contamination=0.1).fit_predict(gaussian(0, 200, 2)) == -1).sum() == 20
