"""The command line's grammar. Its questions, flags and choices come from the library's tables."""

import argparse
from collections.abc import Callable, Iterable
from typing import Any, NoReturn

from depthviz.cli import asking, flagging, launch, writing
from depthviz.depths.base import EXACT_METHODS
from depthviz.io.columns import DECIMALS
from depthviz.io.text.delimited import DELIMITERS
from depthviz.options.questions import QUESTIONS
from depthviz.options.settings import SETTINGS
from depthviz.support.checks import InputError

_RUN_FLAGS = ("kind", "delta", "seed", "schedule", "switch", "strategy")
_FLAGS = {"k": ["-k", "--k"], "rule": ["--method"]}
# Numbers for each rank are too many for a page, but fit a command line.
_LISTS = {
    "ranking": ("--sizes", "group sizes, deepest first, such as 10,250,12; in place of the shares"),
    "lstatistic": ("--weights", "a file of one weight for each rank, deepest first; in place of a preset"),
}

# What the commands share, for those that lack the flag.
_UNSET: dict[str, Any] = {"question": "median", "relative": False, "exact_method": "sweep"}
_UNSET |= dict.fromkeys(("epsilon", "group", "scheduler", "sizes", "weights"))


class _Parser(argparse.ArgumentParser):
    def error(self, message: str) -> NoReturn:
        raise InputError(f"{message.rstrip('.')} (see {self.prog} --help).")


def parse(argv: list[str]) -> argparse.Namespace:
    parser = _Parser(prog="depthviz")
    subcommands = parser.add_subparsers(required=True)
    _add_subcommands(subcommands)
    if argv and argv[0] in subcommands.choices:
        return parser.parse_args(_with_codes_attached(argv))
    listing = "\n".join(f"  {name:<12}{sub.description}" for name, sub in subcommands.choices.items())
    app = _Parser(
        prog="depthviz",
        description="Open the app. Or start with one of the commands below; each has its own --help.",
        epilog=f"commands:\n{listing}\n\nexample:\n  depthviz data.csv",
        formatter_class=argparse.RawDescriptionHelpFormatter,
    )
    app.add_argument("file", nargs="?", metavar="FILE", help="a table or a saved run to open")
    app.add_argument("--port", type=int, help="default: 8501, or the next free one")
    app.add_argument("--host", default="localhost", help="the address to listen on (default: localhost)")
    app.add_argument("--no-browser", action="store_true", help="do not open a browser")
    app.set_defaults(command=launch.launch)
    return app.parse_args(argv)


def _with_codes_attached(argv: list[str]) -> list[str]:
    """argparse would take the -999,0 of `--missing -999,0` for a flag."""
    if "--missing" not in argv[:-1]:
        return argv
    at = argv.index("--missing")
    return [*argv[:at], f"--missing={argv[at + 1]}", *argv[at + 2 :]]


