import datetime as dt
from decimal import Decimal

import pytest

from tests.inputs.tables import HEAD, codes, read, with_column
from xl_capstaff.base.errors import InputError
from xl_capstaff.inputs.grid import BadCell


@pytest.mark.parametrize(
    ("cells", "separator", "expected"),
    [
        (["30,5", "1.234"], ";", [30.5, 1234]),
        (["30.5", "1.234"], ";", [30.5, 1.234]),
        (["1,234", "987"], ",", [1234, 987]),
        (["6,891", "19", "7,012"], ",", [6891, 19, 7012]),
        (["1,234.5", "1,23,456"], None, [1234.5, 123456]),
        (["1 234,5", "1\u202f234"], None, [1234.5, 1234]),
        (["1’234.5", "1'234"], None, [1234.5, 1234]),
        ([" 12\u00a0", "'13", '="14"', "１５"], None, [12, 13, 14, 15]),  # noqa: RUF001
        (["1.2E+03", Decimal("2.5"), "+3"], None, [1200, 2.5, 3]),
    ],
)
def test_a_column_has_one_decimal_mark(cells, separator, expected):
    assert read(with_column("resolved", cells), separator).resolved.tolist() == expected


def test_a_column_that_reads_either_way_follows_the_others():
    history = read([HEAD, ["2026-03-02", "30,5", "1.234", "1.300"]])
    assert (history.resolved[0], history.target[0], codes(history)) == (1234, 1300, [])


def test_an_assumed_grouping_mark_is_named():
    history = read(with_column("resolved", ["1.234", "987"]), ";")
    assert (history.resolved.tolist(), codes(history)) == ([1234, 987], ["assumed_thousands"])


@pytest.mark.parametrize(("decimal", "expected"), [("point", 1.234), (",", 1234)])
def test_a_number_that_nothing_settles_is_a_question(decimal, expected):
    rows = with_column("resolved", ["1.234"])
    with pytest.raises(
        InputError, match=r'Row 2: resolved is "1.234", which could be 1.234 or 1234.*--decimal'
    ):
        read(rows)
    assert read(rows, decimal=decimal).resolved[0] == expected


def test_two_decimal_marks_in_a_column_are_refused():
    with pytest.raises(InputError, match=r'Row 3: resolved is "2.5", but row 2 has "1,5"'):
        read(with_column("resolved", ["1,5", "2.5"]))


@pytest.mark.parametrize("name", HEAD[1:])
@pytest.mark.parametrize(
    ("cell", "problem"),
    [
        (-5, "cannot be negative"),
        ("−5", "cannot be negative"),
        (float("inf"), "is infinite"),
        ("1e999", "is infinite"),
        (10**400, "is infinite"),
        ("lots", "not a number"),
        ("95%", "not a number"),
        ("12²", "not a number"),
        ("1,2,3", "not a number"),
        (True, "not a number"),
        (dt.date(2026, 5, 30), "is a date"),
        (BadCell("#REF!"), "shows #REF!"),
        ("#DIV/0!", "shows #DIV/0!"),
        (-2146826243, "shows #SPILL!"),
    ],
    ids=lambda value: str(value)[:12],
)
def test_what_is_not_an_amount_is_refused_by_row_and_name(name, cell, problem):
    with pytest.raises(InputError, match=f"Row 5: {name} .*{problem}"):
        read(with_column(name, [80, 90, 100, cell]))


def test_a_column_does_not_follow_the_others_against_its_own_sizes():
    with pytest.raises(InputError, match=r'Row 2: target is "3.261", which could be'):
        read([HEAD[1:], ["30.5", 3522, "3.261"], [30, 950, "961"]], ";")
