"""Small tables for the reader's tests, and ways to look at what was read."""

import datetime as dt

from xl_capstaff.inputs.day_tables.history_table import history_from_grid
from xl_capstaff.inputs.grid import Grid
from xl_capstaff.inputs.read_options import ReadOptions

BOOKS = [".xlsx", ".xlsm", ".xls", ".xlsb", ".ods"]
HEAD = ["date", "agents", "resolved", "target"]
DAYS = [
    [dt.date(2026, 3, 2), 83, 3522, 3261],
    [dt.date(2026, 3, 3), 30.5, 1234, 1300],
    [dt.date(2026, 3, 4), 109, 5583, 6101],
    [dt.date(2026, 3, 5), 95, 4870, 4700],
]


def march(day):
    return dt.date(2026, 3, day)


def read(rows, separator=None, **options):
    return history_from_grid(Grid(rows, separator=separator), ReadOptions(**options))


def days_of(history):
    columns = (history.agents.tolist(), history.resolved.tolist(), history.target.tolist())
    return [list(day) for day in zip(history.calendar(), *columns, strict=True)]


def with_column(name, cells):
    """The usual table with these cells in one column."""
    position = HEAD.index(name)
    return [
        HEAD,
        *([*day[:position], cell, *day[position + 1 :]] for day, cell in zip(DAYS, cells, strict=False)),
    ]


def codes(result):
    return [notice.code for notice in result.notices]


def reasons(result):
    return {row.row: row.reason for row in result.left_out}
