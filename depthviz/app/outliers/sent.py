"""The types of what the browser is sent. web/outliers/types.js explains each field, and a test keeps the two alike."""

from typing import Any, TypedDict

from depthviz.app.outliers.table_view import Key


class SentAxis(TypedDict):
    key: Key
    title: str
    kind: str
    levels: list[str]
    ends: tuple[float, float]
    canBeLog: bool


class SentLegend(TypedDict):
    names: list[str]
    colours: list[str]
    steps: int


class SentPlot(TypedDict):
    camera: dict[str, Any]
    axes: list[SentAxis]
    colour: Key | None
    follows: bool
    canFollow: bool
    rows: str
    places: str
    layers: str
    shades: str
    legend: SentLegend | None
    names: dict[int, str]
    expected: list[float] | None


class SentColumn(TypedDict):
    key: Key
    name: str
    cells: list[str]
    old: dict[int, str]


class SentListing(TypedDict):
    sort: Key
    isFalling: bool
    filtered: Key
    filter: str
    start: int
    size: int
    count: int
    rows: list[int]
    statuses: list[int]
    isPicked: list[bool]
    columns: list[SentColumn]
    suspect: int | None


class SentHistogram(TypedDict):
    bars: list[int]
    bar: int
    ends: list[str]


class SentItem(TypedDict):
    name: str
    kind: str
    text: str
    count: int
    action: str
    examples: str
    histogram: SentHistogram | None


class SentCell(TypedDict):
    key: int
    name: str
    isEditable: bool
    text: str | None
    remark: str
    isSuspect: bool


class SentPick(TypedDict):
    row: int
    rows: list[int] | None
    count: int
    reason: str
    position: str
    hasFlags: bool
    column: int | None
    cells: list[SentCell]


class SentSteps(TypedDict):
    edition: str
    start: int
    following: list[str]
    count: int


class Payload(TypedDict):
    choices: list[tuple[Key, str]]
    plot: SentPlot
    listing: SentListing
    checklist: list[SentItem]
    isSorting: bool
    picked: SentPick
    message: str
    isProblem: bool
    undoes: str


class Answer(TypedDict):
    done: int
    steps: SentSteps | None
    unreviewed: str | None
    isPageStale: bool
    payload: Payload | None
