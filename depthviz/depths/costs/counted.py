"""What a depth costs in tests, and when that is out of reach. These are formulas, the same on any machine."""

import math
from functools import cached_property
from typing import ClassVar, Literal

from depthviz.depths.costs.batching import TESTS_TO_DRAW, Batching
from depthviz.depths.geometry.frames.sites import Frame
from depthviz.depths.geometry.sweeps.hyperspace import MOST_RANK
from depthviz.support.checks import InputError
from depthviz.support.notes import Note

# The most tests (subsets times points) that enumeration will make: about a minute's work.
ENUMERATION_BUDGET = {"compiled": 5e10, "any dimension": 5e8}
_MOST_SORTED = 6e9  # vectors that the sweeps past 3D will sort: about ten minutes of one core
_TESTS_TO_LIST = 20  # what listing a subset costs, however few the queries
_TESTS_TO_DRAW_PAST_3D = 2000.0  # measured as TESTS_TO_DRAW was, and seeded runs depend on it too
_HYPERPLANE_BUDGET = 3e7  # tests in whole-number arithmetic: about a minute's work


class Costs:
    """A depth declares which exact methods it has, and its costs follow from those."""

    sweeps: ClassVar[tuple[int, ...]] = (1, 2, 3)  # the dimensions in which it has a sweep
    # What one exact depth goes through without a sweep: all subsets, all hyperplanes through the point, each row
    # once, or nothing but a formula.
    otherwise: ClassVar[Literal["subsets", "hyperplanes", "rows", "formula"]] = "subsets"
    sampled = True  # False if the depth is no mean over subsets
    shared = False  # True if a sample, and the sweep, must go through all n points however few are asked for
    tests_per_job: ClassVar[float] = 2e8
    rounding: ClassVar[float] = 0  # relative error of an exact total; 0 for counts
    upper_bound_costs: tuple[float, ...] = ()  # in tests, of each resolution of certain upper bound, the coarsest first

    def __init__(self, frame: Frame, method: str) -> None:
        self.frame = frame
        self.n = frame.n
        self.d = frame.d
        # Past 3D, a sweep works within the flat that the points span.
        in_flat = self.d > 3 and self.method_for(4, method) == "sweep" and frame.rank <= MOST_RANK
        self.dimensions = max(frame.rank, 2) if in_flat else self.d
        self.method = self.method_for(self.dimensions, method)
        self.draw_cost = self.draw_cost_of(self.d, self.method)

    @staticmethod
    def subset_size(d: int) -> int:
        raise NotImplementedError

    @cached_property
    def batching(self) -> Batching:
        return Batching(
            n=self.n,
            subset_size=self.subset_size(self.d),
            tests_per_job=self.tests_per_job,
            in_2d_or_3d=self.d in (2, 3),
            samples_grow_with_d=self.samples_grow_with_d(),
            is_shared=self.shared,
            scores_are_counts=not self.rounding,
        )

    @classmethod
    def draw_cost_of(cls, d: int, method: str) -> float:
        """What drawing one subset costs, in tests. Enumeration pays as much to list one, so there it cancels."""
        if method != "sweep" or cls.shared:
            return 0.0
        return TESTS_TO_DRAW if d <= 3 else _TESTS_TO_DRAW_PAST_3D

    @classmethod
    def method_for(cls, d: int, wanted: str) -> str:
        if cls.otherwise == "formula":
            return "formula"
        if d not in cls.sweeps:
            return "enumeration"
        return wanted if cls.otherwise == "subsets" else "sweep"

    @classmethod
    def samples_grow_with_d(cls) -> bool:
        return cls.subset_size(3) > cls.subset_size(2)

    @classmethod
    def cost_of(cls, n: int, d: int, method: str) -> float:
        """eCost, the cost of one exact depth in tests."""
        if cls.method_for(d, method) == "sweep":
            return n ** (d - 1) * math.log2(n)
        if cls.otherwise in ("formula", "rows"):
            return float(d if cls.otherwise == "formula" else n)
        tests = n * math.comb(n, d - 1) if cls.otherwise == "hyperplanes" else math.comb(n, cls.subset_size(d))
        return float(min(tests, 10**300))

    @classmethod
    def refusal(cls, n: int, d: int, method: str, *, queries: int | None = None) -> str | None:
        """Why the exact depths of some queries, by default of all points, are out of reach, if they are."""
        queries = n if queries is None else queries
        if cls.method_for(d, method) == "sweep":
            return _sweep_refusal(n, d, queries)
        if cls.otherwise in ("formula", "rows"):
            return None
        if cls.otherwise == "hyperplanes":
            return _hyperplane_refusal(n, d, queries * cls.cost_of(n, d, method))
        tests = max(queries, min(n, _TESTS_TO_LIST)) * cls.cost_of(n, d, method)
        budget = ENUMERATION_BUDGET["compiled" if d in (2, 3) else "any dimension"]
        if tests <= budget:
            return None
        advice = "use the sweep" if d in cls.sweeps else "use fewer points or columns"
        return (
            f"Exact depths among {n:,} points in {d}D by enumeration take {tests:.1e} tests, past the budget of "
            f"{budget:.0e}: {advice}."
        )

    @property
    def exact_cost(self) -> float:
        return self.cost_of(self._counted_points, self.dimensions, self.method)

    @property
    def _counted_points(self) -> int:
        """The number of points by which an exact depth's cost is counted.

        The paper counts rows, and seeded runs depend on that. A sweep visits only distinct points, so those are counted
        where the rows would be past its budget.
        """
        if self.method == "sweep" and self.refusal(self.n, self.dimensions, self.method):
            return max(self.frame.sample_sites, self.dimensions + 1)
        return self.n

    @property
    def exact_work(self) -> float:
        """The `exact_cost` of the distinct points that the exact method really visits."""
        visited = max(self.frame.sample_sites, self.dimensions + 1) if self.method == "sweep" else self.n
        return self.cost_of(visited, self.dimensions, self.method)

    def why_out_of_reach(self, queries: int) -> str | None:
        return self.refusal(
            self._counted_points, self.dimensions, self.method, queries=min(queries, self._counted_points)
        )

    def check_budget(self, queries: int, *, takes_epsilon: bool = False) -> None:
        reason = self.why_out_of_reach(queries)
        if reason and takes_epsilon and self.sampled:
            raise InputError(Note(f"{reason} Or set ε (epsilon) above 0 for an approximate answer.", epsilon=""))
        if reason:
            raise InputError(reason)


def _sweep_refusal(n: int, d: int, queries: int) -> str | None:
    steps = queries * n * math.comb(n, d - 2) if d > 3 else 0
    if steps <= _MOST_SORTED:
        return None
    return (
        f"Exact depths among {n:,} points in {d}D take {steps:.1e} steps, past the budget of {_MOST_SORTED:.0e}: "
        "use fewer points or columns."
    )


def _hyperplane_refusal(n: int, d: int, tests: float) -> str | None:
    if tests <= _HYPERPLANE_BUDGET:
        return None
    return (
        f"Halfspace depth is exact only, and {n:,} points in {d}D are past its budget of {_HYPERPLANE_BUDGET:.0e} "
        "tests: use fewer points or columns, or another depth."
    )
