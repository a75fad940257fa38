"""The Paper page: the paper's experiments rerun, beside its own figures."""

from typing import Any

import streamlit as st

from depthviz.app.background import waiting
from depthviz.app.display import downloads, figures, text
from depthviz.app.display.toolbar import toolbar
from depthviz.app.visitors import state
from depthviz.experiments import reproduce
from depthviz.experiments.reproduce import METHODS, Results
from depthviz.plots import paper as plots

_RERUN = "paper"  # the key of its job
_DIFFERENCES = """
- **Wrong answers.** We check every run against exact depths. The paper's experiments take a tenth of the samples
  that its proof needs, so on a small cloud round 1 has about a dozen, and can drop the true median. That is what
  happened in each wrong run of the stored results. The `paper` and `tight` schedules got those runs right.
- **Slopes.** Each call and each round has a fixed cost, which outweighs the work on small clouds and flattens our
  slopes. The adaptive run also settles whole blocks of points at once, so its time grows more slowly than its cost.
- **R².** A point that was computed exactly in some of the trials has a mean cost far above the line. Without those
  points the fit is as good as the paper's.
- **α.** The paper fits the gaps that its runs *estimated*. We give that fit, and the one on exact gaps.
"""


def show() -> None:
    with toolbar():
        st.empty()
    st.title("Baharav and Lai's experiments, rerun")
    results = _results()
    st.caption(
        f"{reproduce.provenance(results)} The paper is *Adaptive Data Depth via Multi-Armed Bandits* "
        "(arXiv 2211.03985). "
        "A gap Δ is how far a point's depth is below the greatest, α is the exponent of the gaps' distribution, "
        "δ is the accepted chance of a wrong answer, and cost is counted in tests of one point against one sample."
    )
    cases = reproduce.cases_of(results)
    name = st.pills("Cloud", list(cases), default="gaussian", required=True, format_func=lambda name: cases[name].title)
    sizes = reproduce.sizes_of(results, name)
    view = f"{name} {results['command']}"
    times, pulls, gaps = st.columns(3)
    with times:
        _times(sizes, view)
    with pulls:
        _pulls(results["parts"][f"{name}/pulls"], view)
    with gaps:
        _gaps(sizes, view)
    st.header("The paper's claims beside our results")
    claims = reproduce.claims(results)
    text.table(claims, "The paper's claims beside our results")
    st.header("Where we differ, and why")
    st.markdown(_DIFFERENCES)
    downloads.button("The table (CSV)", "claims.csv", downloads.as_csv(lambda: claims))


def _set_rerun(wanted: bool) -> None:
    state.visitor().reruns_paper = wanted
    state.visitor().cancelled.discard(_RERUN)


def _results() -> Results:
    if not state.visitor().reruns_paper:
        about = "Smaller clouds and fewer trials: under two minutes."
        st.button("Rerun the quick set here", on_click=_set_rerun, args=(True,), help=about)
        return reproduce.stored_results()
    st.button("Back to the stored results", on_click=_set_rerun, args=(False,))
    fresh: Results | None = waiting.poll(
        _RERUN, lambda job: reproduce.reproduce(quick=True, file=None, progress=job.progress), "The quick set"
    )
    return fresh or reproduce.stored_results()


def _times(sizes: list[dict[str, Any]], view: str) -> None:
    last = sizes[-1]["seconds"]
    reading = (
        f"At n = {sizes[-1]['n']:,} the adaptive run takes {last['adaptive']:.2g} s, and sweeping every point "
        f"would take {last['sweep'] / last['adaptive']:.2g} times as long. As in the paper, the times of "
        "enumeration and of the sweep are estimates, scaled up from a sample."
    )
    numbers = {
        "n": [part["n"] for part in sizes],
        **{method: [part["seconds"][method] for part in sizes] for method in METHODS},
    }
    figures.card("Time against n", reading, plots.times(sizes), lambda: numbers, view)


def _pulls(part: dict[str, Any], view: str) -> None:
    reading = f"At n = {part['n']:,} almost every point needs its exact depth, so there is no line to fit."
    if part["r2"] is not None:
        reading = (
            f"At n = {part['n']:,}, a straight line in Δ⁻² fits the costs below one exact depth with R² = "
            f"{part['r2']:.2f}."
        )
    numbers = {name: part[name] for name in ("inverse_square_gaps", "mean_cost")}
    figures.card("Cost against gap", reading, plots.pulls(part), lambda: numbers, view)


def _gaps(sizes: list[dict[str, Any]], view: str) -> None:
    ends = (sizes[0], sizes[-1])
    fits = [f"{reproduce.figure_of(part['alpha_exact'])} at n = {part['n']:,}" for part in ends]
    shares = [k / 50 for k in range(len(ends[0]["gap_quantiles"]))]
    numbers = {"share": shares, **{f"gap at n = {part['n']}": part["gap_quantiles"] for part in ends}}
    figures.card(
        "Gaps", f"The exact gaps have exponent α = {' and '.join(fits)}.", plots.gaps(sizes), lambda: numbers, view
    )
