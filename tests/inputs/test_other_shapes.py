"""Dates in parts, long tables, matrices and columns of zones, each a twin of a plain table."""

import datetime as dt

import pytest

from tests.inputs.layouts import made_up
from tests.inputs.tables import codes, days_of, march, read, reasons
from tests.inputs.test_exports import EXPECTED, TICKETS, counts
from tests.inputs.writers import write_text
from xl_capstaff.base.errors import InputError
from xl_capstaff.inputs.day_tables.targets_table import targets_from_grid
from xl_capstaff.inputs.grid import Grid
from xl_capstaff.inputs.tickets.daily import daily_history

QUEUES = made_up()
DAYS = QUEUES["Billing"]
AMOUNTS = ["Agents", "Resolved", "Target"]
LONG = [[day[0], name, value] for day in DAYS for name, value in zip(AMOUNTS, day[1:], strict=True)]

TWINS = {
    "year, month and day": [
        ["Year", "Month", "Day", *AMOUNTS],
        *([date.year, date.month, date.day, *rest] for date, *rest in DAYS),
    ],
    "a year shown once, a month's name and a weekday": [
        ["Day", "Date", "Month", "Year", *AMOUNTS],
        *([f"{d:%a}", d.day, f"{d:%B}", None if n else d.year, *rest] for n, (d, *rest) in enumerate(DAYS)),
    ],
    "parts beside a whole date that is a number": [
        ["Year", "Month", "Day", "Date", *AMOUNTS],
        *([d.year, d.month, d.day, int(f"{d:%Y%m%d}"), *rest] for d, *rest in DAYS),
    ],
    "long": [["Date", "Metric", "Value"], *LONG],
    "long, by measure, with units and row numbers": [
        ["Line", "Day", "KPI", "Unit", "Value"],
        *([n, d, name, "#", v] for n, (d, name, v) in enumerate(sorted(LONG, key=lambda row: row[1]))),
    ],
    "long, each date shown once": [
        ["Date", "Metric", "Value"],
        *([date if name == "Agents" else None, name, value] for date, name, value in LONG),
    ],
    "a row of placeholders": [["Date", *AMOUNTS], [dt.date(2020, 1, 1), "n/a", "n/a", "n/a"], *DAYS],
    "a total for the month to date": [["Date", *AMOUNTS], *DAYS, ["MTD", 110, 5500, 5600]],
}


@pytest.mark.parametrize("layout", TWINS)
def test_each_twin_gives_the_same_days(layout):
    history = read(TWINS[layout])
    assert (days_of(history), codes(history)) == (DAYS, [])


