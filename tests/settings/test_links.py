import json
from dataclasses import replace
from pathlib import Path
from urllib.parse import parse_qsl

import pytest

from depthviz.datasets.generators import GENERATORS, generate
from depthviz.settings import links
from depthviz.settings.table import SETTINGS, Settings

FILES = Path(__file__).parents[1] / "files"


STORED = json.loads((FILES / "stored.json").read_text())


def stored_settings(*versions):
    """Each stored default, as a link that spelled it out would give it."""
    values = {name: value for version in versions for name, value in STORED[version].items()}
    return Settings(**{name: SETTINGS[name].check(value) for name, value in values.items()})


def test_links_round_trip():
    drawn = {"source": "draw", "points": links.write_drawing([[0.1, -2], [1e-9, 3]]), "axes": '["a&b", "é"]'}
    for changes in ({}, drawn, {"delta": 1e-7, "relative": True, "d": 3, "question": "ranking", "top": 12.5}):
        settings = Settings(**changes)
        assert links.from_query(links.to_query(settings)) == (settings, 0, [])
    assert links.read_drawing(drawn["points"]).tolist() == [[0.1, -2], [1e-9, 3]]


@pytest.mark.parametrize(
    "query", ["n=2", "n=1e99", "k=1.5", "delta=nan", "d=4", "kind=", "round=-1", "points=1,2;3", "axes=[1]", "what=1"]
)
def test_a_bad_parameter_falls_back_with_a_note(query):
    settings, number, notes = links.from_query(dict(parse_qsl(f"{query}&v=2&seed=4", keep_blank_values=True)))
    assert (settings, number) == (Settings(seed=4), 0)
    assert len(notes) == 1 and f"'{query.split('=')[0]}'" in notes[0]


def test_what_links_leave_unsaid_never_changes():
    """A link omits defaults and names its cloud by a seed."""
    for query in ({"v": "1"}, {"seed": "0"}):
        settings, number, _ = links.from_query(query)
        assert replace(stored_settings("defaults-v1"), rule="projection") == settings
        assert (number, settings.rule, settings.strategy) == (1, "projection", "elimination")
    assert stored_settings("defaults-v1", "defaults-v2") == links.from_query({"v": "2"})[0]
    for shape, sums in STORED["clouds-v1"].items():
        assert [generate(shape, 50, d, 3, 0.1).points.sum() for d in (2, 3)] == pytest.approx(sums, rel=1e-12)
    assert set(STORED["clouds-v1"]) <= set(GENERATORS)
