"""The lessons on what bad points do: breakdown, and masking."""

import numpy as np

from depthviz import api
from depthviz.app.learn import demos, references
from depthviz.app.learn.lesson import Formula, Lesson, Question
from depthviz.covariance import mcd
from depthviz.covariance.cutoffs import COVERAGE, REWEIGHTED, Sizes, least_support
from depthviz.summaries.centres import deepest_row
from depthviz.summaries.plane_regions import PlaneRegions
from depthviz.support.arrays import Floats
from depthviz.support.parallel import Workers

# Two decimals, so that the browser can turn and shear them without rounding.
CLEAN = (1.5 * demos.gaussian(40, seed=3)).round(2)
SCATTER = np.vstack([[0, 0], 0.45 * demos.gaussian(39, seed=4)]).round(2)
FAR = np.array([10.0, 4.0])
_RAY_STEP = 0.015  # of the way to the origin, from one bad point to the next

ORDINARY = (demos.gaussian(48, seed=9) @ [[1, 0.45], [0, 0.75]]).round(2)
CLUMP = (0.3 * demos.gaussian(20, seed=6)).round(2)
_CLUMP_SIZE = 12
_CLUMP_FAR = np.array([8.0, -2.5])


def arrangements(far: Floats) -> dict[str, Floats]:
    """The ways to place the bad points."""
    steps = np.arange(len(CLEAN))[:, None] * (_RAY_STEP * far).round(2)
    return {"clump": (far + SCATTER).round(2), "ray": (far - steps).round(2), "spot": np.tile(far, (len(CLEAN), 1))}


def centres(points: Floats) -> dict[str, Floats]:
    depths = api.depth(points)
    return {
        "mean": points.mean(axis=0),
        "coordinates": np.median(points, axis=0),
        "tukey": PlaneRegions(points).median(),
        "simplicial": deepest_row(points, depths),
    }


def breakdown_counts(bad: Floats) -> dict[str, int]:
    """The fewest of these bad points that carry each centre out of the clean cloud's hull."""
    found: dict[str, int] = {}
    for count in range(1, len(CLEAN)):
        places = centres(np.vstack([bad[:count], CLEAN[count:]]))
        depths = api.depth(CLEAN, "halfspace", list(places.values()))
        found = {name: count for name, depth in zip(places, depths, strict=True) if depth == 0} | found
        if len(found) == len(places):
            break
    return found


def breakdown() -> Lesson:
    n = len(CLEAN)
    counts = {name: breakdown_counts(bad) for name, bad in arrangements(FAR).items()}
    simplicial = {name: found["simplicial"] for name, found in counts.items()}
    tukey = min(found["tukey"] for found in counts.values())
    fewest = min(simplicial.values())
    return Lesson(
        title="How many bad points does it take?",
        introduction=[
            "Replace some of the points by bad ones, placed as nastily as you can. The smallest share that can carry "
            "a centre any distance away is its **breakdown point**.",
            "A centre is **affine equivariant** if it moves with the cloud when that is rotated, stretched or "
            "sheared. Then it does not depend on the axes.",
        ],
        question=Question(
            f"At the least, how many of the {n} points must be bad to carry off the simplicial median?",
            {"About an eighth": 1 / 8, "About a third": 1 / 3, "About half": 1 / 2},
            fewest / n,
        ),
        task="Add bad points until each centre leaves the cloud: in a clump, on a ray, and at one spot. Then rotate "
        "and shear.",
        explanation=[
            f"It takes {simplicial['clump']} in a clump, but {simplicial['ray']} on a ray and only "
            f"{simplicial['spot']} at one spot. The worst arrangement counts, so the simplicial median's breakdown "
            f"point here is at most {fewest}/{n}, far under a half.",
            f"The Tukey median holds out until {tukey}, and is proved to need about a third. The mean follows even "
            "one bad point as far as you like. The coordinate-wise median drifts to the edge, but needs half "
            "of the points to go all the way.",
            "That median is not equivariant, though: it slips when you rotate or shear. The other three do not.",
        ],
        maths=[
            Formula(
                "Breakdown point",
                "X is the data, X′ is X with m points replaced, and T is the centre.",
                [
                    r"\varepsilon^* = \min \left\{ \frac{m}{n} : \sup_{X'} \| T(X') - T(X) \| = \infty \right\}",
                    r"\text{Here } \frac{m}{n} = \frac{@bad}{@n}",
                    r"\| T(X') - T(X) \| = @pull \text{ for the mean}",
                ],
            ),
            Formula(
                "Affine equivariance",
                "For every invertible matrix A and vector b. The slip is the distance between the two sides.",
                [r"T(AX + b) = A\,T(X) + b", r"A = \begin{pmatrix} @a & @b \\ @c & @d \end{pmatrix}"],
            ),
        ],
        references=[references.DONOHO_GASKO],
        figure={
            "points": CLEAN.tolist(),
            "scatter": SCATTER.tolist(),
            "far": FAR.tolist(),
            "rayStep": _RAY_STEP,
            "box": [-4.5, -5, 12.5, 6.5],
        },
        demo=demos.drawn(CLEAN),
    )


