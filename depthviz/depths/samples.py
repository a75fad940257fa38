"""The kinds of sample that depths draw: what one is called, what it does, and what a test against it costs."""

from typing import NamedTuple


class SampleKind(NamedTuple):
    """What a depth's samples look like, and the words for them.

    In the sentences, {noun} and {nouns} stand for its name, and {some} for a count of points.
    """

    shape: str  # the player draws a "volume", "hyperplane", "kernel" or "pair" as such, and any other by its corners
    nouns: tuple[str, ...] = ("sample",)  # in 1D, 2D and so on; the last serves all higher dimensions
    principle: str = "a deep point scores well on most random {nouns}"
    effect: str = "A random {noun} gives each point a score: {some} beat the mean."
    has_hits: bool = False  # whether a point's score is a plain yes or no
    nanoseconds: float = 5.0  # for one test in 2D or 3D, as measured for docs/performance.md

    def noun(self, d: int) -> str:
        return self.nouns[min(d, len(self.nouns)) - 1]


_SIMPLICES = ("segment", "triangle", "tetrahedron", "simplex")

SIMPLEX = SampleKind(
    shape="simplex",
    nouns=_SIMPLICES,
    principle="the more random {nouns} hold a point, the deeper it is",
    effect="A random {noun} holds {some}. Each point that it holds scores a hit.",
    has_hits=True,
    nanoseconds=0.3,
)
HYPERPLANE = SampleKind(
    shape="hyperplane",
    nouns=("cut", "line", "plane", "hyperplane"),
    principle="a deep point is on the fuller side of most random {nouns}",
    effect="A random {noun} has {some} on its fuller side. Each point there scores a hit.",
    has_hits=True,
    nanoseconds=0.7,
)
VOLUME = SampleKind(
    shape="volume",
    nouns=_SIMPLICES,
    principle="a deep point spans small {nouns} with random others",
    effect="Each point spans a {noun} with these corners, and a small one scores well: {some} beat the mean.",
    nanoseconds=0.7,
)
KERNEL = SampleKind(
    shape="kernel",
    nouns=("kernel",),
    principle="a deep point is near the centres of many random {nouns}",
    effect="A {noun} on a random point scores most near its centre: {some} beat the mean.",
    nanoseconds=6.0,
)
PAIR = SampleKind(
    shape="pair",
    nouns=("pair",),
    principle="seen from a deep point, the ends of a random {noun} often lie in opposite directions",
    effect="A point scores well if it lies between a random {noun}: {some} beat the mean.",
    nanoseconds=6.0,
)
# For a depth that is only ever computed exactly, in Python's whole numbers at worst.
NO_SAMPLE = SampleKind(shape="none", principle="", nanoseconds=2000.0)
