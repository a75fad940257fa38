"""The library inside other people's programs, and the private names that it leans on."""

import inspect
import os
import shutil
import subprocess
import sys
from pathlib import Path

import numpy as np
import pytest

import depthviz as dv
from depthviz.geometry.subsets import sample_rows
from depthviz.support import jit, numba_internals

PACKAGE = Path(dv.__file__).parent


def python(program, **options):
    return subprocess.check_output([sys.executable, "-c", program], text=True, timeout=240, **options).strip()


@pytest.mark.skipif(not hasattr(os, "fork"), reason="needs fork")
def test_a_forked_pool_can_solve_after_its_parent_has():
    program = """
import multiprocessing, numpy as np, depthviz as dv
def median(seed):
    return dv.solve(np.random.RandomState(0).normal(size=(3000, 2)), seed=seed).selected.tolist()
own = median(0)
with multiprocessing.get_context("fork").Pool(2) as pool:
    print(pool.map_async(median, [0, 1]).get(60) == [own, own])
"""
    assert python(program) == "True"


@pytest.fixture
def copy(tmp_path):
    shutil.copytree(PACKAGE, tmp_path / "depthviz", ignore=shutil.ignore_patterns("__pycache__"))
    return tmp_path


def test_kernels_compile_where_no_cache_can_be_written(copy):
    (blocked := copy / "a file").touch()
    for folder in {file.parent for file in copy.rglob("*.py")}:
        (folder / "__pycache__").touch()  # permissions would not stop root
    env = os.environ | dict.fromkeys(("HOME", "XDG_CACHE_HOME", "NUMBA_CACHE_DIR"), str(blocked))
    program = "import depthviz.cli, depthviz.geometry.subsets as s; print(s.draw_subsets(3, 3, 1, [0]).sum())"
    assert python(program, cwd=copy, env=env) == "3"


def test_a_cached_kernel_sees_a_change_in_a_file_that_it_calls(copy):
    head = "from depthviz.support.jit import helper, kernel\n"
    caller = f"{head}from depthviz.geometry.inner import inner\n@kernel\ndef outer(): return inner()"
    (copy / "depthviz/geometry/outer.py").write_text(caller)
    program = "from depthviz.geometry.outer import outer; print(outer(), sum(outer.stats.cache_hits.values()))"
    for value, printed in ((1, "1 0"), (1, "1 1"), (22, "22 0")):
        (copy / "depthviz/geometry/inner.py").write_text(f"{head}@helper\ndef inner(): return {value}")
        assert python(program, cwd=copy) == printed


def test_numba_still_has_its_undocumented_options():
    options = dict.fromkeys(("_nrt", "no_cfunc_wrapper", "no_cpython_wrapper", "forceinline"), True)
    assert numba_internals.known_options(**options, gone=True) == options
    assert jit.kernel(lambda: 7)() == 7


def test_streamlit_still_has_its_private_names():
    from streamlit import net_util
    from streamlit.runtime import Runtime, scriptrunner
    from streamlit.web import cli
    from streamlit.web.server import server_util

    assert "net_util.get_external_ip" in inspect.getsource(server_util) and net_util.get_external_ip
    assert Runtime.is_active_session and cli.main and scriptrunner.get_script_run_ctx
    assert all(
        name in inspect.getsource(scriptrunner.ScriptRunContext) for name in ("session_id", "fragment_ids_this_run")
    )


def test_seeded_samples_of_rows_are_the_released_ones():
    """The values are those of NumPy 2.4's Generator.choice, by both of its methods."""
    assert [sample_rows(n, 20_000, 0)[[0, 9999, -1]].tolist() for n in (30_000, 2_000_000)] == [
        [28991, 13606, 25518],
        [1534043, 1694345, 1572937],
    ]


def test_every_export_is_documented():
    assert dv.__version__ and issubclass(dv.InputError, ValueError) and set(dv.__all__) <= set(dir(dv))
    for name in dv.__all__:
        export = getattr(dv, name)
        wanted = ["Examples", "Parameters", "Returns"] if inspect.isfunction(export) else ["Examples"]
        assert all(f"{section}\n" in export.__doc__ for section in wanted), name


def test_short_floats_become_the_decimals_that_they_print_as():
    values = np.random.default_rng(0).integers(0, 0x7F800000, 50_000, np.uint32).view(np.float32)
    for short in (values, np.float32([0.1, -513866.47, 0]), np.float16([0.1, 3.3])):
        assert dv.support.widening.widened(short).tolist() == [float(str(value)) for value in short]
