"""The public figures: from arrays or DataFrames to the figures of the pages."""

from dataclasses import replace
from typing import Any

import numpy as np
import plotly.graph_objects as go

from depthviz.bandit.engine.records import Run
from depthviz.cloud import Cloud, plain_cloud
from depthviz.depths import DEPTHS, depth_name
from depthviz.experiments.variants import Comparison
from depthviz.outliers.finding import find_outliers
from depthviz.outliers.result import Outliers, named_clusters, right_skewed_columns, worst_first
from depthviz.planning.table_depths import table_depths
from depthviz.plots import compare, outliers, regions, summaries
from depthviz.plots.on_screen import rows_to_draw, view_of
from depthviz.summaries.bagplot import FACTOR
from depthviz.summaries.contours import tracer_of, usual_levels
from depthviz.summaries.dd_depths import depths_in_both
from depthviz.summaries.public import bag, checked_level, checked_samples, in_2d_or_3d
from depthviz.support import checks
from depthviz.support.checks import InputError
from depthviz.support.parallel import Workers


def bagplot(points: Any, factor: float = FACTOR, fence: bool = False) -> go.Figure:
    """The deeper half of the rows as a bag, the Tukey median, and the rows beyond the fence.

    Parameters
    ----------
    points : array_like, DataFrame or Cloud
        Two or three columns.
    factor : float, default 3
        The fence is the bag made so many times as large. It is at least 1.
    fence : bool, default False
        Whether to draw the fence.

    Returns
    -------
    plotly.graph_objects.Figure

    References
    ----------
    Rousseeuw, Ruts and Tukey (1999), The bagplot: a bivariate boxplot.

    Examples
    --------
    >>> import numpy as np
    >>> from depthviz import plots
    >>> points = np.random.RandomState(0).normal(size=(60, 2))
    >>> plots.bagplot(points).data[1].name
    'bag'
    """
    cloud = _cloud(points)
    if not isinstance(fence, bool | np.bool_):
        raise InputError(f"fence must be True or False, not {fence!r}.")
    plot = bag(cloud, factor)
    return regions.bag(cloud, view_of(cloud), plot, rows_to_draw(len(cloud.rows)), fence=bool(fence))


def contour_plot(points: Any, kind: str = "halfspace", levels: Any = None) -> go.Figure:
    """The cloud with the bands of a depth, each named by the share of the rows inside it and by its level.

    Those of halfspace depth are exact; in 3D, those of a seeded sample if there are over 1,000 rows. The others are
    traced on a grid or, in 3D, are the hulls of the rows that reach a level. The legend says which.

    Parameters
    ----------
    points : array_like, DataFrame or Cloud
        Two or three columns.
    kind : str, default "halfspace"
        The depth.
    levels : sequence of float, optional
        The depths to draw. By default, those that 90%, 70%, 50%, 30% and 10% of the rows reach, or in 3D
        90%, 50% and 10%.

    Returns
    -------
    plotly.graph_objects.Figure

    Examples
    --------
    >>> import depthviz as dv
    >>> from depthviz import plots
    >>> [trace.name for trace in plots.contour_plot(dv.example("stars"), levels=[0.1, 0.3]).data[1:]]
    ['55% of rows: ≥ 5/47', '9% of rows: ≥ 15/47']
    """
    cloud = _cloud(points)
    in_2d_or_3d(cloud.points, "A contour plot")
    checks.choice(DEPTHS, kind, "depth")
    wanted = None if levels is None else _levels(levels, kind)
    checks.not_huge(cloud.points, cloud.columns)
    view = view_of(cloud)
    depths = _depths(cloud.points, kind, None)
    wanted = wanted or usual_levels(depths, len(view.axes))
    is_shown = view.is_shown(np.arange(len(depths)))
    tracer = tracer_of(cloud.points, kind, depths, Workers(), drawn=view.points, is_shown=is_shown, least=min(wanted))
    bands = tracer.source.bands(wanted, Workers())
    how = "" if kind == "halfspace" else ", on a grid" if len(view.axes) == 2 else ", as hulls of rows"
    sample = f", of a seeded sample of {len(tracer.rows):,} rows" if len(tracer.rows) < len(depths) else ""
    plot = regions.depth_cloud(cloud, view, depths, depth_name(kind), rows_to_draw(len(depths)), bands=bands)
    return plot.update_layout(legend_title_text=depth_name(kind) + how + sample)


def _levels(levels: Any, kind: str) -> list[float]:
    given = list(levels) if np.iterable(levels) and not isinstance(levels, str) else [levels]
    if not given:
        raise InputError("levels must hold at least one depth, or be None.")
    is_a_density = kind == "likelihood"  # it alone can pass 1
    return [checks.number(level, "The level", 0) if is_a_density else checked_level(level) for level in given]


