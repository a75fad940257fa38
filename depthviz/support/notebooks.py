"""How a run shows itself in a notebook. The package's top fills this in, so the engine need not know the player."""

from collections.abc import Callable
from typing import Any

html_of_run: Callable[[Any], str] = repr
