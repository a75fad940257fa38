"""Times in words, and the time that work has left."""

import time

from depthviz.support.jit import being_compiled

# By the start of the kernel's module name.
_KERNELS = {
    "depthviz.depths.geometry.sweeps.wedges": "the upper bound on depths",
    "depthviz.depths.geometry.sweeps": "the sweep that computes exact depths",
    "depthviz.depths.geometry.subsets": "the drawing of samples",
    "depthviz.depths.geometry.frames": "the preparation of a cloud",
    "depthviz.depths.geometry.exact.limbs": "the preparation of a cloud",
    "depthviz.bandit.engine": "the confidence intervals",
}


def compiling_note() -> str:
    """What the compiler is at; empty if it is not at work."""
    module = being_compiled()
    if module is None:
        return ""
    what = next(
        (what for start, what in _KERNELS.items() if module.startswith(start)), "the test of points against samples"
    )
    return f"Compiling {what}, which takes some seconds and is needed only once"


def spoken(seconds: float) -> str:
    for size, unit in ((86_400, "days"), (3600, "hours"), (60, "minutes")):
        if seconds >= 1.5 * size:
            return f"{seconds / size:,.0f} {unit}"
    return f"{max(2, round(seconds))} seconds"


class Countdown:
    """Says how a stage of work is going, with the time left at its pace so far."""

    def __init__(self) -> None:
        self._stage = ""
        self._began = 0.0
        self._done_before = 0.0  # when the stage began, where the share is that of a whole run

    def describe(self, stage: str, done: float) -> str:
        if stage != self._stage:
            self._stage = stage
            self._began = time.monotonic()
            self._done_before = done
        spent = time.monotonic() - self._began
        gain = done - self._done_before
        left = (
            f", about {spoken(spent * (1 - done) / gain)} left of this stage"
            if gain > 0 and done < 1 and spent > 0.5
            else ""
        )
        return f"{stage}: {done:.0%}{left}"
