import graphlib
import inspect
import subprocess
import sys
from pathlib import Path

import grimp

import depthviz as dv


def test_every_export_is_documented():
    assert dv.__version__ and issubclass(dv.InputError, ValueError) and set(dv.__all__) <= set(dir(dv))
    for name in dv.__all__:
        export = getattr(dv, name)
        wanted = ["Examples", "Parameters", "Returns"] if inspect.isfunction(export) else ["Examples"]
        assert all(f"{section}\n" in export.__doc__ for section in wanted), name


ROOT = Path(__file__).parents[2]


def test_the_library_loads_no_streamlit_plotly_or_pyarrow():
    calls = "import sys, depthviz as dv; dv.solve, dv.find_outliers, dv.tukey_median"
    program = f"{calls}; print({{'streamlit', 'plotly', 'pyarrow'}} & set(sys.modules))"
    assert subprocess.check_output([sys.executable, "-c", program], text=True).strip() == "set()"


def test_both_ways_to_start_share_their_settings():
    assert (ROOT / ".streamlit/config.toml").read_bytes() == (ROOT / "depthviz/app/start/config.toml").read_bytes()


def test_no_modules_import_each_other_in_a_circle():
    """The ranking of the folders is import-linter's to check; this looks within them too."""
    graph = grimp.build_graph("depthviz", cache_dir=None)
    imports = {module: graph.find_modules_directly_imported_by(module) for module in graph.modules}
    assert "depthviz.api" in graphlib.TopologicalSorter(imports).static_order()
