import io
import json
from dataclasses import replace
from pathlib import Path

import numpy as np
import pandas as pd
import pytest
from in_memory import cleaning_of

import depthviz as dv
from depthviz.cleaning.cleaning import Cleaning
from depthviz.cleaning.file import MOST_STEPS, Decisions, open_decisions, read_steps, save_decisions
from depthviz.cleaning.merging import merged
from depthviz.cleaning.steps import Drop
from depthviz.cleaning.targets import Rows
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
    (tmp_path / "again.json").write_bytes(save_decisions(open_decisions(STEPS.read_bytes())))
    assert run(TABLE, tmp_path / "again.json", "--keep", tmp_path / "kept.csv") == 0
    assert (tmp_path / "kept.csv").read_text() == KEPT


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
        ('"version": 1', '"version": 4', "version 4"),
        ("2.6", "9" * 400, "strictness"),
        ('"rule": "auto"', '"rule": "best"', "rule"),
        ('"rule": "auto"', '"encoding": "utf\\u00008"', "Unknown encoding"),
        ('"rule": "auto"', '"skip": -1', "skip"),
        ('"rule": "auto"', '"group": "sex"', "no column 'sex'"),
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
    assert merged(first[:3], second[1:], dv.read_points(TABLE, keep_gaps=True)) == [first[0], *second[1:]]


def test_the_later_edit_of_a_cell_wins(tmp_path):
    steps = [{"do": "set", "row": 2, "column": "weight", "value": value} for value in (60, 61)]
    (tmp_path / "steps.json").write_text(json.dumps({"format": "depthviz-decisions", "version": 1, "steps": steps}))
    assert run(TABLE, tmp_path / "steps.json", "--keep", tmp_path / "kept.csv") == 0
    assert "\nb;61;161;0\n" in (tmp_path / "kept.csv").read_text()


def test_the_stored_checksums_of_a_workbooks_numbers_still_match(tmp_path):
    book = FILES / "cases" / "clinic-visits.xlsx"
    assert run(book, book.with_name("clinic-decisions.json"), "--out", tmp_path / "all.csv") == 0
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


def test_the_stored_file_of_version_2_gives_the_same_rows_and_is_written_as_it_was(tmp_path):
    stored = FILES / "decisions-v2.json"
    assert run(TABLE, stored, "--keep", tmp_path / "kept.csv") == 0
    assert (tmp_path / "kept.csv").read_text() == KEPT.replace("57,5;166;101", "57;166;10,1")
    assert save_decisions(open_decisions(stored.read_bytes())) == stored.read_bytes().replace(
        b'"version": 2', b'"version": 3'
    )


def test_a_file_past_the_limit_is_refused_and_many_steps_that_do_not_fit_are_summed_up(tmp_path, capsys):
    for count, code, says in ((MOST_STEPS + 1, 2, "past the limit of 100,000"), (500, 0, "500 of the 500 steps")):
        steps = [{"do": "drop", "rows": [99]}] * count
        (tmp_path / "steps.json").write_text(json.dumps({"format": "depthviz-decisions", "version": 2, "steps": steps}))
        assert run(TABLE, tmp_path / "steps.json") == code
        assert says in (said := capsys.readouterr().err) and len(said) < 1500


@pytest.mark.parametrize(("name", "down"), [("clinic-new-rows.xlsx", 0), ("clinic-row-on-top.xlsx", 1)])
@pytest.mark.parametrize("version", [1, 2])
def test_steps_find_their_rows_past_new_text_and_a_new_row(cases, name, down, version):
    steps = (cases / "clinic-decisions.json").read_bytes()
    if version == 2:
        first = cleaning_of(cases / "clinic-visits.xlsx", steps)
        renewed = [replace(own.step, target=Rows.at(own.indices, first.edited)) for own in first.effects]
        steps = save_decisions(Decisions(steps=renewed))
    done = cleaning_of(cases / name, steps)
    assert [change.row - down for change in done.changes] == [10, 50, 70] and not done.problems


def test_a_row_that_has_moved_is_not_guessed_among_its_copies():
    first = cleaning_of(b"a,b\n1,2\n3,4\n5,7\n6,1\n")
    steps = save_decisions(Decisions(steps=[Drop(Rows.at(np.array([1]), first.edited))]))
    with pytest.warns(UserWarning, match="does not fit"):
        assert len(cleaning_of(b"a,b\n3,4\n1,2\n3,4\n5,7\n6,1\n", steps).kept) == 5


@pytest.mark.parametrize("name", ["units-row-and-preamble.csv", "units-under-names.csv"])
def test_steps_of_the_last_release_reach_the_rows_and_columns_that_were_read_differently(cases, name):
    """The stored files were written by commit e8d3acc. Each sets its table's one slip."""
    stored = json.loads((FILES / f"decisions-v1-{Path(name).stem}.json").read_text())
    slip = cleaning_of(cases / name).changes[0].row
    by_hand = {key: value for key, value in stored["steps"][0].items() if key != "marks"}
    for steps in (stored["steps"], [by_hand]):
        done = cleaning_of(cases / name, stored | {"steps": steps})
        assert [change.row for change in done.changes] == [slip] and not len(done.found.flagged)


