"""A condition takes the rows that it says, or is refused with both of its readings."""

import re

import pandas as pd
import pyarrow as pa
import pytest
from in_memory import cleaning_of

from depthviz.io.text.dates import read_times


def dropped(source, column, typed):
    done = cleaning_of(source, [{"do": "drop", "where": {column: typed}}])
    return [change.row for change in done.changes]


def refusal(source, column, typed):
    with pytest.warns(UserWarning, match="does not fit") as caught:
        assert not dropped(source, column, typed)
    return str(caught[0].message)


def table(*cells):
    return (
        pd.DataFrame({"c": cells, "x": [k * 7 % 5 + 0.5 for k in range(len(cells))], "y": 1.5})
        .to_csv(index=False)
        .encode()
    )


@pytest.mark.parametrize(
    ("name", "column", "typed", "rows"),
    [
        ("three-decimals.csv", "a", "<1.550", [1, 2, 4, 5, 7, 8, 10, 13]),
        ("three-decimals.tsv", "a", "<1,550", [1, 2, 4, 5, 7, 8, 10, 13]),
        ("three-decimals.csv", "a", "0,5..0,53", [1, 4]),
        ("day-first.csv", "day", ">01/04/2024", [12, 13, 14]),
        ("offset.csv", "time", "2024-06-18", [5, 6, 7, 8]),
        ("offset.csv", "time", "2024-06-18T01:00:00+02:00", [5]),
        ("may.csv", "day", "10-May-2024..12-May-2024", [1, 2, 3]),
        ("may.csv", "day", "May 10, 2024, 23 June 2024", [1, 14]),
        ("long-ids.csv", "id", "1234567890123456790", [2]),
        ("long-ids.csv", "id", ">1234567890123456800", [13, 14]),
        ("comma-name.csv", "who", '="Smith, Jo"', []),
        ("comma-name.csv", "who", "=Lee, Jo", [3, 6, 9, 12]),
        ("comma-name.csv", "who", '"Ann", "Lee"', [1, 3, 4, 6, 7, 9, 10, 12, 13]),
        ("sites.csv", "site", "!=north,south", [3, 6, 9, 12]),
        ("years.csv", "2020", '>"2021"', [2]),
        ("years.csv", "2020", "<+2021", []),
    ],
)
def test_a_condition_goes_by_its_columns_own_type_and_spelling(cases, name, column, typed, rows):
    assert dropped(cases / name, column, typed) == rows


def test_long_whole_numbers_are_told_apart_in_parquet_too(cases):
    assert dropped(pd.read_csv(cases / "long-ids.csv").to_parquet(), "id", 1234567890123456790) == [2]


MONTHS = [f"01/{month:02}/2024" for month in range(1, 6)]


@pytest.mark.parametrize(
    ("source", "typed", "readings"),
    [
        (table("0.500", "1.507", "2.514"), "<1,550", {"<1.55": [1, 2], "<1550": [1, 2, 3]}),
        (table(8, 9, 8.9, 3), "8,9", {"8.9": [3], "8, 9": [1, 2]}),
        (table(1, 5, 7, 9), "1..5,7", {"1..5.7": [1, 2], "1..5, 7": [1, 2, 3]}),
        (table("Smith, Ann", "Lee, Jo", "Wu, Li"), "=Smith, Jo", {'="Smith, Jo"': [], '="Smith", "Jo"': [2]}),
        (table("full", "empty", None, "full"), "empty", {'""': [3], '"empty"': [2]}),
        (table("2024-01-04", "2024-04-01", "2024-05-01"), "01/04/2024", {"2024-04-01": [2], "2024-01-04": [1]}),
        (table(*MONTHS), ">2024-01-04", {">2024-01-04 (day first)": [2, 3, 4, 5], ">2024-01-04 (month first)": [5]}),
    ],
)
def test_a_condition_with_two_readings_is_refused_and_each_can_be_written(source, typed, readings):
    message = refusal(source, "c", typed)
    assert "two ways" in message
    for spelling, rows in readings.items():
        assert spelling.lstrip("<") in message and dropped(source, "c", spelling) == rows


def test_a_number_that_is_also_a_name_says_how_to_write_the_column(cases):
    assert '"2021" for the column' in refusal(cases / "years.csv", "2020", ">2021")


@pytest.mark.parametrize(
    ("source", "typed", "cause"),
    [
        (table("5 kg", "7 kg", "9 kg"), ">6 lb", "no number"),
        (table(1, 2, 3), "3..1", "backwards"),
        (table(1, 2, 3), ">2, !=1", "how far != reaches"),
        (table(*(f"2024-06-1{day}T01:00+02:00" for day in range(3))), "<2024-06-11T00:00Z", "offset"),
    ],
)
def test_a_condition_that_would_mislead_is_refused(source, typed, cause):
    assert re.search(cause, refusal(source, "c", typed))


@pytest.mark.parametrize(
    "text",
    [
        *("2024-05-13 14:30", "2024/5/13T14:30:00.000Z", "13.05.2024 14:30", "13/5/24 2:30 PM", "202405131430"),
        *("Mon, 13 May 2024 14:30:00 GMT", "May 13th, 2024, 2:30pm", "13MAY2024 14:30", "20240513T143000-0700"),
    ],
)
def test_a_time_is_read_as_it_is_written(text):
    assert read_times(pa.array([text]), "day first").first[0] == pd.Timestamp("2024-05-13 14:30").value // 10**6
