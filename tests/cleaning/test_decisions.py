import json
from pathlib import Path

import pandas as pd
import pytest

import depthviz as dv
from depthviz.cleaning.file import merged, open_decisions, save_decisions
from depthviz.cli import main

FILES = Path(__file__).parents[1] / "files"
TABLE = FILES / "decisions-v1.csv"
STEPS = FILES / "decisions-v1.json"
KEPT = "name;weight;height;glucose\n007;77,5;182;90\nc;57,5;166;101\nd;68;177;<40\ne;59;157;\nf;76;;85\n"


def run(table, steps, *flags):
    return main(["outliers", str(table), "--decisions", str(steps), *map(str, flags)])


def test_the_stored_file_of_version_1_gives_the_same_rows_in_the_sources_dialect(tmp_path):
    assert run(TABLE, STEPS, "--keep", tmp_path / "kept.csv") == 0
    assert (tmp_path / "kept.csv").read_text() == KEPT
    assert json.loads(save_decisions(open_decisions(STEPS.read_bytes()))) == json.loads(STEPS.read_bytes())


def test_the_whole_table_records_the_edits_and_its_own_columns_are_not_judged(tmp_path):
    assert run(TABLE, STEPS, "--out", tmp_path / "all.csv") == 0
    row = pd.read_csv(tmp_path / "all.csv", sep=";", dtype=str).iloc[2]
    assert row[["old_value", "new_value", "note"]].tolist() == ["166 | 57", "57,5 | 166", "swapped with height"]
    assert dv.read_points(tmp_path / "all.csv", keep_gaps=True).columns == ["weight", "height", "glucose"]


def test_a_step_on_a_changed_row_is_named_and_not_applied_and_one_on_a_column_holds(tmp_path, capsys):
    (tmp_path / "next.csv").write_text(TABLE.read_text().replace("b;58;161", "b;58;162"))
    assert run(tmp_path / "next.csv", STEPS, "--keep", tmp_path / "kept.csv") == 0
    assert "Step 6 (drop 2 rows) does not fit" in capsys.readouterr().err
    assert "b;58;162;\n" in (tmp_path / "kept.csv").read_text()


@pytest.mark.parametrize(
    ("old", "new", "cause"),
    [
        ("]}\n", "", "not valid JSON"),
        ('"version": 1', '"version": 2', "version 2"),
        ('"row": 6', '"row": 0', "rows of step 5"),
        ('"do": "drop"', '"do": "burn"', "step 6"),
        ("57.5", '"57"', "value of step 3"),
        ('"note"', '"nope"', '"nope"'),
    ],
)
def test_a_damaged_file_is_refused_whole(tmp_path, capsys, old, new, cause):
    (tmp_path / "steps.json").write_text(STEPS.read_text().replace(old, new))
    assert run(TABLE, tmp_path / "steps.json", "--keep", tmp_path / "kept.csv") != 0
    assert cause in capsys.readouterr().err and not (tmp_path / "kept.csv").exists()


@pytest.mark.parametrize(("unreviewed", "rows"), [("keep", 46), ("drop", 43)])
def test_a_hand_written_file_says_what_becomes_of_the_other_flags(tmp_path, examples, unreviewed, rows):
    steps = [{"do": "drop", "rows": [1]}, {"do": "keep", "rows": [11]}]
    file = {"format": "depthviz-decisions", "version": 1, "unreviewed": unreviewed, "steps": steps}
    (tmp_path / "steps.json").write_text(json.dumps(file))
    assert run(examples / "stars.csv", tmp_path / "steps.json", "--keep", tmp_path / "kept.csv") == 0
    assert len(pd.read_csv(tmp_path / "kept.csv")) == rows


def test_opening_a_file_loses_no_step_and_repeats_none():
    first, second = (open_decisions(STEPS.read_bytes()).steps for _ in range(2))
    assert merged(first[:3], second[1:]) == [first[0], *second[1:]]


def test_the_later_edit_of_a_cell_wins(tmp_path):
    steps = [{"do": "set", "row": 2, "column": "weight", "value": value} for value in (60, 61)]
    (tmp_path / "steps.json").write_text(json.dumps({"format": "depthviz-decisions", "version": 1, "steps": steps}))
    assert run(TABLE, tmp_path / "steps.json", "--keep", tmp_path / "kept.csv") == 0
    assert "\nb;61;161;0\n" in (tmp_path / "kept.csv").read_text()


def test_the_stored_checksums_of_a_workbooks_numbers_still_match(tmp_path):
    book = FILES / "decisions-v1-typed.xlsx"
    assert run(book, book.with_suffix(".json"), "--out", tmp_path / "all.csv") == 0
    table = pd.read_csv(tmp_path / "all.csv")
    assert (table["height"][9], table["verdict"][69]) == (172, "drop") and pd.isna(table["waist"][49])


def test_a_flag_wins_over_the_files_settings(capsys):
    for flags, cutoff in (([], 2.6), (["--strictness", 4], 4)):
        assert run(TABLE, STEPS, "--json", *flags) == 0
        assert json.loads(capsys.readouterr().out)["cutoff"] == cutoff


def test_a_verdict_is_the_users_only_where_a_step_gave_it(tmp_path):
    assert run(TABLE, STEPS, "--out", tmp_path / "all.csv") == 0
    table = pd.read_csv(tmp_path / "all.csv", sep=";")
    assert table.loc[[0, 1, 3], ["verdict", "verdict_by"]].values.tolist() == [
        ["keep", "rule"],
        ["drop", "user"],
        ["keep", "user"],
    ]
