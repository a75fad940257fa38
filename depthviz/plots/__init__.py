"""Plotly figures. The seven named here are public, and are drawn by the same code as the app's."""

from typing import TYPE_CHECKING, Any

if TYPE_CHECKING:
    from depthviz.plots.public import bagplot, compare_plot, contour_plot, dd_plot, depth_plot, outlier_plot, run_plot

__all__ = ["bagplot", "compare_plot", "contour_plot", "dd_plot", "depth_plot", "outlier_plot", "run_plot"]


def __getattr__(name: str) -> Any:
    """A public figure, imported only when it is wanted. The player needs this package's colours without Plotly."""
    if name not in __all__:
        raise AttributeError(f"module 'depthviz.plots' has no attribute {name!r}")
    from depthviz.plots import public

    return getattr(public, name)


def __dir__() -> list[str]:
    return sorted({*globals(), *__all__})
