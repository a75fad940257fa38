"""The one private name of Dask that we use. Without it, its executor is treated like a process pool."""

from typing import Any


def client_of(executor: object) -> Any:
    """The client behind a Dask executor; None for any other."""
    if not type(executor).__module__.startswith("distributed."):
        return None
    return getattr(executor, "_client", None)
