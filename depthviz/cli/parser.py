"""The commands, and the app's own flags. A command's flags and code are loaded only when it is asked for."""

import argparse
import importlib
from typing import NamedTuple, NoReturn

from depthviz.settings.questions import QUESTIONS
from depthviz.support.checks import InputError


class Command(NamedTuple):
    about: str
    example: str


COMMANDS = {name: Command(question.title, f"faithful.csv {question.example}") for name, question in QUESTIONS.items()}
COMMANDS |= {
    "depth": Command("The depth of every row", "faithful.csv --kind halfspace > depths.csv"),
    "outliers": Command("The rows that are outliers", "faithful.csv --out flagged.xlsx"),
    "export": Command("One HTML file that replays a saved run, or a table's median", "faithful.csv -o run.html"),
    "course": Command("The whole course as one HTML file", "-o course.html"),
    "reproduce": Command("Rerun the paper's experiments", "--quick"),
}
_APP = Command("Open the app. Or start with one of the commands below; each has its own --help.", "data.csv")


class _Parser(argparse.ArgumentParser):
    def error(self, message: str) -> NoReturn:
        raise InputError(f"{message.rstrip('.')} (see {self.prog} --help).")


def run(argv: list[str]) -> None:
    name = argv[0] if argv and argv[0] in COMMANDS else None
    args = _command_parser(name).parse_args(_with_codes_attached(argv[1:])) if name else _app_parser().parse_args(argv)
    module = "questions" if name in QUESTIONS else name or "app"
    importlib.import_module(f"depthviz.cli.{module}").run(args)


def _new_parser(program: str, command: Command, *, listing: str = "") -> _Parser:
    epilog = f"{listing}example:\n  {program} {command.example}"
    return _Parser(
        program, description=command.about, epilog=epilog, formatter_class=argparse.RawDescriptionHelpFormatter
    )


def _command_parser(name: str) -> _Parser:
    from depthviz.cli.arguments import add_flags

    parser = _new_parser(f"depthviz {name}", COMMANDS[name])
    add_flags(parser, name)
    return parser


def _app_parser() -> _Parser:
    listing = "\n".join(f"  {name:<12}{command.about}" for name, command in COMMANDS.items())
    parser = _new_parser("depthviz", _APP, listing=f"commands:\n{listing}\n\n")
    parser.add_argument("file", nargs="?", metavar="FILE", help="a table or a saved run to open")
    parser.add_argument("--port", type=int, help="default: 8501, or the next free one")
    parser.add_argument("--host", default="localhost", help="the address to listen on (default: localhost)")
    parser.add_argument("--no-browser", action="store_true", help="do not open a browser")
    return parser


def _with_codes_attached(argv: list[str]) -> list[str]:
    """Join flags to values such as the -999,0 of `--missing -999,0`, which argparse would take for flags."""
    for flag in ("--missing", "--drop-point"):
        if flag in argv[:-1]:
            at = argv.index(flag)
            argv = [*argv[:at], f"{flag}={argv[at + 1]}", *argv[at + 2 :]]
    return argv
