"""Formulas as MathML, which browsers draw by themselves."""

import re
from functools import cache


@cache
def mathml(latex: str) -> str:
    """An @name in the formula is a place for a number, which web/core/formulas.js fills in."""
    from latex2mathml.converter import convert  # the first screen does without it

    places = re.sub(r"@\w+", r"\\text{\g<0>}", latex)
    return convert(places).replace("<mi>ln</mi>", '<mo rspace="0.1em">ln</mo>')  # as an operator it gets its space
