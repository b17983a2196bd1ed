"""Calling a cell function as a formula does, on ranges made of Python values. Needs no LibreOffice."""

# ruff: noqa: N802 - the names are Excel's

import csv
import datetime as dt
import itertools
from statistics import NormalDist
from types import SimpleNamespace

from tests.harness.windows import ERRORS, MISSING, RangeType, call_udf, com_time
from tests.samples import EXPECTED, REFERENCE
from xl_capstaff.excel.catalogue import FUNCTIONS
from xl_capstaff.excel.cells.ranges import LAST_ROW


class Sheet:
    def __init__(self, name, top, rows):
        self.Name, self.top, self.rows = name, top, rows
        self.Parent = SimpleNamespace(Application=SimpleNamespace(Hwnd=1))
        self.rows_read = 0

    @property
    def UsedRange(self):
        return Range(self, self.top, len(self.rows))

    def Cells(self, row, column):
        return SimpleNamespace(Row=row)

    def Range(self, first, last):
        return Range(self, first.Row, last.Row - first.Row + 1)


class Range(RangeType):
    """Some rows of a `Sheet`, at its full width, as pywin32 presents them."""

    def __init__(self, sheet, row, height, areas=1):
        self.Worksheet, self.Row, self.Column = sheet, row, 1
        self.Rows, self.Columns = SimpleNamespace(Count=height), SimpleNamespace(Count=len(sheet.rows[0]))
        self.Areas = SimpleNamespace(Count=areas)

    @property
    def Value(self):
        sheet, blank = self.Worksheet, (None,) * self.Columns.Count
        sheet.rows_read += self.Rows.Count
        rows = (blank,) * (sheet.top - self.Row) + sheet.rows
        rows += (blank,) * (self.Rows.Count - len(rows))
        return rows[0][0] if len(rows) == len(blank) == 1 else rows


def cells(values, *, sheet="Data", top=1, whole_columns=False, areas=1):
    """One value, a column of them, or rows. Text such as "#N/A" is that error."""
    rows = values if isinstance(values, list) else [values]
    rows = tuple(tuple(map(_as_held, row if isinstance(row, list) else [row])) for row in rows)
    held = Sheet(sheet, top, rows)
    return Range(held, 1, LAST_ROW) if whole_columns else Range(held, top, len(rows), areas)


def sheet_rows(file):
    """A CSV file of date, agents, resolved and target as a sheet holds it, headings first."""
    with (REFERENCE / file).open(encoding="utf-8", newline="") as stream:
        headings, *days = csv.reader(stream)
    return [headings, *([dt.date.fromisoformat(date), *map(float, rest)] for date, *rest in days)]


def two_queues(file):
    """month.csv as the queue Mail, and `file` as a queue whose name is the number 7."""
    headings, *mail = sheet_rows("month.csv")
    seven = sheet_rows(file)[1:]
    return cells([[*headings, "queue"], *([*day, "Mail"] for day in mail), *([*day, 7] for day in seven)])


def counted(target, level=0.95, fit=EXPECTED["month.csv"]["truncated"]["params"]):
    """Equation 4 by counting agents up, from the reference estimates unless given others."""
    capacities = ((n, NormalDist(fit["mu"] * n, fit["sigma"] * n**0.5)) for n in itertools.count(1))
    return next(agents for agents, capacity in capacities if 1 - capacity.cdf(0.9 * target) >= level)


def columns(table):
    """A spilled table's columns by their headings."""
    return {heading: rest for heading, *rest in zip(*table, strict=True)}


def formula(name, *given, **named):
    """Like the VBA wrapper, this passes every argument, marking those left out."""
    arguments = next(function for function in FUNCTIONS if function.name == name).arguments
    rest = [named.pop(argument.name, MISSING) for argument in arguments[len(given) :]]
    assert not named
    return call_udf(name, *(value if value is MISSING else _as_held(value) for value in (*given, *rest)))


def _as_held(value):
    if isinstance(value, dt.date):
        return com_time(value)
    if isinstance(value, tuple):
        return tuple(map(_as_held, value))
    if isinstance(value, str):
        return ERRORS.get(value, value)
    return float(value) if type(value) is int else value
