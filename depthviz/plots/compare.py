"""A run against the exact depths and the theory."""

from collections.abc import Sequence

import numpy as np
import plotly.graph_objects as go

from depthviz.bandit.engine.records import Run
from depthviz.bandit.theory import comparison
from depthviz.bandit.theory.comparison import Gaps, Total
from depthviz.bandit.theory.fits import Line, rate_interval
from depthviz.bandit.theory.obstacles import theorem_obstacle
from depthviz.cloud import Cloud
from depthviz.experiments.race import Race
from depthviz.experiments.variants import Comparison
from depthviz.plots.on_screen import View, rows_to_draw
from depthviz.plots.palette import COLOURS, COST_SCALE
from depthviz.plots.parts import dots, faded, figure, line, plain, shaded, whiskers
from depthviz.plots.row_marks import SingledOut, rows_on_view
from depthviz.support.arrays import Floats, Ints, Mask
from depthviz.support.wording import percent

# For each kind of total: its colour and marker.
_TOTALS = {
    "run": (COLOURS["active"], "circle"),
    "method": (COLOURS["out"], "square"),
    "bound": (COLOURS["theory"], "diamond"),
    "theorem": (COLOURS["theory"], "diamond-open"),
}
_MOST_WHISKERS = 120  # more merge into a solid band
_SHARE = "share of computing every depth"
_PERCENT_TICKS = {"tickformat": "~p"}


def estimates(run: Run, depths: Floats, missed: Mask, drawn: Ints) -> go.Figure:
    truth = depths[drawn]
    points = np.c_[truth, run.last("estimate")[drawn]]
    exact = comparison.ended_exact(run)[drawn]
    ends = [depths.min(), depths.max()]
    barred = drawn[rows_to_draw(len(drawn), most=_MOST_WHISKERS)]
    lower, upper = (run.last(end)[barred] for end in ("lower", "upper"))
    traces = [
        whiskers(depths[barred], lower, upper, "some intervals", faded(COLOURS["active"], 0.3)),
        dots(points[~exact], "estimate", COLOURS["active"], 4),
        line(ends, ends, None, COLOURS["out"], "dash"),
        dots(points[exact], "exact", COLOURS["theory"], 6, "diamond"),
        dots(points[missed[drawn]], "ever missed", COLOURS["dropped"], 8, "x"),
    ]
    return figure(["exact depth", "estimated depth"], traces)


def run_cloud(run: Run, cloud: Cloud, view: View, drawn: Ints) -> go.Figure:
    """The cloud shaded by what each point cost, with the answer marked."""
    costs = comparison.point_costs(run)
    answer = np.intersect1d(run.selected, drawn)
    order = view.within(drawn[np.argsort(costs[drawn])])
    trace = shaded(view.points[order], costs[order], "cost, in tests", COST_SCALE)
    marked = None if run.task.group_sizes else SingledOut(answer, "the answer", COLOURS["answer"], "diamond")
    return rows_on_view(cloud, view, [trace], marked)


def cost_against_gaps(run: Run, gaps: Gaps, fit: Line | None, drawn: Ints) -> go.Figure:
    order = drawn[np.argsort(-gaps.each[drawn])]
    order = order[gaps.each[order] > 1e-100]
    x = gaps.each[order] ** -2.0
    points = np.c_[x, comparison.point_costs(run)[order]]
    exact = run.exact[order]
    traces = [
        dots(points[~exact], "settled by samples", faded(COLOURS["active"], 0.6), 5),
        dots(points[exact], "computed exactly", COLOURS["theory"], 6, "diamond"),
        line(x, np.full(len(x), run.exact_cost), "one exact depth", COLOURS["out"], "dash"),
    ]
    if not theorem_obstacle(run):
        traces.append(
            line(x, comparison.point_bounds(run, gaps)[order], "paper's bound for a point", COLOURS["theory"])
        )
    if fit:
        traces.append(line(x[~exact], np.exp(fit.intercept) * x[~exact] ** fit.slope, "fit", COLOURS["active"], "dot"))
    return figure(["Δ⁻², one over the squared gap", "cost of the point, in tests"], traces, "xy")


def cost_by_round(run: Run, bound: list[float]) -> go.Figure:
    numbers = np.arange(1, len(run.rounds) + 1)
    shares = np.array(run.cost_by_round) / run.every_depth_cost
    traces = [line(numbers, shares, "this run", COLOURS["active"], mode="lines+markers")]
    if bound:
        most = np.array(bound) / run.every_depth_cost
        traces.append(line(np.arange(1, len(most) + 1), most, "bound", COLOURS["theory"], "dash"))
    traces.append(line([0.5, max(len(numbers), len(bound)) + 0.5], [1, 1], "every depth", COLOURS["out"]))
    return figure(["round", _SHARE], traces, "y", yaxis=_PERCENT_TICKS)


