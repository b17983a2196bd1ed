"""A row for each agent and day. The expected days are added up by hand from the few rows given."""

import pandas as pd
import pytest

from tests.inputs.tables import codes, days_of, march, read, reasons
from tests.inputs.writers import write_text
from xl_capstaff.base.errors import InputError
from xl_capstaff.inputs.day_tables.targets_table import targets_from_grid
from xl_capstaff.inputs.grid import Grid
from xl_capstaff.inputs.read import read_history

HEAD = ["Date", "Agent", "Handled", "Target"]
PEOPLE = {"Ann": 52, "Bo": 47, "Cy": 55, "Di": 41}
ROWS = [[march(day), name, done + day, 200 + day] for day in (2, 3, 4) for name, done in PEOPLE.items()]
DAYS = [[march(2), 4, 203, 202], [march(3), 4, 207, 203], [march(4), 4, 211, 204]]


def test_each_day_has_the_number_of_its_first_row():
    history = read([HEAD, *ROWS])
    assert (days_of(history), history.rows.tolist(), codes(history)) == (DAYS, [2, 6, 10], [])


@pytest.mark.parametrize(
    ("extra", "first_day", "code"),
    [
        (["Ed", 0, 202], [4, 203], "idle_agents"),
        (["Unassigned", 9, 202], [4, 212], "tickets_without_agent"),
        (["?", 9, None], [4, 212], "tickets_without_agent"),
        (["ann ", 9, 202], [4, 212], "repeated_agents"),
        (["Ann", 54, 202], [4, 203], "copied_rows"),
        (["Ed", "OFF", None], [4, 203], None),
        (["Team total", 203, 202], [4, 203], None),
    ],
)
def test_each_kind_of_row(extra, first_day, code):
    history = read([HEAD, *ROWS, [march(2), *extra]])
    assert (days_of(history)[0][1:3], codes(history)) == (first_day, [code] if code else [])


def test_a_total_under_any_name_is_known_by_its_sum():
    history = read([HEAD, *ROWS, *([date, "North", done, target] for date, _, done, target in DAYS)])
    assert (days_of(history), set(reasons(history).values())) == (DAYS, {"total"})


def test_hours_give_shares_of_an_agent_once_a_shift_is_known():
    rows = [[*HEAD, "Hours"], *([*row, 4 if row[1] == "Di" else 8] for row in ROWS)]
    assert read(rows, shift_hours=8).agents.tolist() == [3.5] * 3
    assert (read(rows).agents.tolist(), codes(read(rows))) == ([4] * 3, ["hours_not_used"])
    with pytest.raises(InputError, match="fractions of a day"):
        read([rows[0], *([*row[:4], row[4] / 24] for row in rows[1:])], shift_hours=8)


def test_output_without_hours_leaves_the_days_agents_unknown():
    rows = [[*HEAD, "Hours"], [*ROWS[0], None], *([*row, 8] for row in ROWS[1:])]
    assert reasons(read(rows, shift_hours=8)) == {2: "agents is blank"}


@pytest.mark.parametrize("heading", ["Agent", "Agent ID", "Agent number", "Employee No", "Staff no."])
def test_an_agents_number_is_never_a_headcount(heading):
    rows = [[date, 21 + list(PEOPLE).index(name), *rest] for date, name, *rest in ROWS]
    assert days_of(read([["Date", heading, *HEAD[2:]], *rows])) == DAYS
    with pytest.raises(InputError, match="each agent's own number"):
        read([["Date", "Agents", *HEAD[2:]], *rows])


def test_a_name_beside_a_whole_team_is_an_extra_column():
    rows = [["Date", "Agents", *HEAD[2:], "Owner"], *([*day, "Ann"] for day in DAYS)]
    assert days_of(read(rows)) == DAYS
    with pytest.raises(InputError, match="no column for agents"):
        read([["Date", "On shift", *rows[0][2:]], *rows[1:]])


def test_coming_days_follow_the_past_ones_in_what_their_target_means():
    coming = [[march(5), name, None, 220] for name in PEOPLE]
    assert read([HEAD, *ROWS, *coming]).upcoming.target.tolist() == [220]
    assert read([HEAD, *([*row[:3], 50] for row in ROWS + coming)]).upcoming.target.tolist() == [200]


def test_targets_that_cannot_be_settled_are_a_question():
    with pytest.raises(InputError, match="Row 2: target is 190, but another row of that day has 202"):
        read([HEAD, [*ROWS[0][:3], 190], *ROWS[1:]])
    with pytest.raises(InputError, match="for all the queues together"):
        read([[*HEAD, "Team"], *([*row, "AB"[row[1] < "C"]] for row in ROWS)])
    with pytest.raises(InputError, match="the day's or each agent's own"):
        targets_from_grid(Grid([HEAD, *ROWS]))


def test_targets_by_agent_are_added_up():
    targets = targets_from_grid(Grid([["Date", "Agent", "Target"], *(row[:3] for row in ROWS)]))
    assert (targets.target.tolist(), codes(targets)) == ([203, 207, 211], ["summed_targets"])


def test_one_agents_row_marked_exclude_is_named():
    rows = [[*HEAD, "Exclude"], [*ROWS[0], "x"], *ROWS[1:]]
    assert codes(read(rows)) == ["partly_excluded"]


def test_targets_in_another_file(tmp_path):
    targets = pd.DataFrame({"date": [march(day) for day in range(2, 6)], "target": [202, 203, 204, 300]})
    tall = write_text(tmp_path / "tall.csv", [row[:3] for row in [HEAD, *ROWS]])
    matrix = [["Agent", march(2), march(3), march(4)], *([n, d + 2, d + 3, d + 4] for n, d in PEOPLE.items())]
    for path in (tall, write_text(tmp_path / "wide.csv", matrix)):
        history = read_history(path, past_targets=targets)
        assert (days_of(history), history.upcoming.target.tolist()) == (DAYS, [300])
        with pytest.raises(InputError, match="--past-targets FILE"):
            read_history(path)
    with pytest.raises(InputError, match="has targets of its own"):
        read_history(write_text(tall, [HEAD, *ROWS]), past_targets=targets)
