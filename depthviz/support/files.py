"""Writing a file so that a failure leaves the old one whole, and no input is overwritten."""

import os
import secrets
import shutil
import signal
import threading
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path
from typing import Any

from depthviz.support.checks import InputError

FileName = str | os.PathLike[str]
Input = FileName | os.stat_result  # a name, "-" for standard input, or the identity of an open file that has no name

# Endings that promise a format. A name with any other ending promises none.
_FORMATS = {".csv", ".tsv", ".xlsx", ".xls", ".ods", ".parquet", ".json", ".html", ".htm", ".xml", ".npy", ".npz"}
_FORMATS |= {".ply", ".pcd", ".las", ".laz", ".obj", ".gz", ".zip", ".pdf", ".png", ".svg", ".gif", ".mp4", ".webm"}
_ENDINGS = [getattr(signal, name) for name in ("SIGTERM", "SIGHUP") if hasattr(signal, name)]


def write_atomically(path: FileName, data: bytes) -> None:
    if os.path.exists(path) and not os.path.isfile(path):
        Path(path).write_bytes(data)  # a pipe or a device, such as /dev/stdout, cannot be replaced
        return
    target = Path(path).resolve()
    draft = _draft_for(target)
    with _removed_at_the_end(draft):
        with open(draft, "xb") as file:
            file.write(data)
            file.flush()
            os.fsync(file.fileno())
        if target.exists():
            open(target, "ab").close()  # fails if the old file is read-only, which a rename would not
            shutil.copymode(target, draft)
        os.replace(draft, target)


@contextmanager
def _removed_at_the_end(draft: Path) -> Iterator[None]:
    """Remove a file after the block, and also if the process is told to end within it."""

    def end(number: int, _frame: object) -> None:
        draft.unlink(missing_ok=True)
        signal.signal(number, signal.SIG_DFL)
        signal.raise_signal(number)

    # Only the main thread may handle signals, and a program's own handlers stay.
    is_main = threading.current_thread() is threading.main_thread()
    endings = [number for number in _ENDINGS if is_main and signal.getsignal(number) == signal.SIG_DFL]
    for number in endings:
        signal.signal(number, end)
    try:
        yield
    finally:
        draft.unlink(missing_ok=True)
        for number in endings:
            signal.signal(number, signal.SIG_DFL)


def check_writable(path: FileName) -> None:
    """Raises what `write_atomically` would. Permissions do not tell, so it tries."""
    if os.path.isfile(path):
        open(path, "ab").close()
    if os.path.isfile(path) or not os.path.exists(path):
        draft = _draft_for(Path(path).resolve())
        with _removed_at_the_end(draft):
            draft.touch(exist_ok=False)


def _draft_for(target: Path) -> Path:
    return target.with_name(f".depthviz-{secrets.token_hex(8)}")


def cannot_write(what: str, error: OSError) -> InputError:
    return InputError(f"Cannot write {what}: {(error.strerror or 'it is not writable').lower()}.")


def suffix_of(path: FileName) -> str:
    return Path(path).suffix.lower()


def check_format(path: FileName | None, *suffixes: str) -> None:
    if path and suffix_of(path) in _FORMATS - set(suffixes):
        raise InputError(f"This is written as {suffixes[0]}, so it cannot be called '{path}'.")


def check_target(path: FileName | None, *sources: Input | None) -> None:
    if path is None:
        return
    if any(is_same_file(path, source) for source in sources if source):
        raise InputError(f"Writing to '{path}' would overwrite the input: choose another name.")
    if os.path.isdir(path) or not os.path.isdir(Path(path).resolve().parent):
        raise InputError(f"Cannot write '{path}': it is a folder, or its folder does not exist.")
    try:
        check_writable(path)
    except OSError as error:
        raise cannot_write(f"'{path}'", error) from None


def is_same_file(path: FileName, source: Input) -> bool:
    """Whether a name is that of an input, by identity, so that links and letter case cannot hide it."""
    with suppress(OSError):
        status = os.stat(path)
        other = source if isinstance(source, os.stat_result) else os.stat(0 if source == "-" else source)
        if status.st_ino:
            return os.path.isfile(path) and os.path.samestat(status, other)
        # Some network and cloud drives number every file 0, so only the names can tell.
        return not isinstance(source, os.stat_result) and full_name(path) == full_name(source)
    return False


def full_name(path: FileName) -> str:
    """One spelling for a file's name. Some file systems ignore letter case."""
    return os.path.realpath(path).casefold()


def input_of(source: Any) -> Input | None:
    """The file behind a path or an open file, in a form that outlasts closing it and changing the folder."""
    name = source if isinstance(source, str | os.PathLike) else getattr(source, "name", None)
    if isinstance(name, str | os.PathLike) and os.path.isfile(name):
        return os.path.realpath(name)
    with suppress(OSError, AttributeError, ValueError):
        return os.fstat(0 if name == "-" else source.fileno())
    return None


def write_file(path: FileName, data: bytes) -> None:
    try:
        write_atomically(path, data)
    except OSError as error:
        raise cannot_write(f"'{path}'", error) from None
