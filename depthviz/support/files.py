"""Writing a file so that a failure leaves the old one whole."""

import os
import secrets
import shutil
from pathlib import Path

from depthviz.support.checks import InputError


def write_atomically(path: str | Path, data: bytes) -> None:
    if os.path.exists(path) and not os.path.isfile(path):
        Path(path).write_bytes(data)  # a pipe or a device, such as /dev/stdout, cannot be replaced
        return
    target = Path(path).resolve()
    draft = _draft_for(target)
    try:
        with open(draft, "xb") as file:
            file.write(data)
            file.flush()
            os.fsync(file.fileno())
        if target.exists():
            open(target, "ab").close()  # fails if the old file is read-only, which a rename would not
            shutil.copymode(target, draft)
        os.replace(draft, target)
    finally:
        draft.unlink(missing_ok=True)


def check_writable(path: str | Path) -> None:
    """Raises what `write_atomically` would. Permissions do not tell, so it tries."""
    if os.path.isfile(path):
        open(path, "ab").close()
    if os.path.isfile(path) or not os.path.exists(path):
        draft = _draft_for(Path(path).resolve())
        draft.touch(exist_ok=False)
        draft.unlink()


def _draft_for(target: Path) -> Path:
    return target.with_name(f".depthviz-{secrets.token_hex(8)}")


def cannot_write(what: str, error: OSError) -> InputError:
    return InputError(f"Cannot write {what}: {(error.strerror or 'it is not writable').lower()}.")
