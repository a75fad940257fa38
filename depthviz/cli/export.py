"""The commands that write files: `export`, `course` and `reproduce`."""

from argparse import Namespace
from pathlib import Path

from depthviz.cli.questions import solve
from depthviz.cli.reading import read_cloud
from depthviz.cli.targets import check_format, check_target, write
from depthviz.cli.terminal import ProgressLine, show
from depthviz.experiments import reproduce as experiments
from depthviz.io import saved_runs
from depthviz.io.reader import read_bytes
from depthviz.support.files import cannot_write


def export(args: Namespace) -> None:
    from depthviz.app.player.export import page_html

    check_target(args.out, args.file)
    check_format(args.out, ".html", ".htm")
    data = read_bytes(args.file)
    if saved_runs.is_run_file(data):
        run, cloud = saved_runs.open_run(data)
    else:
        cloud = read_cloud(args, data=data)
        run = solve(args, cloud, [])
    write(args.out, page_html(run, cloud).encode())


def course(args: Namespace) -> None:
    from depthviz.app.learn.one_file import course_html

    check_target(args.out)
    check_format(args.out, ".html", ".htm")
    write(args.out, course_html(ProgressLine()).encode())


def reproduce(args: Namespace) -> None:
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
