import datetime as dt

import numpy as np
import pandas as pd
import pytest

from tests.inputs.tables import BOOKS, codes, march
from tests.inputs.writers import write_book, write_text
from xl_capstaff.base.errors import InputError
from xl_capstaff.inputs.read import read_history
from xl_capstaff.inputs.tickets.daily import daily_history

ZENDESK = ["Ticket ID", "Assignee name", "Ticket group", "Ticket solved - Date"]
TICKETS = [
    [1, "Agent A", "Billing", "2026-03-02 09:00"],
    [2, "agent  a", "Billing", "2026-03-02 23:59"],
    [3, "Agent B", "Billing", "2026-03-02 10:00"],
    [4, "Agent C", "Sales", "2026-03-02 10:00"],
    [5, "Agent B", "Billing", "2026-03-04 10:00"],
]
COUNTED = (
    (march(2), "Billing", 2, 3, None),
    (march(2), "Sales", 1, 1, None),
    (march(4), "Billing", 1, 1, None),
)


@pytest.fixture
def daily(tmp_path):
    def run(tickets=TICKETS, head=ZENDESK, **options):
        for name in {"targets", "headcounts"} & options.keys():
            options[name] = write_text(tmp_path / f"{name}.csv", options[name])
        return daily_history(write_text(tmp_path / "tickets.csv", [head, *tickets]), **options)

    return run


@pytest.mark.parametrize(
    ("head", "extras"),
    [
        (ZENDESK, ["Ticket created - Date", "Assignee ID", "Tickets"]),
        (["Id", "Assignee", "Group", "Solved at"], ["Created at", "Resolution time", "Requester id"]),
        (
            ["Ticket ID", "Agent", "Group", "Resolved time"],
            ["Closed time", "Agent interactions", "Resolution status"],
        ),
        (
            ["Case Number", "Case Owner", "Queue", "Date/Time Closed"],
            ["Date/Time Opened", "Closed", "Case ID"],
        ),
    ],
)
def test_the_usual_exports_need_no_option(daily, head, extras):
    result = daily([[*row, "2026-01-20", "7", "1"] for row in TICKETS], head + extras)
    assert result.table.rows == COUNTED
    assert codes(result) == ["no_targets", "agents_from_tickets"]


def test_other_headings_are_taken_by_name(daily):
    head = ["Ref", "Who", "Desk", "Done"]
    with pytest.raises(InputError, match="--column date="):
        daily(head=head)
    columns = {"ticket": "Ref", "agent": "Who", "queue": "Desk", "date": "Done"}
    assert daily(head=head, columns=columns).table.rows == COUNTED


def test_the_day_a_ticket_was_opened_is_never_taken_for_the_day_it_was_resolved(daily):
    with pytest.raises(InputError, match="no column for date"):
        daily(head=[*ZENDESK[:3], "Created time"])


@pytest.mark.parametrize("suffix", BOOKS)
def test_an_export_in_a_workbook(tmp_path, suffix):
    rows = [[*row[:3], dt.date.fromisoformat(row[3][:10])] for row in TICKETS]
    assert (
        daily_history(write_book(tmp_path / f"a{suffix}", [["Report"], ZENDESK, *rows])).table.rows == COUNTED
    )


def test_counts_match_pandas():
    random = np.random.default_rng(7)
    frame = pd.DataFrame(
        {
            "Ticket ID": random.integers(0, 4000, 5000),
            "Agent": random.integers(0, 60, 5000),
            "Group": random.choice(["a", "b", "c"], 5000),
            "when": pd.Timestamp("2026-03-02") + pd.to_timedelta(random.permutation(5000) * 300, "s"),
        }
    )
    latest = frame.sort_values("when").drop_duplicates("Ticket ID", keep="last")
    expected = latest.groupby([latest["when"].dt.date, "Group"])["Agent"].agg(["nunique", "size"])
    for stamps in (frame["when"], frame["when"].dt.strftime("%m/%d/%Y %I:%M %p")):
        result = daily_history(frame.assign(**{"Resolved time": stamps}))
        assert [row[:4] for row in result.table.rows] == list(expected.reset_index().itertuples(False, None))
        assert result.tickets_counted + len(result.left_out["same ticket again"]) == 5000


def test_every_row_that_is_not_counted_has_its_reason(daily):
    extra = [
        [6, "Agent A", "Billing", ""],
        [7, "", "Sales", "-"],
        [5, "Agent C", "Sales", "2026-03-03"],
        ZENDESK,
    ]
    result = daily([*TICKETS, *extra, ["Grand Totals (8 records)", "", "", ""], ["Do not distribute"]])
    assert result.table.rows == COUNTED
    assert result.left_out == {
        "not resolved": [7, 8],
        "same ticket again": [9],
        "repeated headings": [10],
        "total": [11],
        "note": [12],
    }


