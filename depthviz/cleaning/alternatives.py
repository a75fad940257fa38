"""What all conditions share: signs, quotes, and alternatives between commas."""

import re
from collections.abc import Callable

import numpy as np

from depthviz.support.arrays import Mask
from depthviz.support.checks import InputError
from depthviz.support.wording import shortened

EMPTY = "empty"
_SIGN = "<=|>=|!=|<|>|=|"
_QUOTED = '["“„](?:[^"“”]|"")*["”“]'


def split_sign(typed: str) -> tuple[str, str]:
    sign, rest = re.fullmatch(f"({_SIGN})(.*)", typed.strip(), re.DOTALL).groups()  # type: ignore[union-attr]
    return sign, rest.strip()


def unquoted(typed: str) -> str:
    return typed[1:-1].replace('""', '"') if re.fullmatch(_QUOTED, typed) else typed


def split_alternatives(typed: str, *, but_not: str = "(?!)") -> list[str]:
    """Split at the commas that stand outside quotes and do not match the pattern `but_not`."""
    parts = re.findall(rf"(?:\s*(?:{_SIGN})\s*{_QUOTED})?(?:[^,]|{but_not})*", typed)
    return [part.strip() for part in parts if part.strip()] or [typed]


def any_of(alternatives: list[str], meets: Callable[[str, str], Mask]) -> Mask:
    """Whether any alternative is met, given as its sign and the rest. After "!=" a list means none of its values."""
    signs, rests = zip(*map(split_sign, alternatives), strict=True)
    if "!=" not in signs:
        return np.any(list(map(meets, signs, rests)), axis=0)
    if signs[0] != "!=" or set(signs) - {"", "!="}:
        raise InputError(
            f"In '{shortened(', '.join(alternatives))}' it is unclear how far != reaches: write !=a, b for neither "
            "a nor b, and take a step of its own for any other alternative."
        )
    return np.all([meets("!=", rest) for rest in rests], axis=0)


def two_readings(typed: str, *spellings: str) -> InputError:
    return InputError(f"'{shortened(typed)}' can be read in two ways: write {', or '.join(spellings)}.")