def mcd_cutoffs(n: int) -> dict[str, float]:
    return {name: Sizes(n, 2, least_support(n, 2)).cutoff(name) for name in ("raw", "final")}


def masking() -> Lesson:
    points = np.vstack([(CLUMP[:_CLUMP_SIZE] + _CLUMP_FAR).round(2), ORDINARY])
    classical = int((mcd.classical(points).distances(points[:_CLUMP_SIZE]) > mcd.classical_cutoff(2)).sum())
    robust = int((mcd.minimum_covariance_determinant(points, Workers()).flagged < _CLUMP_SIZE).sum())
    return Lesson(
        title="Outliers that hide",
        introduction=[
            f"An ellipse is drawn to hold {COVERAGE:.1%} of Gaussian data, and what lies outside is flagged. "
            "The **classical ellipse** comes from the mean and covariance of all points.",
            "The **MCD ellipse** (minimum covariance determinant) comes from the half of the points that lie closest "
            "together.",
        ],
        question=Question(
            f"Take the clump of {_CLUMP_SIZE} points far away. How many of them does the classical ellipse miss?",
            {"Hardly any": 1, "About half": _CLUMP_SIZE / 2, "All of them": _CLUMP_SIZE},
            max(_CLUMP_SIZE - classical, 1),
        ),
        task="Drag the clump far to the right, and watch both ellipses. Then make the clump smaller.",
        explanation=[
            f"With the clump at the lower right, the classical ellipse flags {classical} of the {_CLUMP_SIZE}, and the "
            f"MCD ellipse flags {robust}. The outliers drag the mean and stretch the covariance, until the ellipse "
            "swallows them. So they hide one another, which is called **masking**. One or two outliers "
            "have too little weight for that.",
            "Depth is no cure. However far you take the clump, some ordinary points are at least as shallow as its "
            "deepest. "
            "Depth counts the points beyond a place and ignores distance, so **shallow is not the same as far**.",
        ],
        maths=[
            Formula(
                "Mahalanobis distance",
                "A point is flagged past a cutoff. The classical one comes from χ², and the MCD's from simulated "
                "Gaussian samples of this size. These are the distances of the ring.",
                [
                    r"d(x) = \sqrt{(x - \mu)^\top \Sigma^{-1} (x - \mu)}",
                    r"\text{classical: } @classical \quad \text{MCD: } @robust",
                    rf"\text{{cutoffs: }} {mcd.classical_cutoff(2):.2f} \text{{ and }} @cutoff",
                ],
            ),
            Formula(
                "Minimum covariance determinant",
                "Take μ and Σ from the h points whose covariance has the least determinant. They are then scaled to "
                "suit Gaussian data, and fitted once more to all points that lie near them.",
                [r"\min_{|H| = h} \det \Sigma_H, \quad h = @half \text{ of } @n"],
            ),
        ],
        references=[references.ROUSSEEUW_VAN_ZOMEREN],
        figure={
            "points": ORDINARY.tolist(),
            "scatter": CLUMP.tolist(),
            "size": _CLUMP_SIZE,
            "start": [0.8, -0.4],
            "box": [-10, -6.5, 15.5, 6.5],
            "coverage": COVERAGE,
            "reweighted": REWEIGHTED,
            "cutoffs": [mcd_cutoffs(len(ORDINARY) + size) for size in range(len(CLUMP) + 1)],
        },
        demo=demos.drawn(points),
    )
