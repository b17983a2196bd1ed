"""Sheets that are not one plain table."""

import datetime as dt
import zipfile

import pandas as pd
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from tests.inputs.layouts import AMOUNTS, ONE_QUEUE, SEVERAL_QUEUES, across, made_up
from tests.inputs.tables import BOOKS, codes, days_of, march, read
from tests.inputs.writers import write_book, write_text, write_zip
from xl_capstaff.base.errors import InputError
from xl_capstaff.inputs.day_tables.targets_table import targets_from_grid
from xl_capstaff.inputs.grid import Grid
from xl_capstaff.inputs.read import read_history

QUEUES = made_up()
DAYS = QUEUES["Billing"]
HEAD = ["Date", *AMOUNTS]


def queues_of(history):
    return {queue: days_of(days) for queue, days in history.by_queue().items()}


@pytest.mark.parametrize("layout", ONE_QUEUE)
def test_one_queue_in_each_layout(layout):
    history = read(ONE_QUEUE[layout](DAYS))
    assert days_of(history) == DAYS
    assert set(codes(history)) <= {"total_row", "assumed_column"}
    assert "Surname" not in repr((history.reading, history.notices, history.left_out))


@pytest.mark.parametrize("layout", SEVERAL_QUEUES)
def test_several_queues_in_each_layout(layout):
    assert queues_of(read(SEVERAL_QUEUES[layout](QUEUES))) == QUEUES


@settings(derandomize=True, deadline=None, database=None, max_examples=150)
@given(
    st.sampled_from([*ONE_QUEUE, *SEVERAL_QUEUES]),
    st.builds(
        made_up, st.integers(0, 999), st.integers(14, 40), st.dates(dt.date(2020, 1, 1), dt.date(2030, 1, 1))
    ),
    st.sampled_from([".csv", ".csv", *BOOKS]),
    st.sampled_from([[], [["North centre"], []]]),
    st.integers(0, 2),
)
def test_any_history_in_any_layout_and_format_reads_back(
    tmp_path_factory, layout, queues, suffix, titles, margin
):
    expected = {None: queues["Tech"]} if layout in ONE_QUEUE else queues
    rows = ONE_QUEUE[layout](queues["Tech"]) if layout in ONE_QUEUE else SEVERAL_QUEUES[layout](queues)
    width = max(map(len, rows))
    rows = [[None] * margin + row + [None] * (width - len(row)) for row in [*titles, *rows]]
    path = (write_text if suffix == ".csv" else write_book)(
        tmp_path_factory.getbasetemp() / f"any{suffix}", rows
    )
    assert queues_of(read_history(path)) == expected


@pytest.mark.parametrize(
    ("below", "message"),
    [
        (
            [None, "Full-time", "Part-time", None, None],
            r'"Agents Full-time" .* and "Agents Part-time" .* add them up',
        ),
        ([None, "Present", "Remote", None, None], '"Agents Present" .* and "Agents Remote"'),
        ([None, None, "x", "(thousands)", None], 'no column for resolved .*"Resolved \\(thousands\\)"'),
        ([None, None, None, None, "per agent"], 'no column for target .*"Target per agent"'),
        ([None, "(hours)", None, None, None], "--shift-hours"),
    ],
)
def test_a_second_row_that_changes_the_meaning_is_a_question(below, message):
    rows = [["Date", "Agents", None, "Resolved", "Target"], below, *([d, a, 2, r, t] for d, a, r, t in DAYS)]
    with pytest.raises(InputError, match=message):
        read(rows)


def test_numbers_beside_a_heading_that_may_be_merged_are_named():
    rows = [["Date", "Agents", None, "Resolved", "Target"], *([d, a, 2, r, t] for d, a, r, t in DAYS)]
    assert codes(read(rows)) == ["unheaded_column"]


