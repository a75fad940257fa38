"""The `course` command: the lessons as one HTML file."""

from argparse import Namespace

from depthviz.cli.targets import write
from depthviz.cli.terminal import ProgressLine
from depthviz.support.files import check_format, check_target


def run(args: Namespace) -> None:
    from depthviz.app.learn.one_file import course_html

    check_target(args.out)
    check_format(args.out, ".html", ".htm")
    lessons = [name.strip() for name in args.lessons.split(",") if name.strip()]
    write(args.out, course_html(ProgressLine(), lessons=lessons, answers=not args.no_answers).encode())
