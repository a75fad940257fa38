"""The flags of each command. Their choices, limits and help come from the table of settings."""

import argparse
from collections.abc import Callable, Iterable
from typing import Any

from depthviz.depths.base import EXACT_METHODS
from depthviz.io.tables.columns import DECIMALS
from depthviz.io.text.delimited import DELIMITERS
from depthviz.settings.questions import QUESTIONS
from depthviz.settings.table import SETTINGS
from depthviz.support.checks import InputError

_RUN_FLAGS = ("kind", "delta", "seed", "schedule", "switch", "strategy")
_FLAGS = {"k": ["-k", "--k"], "rule": ["--method"]}
# Numbers for each rank are too many for a page, but fit a command line.
_LISTS = {
    "ranking": ("--sizes", "group sizes, deepest first, such as 10,250,12; in place of the shares"),
    "lstatistic": ("--weights", "a file of one weight for each rank, deepest first; in place of a preset"),
}

# Settings that the command works out from the table if they are left open.
_LEFT_OPEN = {
    "epsilon": "0, or past 3D a small share of the greatest depth if exact depths would take too long",
    "kind": "simplicial, or for a question on a table too wide for it, projection or spatial",
}
# What the commands share, for those that lack the flag.
_UNSET: dict[str, Any] = {"question": "median", "relative": False}
_UNSET |= dict.fromkeys(("epsilon", "exact_method", "group", "scheduler", "sizes", "weights"))


def add_flags(parser: argparse.ArgumentParser, command: str) -> None:
    parser.set_defaults(**_UNSET)
    if command == "reproduce":
        parser.add_argument("--quick", action="store_true", help="smaller clouds and fewer trials")
        about = "where results go; an interrupted run resumes from it"
        parser.add_argument("--out", default="reproduced", metavar="DIR", help=about)
        return
    if command == "course":
        parser.add_argument("-o", "--out", default="course.html", metavar="FILE.html", help="default: course.html")
        about = "only these lessons and their exercises, as in depth,halfspace,breakdown (default: all)"
        parser.add_argument("--lessons", default="", metavar="NAMES", help=about)
        parser.add_argument("--no-answers", action="store_true", help="leave out the exercises' answers")
        return
    if command in QUESTIONS:
        _add_question_flags(parser, command)
    elif command == "depth":
        _add_work_flags(parser, ["kind", "epsilon"])
    elif command == "outliers":
        _add_outlier_flags(parser)
    else:
        parser.add_argument("-o", "--out", required=True, metavar="RUN.html", help="the file to write")
        _add_settings(parser, _RUN_FLAGS)
    _add_file(parser)
    if command != "outliers":  # its rule allows for skew itself
        parser.add_argument("--log", metavar="A,B", help="take these columns in logs, to base 10")


def _add_question_flags(parser: argparse.ArgumentParser, question: str) -> None:
    parser.set_defaults(question=question)
    _add_work_flags(parser, (*QUESTIONS[question].options, *_RUN_FLAGS))
    parser.add_argument("--save", metavar="RUN.json", help="also save the run, to replay or export")
    if question == "median":
        parser.add_argument("--group", metavar="COLUMN", help="a median for each value of this column")
    if question in _LISTS:
        flag, about = _LISTS[question]
        parser.add_argument(flag, help=about)


def _add_outlier_flags(parser: argparse.ArgumentParser) -> None:
    _add_settings(parser, ["rule", "strictness", "seed"])
    parser.set_defaults(rule=None, strictness=None)  # a decisions file may have them
    about = "apply this file's steps, and its settings where no flag overrides them"
    parser.add_argument("--decisions", metavar="STEPS.json", help=about)
    parser.add_argument("--group", metavar="COLUMN", help=SETTINGS["group"].help)
    parser.add_argument("--against", metavar="REFERENCE", help="fit the rule to this file, and judge FILE's rows by it")
    parser.add_argument("--keep", metavar="FILE", help="write the rows that are not flagged, each as it was")
    about = "drop the rows at this point, as a scanner's 0,0,0 for no return"
    parser.add_argument("--drop-point", metavar="X,Y,Z", help=about)
    about = "write a record of each changed cell and dropped row (.csv, .tsv, .xlsx or .parquet)"
    parser.add_argument("--changes", metavar="FILE", help=about)
    parser.add_argument("--json", action="store_true", help="print JSON")
    about = "write the table with depth, flag, reason and suspect cell added (.csv, .tsv, .xlsx or .parquet)"
    parser.add_argument("--out", metavar="FILE", help=about)


def _add_settings(parser: argparse.ArgumentParser, names: Iterable[str]) -> None:
    for name in names:
        setting = SETTINGS[name]
        flags = _FLAGS.get(name, [f"--{name}"])
        if isinstance(setting.default, bool):
            parser.add_argument(*flags, action="store_true", help=setting.help)
            continue
        parser.add_argument(
            *flags,
            dest=name,
            type=_reader(name),
            default=None if name in _LEFT_OPEN else setting.default,
            metavar=f"{{{','.join(setting.choices)}}}" if setting.choices else None,
            help=f"{setting.help} Default: {_LEFT_OPEN.get(name, setting.default)}.",
        )


def _reader(name: str) -> Callable[[str], Any]:
    def read(text: str) -> Any:
        try:
            return SETTINGS[name].parse(text)
        except InputError as error:
            raise argparse.ArgumentTypeError(str(error)) from None

    return read


def _add_work_flags(parser: argparse.ArgumentParser, names: Iterable[str]) -> None:
    _add_settings(parser, names)
    parser.add_argument("--exact-method", choices=EXACT_METHODS, help=SETTINGS["method"].help)
    parser.add_argument("--scheduler", metavar="ADDRESS", help="run on a Dask cluster (needs the extra 'cluster')")
    parser.add_argument("--json", action="store_true", help="print JSON")


def _add_file(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("file", metavar="FILE", help="a table or a point cloud; - is standard input")
    group = parser.add_argument_group("reading the file (each is guessed if left out)")
    group.add_argument("--columns", metavar="A,B", help="names, or numbers from 1")
    group.add_argument("--exclude", metavar="A,B", help="columns to leave out")
    group.add_argument(
        "--missing", metavar="-999,COLUMN=0", help="codes that stand for no value, in all columns or in one"
    )
    group.add_argument("--label", metavar="COLUMN", help="the column that names the rows")
    group.add_argument("--sheet", help="a workbook's sheet, or a file in an archive")
    group.add_argument("--encoding", help="such as utf-8 or cp1252")
    group.add_argument("--delimiter", help=f"{', '.join(DELIMITERS)}, or one character")
    group.add_argument("--decimal", help=" or ".join(DECIMALS))
    group.add_argument("--header", action=argparse.BooleanOptionalAction, help="whether the columns have names")
    group.add_argument("--skip", type=int, metavar="N", help="lines above the table")