def test_a_frame_with_two_rows_of_headings_or_dates_for_columns(tmp_path):
    path = write_text(tmp_path / "a.csv", ONE_QUEUE["merged heading with a total"](DAYS))
    assert days_of(read_history(pd.read_csv(path))) == DAYS
    assert days_of(read_history(pd.read_csv(path, header=[0, 1]))) == DAYS
    assert days_of(read_history(pd.DataFrame(DAYS, columns=HEAD).set_index("Date").T)) == DAYS


@pytest.mark.parametrize(
    ("heading", "written"),
    [
        ("Hours", lambda hours: f"{int(hours)}h {hours % 1 * 60:.0f}m"),
        ("Hours", lambda hours: f"{int(hours)}h{hours % 1 * 60:02.0f}"),
        ("Hours", lambda hours: f"{hours} hrs".replace(".", ",")),
        ("Hours", lambda hours: f"PT{int(hours)}H{hours % 1 * 60:.0f}M"),
        ("Hours", lambda hours: str(dt.timedelta(hours=hours))),
        ("Hours", lambda hours: str(pd.Timedelta(hours=hours))),
        ("Hours", lambda hours: f"{hours // 24:.0f}.{int(hours % 24):02}:{hours % 1 * 60:02.0f}:00"),
        ("Hours", lambda hours: dt.datetime(1899, 12, 30) + dt.timedelta(hours=hours)),
        ("Staffed time (minutes)", lambda hours: hours * 60),
        ("Login time (secs)", lambda hours: hours * 3600),
        ("Logged in time", lambda hours: f"{hours * 60:.0f} min"),
    ],
)
def test_a_length_of_time_in_any_form(heading, written):
    rows = [["Date", heading, *AMOUNTS[1:]], *([d, written(a * 7.5), r, t] for d, a, r, t in DAYS)]
    assert days_of(read(rows, shift_hours=7.5)) == DAYS


@pytest.mark.parametrize(("shift", "more"), [(7.5, 0), (8, 0), (7.5, 1000), (8, 1.25)])
def test_hours_that_are_fractions_of_a_day_are_refused(shift, more):
    rows = [["Date", "Hours", *AMOUNTS[1:]], *([d, (a * shift + more) / 24, r, t] for d, a, r, t in DAYS)]
    with pytest.raises(InputError, match="fractions of a day"):
        read(rows, shift_hours=shift)


