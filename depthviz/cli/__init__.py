"""The `depthviz` command."""

import sys
from collections.abc import Sequence

from depthviz.cli.parser import run
from depthviz.cli.terminal import note
from depthviz.report.notes import for_shell
from depthviz.support.checks import InputError
from depthviz.support.garbage import collect_rarely


def main(argv: Sequence[str] | None = None) -> int:
    """Run a command, and give its exit status.

    Results go to stdout; notes and progress go to stderr. Bad input exits with 2.
    """
    collect_rarely()
    for stream in (sys.stdout, sys.stderr):
        if hasattr(stream, "reconfigure"):
            stream.reconfigure(encoding="utf-8")  # labels and δ must survive a pipe on Windows
    try:
        run(sys.argv[1:] if argv is None else list(argv))
    except (InputError, ConnectionError) as error:
        note(f"depthviz: {for_shell(error)}")
        return 2
    except MemoryError:
        note("depthviz: This needs more memory than there is: use fewer rows or columns.")
        return 2
    except KeyboardInterrupt:
        print("\ndepthviz: stopped.", file=sys.stderr)
        return 130
    return 0
