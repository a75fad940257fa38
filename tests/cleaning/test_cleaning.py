import io
import json

import numpy as np
import pandas as pd
import pyarrow as pa
import pyarrow.parquet as pq
import pytest
from clouds import gaussian
from hypothesis import given
from hypothesis import strategies as st
from in_memory import cleaning_of, written

import depthviz as dv
from depthviz.cleaning import hints
from depthviz.cleaning.file import read_steps
from depthviz.cleaning.repairs import find_repairs
from depthviz.cli import main
from depthviz.datasets.generators import generate
from depthviz.report.flags import headline, tally

REPAIRS = [
    {"do": "scale", "where": {"lo": "500..1500"}, "column": "lo", "by": 0.1, "note": "a zero too many"},
    {"do": "swap", "where": {"lo": ">hi"}, "columns": ["hi", "lo"]},
    {"do": "drop", "where": {"kg": "<45, >110"}},
]
VISITS = (
    "day;site;lo;hi\n01/02/2024 08:00;north;80;120\n02/02/2024 23:30;Smith, J;90,5;85\n"
    "03/02/2024 10:00;;;130\n13/02/2024 10:00;NA;1.250,0;140\n01/03/2024 00:00;north-east;8;9\nTotal;;1428,5;484\n"
)


def csv_of(points):
    return pd.DataFrame(points).add_prefix("c").round(2).to_csv(index=False).encode()


def test_python_and_the_command_write_the_same_bytes_and_the_steps_serve_a_reshuffled_copy(cases, tmp_path):
    source = cases / "slips-and-swaps.csv"
    (tmp_path / "s.json").write_text(json.dumps({"format": "depthviz-decisions", "version": 2, "steps": REPAIRS}))
    files = ["--keep", tmp_path / "a.csv", "--changes", tmp_path / "changes.csv"]
    assert main(["outliers", str(source), "--decisions", str(tmp_path / "s.json"), *map(str, files)]) == 0
    done = dv.clean(source, REPAIRS)
    done.write(tmp_path / "b.csv")
    assert (tmp_path / "a.csv").read_bytes() == (tmp_path / "b.csv").read_bytes() and not len(done.found.flagged)
    first = pd.read_csv(tmp_path / "changes.csv").iloc[0].to_dict()
    assert [first[key] for key in ("row", "column", "old_value", "new_value")] == [1, "lo", 780, 78]
    assert first["reason"].startswith("Far out: lo is 780") and first["note"] == "a zero too many"
    assert first["step"] == "divide lo by 10 in the rows where lo is 500..1500"
    shuffled = cleaning_of(pd.read_csv(source).sample(frac=1, random_state=0).to_csv(index=False).encode(), REPAIRS)
    assert sorted(shuffled.kept_file(".csv").splitlines()) == sorted((tmp_path / "b.csv").read_bytes().splitlines())
    with pytest.raises(dv.InputError, match="overwrite the input"):
        done.write(source)


def test_a_corrected_row_keeps_its_first_reason_and_an_open_flag_is_plainly_unreviewed(cases):
    whole = cleaning_of(cases / "slips-and-swaps.csv", cases / "slips-one-step.json").whole_file(".csv")
    table = pd.read_csv(io.BytesIO(whole))
    reasons, by = table["reason"], table["verdict_by"]
    assert "lo is 780" in reasons[0] and (by[0], by[1], by[7]) == ("user", "unreviewed", "rule")


@pytest.mark.parametrize(
    ("column", "typed", "rows"),
    [
        ("lo", ">hi", [2, 4]),
        ("lo", "90,5", [2]),
        ("lo", "<10, 80..90", [1, 5]),
        ("lo", "1.250", [4]),
        ("lo", "empty", [3]),
        ("site", "empty", [3, 4]),
        ("site", "Smith, J", [2]),
        ("site", "=north, smith", [1, 2]),
        ("day", "02/02/2024", [2]),
        ("day", "<=02/02/2024", [1, 2]),
        ("day", ">2024-02-03", [4, 5]),
        ("day", "02/02/2024..03/02/2024", [2, 3]),
        ("day", "2024-02", [1, 2, 3, 4]),
    ],
)
def test_a_condition_reads_as_its_column_does_and_never_takes_the_footer(column, typed, rows):
    done = cleaning_of(VISITS.encode(), [{"do": "drop", "where": {column: typed}}])
    assert [change.row for change in done.changes] == rows


@pytest.mark.parametrize("step", [{"do": "burn", "rows": [1]}, {"do": "drop"}, {"do": "drop", "where": {}}, 7])
def test_an_unknown_or_incomplete_step_is_an_error(step):
    with pytest.raises(dv.InputError, match="step 1"):
        cleaning_of(VISITS.encode(), [step])


ROWS = st.lists(st.integers(1, 5), min_size=1, max_size=3)
STEPS = st.one_of(
    st.fixed_dictionaries({"do": st.sampled_from(["keep", "drop"]), "rows": ROWS, "note": st.sampled_from(["", "n"])}),
    st.fixed_dictionaries(
        {"do": st.just("set"), "rows": ROWS, "column": st.just("lo"), "value": st.sampled_from([None, 8])}
    ),
    st.just({"do": "scale", "where": {"lo": ">hi"}, "column": "lo", "by": 0.1}),
    st.just({"do": "swap", "where": {"hi": ">100"}, "columns": ["lo", "hi"]}),
    st.just({"do": "missing", "columns": ["lo", "hi"], "value": 8}),
)