@pytest.mark.parametrize(
    ("heading", "label", "period"),
    [
        ("Week commencing", lambda n: march(2) + dt.timedelta(7 * n), "week"),
        ("Date", lambda n: march(2) + dt.timedelta(7 * n), "week"),
        ("Date", lambda n: dt.date(2025 + n // 12, n % 12 + 1, 1), "month"),
        ("Week", lambda n: n + 1, "week"),
        ("ISO week", lambda n: f"2026-W{n + 1:02}", "week"),
        ("Date", lambda n: f"Week {n + 1}", None),
        ("Month", lambda n: f"{dt.date(2025 + n // 12, n % 12 + 1, 1):%b %Y}", "month"),
    ],
)
def test_rows_that_are_not_days_are_refused(heading, label, period):
    with pytest.raises(InputError, match=period and f"rows are {period}s"):
        read([[heading, *AMOUNTS], *([label(n), *day[1:]] for n, day in enumerate(DAYS))])


def test_a_queue_that_opens_once_a_week_says_so_in_its_heading():
    rows = [["Day", *AMOUNTS], *([march(7) + dt.timedelta(7 * n), *day[1:]] for n, day in enumerate(DAYS))]
    assert codes(read(rows)) == ["not_days"]


def test_a_column_of_weeks_beside_the_days_is_an_extra_one():
    assert days_of(read([["Week commencing", "Day", *AMOUNTS], *([march(23), *day] for day in DAYS)])) == DAYS


@pytest.mark.parametrize(
    ("change", "message"),
    [
        (lambda n, a, r, t: (a / 24, r, t), "under one"),
        (lambda n, a, r, t: (r, a, a), "more agents"),
        (lambda n, a, r, t: (a, r, 50), "times its target"),
        (lambda n, a, r, t: (a, 400 * (n + 1), 400 * (n + 1)), "running total"),
    ],
)
def test_figures_that_cannot_be_right_are_questioned(change, message):
    (notice,) = read([HEAD, *([day[0], *change(n, *day[1:])] for n, day in enumerate(DAYS))]).notices
    assert (notice.code, message in notice.message) == ("doubtful_figures", True)


def test_a_status_beside_the_days_is_named():
    assert codes(read([[*HEAD, "Status"], *DAYS[:-1], [*DAYS[-1], "Forecast"]])) == ["unused_status"]


def test_rows_that_are_hours_of_a_day_are_refused():
    with pytest.raises(InputError, match="at different times"):
        read([HEAD, *([f"{d} {hour}:00", a, r + hour, t] for d, a, r, t in DAYS for hour in (9, 10))])


def test_a_blank_that_may_be_a_slip_is_not_filled_in():
    rows = SEVERAL_QUEUES["a queue that is the whole centre"](QUEUES)[:9]
    rows[3][0] = rows[5][0] = None
    with pytest.raises(InputError, match="Row 4: date is blank"):
        read(rows)


@pytest.mark.parametrize("corner", ["Queue", "Targets", None])
def test_targets_with_dates_across_and_queues_down(corner):
    rows = [[corner, march(2), march(3)], ["Billing", 900, 910], ["Tech", 400, 0], ["Total", 1300, 910]]
    targets = targets_from_grid(Grid(rows))
    assert {queue: own.target.tolist() for queue, own in targets.by_queue().items()} == {
        "Billing": [900, 910],
        "Tech": [400, 0],
    }
    assert targets.rows.tolist() == [2, 2, 3, 3]


def test_a_bad_cell_in_a_turned_table_is_found_by_its_column():
    rows = across([HEAD, *DAYS])
    rows[2][4] = "lots"
    with pytest.raises(InputError, match=r'read across\), row 5: resolved is "lots"'):
        read(rows)


def test_another_tab_with_the_same_kind_of_table_is_named(tmp_path):
    sheets = {"History": [HEAD, *DAYS[:8]], "History (2)": across([HEAD, *DAYS[8:]]), "Notes": [["Agents"]]}
    path = write_book(tmp_path / "a.xlsx", sheets)
    (notice,) = read_history(path).notices
    assert 'on sheet "History (2)" too' in notice.message
    assert codes(read_history(path, sheet="History")) == []


def test_a_workbook_zipped_with_backslashes(tmp_path):
    with zipfile.ZipFile(write_book(tmp_path / "a.xlsx", [HEAD, *DAYS])) as package:
        parts = {name.replace("/", "\\"): package.read(name) for name in package.namelist()}
    assert days_of(read_history(write_zip(tmp_path / "b.xlsx", parts))) == DAYS


@pytest.mark.parametrize(
    ("rows", "message"),
    [
        ([["Agents"], ["When", "Heads up", "Got through", "Plan"], *DAYS], 'Row 2: none of "When"'),
        ([["When", "Who", "Plan", "State"], *([*day[:3], "Closed"] for day in DAYS)], 'Row 1: .*"When"'),
        ([[";".join(map(str, row))] for row in [HEAD, *DAYS]], 'in one cell, with ";" between'),
        ([["Row Labels", *AMOUNTS], ["Mar"], *([f"{d:%d-%b}", *rest] for d, *rest in DAYS)], "has no year"),
        ([HEAD, ["7/12/1905", 5, 250, 250], *DAYS], "the year 1905 is too early"),
        ([HEAD, *DAYS, [dt.datetime(2926, 3, 1), 5, 250, 250]], "the year 2926 is too late"),
    ],
)
def test_a_refusal_names_the_real_cause(rows, message):
    with pytest.raises(InputError, match=message):
        read(rows)
