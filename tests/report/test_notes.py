import pytest

import depthviz as dv
from depthviz.report.notes import for_page, for_shell


def test_the_shell_names_a_flag_and_a_page_names_a_control():
    with pytest.raises(dv.InputError) as raised:
        dv.read_points(b"a\tb\n7\t5\n1,234\t6\n")
    assert for_shell(raised.value).endswith("point or comma (--decimal).")
    assert for_page(raised.value).endswith("point or comma (under Preview and reading options).")
