"""Connect to a Dask scheduler."""

import contextlib
import logging
from collections.abc import Iterator
from concurrent.futures import Executor

from depthviz.support.checks import InputError

_PATIENCE = 5  # seconds


@contextlib.contextmanager
def executor_for(address: str | None) -> Iterator[Executor | None]:
    if address is None:
        yield None
        return
    try:
        from distributed import Client
    except ImportError:
        raise InputError("--scheduler needs Dask: install depthviz with the extra 'cluster'.") from None
    logging.getLogger("distributed").setLevel(logging.CRITICAL)  # its tracebacks would bury our one sentence
    try:
        client = Client(address, timeout=_PATIENCE, set_as_default=False)
    except (OSError, ValueError):
        raise InputError(f"No Dask scheduler answers at {address}: start one with `dask scheduler`.") from None
    try:
        try:
            client.wait_for_workers(1, timeout=_PATIENCE)
        except TimeoutError:
            raise InputError(
                f"The scheduler at {address} has no workers: start one with `dask worker {address}`."
            ) from None
        yield client.get_executor(pure=False)
    finally:
        with contextlib.suppress(OSError):
            client.close(timeout=1)
