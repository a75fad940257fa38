import os
import shutil
import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import pytest

import depthviz as dv
from depthviz.support import jit, numba_internals

PACKAGE = Path(dv.__file__).parent


def python(program, **options):
    return subprocess.check_output([sys.executable, "-c", program], text=True, timeout=240, **options).strip()


@pytest.fixture
def copy(tmp_path, monkeypatch):
    monkeypatch.delenv("NUMBA_CACHE_DIR", raising=False)  # so that the copy's kernels are cached within it
    shutil.copytree(PACKAGE, tmp_path / "depthviz", ignore=shutil.ignore_patterns("__pycache__"))
    return tmp_path


def test_kernels_compile_where_no_cache_can_be_written(copy):
    (blocked := copy / "a file").touch()
    for folder in {file.parent for file in copy.rglob("*.py")}:
        (folder / "__pycache__").touch()  # permissions would not stop root
    env = os.environ | dict.fromkeys(("HOME", "XDG_CACHE_HOME", "NUMBA_CACHE_DIR"), str(blocked))
    program = "import depthviz.cli, depthviz.depths.geometry.subsets as s; print(s.draw_subsets(3, 3, 1, [0]).sum())"
    assert python(program, cwd=copy, env=env) == "3"


@pytest.mark.slow
def test_a_cached_kernel_sees_a_change_in_a_file_that_it_calls(copy):
    head = "from depthviz.support.jit import helper, kernel\n"
    caller = f"{head}from depthviz.depths.geometry.inner import inner\n@kernel\ndef outer(): return inner()"
    (copy / "depthviz/depths/geometry/outer.py").write_text(caller)
    program = "from depthviz.depths.geometry.outer import outer\n"
    program += "print(outer(), sum(outer.dispatcher.stats.cache_hits.values()))"
    for value, printed in ((1, "1 0"), (1, "1 1"), (22, "22 0")):
        (copy / "depthviz/depths/geometry/inner.py").write_text(f"{head}@helper\ndef inner(): return {value}")
        assert python(program, cwd=copy) == printed


def test_numba_still_has_its_undocumented_options():
    options = dict.fromkeys(("_nrt", "no_cfunc_wrapper", "no_cpython_wrapper", "forceinline"), True)
    assert numba_internals.known_options(**options, gone=True) == options
    assert jit.kernel(lambda: 7)() == 7


@pytest.mark.slow
def test_processes_that_fill_one_cache_at_once_never_mix_their_signatures(copy):
    source = "from depthviz.support.jit import kernel\n@kernel\ndef doubled(value): return value + value"
    (copy / "depthviz/depths/geometry/doubled.py").write_text(source)
    program = "from depthviz.depths.geometry.doubled import doubled; print(*map(doubled, {}))".format
    with ThreadPoolExecutor() as pool:
        list(pool.map(lambda values: python(program(values), cwd=copy), ([1, 0.25, 1j], [1j, 1, 0.25])))
    assert len(list(copy.rglob("doubled*.nbc"))) == 3
    assert python(program([0.25, 1j, 1]), cwd=copy) == "0.5 2j 2"


@pytest.mark.slow
def test_a_damaged_or_blocked_cache_file_is_a_miss(copy):
    (copy / "depthviz/depths/geometry/one.py").write_text(
        "from depthviz.support.jit import kernel\n@kernel\ndef one(): return 1"
    )
    program = "from depthviz.depths.geometry.one import one\n"
    program += "print(one(), sum(one.dispatcher.stats.cache_hits.values()))"
    assert python(program, cwd=copy) == "1 0"
    for pattern in ("*.nbi", "*.nbc"):
        (file := next(copy.rglob(pattern))).write_bytes(b"")
        assert [python(program, cwd=copy) for _ in range(2)] == ["1 0", "1 1"]
    file.unlink()
    file.mkdir()
    assert python(program, cwd=copy) == "1 0"
