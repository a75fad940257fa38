"""What a lesson says beside its figure."""

from collections.abc import Sequence
from typing import Any, NamedTuple

from depthviz.options import links
from depthviz.support.arrays import Floats


class Words(NamedTuple):
    text: str  # Markdown, as are the question and the answer
    question: str
    choices: Sequence[str]
    right: str
    answer: str
    scene: dict[str, Any]  # the settings that open the same scene in Explore


def drawn_scene(points: Floats | Sequence[Sequence[float]]) -> dict[str, Any]:
    return {"source": "draw", "points": links.write_drawing(points), "axes": ""}