@pytest.mark.parametrize("is_old", [True, False])
def test_a_dropped_repeat_is_not_followed_to_its_only_copy(cases, is_old):
    stored = json.loads((cases / "with-repeats.json").read_text())
    if not is_old:
        stored["steps"][0]["repeats"] = [81, 82, 83]
    assert len(cleaning_of(cases / "with-repeats.csv", stored).kept) == 80
    with pytest.warns(UserWarning, match="Step 1 .*only one copy"):
        assert not cleaning_of(cases / "without-repeats.csv", stored).changes


def test_an_older_drop_is_still_followed_through_a_shuffle(cases):
    first = cleaning_of(cases / "without-repeats.csv", [])
    steps = save_decisions(Decisions(steps=[Drop(Rows.at(np.array([row]), first.edited)) for row in (5, 70)]))
    backwards = pd.read_csv(cases / "without-repeats.csv")[::-1].to_csv(index=False).encode()
    assert [change.label for change in cleaning_of(backwards, steps).changes] == ["S070", "S005"]


def test_the_stored_file_of_version_3_gives_the_same_rows_and_is_written_as_it_was(cases):
    stored = FILES / "decisions-v3.json"
    assert [change.row for change in cleaning_of(cases / "with-repeats.csv", stored).changes] == [4, 81]
    assert save_decisions(open_decisions(stored.read_bytes())) == stored.read_bytes()
    with pytest.warns(UserWarning, match="only one copy"):
        assert [change.row for change in cleaning_of(cases / "without-repeats.csv", stored).changes] == [4]


@pytest.mark.parametrize(
    "by_hand",
    [
        [{"do": "scale", "row": 2, "column": "w", "by": 10, "note": "mine"}],
        [{"do": "set", "row": 2, "column": "w", "value": 1070}],
        [{"do": "scale", "rows": [2, 3], "column": "w", "by": 10}, {"do": "swap", "row": 2, "columns": ["h", "w"]}],
    ],
)
def test_a_step_that_was_taken_by_hand_is_not_taken_again(cases, by_hand):
    in_file = [{"do": "scale", "where": {"name": "rb, rc"}, "column": "w", "by": 10}]
    in_file.append({"do": "swap", "rows": [2, 4], "columns": ["w", "h"]})
    cloud = dv.read_points(cases / "plain.csv")
    both = Cleaning(cloud, merged(read_steps(by_hand), read_steps(in_file), cloud))
    assert both.kept_file(".csv") == cleaning_of(cloud, in_file).kept_file(".csv")


def test_the_offers_of_one_month_move_no_value_of_the_next(cases):
    offers = dv.clean(cases / "pressures-january.csv", []).offers
    assert len(offers) == 2 and not len(dv.clean(cases / "pressures-january.csv", offers).found.flagged)
    with pytest.warns(UserWarning, match="does not fit"):
        assert not dv.clean(cases / "pressures-february.csv", offers).changes


@pytest.mark.parametrize(
    ("setting", "flag"), [({"sheet": "March"}, "--sheet=Jan"), ({"columns": ["z"]}, "--columns=c1,c2")]
)
def test_a_file_whose_sheet_or_column_has_another_name_names_the_way_on(cases, tmp_path, capsys, setting, flag):
    file = {"format": "depthviz-decisions", "version": 2, "settings": setting, "steps": []}
    (tmp_path / "s.json").write_text(json.dumps(file))
    assert run(cases / "two-sheets.xlsx", tmp_path / "s.json") == 2 and flag.split("=")[0] in capsys.readouterr().err
    assert run(cases / "two-sheets.xlsx", tmp_path / "s.json", flag) == 0


def test_stored_checksums_still_find_a_row_with_an_error_or_an_uncomputed_formula(cases):
    """The sums of all rows' checksums are those that commit 3b0e740 gives."""
    for name, total in {
        "error-cell.xlsx": 3527687561728756,
        "formulas-with-placeholder-zero.xlsx": 4097511874276803,
    }.items():
        edited = cleaning_of(cases / name, []).edited
        assert edited.finder.checksums(np.arange(len(edited.table))).sum() == total


def test_a_step_of_version_1_finds_its_row_in_a_workbook_with_a_row_of_units():
    rows = [["a", "b", "c"], ["DBAR", None, None], *([k + 0.5, k * k % 7, 9 - k] for k in range(12))]
    book = io.BytesIO()
    pd.DataFrame(rows).to_excel(book, header=False, index=False)
    step = {"do": "drop", "row": 4, "marks": [2726545384]}  # version 1 counted the units as row 1
    done = cleaning_of(book.getvalue(), {"format": "depthviz-decisions", "version": 1, "steps": [step]})
    assert [change.row for change in done.changes] == [3] and not done.problems
