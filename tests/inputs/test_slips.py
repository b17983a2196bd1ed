"""Tables that could be read without complaint, and would then give a wrong plan."""

import datetime as dt

import pytest

from tests.inputs.tables import DAYS, HEAD, codes, days_of, march, read, reasons
from xl_capstaff.base.errors import InputError
from xl_capstaff.inputs.day_tables.targets_table import targets_from_grid
from xl_capstaff.inputs.grid import Grid

FORTNIGHT = [[march(day), 30 + day, 900 + 7 * day, 950 + day] for day in range(1, 15)]


@pytest.mark.parametrize("form", ["%d-%b", "%d/%m", "%a %d %B"])
@pytest.mark.parametrize("heading", ["Day", "When", "date"])
def test_dates_without_a_year_are_not_passed_over(heading, form):
    rows = [[heading, *HEAD[1:]], *([f"{date:{form}}", *numbers] for date, *numbers in FORTNIGHT)]
    with pytest.raises(InputError, match=r"Row 2: date .*has no year"):
        read(rows)
    assert read(rows, columns={"date": ""}).dates is None


def test_a_few_shifts_or_months_are_not_taken_for_dates():
    rows = [[["9-17", "8-16"][day.day % 2], "Mar-26", *numbers] for day, *numbers in FORTNIGHT]
    assert len(read([["Shift", "Month", *HEAD[1:]], *rows])) == 14


@pytest.mark.parametrize("names", [("Leeds", "York"), (1, 2)])
def test_queues_under_an_unknown_heading_are_a_question(names):
    rows = [
        [date, agents + more, resolved, target, f"note {agents + more}", name]
        for more, name in zip((0, 50), names, strict=True)
        for date, agents, resolved, target in FORTNIGHT
    ]
    table = [[*HEAD, "Note", "Site"], *rows]
    for reader in (read, lambda cells: targets_from_grid(Grid(cells))):
        with pytest.raises(InputError, match=r'"Site" \(column F\) tells apart'):
            reader(table)
    assert len(read(table, columns={"queue": "Site"}).by_queue()) == 2
    assert codes(read(table, columns={"queue": ""})) == ["repeated_days"]


def test_last_years_date_typed_in_january_is_named():
    dates = [dt.date(2026, 12, 20) + dt.timedelta(step) for step in range(14)]
    history = read(
        [HEAD, *([d.replace(year=2026), *day[1:]] for d, day in zip(dates, FORTNIGHT, strict=True))]
    )
    assert codes(history) == ["stray_date"]
    assert "2026-01-01 (row 14) and 2026-01-02 (row 15)" in history.notices[0].message


@pytest.mark.parametrize(
    "cells", [["closed"] * 3, ["-"] * 3, ["Bank holiday", None, None], [0, "-", "Closed"]]
)
def test_a_day_that_says_it_was_closed(cells):
    history = read([HEAD, [march(1), *cells], *DAYS])
    assert (days_of(history), reasons(history)) == (DAYS, {2: "closed day"})


@pytest.mark.parametrize("cells", [[80, "closed", 4000], [80, "-", 4000], ["closed", "#N/A", None]])
def test_such_a_word_beside_anything_else_is_refused(cells):
    with pytest.raises(InputError, match="Row 2"):
        read([HEAD, [march(1), *cells], *DAYS])


def test_a_closed_day_among_targets_needs_the_word():
    def targets(cell):
        return targets_from_grid(
            Grid([["date", "target"], [march(1), 900], [march(2), cell]])
        ).target.tolist()

    assert targets("Closed") == [900, 0]
    with pytest.raises(InputError, match="Row 3"):
        targets("-")


def test_a_subtotal_under_the_name_of_its_week():
    history = read([HEAD, *DAYS[:2], ["Week 10", 113.5, 4756, 4561], *DAYS[2:]])
    assert (days_of(history), reasons(history)) == (DAYS, {4: "total"})


def test_a_zero_among_days_not_yet_worked_is_one_of_them():
    history = read([HEAD, *DAYS, [march(6), 80, None, 4000], [march(7), 85, 0, 4100]])
    assert (days_of(history), history.upcoming.target.tolist()) == (DAYS, [4000, 4100])


def test_thousands_that_excel_made_into_decimals_are_named():
    history = read([HEAD, *FORTNIGHT[:3], [march(4), 40, 1.207, 990], [march(5), 38, 1.15, 980]])
    assert codes(history) == ["lost_thousands"]
    assert "Row 5: resolved is 1.207" in history.notices[0].message
