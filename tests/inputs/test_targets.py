import pytest

from tests.inputs.tables import codes, march, reasons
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
