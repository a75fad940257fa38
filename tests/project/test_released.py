"""Programs written against a release keep their answers."""

import json
from pathlib import Path

import pytest
import released_program as program

RELEASED = json.loads((Path(__file__).parents[1] / "files" / "released.json").read_text())


def test_seeded_runs_are_the_released_ones():
    assert program.runs() == RELEASED["runs"]


def test_numbers_are_the_released_ones():
    assert program.numbers() == {name: pytest.approx(values, rel=1e-12) for name, values in RELEASED["numbers"].items()}


def test_every_export_still_takes_its_arguments():
    today = program.signatures()
    for name, released in RELEASED["signatures"].items():
        by_position = [parameter for parameter in released if "KEYWORD_ONLY" not in parameter]
        assert today[name][: len(by_position)] == by_position
        assert set(released) <= set(today[name])


def test_the_commands_keep_their_json_keys():
    today = program.json_keys()
    for command, keys in RELEASED["json_keys"].items():
        assert set(keys.split()) <= set(today[command].split())