@pytest.mark.parametrize(
    ("rows", "message"),
    [
        ([[6, "Agent A", "Billing", "yesterday"]], 'row 7: date .* is "yesterday"'),
        ([[6, "Agent A", "Billing", "#VALUE!"]], "row 7: date .* shows #VALUE!"),
        ([[6, "#N/A", "Billing", "2026-03-02"]], "row 7: agent .* shows #N/A"),
        ([["1.23457E+11", "Agent A", "Billing", "2026-03-02"]] * 2, "Excel has cut short"),
    ],
)
def test_a_broken_ticket_is_refused_by_row(daily, rows, message):
    with pytest.raises(InputError, match=message):
        daily([*TICKETS, *rows])


@pytest.mark.parametrize(
    ("row", "code", "counted"),
    [
        ([6, "No Agent", "Sales", "2026-03-02"], "tickets_without_agent", (march(2), "Sales", 1, 2, None)),
        ([6, "", "Sales", "2026-03-03"], "tickets_without_agent", (march(3), "Sales", None, 1, None)),
        ([6, "Agent A", "Sales", "2026-03-02"], "shared_agents", (march(2), "Sales", 2, 2, None)),
        ([6, "Agent D", "", "2026-03-02"], "no_queue", (march(2), "(no queue)", 1, 1, None)),
        ([6, "Agent C", "SALES", "2026-03-02"], "merged_queues", (march(2), "Sales", 1, 2, None)),
    ],
)
def test_what_bends_the_counts_is_named(daily, row, code, counted):
    result = daily([*TICKETS, row])
    assert code in codes(result)
    assert counted in result.table.rows


def test_an_export_in_utc_that_stops_at_breakfast(daily):
    days = [day for day, tickets in {2: 10, 3: 10, 4: 10, 5: 2}.items() for _ in range(tickets)]
    result = daily([[n, "Agent A", "Billing", f"2026-03-0{day}T08:00:00Z"] for n, day in enumerate(days)])
    assert {"utc_times", "part_day"} <= set(codes(result))


def test_targets_join_by_day_and_queue_and_the_result_is_a_history(daily):
    targets = [["date", "queue", "target"], *([march(day), "billing", 10 + day] for day in range(1, 6))]
    result = daily(targets=targets)
    assert result.table.rows == (
        (march(2), "Billing", 2, 3, 12),
        (march(2), "Sales", 1, 1, None),
        (march(3), "Billing", 0, 0, 13),
        (march(4), "Billing", 1, 1, 14),
        (march(5), "Billing", None, None, 15),
    )
    assert {"days_without_target", "targets_before_tickets", "days_without_tickets"} <= set(codes(result))
    history = read_history(result.to_frame())
    assert (history.resolved.tolist(), history.upcoming.target.tolist()) == ([3, 1], [15])


def test_targets_with_no_queue_pool_the_tickets_and_count_each_agent_once(daily):
    tickets = [*TICKETS, [6, "Agent A", "Sales", "2026-03-02"]]
    result = daily(tickets, targets=[["date", "target"], [march(2), 5], [march(4), 2]])
    assert result.table.rows == ((march(2), 3, 5, 5), (march(4), 1, 1, 2))
    assert "pooled_queues" in codes(result)


def test_headcounts_replace_resolvers_and_are_never_mixed_with_them(daily):
    hours = [["date", "queue", "Agent hours"], [march(2), "Billing", 20], [march(2), "Sales", 12]]
    result = daily(headcounts=hours, shift_hours=8, columns={"agent": None})
    assert result.table.column("agents") == [2.5, 1.5, None]
    assert codes(result) == ["no_targets", "days_without_headcount"]


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"targets": [["target"], [5]]}, "needs a date beside each number"),
        ({"targets": [["date", "target"], [march(2), 5], [march(2), 6]]}, "row 3: target .* but row 2 has 5"),
        ({"targets": [["date", "target"], [march(20), 5]]}, "no target for any day with tickets"),
        ({"targets": [["date", "Plan"], [march(2), 5]]}, "--targets-column target="),
        (
            {
                "targets": [[march(2), "A", 5], [march(2), "B", 6], [march(3), "B", 6]],
                "columns": {"queue": ""},
            },
            "has no queue column",
        ),
        ({"shift_hours": 8}, "--headcounts"),
        ({"tickets": [[1, "", "Billing", "2026-03-02"]]}, "agents cannot be counted"),
        ({"tickets": [[1, "Agent A", "Billing", ""]]}, "no resolved tickets"),
    ],
)
def test_files_that_cannot_be_joined(daily, options, message):
    with pytest.raises(InputError, match=message):
        daily(**options)


def test_progress_runs_up_to_the_size_of_the_file(daily, tmp_path):
    reports = []
    daily([[n, *TICKETS[0][1:]] for n in range(45_000)], progress=lambda *report: reports.append(report))
    size = (tmp_path / "tickets.csv").stat().st_size
    assert 0 < reports[0][0] < reports[1][0] < size
    assert reports[-1] == (size, size)
