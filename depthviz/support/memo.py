"""Work that is done again only when its inputs change."""

from collections.abc import Callable, Hashable
from typing import Any, TypeVar

T = TypeVar("T")


class Memo:
    """A cache of the last result under each name, so that its size does not grow with use."""

    def __init__(self) -> None:
        self._last: dict[Hashable, tuple[Hashable, Any]] = {}

    def remembered(self, name: Hashable, inputs: Hashable, work: Callable[[], T]) -> T:
        if name not in self._last or self._last[name][0] != inputs:
            self._last[name] = (inputs, work())
        return self._last[name][1]