def dd_plot(first: Any, second: Any, *, kind: str = "simplicial") -> go.Figure:
    """Each row's depth in one sample against its depth in another. Like samples lie along the diagonal.

    A row is left out of its own sample, where it would otherwise always be deeper. A larger sample would make all rows
    deeper too, so a seeded part of it stands in, as large as the other.

    Parameters
    ----------
    first, second : array_like, DataFrame or Cloud
        With the same columns.
    kind : str
        The depth.

    Returns
    -------
    plotly.graph_objects.Figure

    References
    ----------
    Liu, Parelius and Singh (1999), Multivariate analysis by data depth.

    Examples
    --------
    >>> import numpy as np
    >>> from depthviz import plots
    >>> points = np.random.RandomState(0).normal(size=(60, 2))
    >>> len(plots.dd_plot(points[:20], points[20:]).data[1].x)
    40
    """
    one, other = checked_samples(first, second, kind)
    depths = depths_in_both(one, other, kind, Workers(), equal_sizes=True)
    groups = {"the first": np.arange(len(one)), "the second": np.arange(len(one), len(depths))}
    return summaries.dd_plot(depths, groups, rows_to_draw(len(depths)), order=list(groups), name=depth_name(kind))


def depth_plot(points: Any, *, kind: str = "simplicial") -> go.Figure:
    """The cloud shaded by depth: exact where that takes seconds, and sampled otherwise.

    Parameters
    ----------
    points : array_like, DataFrame or Cloud
        More than three columns are drawn as principal components.
    kind : str
        The depth.

    Returns
    -------
    plotly.graph_objects.Figure

    Examples
    --------
    >>> import numpy as np
    >>> from depthviz import plots
    >>> points = np.random.RandomState(0).normal(size=(60, 2))
    >>> len(plots.depth_plot(points).data[0].marker.color)
    60
    """
    cloud = _cloud(points)
    depths = _depths(cloud.points, kind, None)
    return regions.depth_cloud(cloud, view_of(cloud), depths, f"{kind} depth", rows_to_draw(len(cloud.rows)))


def outlier_plot(points: Any, *, found: Outliers | None = None) -> go.Figure:
    """The cloud by separate group, with the flagged rows marked, and log axes for skewed columns.

    Parameters
    ----------
    points : array_like, DataFrame or Cloud
        More than three columns are drawn as principal components.
    found : Outliers, optional
        What `find_outliers` gave for these points. By default it is called with its defaults.

    Returns
    -------
    plotly.graph_objects.Figure

    Examples
    --------
    >>> import numpy as np
    >>> from depthviz import plots
    >>> points = np.random.RandomState(0).normal(size=(60, 2))
    >>> plots.outlier_plot(np.r_[points, [[9, 9]]]).data[-1].x.tolist()
    [9.0]
    """
    cloud = _cloud(points, missing=True)
    found = found or find_outliers(points)
    if len(found.outlyingness) != len(cloud.rows):
        raise InputError(f"`found` is for {len(found.outlyingness):,} rows, but there are {len(cloud.rows):,} points.")
    view = view_of(cloud, logs=right_skewed_columns(found))
    flagged = worst_first(found, found.flagged)
    return outliers.flagged_cloud(cloud, view, flagged, named_clusters(found), rows_to_draw(len(cloud.rows), flagged))


def run_plot(run: Run) -> go.Figure:
    """Where a run spent its tests: the cloud shaded by each point's cost, with the answer marked.

    Parameters
    ----------
    run : Run

    Returns
    -------
    plotly.graph_objects.Figure

    Examples
    --------
    >>> import numpy as np
    >>> from depthviz import plots
    >>> points = np.random.RandomState(0).normal(size=(60, 2))
    >>> from depthviz import solve
    >>> plots.run_plot(solve(points)).data[-1].name
    'the answer'
    """
    if not isinstance(run, Run):
        raise InputError(f"run_plot takes what `solve` returns, not a {type(run).__name__}.")
    longest = np.argsort(-run.last("number"), kind="stable")
    cloud = plain_cloud(run.setup.points)
    return compare.run_cloud(run, cloud, view_of(cloud), rows_to_draw(run.n, longest[:500]))


def compare_plot(table: Comparison) -> go.Figure:
    """The costs of each variant's runs, with its shares of wrong answers and of missed intervals.

    Parameters
    ----------
    table : what `compare` returns

    Returns
    -------
    plotly.graph_objects.Figure

    Examples
    --------
    >>> import depthviz as dv
    >>> from depthviz import plots
    >>> table = dv.compare(dv.example("stars"), {"paper": {"schedule": "paper"}}, seeds=2)
    >>> len(plots.compare_plot(table).data[0].y)
    2
    """
    if not isinstance(table, Comparison):
        raise InputError(f"compare_plot takes what `compare` returns, not a {type(table).__name__}.")
    return compare.cost_spread(table)


def _cloud(points: Any, *, missing: bool = False) -> Cloud:
    if isinstance(points, Cloud) and (missing or not points.has_missing):
        return points
    cloud = plain_cloud(checks.as_points(points, missing=missing))
    labels = checks.column_labels(points)
    return replace(cloud, columns=[str(label) for label in labels]) if labels else cloud


def _depths(points: Any, kind: str, at: Any) -> Any:
    checks.choice(DEPTHS, kind, "depth")
    checks.enough_points(points, points.shape[1] + 1)
    return table_depths(points, Workers(), at=at, kind=kind).values
