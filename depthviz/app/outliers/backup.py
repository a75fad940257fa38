"""The copy of a table's steps in the tab's own storage, as the server knows it. web/outliers/backup.js keeps it.

That storage outlives the server, and a duplicated tab gets its own. So when a visitor first meets a table, the tab's
copy comes first, and only then the commands that the tab has not yet seen carried out.
"""

import bisect
import json
import secrets
from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import Any, Literal

from depthviz.app.outliers.sent import SentBackup
from depthviz.cleaning.base_step import Step
from depthviz.cleaning.file import read_steps, step_text
from depthviz.support.checks import InputError
from depthviz.support.wording import counted

_MOST_ROWS = 200_000  # in all steps; with their checksums they fill the 5 MB that browsers allow


@dataclass
class Backup:
    token: str = field(default_factory=lambda: secrets.token_hex(8))  # so that no report of an earlier session counts
    stage: Literal["waiting", "asking", "judging", "ready"] = "waiting"
    done: int = 0  # the number of the last command that was carried out
    _sent: Sequence[Step] = field(default_factory=list)
    _revision: int = 0  # counts the changes to what was sent
    _rows_before: list[int] = field(default_factory=lambda: [0])  # the rows that the steps before each one list
    _held: int = 0  # how many of those steps the tab is known to hold

    @property
    def _storable(self) -> int:
        """How many of the first steps a tab can hold."""
        return bisect.bisect_right(self._rows_before, _MOST_ROWS) - 1

    def confirm(self, revision: int) -> None:
        if revision == self._revision:
            self._held = self._storable

    def sent(self, steps: Sequence[Step], unreviewed: str | None) -> SentBackup:
        """The steps that the tab may lack, and how many it should have in all."""
        if self.stage == "ready" and steps is not self._sent:
            same = _common_start(self._sent, steps)
            self._held = min(self._held, same)
            del self._rows_before[same + 1 :]
            for step in steps[same:]:
                self._rows_before.append(self._rows_before[-1] + step.listed_rows)
            self._sent = steps
            self._revision += 1
        return SentBackup(
            token=self.token,
            stage=self.stage,
            done=self.done,
            revision=self._revision,
            start=self._held,
            steps=[step_text(step) for step in self._sent[self._held : self._storable]],
            count=len(self._sent),
            unreviewed=unreviewed,
        )


def _common_start(one: Sequence[Step], other: Sequence[Step]) -> int:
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
