"""Plotly figures. The five named here are public, and are drawn by the same code as the app's."""

from depthviz.plots.public import bagplot, dd_plot, depth_plot, outlier_plot, run_plot

__all__ = ["bagplot", "dd_plot", "depth_plot", "outlier_plot", "run_plot"]
