import json

import pytest

from depthviz.experiments import reproduce
from depthviz.experiments.trials import QUICK


def test_an_interrupted_reproduction_keeps_its_finished_parts(tmp_path, monkeypatch):
    name, case = next(iter(QUICK.items()))
    monkeypatch.setattr(reproduce, "QUICK", {name: case._replace(smallest=40, largest=80, sizes=3)})
    file = tmp_path / "quick.json"

    def interrupt(stage, done):
        if done >= 0.5:
            raise KeyboardInterrupt

    with pytest.raises(KeyboardInterrupt):
        reproduce.reproduce(quick=True, file=file, progress=interrupt)
    kept = json.loads(file.read_text())["parts"]
    results = reproduce.reproduce(quick=True, file=file, progress=lambda stage, done: None)
    assert (len(kept), len(results["parts"]), results["finished"]) == (2, 4, True)
    assert all(results["parts"][key] == part for key, part in kept.items())  # timings included
    assert "| 40 to 80 |" in reproduce.markdown_table(results)
