import numpy as np
import pytest

from tests.inputs.tables import DAYS, HEAD, codes, march, read, reasons
from xl_capstaff.base.errors import InputError
from xl_capstaff.inputs.day_tables.targets_table import NoTargetsError, targets_from_grid
from xl_capstaff.inputs.grid import Grid


@pytest.mark.parametrize(
    ("rows", "dated"),
    [
        ([["Goal"], [4800], [0], [5100]], False),
        ([[4800], [0], [5100]], False),
        ([[4800, 0, 5100]], False),
        ([[march(4), 4800], [march(3), 0], [march(2), 5100]], True),
        ([[march(4), march(3), march(2)], [4800, 0, 5100]], True),
        ([["Date", "Target"], ["-", "-"], [march(4), 4800], [march(3), 0], [march(2), 5100]], True),
    ],
)
def test_targets_keep_their_order_in_any_shape(rows, dated):
    targets = targets_from_grid(Grid(rows))
    assert targets.target.tolist() == [4800, 0, 5100]
    assert targets.calendar() == ([march(4), march(3), march(2)] if dated else [None] * 3)


def test_blank_and_repeated_targets_are_named():
    rows = [["date", "target"], [march(2), 4800], [march(3), None], [march(2), 4900], [march(4), 10]]
    targets = targets_from_grid(Grid(rows))
    assert (targets.rows.tolist(), list(reasons(targets))) == ([2, 4, 5], [3])
    assert codes(targets) == ["blank_targets", "repeated_targets"]


def test_a_table_nobody_filled_in_has_its_own_error():
    with pytest.raises(NoTargetsError):
        targets_from_grid(Grid([["date", "target"], [march(2), None]]))


@pytest.mark.parametrize("heading", ["Available", "People available", "On roster", "Scheduled"])
def test_the_people_available_stay_with_their_days(heading):
    rows = [["queue", "target", heading], ["A", 900, 20], ["B", 500, None], ["A", 0, "closed"], ["B", 9, "0"]]
    parts = targets_from_grid(Grid(rows)).by_queue()
    np.testing.assert_equal([part.available for part in parts.values()], [[20, np.nan], [np.nan, 0]])


def test_a_blank_column_of_people_is_no_column():
    assert targets_from_grid(Grid([["target", "available"], [900, None]])).available is None


@pytest.mark.parametrize(
    ("cell", "message"), [(20.5, "counts people"), (-1, "negative"), ("x", "not a number")]
)
def test_people_come_in_whole_numbers(cell, message):
    with pytest.raises(InputError, match=f"Row 2: available .*{message}"):
        targets_from_grid(Grid([["target", "available"], [900, cell]]))


def test_a_column_that_only_may_be_the_people_is_passed_over_where_it_is_not():
    targets = targets_from_grid(Grid([["target", "Scheduled"], [900, 7.5]]))
    assert (targets.available, codes(targets)) == (None, ["available_unused"])


def test_a_history_has_people_available_on_its_coming_days_only():
    rows = [[*HEAD, "available"], *([*day, "about 7.5"] for day in DAYS), [march(6), None, None, 4000, 90]]
    assert read(rows).upcoming.available.tolist() == [90]