def total_costs(rows: Sequence[Total], every_depth: float) -> go.Figure:
    """Dots, because the length of a bar means nothing on a log axis."""
    rows = sorted(rows, key=lambda row: -row.cost)
    shares = np.array([max(row.cost, 1) / every_depth for row in rows])
    logs = np.log10(shares)
    room = 0.45 * np.ptp(logs)  # for the labels of dots near the middle
    ends = [logs.min() - max(room, 0.1), max(logs.max() + room, logs.min() + 1.2)]
    middle = np.mean(ends)
    traces = []
    for kind, (colour, symbol) in _TOTALS.items():
        chosen = [k for k, row in enumerate(rows) if row.kind == kind]
        labels = {
            "mode": "markers+text",
            "text": [f"{rows[k].name}: {percent(shares[k])}" for k in chosen],
            "textposition": ["middle right" if logs[k] <= middle else "middle left" for k in chosen],
            "cliponaxis": False,
            "hoverinfo": "text",
        }
        traces.append(dots(np.c_[shares[chosen], chosen], None, colour, 11, symbol, **labels))
    across = {"range": ends, "dtick": max(1, np.ptp(logs) // 2), **_PERCENT_TICKS}
    return figure([_SHARE, ""], traces, "x", xaxis=across, yaxis={"visible": False}, showlegend=False)


def gap_distribution(gaps: Floats, law: Line | None) -> go.Figure:
    positive = np.sort(gaps[gaps > 0])
    ranks = np.unique(np.geomspace(1, max(len(positive), 1), 400).astype(int))[: len(positive)]
    x = positive[ranks - 1]
    traces = [dots(np.c_[x, ranks / max(len(positive), 1)], "the gaps", COLOURS["active"], 5)]
    if law:
        traces.append(
            line(x, np.exp(law.intercept) * x**law.slope, f"power law, α = {law.slope:.2f}", COLOURS["theory"])
        )
    return figure(["gap Δ", "share of gaps up to Δ"], traces, "xy")


def error_rates(table: Comparison, delta: float) -> go.Figure:
    low, high = np.array([rate_interval(trials.wrong_runs, len(trials.costs)) for trials in table.values()]).T
    positions = np.arange(len(table))
    wrong, missed = np.array([(trials.wrong, trials.missed) for trials in table.values()]).T
    traces = [
        whiskers(positions, low, high, "95% interval", faded(COLOURS["active"], 0.5), 8),
        dots(np.c_[positions, wrong], "wrong answer", COLOURS["active"], 11),
        dots(np.c_[positions + 0.15, missed], "an interval missed", COLOURS["dropped"], 9, "x"),
        line([-0.5, len(table) - 0.5], [delta, delta], "δ", COLOURS["theory"], "dash"),
    ]
    ticks = {"tickvals": positions, "ticktext": [_stacked(name) for name in table]}
    return figure(["schedule", "share of the runs"], traces, xaxis=ticks, yaxis=_PERCENT_TICKS)


def cost_spread(table: Comparison) -> go.Figure:
    """Each variant's costs, over its name and its shares of wrong answers and of missed intervals."""
    labels = [
        f"{_stacked(name)}<br>{'not judged' if trials.wrong is None else f'{percent(trials.wrong)} wrong'}<br>"
        f"{percent(trials.missed)} missed"
        for name, trials in table.items()
    ]
    box = go.Box(
        x=np.repeat(labels, [len(trials.costs) for trials in table.values()]),
        y=np.concatenate([trials.costs for trials in table.values()]),
        name="one dot a seed",
        boxpoints="all",
        marker={"color": COLOURS["active"], "size": 4},
    )
    return figure(["", _SHARE], [box], yaxis={"rangemode": "tozero", **_PERCENT_TICKS})


def race(result: Race) -> go.Figure:
    looks = [(COLOURS["out"], "dot"), (COLOURS["active"], "dash"), (COLOURS["answer"], "solid")]
    traces = [
        line(lane.costs, lane.left, lane.name, *look, width=3) for lane, look in zip(result.lanes, looks, strict=True)
    ]
    most = max(max(lane.left) for lane in result.lanes)
    # With marks at its ends, since Plotly would lay a bare line on the frame.
    costs = [result.every_depth_cost] * 2
    traces.append(line(costs, [1, most], "Every depth", COLOURS["theory"], width=1, mode="lines+markers"))
    return figure(["cost so far, in tests", "points left"], traces, "xy")


def _stacked(name: object) -> str:
    return plain(str(name)).replace(", ", ",<br>")
