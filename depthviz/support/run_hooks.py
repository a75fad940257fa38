"""How a run shows and saves itself. The package's top fills these in, so the engine need know no player or file."""

import os
from collections.abc import Callable
from typing import Any

html_of_run: Callable[[Any], str] = repr
save_run: Callable[[Any, str | os.PathLike[str]], None]