@given(st.lists(STEPS, max_size=4), st.lists(STEPS, min_size=1, max_size=4))
def test_undoing_steps_gives_the_table_that_never_had_them(first, later):
    done, expected = (cleaning_of(VISITS.encode(), steps) for steps in (first + later, first))
    for _ in later:
        done.undo()
    assert done.kept_file(".csv") == expected.kept_file(".csv") and done.changes == expected.changes
    assert done.edited.notes.tolist() == expected.edited.notes.tolist()


def test_confirming_a_code_leaves_a_corrected_cell_and_blanks_are_not_called_corrections():
    table = b"a,b\n0,1\n0,2\n5,3\n6,4\n7,5\n"
    steps = [{"do": "set", "row": 1, "column": "a", "value": 4}, {"do": "missing", "column": "a", "value": 0}]
    done = cleaning_of(table, [*steps, {"do": "set", "row": 5, "column": "b", "value": None}])
    assert done.kept_file(".csv") == b"a,b\n4,1\n,2\n5,3\n6,4\n7,\n"
    assert headline(tally(done.edited, done.outliers)).endswith(
        "corrected 1 row, blanked 1 cell and took 1 cell as missing."
    )
    released = cleaning_of(table, {"format": "depthviz-decisions", "version": 1, "steps": steps})
    assert released.kept_file(".csv").startswith(b"a,b\n,1\n")


@pytest.mark.parametrize(
    ("kind", "held", "refused"),
    [
        (pa.decimal128(4, 2), 57.13, [120.5, 57.125]),
        (pa.float32(), 0.1, [1e39, 1e-60, 16_777_217]),
        (pa.int8(), 100, [128, 1.5]),
    ],
)
def test_an_edit_that_the_type_cannot_hold_is_refused(kind, held, refused):
    table = pa.table({"a": pa.array([1.0, 2.0, 3.0, 4.0]).cast(kind), "b": [1.0, 3.0, 2.0, 4.0]})
    done = cleaning_of(written(lambda out: pq.write_table(table, out)), [])
    *bad, good = read_steps({"do": "set", "row": 1, "column": "a", "value": value} for value in [*refused, held])
    for step in bad:
        with pytest.raises(dv.InputError, match="This file holds 'a' as"):
            done.add(step)
    assert done.add(good) and dv.read_points(done.kept_file(".parquet")).points[0, 0] == held
    assert pq.read_schema(io.BytesIO(done.kept_file(".parquet"))) == table.schema


def test_a_row_is_not_dropped_for_a_formula_that_its_edit_has_made_out_of_date(cases):
    done = cleaning_of(cases / "formula-after-edit.xlsx", cases / "formula-after-edit.json")
    assert len(done.kept) == 40 and "formula of 'ratio' in row 17 is out of date" in done.notes[-1]


def test_codes_that_were_only_named_stay_in_the_kept_rows_and_a_note_says_so(cases, tmp_path, capsys):
    assert main(["outliers", str(cases / "early-sensor.csv"), "--missing=-200", "--keep", str(tmp_path / "a.csv")]) == 0
    assert (tmp_path / "a.csv").read_text().count("-200") == 1350
    assert "still hold -200 in up to 1,350 cells" in capsys.readouterr().err


def test_each_kind_of_slip_gets_its_own_repair_and_a_sign_gets_none():
    points = (gaussian(0, 400, 3) * [8, 10, 2] + [170, 70, 20]).round(1)
    points[:3, 0] *= 100
    points[3:6, 2] *= -1
    points[6:9, :2] = points[6:9, 1::-1]
    repairs = find_repairs(cleaning_of(csv_of(points)).outliers)
    assert [(own.step.action, sorted(own.rows)) for own in repairs] == [
        ("divide c0 by 100", [0, 1, 2]),
        ("swap c0 and c1", [6, 7, 8]),
    ]


@pytest.mark.parametrize("draw", ["standard_cauchy", "lognormal", "normal"])
def test_nothing_is_offered_for_a_long_tail_or_for_groups_that_chance_made(draw):
    rng = np.random.default_rng(0)
    for n in (40, 200, 1000):
        table = pd.DataFrame(getattr(rng, draw)(size=(n, 3))).add_prefix("c").assign(kind=rng.choice(list("abc"), n))
        outliers = cleaning_of(table.to_csv(index=False).encode()).outliers
        assert not find_repairs(outliers) and not hints.suggested_grouping(outliers)


def test_a_text_column_that_explains_the_spread_is_suggested(cases):
    done = cleaning_of(cases / "two-sizes.csv")
    assert [change.row for change in done.changes] == [10, 20, 30, 40, 50]
    assert hints.suggested_grouping(done.outliers).column == "species"
    assert hints.suggested_grouping(cleaning_of(cases / "two-sizes.csv", group="species").outliers) is None


def test_the_label_of_planted_outliers_is_not_suggested_as_a_group():
    outliers = cleaning_of(generate("gaussian", 1000, outliers=0.01)).outliers
    assert len(outliers.flagged_points) >= 10 and hints.suggested_grouping(outliers) is None