@pytest.mark.parametrize(
    ("number", "status"), [("Ticket ID", "Ticket status"), ("Id", "Status"), ("Case Number", "Stage")]
)
def test_ticket_numbers_are_never_added_up_as_output(number, status):
    tickets = [[1001 + n, f"Agent {n % 3}", "Solved", march(2 + n // 6), 6] for n in range(18)]
    with pytest.raises(InputError, match="capstaff daily"):
        read([[number, "Assignee name", status, "Ticket solved - Date", "Target"], *tickets])


def test_a_month_and_day_without_a_year_are_not_dropped_in_silence():
    history = read([["Month", "Day", *AMOUNTS], *([d.month, d.day, *rest] for d, *rest in DAYS)])
    assert history.dates is None
    assert codes(history) == ["no_year"]


def test_a_long_table_gives_its_queues_and_its_targets():
    rows = [["Queue", "Date", "Measure", "Value"]]
    for n, name in enumerate(AMOUNTS, 1):
        rows += [[queue, day[0], name, day[n]] for queue, days in QUEUES.items() for day in days]
    assert {queue: days_of(days) for queue, days in read(rows).by_queue().items()} == QUEUES
    assert targets_from_grid(Grid(TWINS["long"])).target.tolist() == [day[3] for day in DAYS]


def test_a_measure_given_twice_in_a_long_table_is_spoken_of():
    assert "half_filled_rows" in codes(read([*TWINS["long"], [DAYS[2][0], "Resolved", 7]]))


@pytest.mark.parametrize(("heading", "units"), [("Staffed time [min]", 60), ("Logged in time (s)", 3600)])
def test_short_units_of_time(heading, units):
    rows = [["Date", heading, *AMOUNTS[1:]], *([d, agents * 8 * units, *rest] for d, agents, *rest in DAYS)]
    assert days_of(read(rows, shift_hours=8)) == DAYS


@pytest.mark.parametrize("mark", ["TBC", "-", "n/a", "not yet"])
def test_placeholders_after_the_last_output_are_days_to_plan(mark):
    later = DAYS[-1][0] + dt.timedelta(1)
    history = read([["Date", *AMOUNTS], *DAYS, [later, mark, mark, 900]])
    assert days_of(history) == DAYS
    assert list(reasons(history).values()) == ["not yet worked"]
    with pytest.raises(InputError, match="not a number"):
        read([["Date", *AMOUNTS], [later, 20, mark, 900], *DAYS])


@pytest.mark.parametrize("label", ["2026-W{:02}", "2025-{:02}", "{0} Mar - 1{0} Mar 2026"])
def test_rows_labelled_as_longer_periods_are_refused(label):
    with pytest.raises(InputError, match="and not days"):
        read([["Period", *AMOUNTS], *([label.format(n), *day[1:]] for n, day in enumerate(DAYS[:9], 1))])


def test_agents_that_may_be_miscounted_are_questioned():
    beside = read([["Date", *AMOUNTS, "Part-time agents"], *([*day, 3] for day in DAYS)])
    assert codes(beside) == ["unused_agents"]
    rows = [["Row Labels", "Count of Agents", *AMOUNTS[1:]], *([day[0], 1, *day[2:]] for day in DAYS)]
    assert "change Count to Sum" in read(rows).notices[0].message


def test_a_row_of_targets_is_not_one_of_the_agents():
    rows = [
        ["Agent", march(2), march(3)],
        ["Ann", 50, 60],
        ["Bo", 40, None],
        ["Cy", 45, 55],
        ["Target", 130, 120],
    ]
    assert days_of(read(rows)) == [[march(2), 3, 135, 130], [march(3), 2, 115, 120]]


def test_the_teams_average_is_not_an_agent_and_open_tickets_are_spoken_of():
    rows = [["Date", "Agent", "Handled", "Target", "Status"]]
    for day in (march(2), march(3)):
        rows += [
            [day, name, done, 50, "Solved"] for name, done in (("Ann", 60), ("Bo", 44), ("Team average", 52))
        ]
    assert days_of(read(rows)) == [[march(2), 2, 104, 100], [march(3), 2, 104, 100]]
    assert "unused_status" in codes(read([*rows, [march(3), "Bo", 3, None, "Pending"]]))


@pytest.mark.parametrize("names", [("Billing", "Tech"), ("Email", "Chat")])
def test_a_pivot_table_with_queues_across_is_read_by_its_totals(names):
    sums = [f"Sum of {name}" for name in AMOUNTS]
    rows = [
        [None, names[0], None, None, names[1], None, None, *(f"Total {text}" for text in sums)],
        ["Row Labels", *sums, *sums],
        *(
            [*one, *other[1:], *(a + b for a, b in zip(one[1:], other[1:], strict=True))]
            for one, other in zip(DAYS, QUEUES["Tech"], strict=True)
        ),
    ]
    assert days_of(read(rows)) == [[row[0], *row[-3:]] for row in rows[2:]]


def test_a_last_full_stop_and_wide_letters_make_no_new_queue():
    names = ["Email", "Email", "Email.", "\N{FULLWIDTH LATIN CAPITAL LETTER E}mail"]
    history = read([["Date", *AMOUNTS, "Queue"], *([*day, names[n % 4]] for n, day in enumerate(DAYS))])
    assert (list(history.by_queue()), codes(history)) == (["Email"], ["merged_queues"])


@pytest.fixture
def daily(tmp_path):
    return lambda rows, **options: daily_history(write_text(tmp_path / "tickets.csv", rows), **options)


@pytest.mark.parametrize("corner", ["Agent", "Row Labels"])
def test_counts_with_agents_down_and_dates_across(daily, corner):
    dates = [day[0] for day in EXPECTED]
    people = [[name, *[2] * 10, 20] for name in ("Ann", "Bo", "Cy")]
    result = daily([[corner, *dates, "Total"], *people, ["Di", *[0] * 11], ["Total", *[6] * 10, 60]])
    assert counts(result) == EXPECTED
    assert "assumed_counts" in codes(result)


def test_tickets_with_their_dates_in_parts(daily):
    rows = [
        ["Ticket ID", "Agent", "Year", "Month", "Day"],
        *([n, a, w.year, w.month, w.day] for n, a, w in TICKETS),
    ]
    assert counts(daily(rows)) == EXPECTED


def test_a_column_of_zones_is_used_with_a_time_zone_and_spoken_of_without(daily):
    # Sydney is 11 hours ahead of London in March.
    rows = [["Ticket ID", "Agent", "Resolved time", "Time zone"]]
    rows += [
        [n, a, w + dt.timedelta(hours=11), "Australia/Sydney"] if n % 2 == 0 else [n, a, w, "UTC"]
        for n, a, w in TICKETS
    ]
    assert counts(daily(rows, time_zone="Europe/London")) == EXPECTED
    assert "unused_zones" in codes(daily(rows))
    assert "no_zone" in codes(daily(rows, time_zone="Europe/London", columns={"zone": ""}))


def test_one_row_for_each_agent_and_day_is_not_taken_for_tickets_in_silence(daily):
    rows = [["Date", "Agent", "Emails sent"], *([day[0], name, 40] for day in EXPECTED for name in "ABC")]
    assert "doubtful_figures" in codes(daily(rows))
    assert counts(daily(rows, columns={"count": "Emails sent"}))[0] == (march(10), 3, 120)
    assert "repeated_agents" in codes(daily([*rows, rows[1]], columns={"count": "Emails sent"}))


def test_a_name_padded_with_nul_is_the_same_agent():
    rows = [
        ["Date", "Agent", "Handled", "Target"],
        *([march(2), name, n, 60] for name, n in (("Ann", 20), ("Ann\0", 10), ("Bo", 33))),
    ]
    assert days_of(read(rows)) == [[march(2), 2, 63, 60]]
