"""The types of what the player is sent. web/player/types.js explains each field, and a test keeps the two alike."""

from typing import NotRequired, TypedDict

Packed = str  # an array, by packing.py
Lines = list[list[list[float]]]


class Outline(TypedDict):
    lines: Lines
    faces: Lines


class Contest(TypedDict):
    champions: list[int]
    line: float | None


class RoundWords(TypedDict):
    title: str
    narration: str
    phases: list[str]
    numbers: dict[str, str]


class DistinctIntervals(TypedDict):
    estimate: Packed
    lower: Packed
    upper: Packed
    intervalOf: Packed


class RoundIntervals(DistinctIntervals):
    exact: bool
    total: int
    count: int
    left: int
    boundaries: list[list[float | None]]
    allBoundaries: bool


class RoundSamples(TypedDict, total=False):
    landing: int
    solid: int
    held: Packed
    corners: Packed
    outlines: list[Outline]
    throws: list[str]
    hits: Packed
    throwEstimates: Packed


class RoundDuels(TypedDict, total=False):
    contest: Contest
    wins: Packed
    losses: Packed
    beaten: Packed


class SentRound(RoundWords, RoundIntervals, RoundSamples, RoundDuels):
    fresh: int
    cost: float


class SentCloud(TypedDict):
    n: int
    axes: list[str]
    ranges: list[list[float]]
    isScan: bool
    logAxes: list[int]
    coordinates: Packed
    rows: Packed
    labels: list[str] | None
    exits: Packed
    groups: Packed
    extras: NotRequired[Packed]
    rounds: list[SentRound]


class AlgorithmLine(TypedDict):
    text: str
    formulas: list[str]


class Algorithm(TypedDict):
    title: str
    lines: list[AlgorithmLine]
    samplingPhases: list[int]
    exactPhases: list[int]


class Question(TypedDict):
    question: str
    sign: int
    epsilon: float
    isExact: bool
    groupCount: int
    shape: str
    hasHits: bool
    noun: list[str]
    introduction: str
    algorithm: Algorithm
    isAsPublished: bool
    finished: bool
    answer: str
    mean: list[float] | None
    everyDepthCost: float


class RunSamples(TypedDict, total=False):
    depthRange: list[float]
    kernelAxes: list[list[float]]


class ExitReasons(TypedDict):
    reasonWords: list[str]
    reasons: Packed
    linesAbove: Packed
    linesBelow: Packed
    computed: Packed


class Record(SentCloud, Question, RunSamples, ExitReasons):
    notes: list[str]


class Evaluation(TypedDict):
    bound: list[float]
    boundIsEstimate: bool
    check: str
    cost: str
    right: bool | None
    depths: Packed | None
