"""Run the experiments part by part, keep the results, and set them beside the paper's."""

import contextlib
import datetime
import json
import platform
import re
from pathlib import Path
from typing import Any

import numpy as np

from depthviz.bandit.theory.fits import fit_line
from depthviz.experiments.trials import DELTA, FULL, QUICK, Case, measure_pulls, measure_size
from depthviz.support.executors import CORES
from depthviz.support.files import write_atomically
from depthviz.support.parallel import Progress

STORED = Path(__file__).parent / "results.json"
METHODS = ("enumeration", "sweep", "adaptive")
Results = dict[str, Any]


def hardware() -> str:
    name = platform.processor() or platform.machine()
    with contextlib.suppress(OSError):
        found = re.search(r"model name\s*: (.*)", Path("/proc/cpuinfo").read_text())
        name = found[1] if found else name
    return f"{name}, {CORES} cores, {platform.system()}, Python {platform.python_version()}"


def reproduce(*, quick: bool, file: Path | None, progress: Progress) -> Results:
    """Run every part that `file` does not hold yet, and save it there after each."""
    cases = QUICK if quick else FULL
    results: Results = {
        "command": "depthviz reproduce --quick" if quick else "depthviz reproduce",
        "hardware": hardware(),
        "date": datetime.date.today().isoformat(),
        "settings": {
            "schedule": "experiment",
            "delta": DELTA,
            "cases": {name: list(case) for name, case in cases.items()},
        },
        "finished": False,
        "parts": {},
    }
    results["parts"] = _unfinished_parts(file, results)
    parts = [(name, n) for name, case in cases.items() for n in (*case.ns, None)]
    for number, (name, n) in enumerate(parts):
        key = f"{name}/{n or 'pulls'}"
        case = cases[name]

        def report(stage: str, done: float, share: float = number / len(parts)) -> None:
            progress("Rerunning the experiments", share)

        if key not in results["parts"]:
            results["parts"][key] = measure_size(case, n, report) if n else measure_pulls(case, report)
        results["finished"] = number == len(parts) - 1
        if file:
            # Written aside and then renamed, so that an interruption never leaves half a file.
            write_atomically(file, json.dumps(results, separators=(",", ":")).encode())
    return results


def _unfinished_parts(file: Path | None, wanted: Results) -> dict[str, Any]:
    with contextlib.suppress(OSError, ValueError, KeyError, TypeError):
        earlier = json.loads(file.read_text(encoding="utf-8")) if file else {}
        if not earlier["finished"] and all(earlier[key] == wanted[key] for key in ("settings", "hardware")):
            return dict(earlier["parts"])
    return {}


def stored_results() -> Results:
    return dict(json.loads(STORED.read_text(encoding="utf-8")))


def cases_of(results: Results) -> dict[str, Case]:
    return {name: Case(*fields) for name, fields in results["settings"]["cases"].items()}


def sizes_of(results: Results, name: str) -> list[dict[str, Any]]:
    return [results["parts"][f"{name}/{n}"] for n in cases_of(results)[name].ns]


def time_slope(sizes: list[dict[str, Any]], method: str) -> float:
    line = fit_line(np.log([part["n"] for part in sizes]), np.log([part["seconds"][method] for part in sizes]))
    return line.slope if line else 0.0


def figure_of(value: float | None) -> str:
    return "none" if value is None else f"{value:.2f}"


def _column(results: Results, name: str) -> list[str]:
    sizes = sizes_of(results, name)
    pulls = results["parts"][f"{name}/pulls"]
    ends = (sizes[0], sizes[-1])
    return [
        f"{ends[0]['n']:,} to {ends[1]['n']:,}",
        ", ".join(f"{time_slope(sizes, method):.1f}" for method in METHODS),
        figure_of(pulls["r2"]),
        figure_of(pulls["r2_sampled_only"]),
        ", ".join(figure_of(part["alpha_estimated"]) for part in ends),
        ", ".join(figure_of(part["alpha_exact"]) for part in ends),
        f"{sum(part['wrong'] for part in sizes)} of {sum(part['runs'] for part in sizes)}",
        f"{ends[1]['median_depth']:.3f}",
        f"{ends[1]['cost_share']:.1%}",
    ]


_CLAIMS = {
    "Points, n": "200 to 20,000",
    "Time slope: enumeration, sweep, adaptive": "3.4, 2.0, 1.5",
    "R² of mean samples against Δ⁻², largest n": "0.98",
    "The same, for points never computed exactly": "not given",
    "α of estimated gaps: smallest, largest n": "1.15, 1.16",
    "α of exact gaps: smallest, largest n": "not given",
    "Wrong answers at δ = 0.001": "none",
    "Depth of the median, largest n": "about 1/4",
    "Cost as a share of every depth, largest n": "not given",
}


def claims(results: Results) -> dict[str, list[str]]:
    """The table, by column."""
    ours = {case.title: _column(results, name) for name, case in cases_of(results).items()}
    return {"Claim": list(_CLAIMS), "Paper": list(_CLAIMS.values()), **ours}


def markdown_table(results: Results) -> str:
    columns = claims(results)
    rows = [list(columns), ["---"] * len(columns), *zip(*columns.values(), strict=True)]
    return "\n".join(f"| {' | '.join(row)} |" for row in rows)


def provenance(results: Results) -> str:
    return (
        f"Made by `{results['command']}` on {results['date']} ({results['hardware']}), timing one thread, with "
        f"δ = {results['settings']['delta']} and the `experiment` schedule, which carries no guarantee."
    )
