import json
import re

import numpy as np
import pandas as pd
import pytest

import depthviz as dv
from depthviz.cli import main


def test_outliers_are_printed_and_written(run):
    assert json.loads(run("outliers animals.csv --json --out out.xlsx").out)["rows"] == [6, 16, 26]
    assert np.flatnonzero(pd.read_excel("out.xlsx", engine="openpyxl")["outlier"]).tolist() == [5, 15, 25]
    assert "row 26 (Brachiosaurus)" in run("outliers animals.csv").out


def test_outliers_by_group_against_a_reference_and_the_kept_rows(run, folder, real):
    iris = real("iris.csv")
    iris.loc[0, "petal_length"] = 5.0  # ordinary for an iris, but not for a setosa
    iris.loc[[1, 2], "species"] = [None, "alone"]
    iris.to_csv("odd.csv", index=False)
    answer = json.loads(run("outliers odd.csv --group species --keep kept.csv --json").out)
    assert 1 in answer["rows"] and answer["reasons"][0].startswith("Far out: petal_length is 5, while")
    assert all(part in " ".join(answer["notes"]) for part in ("missing in 1 row", "'alone' (1)"))
    lines = (folder / "odd.csv").read_text().splitlines()
    assert (folder / "kept.csv").read_text().splitlines() == [
        own for k, own in enumerate(lines) if k not in answer["rows"]
    ]
    (folder / "new.csv").write_text("waiting,eruptions\n80,4.3\n80,43\n")
    assert (
        "row 2: " in (said := run("outliers new.csv --against faithful.csv --out out.csv").out) and "row 1" not in said
    )
    assert pd.read_csv("out.csv")["reason"][1].startswith("Far out: eruptions is 43")
    assert "this file lacks log_temperature" in run("outliers new.csv --against stars.csv", 2).err
    assert "cannot be written as '.ply'" in run("outliers stars.csv --keep a.ply", 2).err


def test_causes_codes_and_gathered_flags_are_reported(tmp_path, capsys):
    rng = np.random.default_rng(0)
    is_rough = np.arange(2000) < 100
    table = pd.DataFrame(
        {"cut": np.where(is_rough, "rough", "fine"), "a": rng.normal(50, 1, 2000), "b": rng.normal(50, 1, 2000)}
    )
    table.loc[is_rough, ["a", "b"]] = rng.normal(50, 5, (100, 2))
    table.loc[1900:, "a"] = -999
    table.round(2).to_csv(tmp_path / "stones.csv", index=False)
    main(["outliers", str(tmp_path / "stones.csv"), "--json"])
    found = json.loads(capsys.readouterr().out, parse_constant=pytest.fail)
    assert found["codes"] == [{"column": "a", "value": -999, "count": 100}]
    assert len(found["causes"]) == len(found["rows"]) and "isolated" in found["causes"]
    assert "(--missing a=-999)" in " ".join(found["notes"]) and "have cut = rough" in found["notes"][-1]


def advice(notes):
    """The flags that the notes advise, each with its value."""
    return " ".join(re.findall(r"\((--[a-z-]+ [^)]+)\)\.$", "\n".join(notes), re.MULTILINE))


@pytest.mark.parametrize(
    ("name", "says", "kept"),
    [
        ("long-code.csv", "(6 cells)", 100),
        ("survey-int-min.csv", "in 'q4' (12 cells)", 200),
        ("scan-mostly-zeros.ply", "You dropped 680 rows", 817),
        ("two-sizes.csv", "In 'big'", None),
    ],
)
def test_the_advice_of_a_note_does_what_the_note_says(run, cases, name, says, kept):
    flags = advice(json.loads(run(f"outliers {cases / name} --json").out)["notes"])
    target = f"kept{name[-4:]}"
    again = json.loads(run(f"outliers {cases / name} {flags} --json --keep {target}").out)
    assert says in " ".join(again["notes"]) and not again["codes"]
    assert kept is None or len(dv.read_points(target, keep_gaps=True).rows) == kept


def test_a_question_names_suspected_codes_and_its_advice_moves_the_median(run, cases):
    first = json.loads(run(f"median {cases / 'median-of-code.csv'} --json").out)
    second = json.loads(run(f"median {cases / 'median-of-code.csv'} {advice(first['notes'])} --json").out)
    assert first["point"][1] == -999 and -999 not in second["point"]


def test_a_suspects_expected_value_is_a_number_and_only_a_prediction_is_named(run, cases):
    (suspect,) = json.loads(run(f"outliers {cases / 'year.csv'} --json").out)["suspects"]
    assert 2005 < suspect["expected"] < 2019 and suspect["predicted"] is False
    assert "year is 1953," in (said := run(f"outliers {cases / 'year.csv'}").out) and "Expected" not in said
