import re
import subprocess

import pytest

from depthviz.web import bundle


def test_bundled_modules_may_share_top_level_names(tmp_path, monkeypatch):
    (tmp_path / "a").mkdir()
    (tmp_path / "a/one.js").write_text("const own = 1;\nexport function value() { return own; }\n")
    (tmp_path / "two.js").write_text(
        'import { value as other } from "./a/one.js";\nconst own = 20;\nexport const value = own + other();\n'
    )
    monkeypatch.setattr(bundle, "WEB", tmp_path)
    assert subprocess.check_output(["node", "-p", f"{bundle.script('two.js')}.value"], text=True).strip() == "21"


@pytest.mark.parametrize(
    "line",
    [
        "export const u = f(0, 1), v = 1;",
        "export const u = 0,\n  v = 1;",
        "export let u = 0;",
        "export { u };",
        "export const { u } = v;",
        "export function* u() {}",
        'import u from "./u.js";',
        'import * as u from "./u.js";',
    ],
)
def test_syntax_that_would_be_lost_is_refused(tmp_path, monkeypatch, line):
    (tmp_path / "odd.js").write_text(f'export const fine = [",", 1];\n{line}\n')
    monkeypatch.setattr(bundle, "WEB", tmp_path)
    with pytest.raises(SyntaxError, match=re.escape(line.split("\n")[0])):
        bundle.script("odd.js")
