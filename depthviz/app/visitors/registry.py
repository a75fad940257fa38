"""Every visitor, by the random name of their tab. One who has left is kept for a while, in case they were reloading."""

import math
import time

from depthviz.app import memory
from depthviz.app.visitors.visitor import Visitor

HOURS = 12  # a judgement: a working day, with room to spare
MOST_VISITORS = 1000  # a judgement: a large class, each of whom has reloaded often
VISITORS: dict[str, Visitor] = {}


def is_present(name: str) -> bool:
    visitor = VISITORS.get(name)
    return visitor is not None and visitor.left_at == math.inf


def let_go() -> bool:
    """Free the results of closed tabs, and forget the oldest past the limits. Tells whether anything was freed."""
    now = time.monotonic()
    idle = [visitor for visitor in list(VISITORS.values()) if now - visitor.left_at > memory.IDLE]
    has_freed = any(visitor.loaded for visitor in idle)
    for visitor in idle:
        visitor.forget_results()
    for visitor in sorted(idle, key=lambda visitor: visitor.left_at):
        is_old = now - visitor.left_at > HOURS * 3600
        if not is_old and len(VISITORS) <= MOST_VISITORS and _bytes() <= memory.for_tabs():
            break  # the others left later
        del VISITORS[visitor.name]
        visitor.file, visitor.pasted, visitor.steps = None, "", {}  # Streamlit may hold on to its session
        has_freed = True
    return has_freed


def _bytes() -> int:
    """The size of all files and pastes. A reloaded tab shares them with its past, so each counts once."""
    visitors = list(VISITORS.values())
    contents = [visitor.pasted for visitor in visitors] + [visitor.file.data for visitor in visitors if visitor.file]
    return sum({id(content): len(content) for content in contents}.values())
