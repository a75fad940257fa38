"""What needs a look: suspected codes, flags of one kind, and flags that gather in one group."""

from typing import Any, NamedTuple

import numpy as np

from depthviz.app.outliers.findings import Overview
from depthviz.app.outliers.judged_table import FLAGGED, Sheet
from depthviz.cleaning.steps import DROP
from depthviz.outliers.rule import Code
from depthviz.support.arrays import Ints
from depthviz.support.wording import counted, shortened

_BARS = 36  # of a histogram; about three pixels each in the panel
_OF_A_CELL = {
    "isolated": "{} sets the row apart",
    "far": "{} is far out",
    "extreme": "{} is extreme",
    "relation": "{} does not fit the other columns",
}
_OF_A_ROW = {
    "isolated": "Isolated, and no one cell is to blame",
    "far": "Far out in several columns",
    "extreme": "Extreme in several columns",
    "relation": "Off the usual relation",
}


class Concern(NamedTuple):
    rows: Ints  # that are still open
    shown: dict[str, Any]


def concerns(sheet: Sheet, overview: Overview | None) -> dict[str, Concern]:
    """By a name that outlasts a decision."""
    settled = {(step.column.casefold(), step.value) for step in sheet.steps if step.do in ("missing", "real")}
    codes = [code for code in sheet.findings.found.codes if (code.column.casefold(), code.value) not in settled]
    found = {f"code {code.column} {code.value}": _of_code(sheet, code) for code in codes}
    for kind in overview.kinds if overview else []:
        rows = kind.rows[sheet.fates[kind.rows] == FLAGGED]
        text = _OF_A_CELL[kind.cause].format(shortened(kind.column, most=30)) if kind.column else _OF_A_ROW[kind.cause]
        column = sheet.key_of(kind.column) if kind.column else ""
        found[f"kind {kind.column} {kind.cause}"] = Concern(rows, {"text": text, "count": len(rows), "column": column})
    return {name: concern for name, concern in found.items() if len(concern.rows)}


def _of_code(sheet: Sheet, code: Code) -> Concern:
    key = sheet.key_of(code.column)
    quantity = sheet.quantity(key)

    def work() -> tuple[Ints, dict[str, Any]]:
        values = quantity.values
        low, high = min(quantity.ends[0], code.value), max(quantity.ends[1], code.value)
        bars = np.histogram(values[~np.isnan(values)] / 2, _BARS, (low / 2, high / 2))[0]
        bar = min(int(_BARS * (code.value / 2 - low / 2) / (high / 2 - low / 2 or 1)), _BARS - 1)
        return np.flatnonzero(values == code.value), {
            "bars": bars.tolist(),
            "bar": bar,
            "ends": [f"{low:.4g}", f"{high:.4g}"],
        }

    rows, histogram = sheet.remembered(code[:2], quantity, work)
    rows = rows[sheet.outcome.verdicts[rows] != DROP]
    text = f"{shortened(code.column, most=30)} is {code.value:.15g} in {counted(len(rows), 'row')}"
    return Concern(rows, {"text": text, "column": key, "value": code.value, "histogram": histogram})
