"""A table's steps in the tab's own storage, as the server knows them. web/outliers/stored-steps.js keeps them.

That storage outlives the server, and a duplicated tab gets its own. So where the two differ, the tab's counts.
"""

import bisect
import itertools
import json
import secrets
from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import Any

from depthviz.app.outliers.sent import SentSteps
from depthviz.cleaning.base_step import Step
from depthviz.cleaning.file import read_steps, step_text
from depthviz.support.checks import InputError
from depthviz.support.wording import counted

_MOST_ROWS = 200_000  # in all steps; with their checksums they fill the 5 MB that browsers allow


@dataclass
class StoredSteps:
    done: int = 0  # the number of the last command that was carried out
    _steps: list[Step] = field(default_factory=list)  # as they were last sent
    _edition: str = ""  # names that list

    def update(self, steps: list[Step], *, edition: str) -> SentSteps | None:
        """What a tab that holds `edition` lacks of these steps; None if nothing. Large steps are left out."""
        held = self._steps if edition == self._edition else []
        if steps is held:
            return None
        self._steps, self._edition = steps, secrets.token_hex(8)
        storable = bisect.bisect_right(list(itertools.accumulate(step.listed_rows for step in steps)), _MOST_ROWS)
        start = min(_common_start(held, steps), storable)
        following = [step_text(step) for step in steps[start:storable]]
        return SentSteps(edition=self._edition, start=start, following=following, count=len(steps))


def _common_start(one: list[Step], other: list[Step]) -> int:
    shorter = min(len(one), len(other))
    if one[:shorter] == other[:shorter]:
        return shorter
    return next(k for k in range(shorter) if one[k] is not other[k])


def restored_steps(stored: dict[str, Any], on_server: Sequence[Step]) -> tuple[list[Step], str]:
    """The steps to go on from, and a warning if any are lost. The server's copy serves if the tab's is cut short."""
    try:
        steps = read_steps(map(json.loads, stored["steps"]))
    except (InputError, ValueError):
        steps = []
    if len(steps) == stored["count"]:
        return steps, ""
    if len(on_server) >= stored["count"]:
        return list(on_server), ""
    lost = counted(stored["count"] - len(steps), "step")
    in_tab = set(map(step_text, steps))
    steps = [*(step for step in on_server if step_text(step) not in in_tab), *steps]
    return steps, f"The last {lost} did not fit into this tab's storage: open your decisions file."
