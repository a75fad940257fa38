import subprocess

from depthviz.player import bundle


def test_bundled_modules_may_share_top_level_names(tmp_path, monkeypatch):
    (tmp_path / "a").mkdir()
    (tmp_path / "a/one.js").write_text("const own = 1;\nexport function value() { return own; }\n")
    (tmp_path / "two.js").write_text(
        'import { value as other } from "./a/one.js";\nconst own = 20;\nexport const value = own + other();\n'
    )
    monkeypatch.setattr(bundle, "WEB", tmp_path)
    assert subprocess.check_output(["node", "-p", f"{bundle.script('two.js')}.value"], text=True).strip() == "21"