def _add_subcommands(subcommands: Any) -> None:
    def add(name: str, about: str, example: str, command: Callable[[argparse.Namespace], None]) -> Any:
        epilog = f"example:\n  depthviz {name} {example}"
        sub = subcommands.add_parser(
            name, description=about, epilog=epilog, formatter_class=argparse.RawDescriptionHelpFormatter
        )
        sub.set_defaults(command=command, **_UNSET)
        return sub

    for name, question in QUESTIONS.items():
        sub = add(name, question.title, f"faithful.csv {question.example}", asking.ask)
        sub.set_defaults(question=name)
        _add_work_flags(sub, (*question.options, *_RUN_FLAGS))
        sub.add_argument("--save", metavar="RUN.json", help="also save the run, to replay or export")
        if name == "median":
            sub.add_argument("--group", metavar="COLUMN", help="a median for each value of this column")
        if name in _LISTS:
            sub.add_argument(_LISTS[name][0], help=_LISTS[name][1])
        _add_file(sub)

    sub = add("depth", "The depth of every row", "faithful.csv --kind halfspace > depths.csv", asking.depth)
    _add_work_flags(sub, ["kind", "epsilon"])
    _add_file(sub)

    sub = add("outliers", "The rows that are outliers", "faithful.csv --out flagged.xlsx", flagging.outliers)
    _add_settings(sub, ["rule", "strictness", "seed"])
    sub.add_argument("--group", metavar="COLUMN", help=SETTINGS["group"].help)
    sub.add_argument("--against", metavar="REFERENCE", help="fit the rule to this file, and judge FILE's rows by it")
    sub.add_argument("--keep", metavar="FILE", help="write the rows that are not flagged, each as it was")
    sub.add_argument("--json", action="store_true", help="print JSON")
    sub.add_argument(
        "--out", metavar="FILE", help="write the table with depth, rank, flag and reason added (.csv or .xlsx)"
    )
    _add_file(sub)

    sub = add(
        "export",
        "One HTML file that replays a saved run, or a table's median",
        "faithful.csv -o run.html",
        writing.export,
    )
    sub.add_argument("-o", "--out", required=True, metavar="RUN.html", help="the file to write")
    _add_settings(sub, _RUN_FLAGS)
    _add_file(sub)

    sub = add("reproduce", "Rerun the paper's experiments", "--quick", writing.reproduce)
    sub.add_argument("--quick", action="store_true", help="smaller clouds and fewer trials")
    sub.add_argument(
        "--out", default="reproduced", metavar="DIR", help="where results go; an interrupted run resumes from it"
    )


def _add_settings(parser: argparse.ArgumentParser, names: Iterable[str]) -> None:
    for name in names:
        setting, flags = SETTINGS[name], _FLAGS.get(name, [f"--{name}"])
        if isinstance(setting.default, bool):
            parser.add_argument(*flags, action="store_true", help=setting.help)
        else:
            choices = {"metavar": f"{{{','.join(setting.choices)}}}"} if setting.choices else {}
            default, about = setting.default, f"{setting.help} Default: {setting.default}."
            if name == "epsilon":
                default, about = None, f"{setting.help} Default: 0, or past 3D what can be reached in under a minute."
            parser.add_argument(*flags, dest=name, type=_reader(name), default=default, help=about, **choices)  # type: ignore[arg-type]


def _reader(name: str) -> Callable[[str], Any]:
    def read(text: str) -> Any:
        try:
            return SETTINGS[name].parse(text)
        except InputError as error:
            raise argparse.ArgumentTypeError(str(error)) from None

    return read


def _add_work_flags(parser: argparse.ArgumentParser, names: Iterable[str]) -> None:
    _add_settings(parser, names)
    parser.add_argument("--exact-method", choices=EXACT_METHODS, default="sweep", help=SETTINGS["method"].help)
    parser.add_argument("--scheduler", metavar="ADDRESS", help="run on a Dask cluster (needs the extra 'cluster')")
    parser.add_argument("--json", action="store_true", help="print JSON")


def _add_file(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("file", metavar="FILE", help="a table or a point cloud; - is standard input")
    group = parser.add_argument_group("reading the file (each is guessed if left out)")
    group.add_argument("--columns", metavar="A,B", help="names, or numbers from 1")
    group.add_argument("--exclude", metavar="A,B", help="columns to leave out")
    group.add_argument("--missing", metavar="0,-999", help="codes that stand for no value")
    group.add_argument("--label", metavar="COLUMN", help="the column that names the rows")
    group.add_argument("--sheet", help="a workbook's sheet, or a file in an archive")
    group.add_argument("--encoding", help="such as utf-8 or cp1252")
    group.add_argument("--delimiter", help=f"{', '.join(DELIMITERS)}, or one character")
    group.add_argument("--decimal", help=" or ".join(DECIMALS))
    group.add_argument("--header", action=argparse.BooleanOptionalAction, help="whether the columns have names")
    group.add_argument("--skip", type=int, metavar="N", help="lines above the table")
