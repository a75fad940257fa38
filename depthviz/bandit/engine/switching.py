"""When elimination stops sampling and computes the points that are left. The cost bound goes by the same test."""

from typing import NamedTuple


class Switch(NamedTuple):
    budget: float  # what one exact depth counts as, in tests
    draw_cost: float  # what drawing one sample takes, in tests
    is_early: bool  # whether few points may be computed before their samples reach the budget

    def is_due(self, total: int, fresh: int, in_play: int) -> bool:
        """Whether the exact method should replace a round that would draw `fresh` samples, to make `total`.

        If it is due, it is for fewer points too.
        """
        if total > self.budget:
            return True
        return self.is_early and fresh * (self.draw_cost + in_play) > in_play * self.budget
