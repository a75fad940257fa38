"""A run against the exact depths and the theory."""

from collections.abc import Sequence

import numpy as np
import plotly.graph_objects as go

from depthviz.engine.records import Run
from depthviz.experiments.race import Lane
from depthviz.experiments.repeats import Repeat, error_counts
from depthviz.plots.on_screen import View
from depthviz.plots.palette import COLOURS, COST_SCALE
from depthviz.plots.parts import dots, faded, figure, line, on_view, shaded, whiskers
from depthviz.support.arrays import Floats, Ints, Mask
from depthviz.theory import comparison
from depthviz.theory.comparison import Gaps, Total
from depthviz.theory.fits import Line, rate_interval

_BARS = {
    "run": ("this run", COLOURS["active"], ""),
    "method": ("other methods", COLOURS["out"], ""),
    "bound": ("bounds", COLOURS["theory"], ""),
    "shape": ("shapes, not bounds", faded(COLOURS["theory"], 0.45), "/"),
}


def estimates(run: Run, depths: Floats, missed: Mask, drawn: Ints) -> go.Figure:
    truth, estimate, exact = depths[drawn], run.last("estimate")[drawn], run.last("exact")[drawn]
    points, span = np.c_[truth, estimate], [depths.min(), depths.max()]
    traces = [
        whiskers(
            truth, run.last("lower")[drawn], run.last("upper")[drawn], "last interval", faded(COLOURS["active"], 0.25)
        ),
        dots(points[~exact], "estimate", COLOURS["active"], 4),
        line(span, span, "no error", COLOURS["out"], "dash"),
        dots(points[exact], "computed exactly", COLOURS["theory"], 6, "diamond"),
        dots(points[missed[drawn]], "ever missed", COLOURS["dropped"], 8, "x"),
    ]
    return figure(["exact depth", "estimated depth"], traces)


def run_cloud(run: Run, view: View, drawn: Ints) -> go.Figure:
    """The cloud shaded by what each point cost, with the answer marked."""
    costs, answer = comparison.point_costs(run), np.intersect1d(run.selected, drawn)
    order = drawn[np.argsort(costs[drawn])]
    traces = [shaded(view.within(view.points[order]), costs[order], "pulls", COST_SCALE)]
    if not run.task.group_sizes:
        traces.append(dots(view.within(view.points[answer]), "the answer", COLOURS["answer"], 10, "diamond"))
    return on_view(view, traces)


def cost_against_gaps(run: Run, gaps: Gaps, fit: Line | None, drawn: Ints) -> go.Figure:
    order = drawn[np.argsort(-gaps.each[drawn])]
    order = order[gaps.each[order] > 1e-100]
    x = gaps.each[order] ** -2.0
    points, exact = np.c_[x, comparison.point_costs(run)[order]], run.exact[order]
    traces = [
        dots(points[~exact], "settled by samples", faded(COLOURS["active"], 0.6), 5),
        dots(points[exact], "computed exactly", COLOURS["theory"], 6, "diamond"),
        line(x, np.full(len(x), run.exact_cost), "one exact depth", COLOURS["out"], "dash"),
    ]
    if not comparison.why_no_bound(run):
        traces.append(line(x, comparison.point_bounds(run, gaps)[order], "bound for a point", COLOURS["theory"]))
    if fit:
        traces.append(line(x[~exact], np.exp(fit.intercept) * x[~exact] ** fit.slope, "fit", COLOURS["active"], "dot"))
    return figure(["Δ⁻², one over the squared gap", "cost of the point, in pulls"], traces, "xy")


def total_costs(rows: Sequence[Total]) -> go.Figure:
    traces = [
        go.Bar(
            x=[row.cost for row in rows if row.kind == kind],
            y=[row.name for row in rows if row.kind == kind],
            name=name,
            orientation="h",
            marker={"color": colour, "pattern": {"shape": pattern}},
            texttemplate="%{x:.3~s}" if max(row.cost for row in rows) < 1e24 else "%{x:.1e}",
            textposition="outside",
            cliponaxis=False,
        )
        for kind, (name, colour, pattern) in _BARS.items()
    ]
    logs = np.log10([max(row.cost, 1) for row in rows])
    span = {"range": [logs.min() - 0.7, logs.max() + 0.2 * np.ptp(logs) + 0.3], "dtick": max(1, np.ptp(logs) // 5)}
    order = {"categoryarray": [row.name for row in rows][::-1], "showgrid": False}
    return figure(["pulls (log scale)", ""], traces, "x", xaxis=span, yaxis=order, barmode="overlay")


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


def error_rates(repeats: Sequence[Repeat], delta: float) -> go.Figure:
    counts = error_counts(repeats)
    low, high = np.array([rate_interval(*count) for count in counts.values()]).T
    places, rates = np.arange(len(counts)), [wrong / runs for wrong, runs in counts.values()]
    traces = [
        whiskers(places, low, high, "95% interval", faded(COLOURS["active"], 0.5), 8),
        dots(np.c_[places, rates], "share of wrong answers", COLOURS["active"], 11),
        line([-0.5, len(counts) - 0.5], [delta, delta], "δ", COLOURS["theory"], "dash"),
    ]
    return figure(["schedule", "error rate"], traces, xaxis={"tickvals": places, "ticktext": list(counts)})


def cost_spread(repeats: Sequence[Repeat], exact_all: float) -> go.Figure:
    names, shares = [one.schedule for one in repeats], [one.cost / exact_all for one in repeats]
    box = go.Box(
        x=names, y=shares, name="one dot a seed", boxpoints="all", marker={"color": COLOURS["active"], "size": 4}
    )
    return figure(
        ["schedule", "cost as a share of exact-all"], [box], yaxis={"rangemode": "tozero", "tickformat": ".0%"}
    )


def race(lanes: Sequence[Lane], exact_all: float) -> go.Figure:
    looks = [(COLOURS["out"], "dot"), (COLOURS["active"], "dash"), (COLOURS["answer"], "solid")]
    traces = [line(lane.costs, lane.left, lane.name, *look, width=3) for lane, look in zip(lanes, looks, strict=False)]
    most = max(max(lane.left) for lane in lanes)
    traces.append(line([exact_all] * 2, [1, most], "exact-all", COLOURS["theory"], width=1))
    return figure(["cost so far, in pulls", "points left"], traces, "xy")
