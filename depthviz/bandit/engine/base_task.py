"""What the rest of the package may ask of any task, with the answers that hold for most."""

from dataclasses import dataclass
from typing import Any, ClassVar, NamedTuple

import numpy as np

from depthviz.bandit.engine.protocols import ACTIVE, Checking, Decision, Grading, State, Task, Tolerant
from depthviz.support import checks
from depthviz.support.arrays import Floats, Ints, Mask


class Answer(NamedTuple):
    chosen: Mask
    group: Ints
    value: float | None


class BaseTask:
    name: ClassVar[str] = "custom"  # its key in TASKS, in saved runs and in the report's sentences
    theorem: ClassVar[int | None] = None  # the paper's theorem that bounds its cost
    sign: ClassVar[int] = 1  # -1 if it accepts the shallow points
    has_centre: ClassVar[bool] = False  # whether the mean of the accepted points is a centre of the cloud
    epsilon: float

    def __post_init__(self) -> None:
        self._set("epsilon", checks.number(self.epsilon, "ε (epsilon)", 0))

    def _set(self, name: str, value: Any) -> None:
        object.__setattr__(self, name, value)

    def check(self, n: int) -> None:
        """Raise if the question makes no sense for n points."""

    def decide(self, state: State) -> Decision:
        raise NotImplementedError

    @property
    def group_sizes(self) -> tuple[int, ...]:
        """The sizes of the groups, if the answer is a ranking."""
        return ()

    @property
    def winners(self) -> int | None:
        """How many points it wants, if it wants just the best so many; then a champion can find them."""
        return None

    @property
    def difficulty(self) -> float:
        """About how many places in the ranking it must tell apart, for forecasts."""
        return 1

    def cuts(self, n: int) -> list[int]:
        """The ranks, deepest first, after which it draws a boundary."""
        return [1]

    def fixed_level(self, greatest: float) -> float | None:
        """The depth at which it draws its boundary, if that is not a matter of ranks."""
        return None

    def tolerance(self, greatest: float) -> float:
        """ε as a depth."""
        return self.epsilon

    def decide_exactly(self, depths: Floats) -> Decision:
        n = len(depths)
        return self.decide(State(np.arange(n), depths, depths, depths, True, np.full(n, ACTIVE)))

    def is_right(self, answer: Answer, depths: Floats, *, any_of_tied: bool = False) -> bool | None:
        """Whether an answer keeps the task's promise, given every exact depth. None if that promise is unknown."""
        if self.epsilon or any_of_tied:
            return self._is_close(answer, depths)
        exact = self.decide_exactly(depths)
        if exact.group is None:
            return np.array_equal(answer.chosen, exact.accept)
        return np.array_equal(answer.group, exact.group)

    def _is_close(self, answer: Answer, depths: Floats) -> bool:
        """Whether no point belongs more than ε ahead of one in an earlier group."""
        signed = self.sign * depths
        in_order = signed[np.lexsort((-signed, answer.group))]
        return bool((in_order - np.minimum.accumulate(in_order) <= self.epsilon).all())


@dataclass(frozen=True)
class _CustomTask(BaseTask):
    task: Task
    epsilon: float

    def __post_init__(self) -> None:
        """The user's ε is only ever compared with 0."""

    def check(self, n: int) -> None:
        if isinstance(self.task, Checking):
            self.task.check(n)

    def decide(self, state: State) -> Decision:
        return self.task.decide(state)

    def is_right(self, answer: Answer, depths: Floats, *, any_of_tied: bool = False) -> bool | None:
        if isinstance(self.task, Grading):
            return bool(self.task.is_right(np.flatnonzero(answer.chosen), depths))
        return None if self.epsilon else super().is_right(answer, depths)


def as_base_task(task: Task) -> BaseTask:
    if isinstance(task, BaseTask):
        return task
    return _CustomTask(task, task.epsilon if isinstance(task, Tolerant) else 0)
