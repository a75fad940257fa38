"""The `export` command: a run's player as one HTML file."""

from argparse import Namespace

from depthviz.cli.questions import solve
from depthviz.cli.reading import read_cloud
from depthviz.cli.targets import write
from depthviz.io import saved_runs
from depthviz.io.reader import read_bytes
from depthviz.support.files import check_format, check_target


def run(args: Namespace) -> None:
    from depthviz.app.player.export import page_html

    check_target(args.out, args.file)
    check_format(args.out, ".html", ".htm")
    data = read_bytes(args.file)
    if saved_runs.is_run_file(data):
        played, cloud = saved_runs.open_run(data)
    else:
        cloud = read_cloud(args, data=data)
        played = solve(args, cloud, [])
    write(args.out, page_html(played, cloud).encode())
