"""The `reproduce` command: the paper's experiments, rerun."""

from argparse import Namespace
from pathlib import Path

from depthviz.cli.targets import write
from depthviz.cli.terminal import ProgressLine, show
from depthviz.experiments import reproduce as experiments
from depthviz.support.files import cannot_write, check_target


def run(args: Namespace) -> None:
    file = Path(args.out) / ("quick.json" if args.quick else "results.json")
    try:
        file.parent.mkdir(parents=True, exist_ok=True)
        check_target(str(file))
        results = experiments.reproduce(quick=args.quick, file=file, progress=ProgressLine())
    except OSError as error:
        raise cannot_write(f"to '{args.out}'", error) from None
    report = f"{experiments.markdown_table(results)}\n\n{experiments.provenance(results)}\n"
    write(file.with_suffix(".md"), report.encode())
    show(report)
