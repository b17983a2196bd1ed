"""A column of dates. One order of day and month holds for all of it."""

import datetime as dt
import itertools
from collections.abc import Collection, Mapping

import numpy as np

from xl_capstaff.base.amounts import Dates
from xl_capstaff.base.errors import InputError
from xl_capstaff.base.notices import Notice
from xl_capstaff.base.wording import quoted
from xl_capstaff.inputs.grid import Cell, locate
from xl_capstaff.inputs.read_options import DATE_ORDERS
from xl_capstaff.inputs.values.column import Column
from xl_capstaff.inputs.values.date_text import (
    FIRST_YEAR,
    LAST_YEAR,
    Figures,
    is_period,
    lacks_year,
    odd_year,
    parse_date,
)
from xl_capstaff.inputs.values.numbers import is_number
from xl_capstaff.inputs.values.zones import in_zone

_SETTLE = "Make them real dates in Excel."
_BY_OPTION = "Or give --date-order dmy (day first), mdy (month first) or ymd."
_ORDER_NAMES = {"dmy": "day first", "mdy": "month first", "ymd": "year first"}
# One reading beats another when it packs the same days into a span this many times shorter.
_CLEARLY = 4
_EPOCH = dt.date(1970, 1, 1).toordinal()


def read_dates(
    column: Column, order: str | None, date1904: bool, zone: str | None = None
) -> tuple[Dates, list[Notice]]:
    """The column's days, with NaT for a blank, and notices of what had to be judged."""
    days, notices = days_by_cell(column, order, date1904, zone)
    counts = {cell: day.toordinal() - _EPOCH for cell, day in days.items()}
    counts[None] = np.iinfo(np.int64).min
    return np.array([counts[cell] for cell in column.cells], np.int64).view("datetime64[D]"), notices


def days_by_cell(
    column: Column, order: str | None, date1904: bool, zone: str | None
) -> tuple[dict[Cell, dt.date], list[Notice]]:
    """The day that each different cell names: as it is written, or else in `zone`."""
    days: dict[Cell, dt.date] = {}
    undecided: dict[Cell, Figures] = {}
    for cell in dict.fromkeys(column.cells):
        parsed = parse_date(cell, date1904)
        if isinstance(parsed, Figures):
            undecided[cell] = parsed
        elif parsed is not None:
            days[cell] = parsed
        elif (year := odd_year(cell)) is not None:
            limit = (
                f"early: we read from {FIRST_YEAR}" if year < FIRST_YEAR else f"late: we read to {LAST_YEAR}"
            )
            advice = " Excel shows such a date where a plain number is formatted as one." * (
                1899 <= year < 1920
            )
            raise column.refusal(cell, f"and the year {year} is too {limit}.{advice} Correct the date.")
        elif lacks_year(cell):
            option = 'Or do without them by giving --column date="".'
            raise column.refusal(cell, "which has no year. Write the dates in full, like 2026-03-31.", option)
        # Where a pivot table's days have no year, that is the fault, and not the months among them.
        elif cell is not None and not (is_period(cell) and any(map(lacks_year, column.cells[:100]))):
            raise column.refusal(cell, "which is not a date. Write it like 2026-03-31, or delete the row.")
    notices: list[Notice] = []
    if undecided:
        readings = _possible_readings(column, undecided, order)
        order, notices = _choose(column, readings, days.values())
        _check_not_half_converted(column, days, readings[order].values())
        days |= readings[order]
    elif order is None:
        notices = _swapped_notices(column, days)
    if zone is not None:
        days, unzoned = in_zone(column, days, zone)
        notices += unzoned
    return days, notices


def _possible_readings(
    column: Column, undecided: Mapping[Cell, Figures], order: str | None
) -> dict[str, dict[Cell, dt.date]]:
    """The column's days under each order that makes a date of every cell."""
    readings, misfits = {}, {}
    for each in [order] if order else DATE_ORDERS:
        days = {cell: getattr(figures, each) for cell, figures in undecided.items()}
        if all(days.values()):
            readings[each] = days
        else:
            misfits[each] = next(cell for cell, day in days.items() if day is None)
    if readings:
        return readings
    if order:
        problem = f"which is not a date when read {_ORDER_NAMES[order]}. Correct it."
        raise column.refusal(misfits[order], problem, "Or change --date-order.")
    first, second = sorted((misfits["dmy"], misfits["mdy"]), key=column.row_of)
    raise column.refusal(
        second,
        f"but row {column.row_of(first)} has {quoted(first)}: day and month change places. "
        "Write all the dates one way.",
    )


def _choose(
    column: Column, readings: Mapping[str, Mapping[Cell, dt.date]], known: Collection[dt.date]
) -> tuple[str, list[Notice]]:
    """The data is daily, so the right order is the one that makes the days neighbours."""
    days = {order: {*known, *reading.values()} for order, reading in readings.items()}
    best, *others = sorted(days, key=lambda order: _span(days[order]))
    if best == "ymd" and others and _span(days[best]) * _CLEARLY > _span(days[others[0]]):
        best, *others = others
    # Hardly anyone writes 26/03/02, so year first casts doubt on another order only in 260302.
    unlikely = () if is_number(next(iter(readings[best]))) else ("ymd",)
    rivals = [order for order in readings if order not in unlikely and readings[order] != readings[best]]
    rivals.sort(key=lambda order: _span(days[order]))
    if not rivals:
        return best, []
    rival = readings[rivals[0]]
    cell, day = next((cell, day) for cell, day in readings[best].items() if day != rival[cell])
    if _span(days[best]) * _CLEARLY > _span(days[rivals[0]]) or _usual_gap(days[best]) > 7:
        raise column.refusal(
            cell, f"which could be {_spelt(day)} or {_spelt(rival[cell])}. {_SETTLE}", _BY_OPTION
        )
    message = (
        f"{locate(column.source, column.row_of(cell))}: {quoted(cell)} was read as {_spelt(day)}, since "
        f"{_ORDER_NAMES[best]} makes the days follow one another. Is that wrong? {_SETTLE}"
    )
    return best, [Notice("assumed_date_order", message, _BY_OPTION)]


def _check_not_half_converted(
    column: Column, days: Mapping[Cell, dt.date], texts: Collection[dt.date]
) -> None:
    """Excel, given another country's dates, swaps day and month where it can and leaves the rest as text."""
    if not days or any(day.day > 12 for day in days.values()):
        return
    swapped = [day.replace(month=day.day, day=day.month) for day in days.values()]
    if _gaps([*swapped, *texts]) * 2 < _gaps([*days.values(), *texts]):
        cell = next(cell for cell, day in days.items() if day.day != day.month)
        raise InputError(
            f"{column.locate(column.row_of(cell))} is {_spelt(days[cell])}, but other "
            "dates in the column are text, and it looks as if Excel swapped day and month in the rest. "
            "Use the original export, or import it again with Data > From Text/CSV and its own locale."
        )


def _swapped_notices(column: Column, days: Mapping[Cell, dt.date]) -> list[Notice]:
    """Where Excel has swapped every date that it could, and no text is left to show it."""
    distinct = set(days.values())
    swapped = {day: day.replace(month=day.day, day=day.month) if day.day <= 12 else day for day in distinct}
    if _gaps(distinct) < 2 or _gaps(swapped.values()) * 3 > _gaps(distinct):
        return []
    cell = next(cell for cell, day in days.items() if swapped[day] != day)
    message = (
        f"{column.locate(column.row_of(cell))} is {_spelt(days[cell])}, but day and month look swapped: the "
        f"dates are months apart, and would follow one another if that were {_spelt(swapped[days[cell]])}. "
        "Use the original export, or import it again with Data > From Text/CSV and its own locale."
    )
    return [Notice("swapped_dates", message, "If the dates are right, give --date-order ymd.")]


def _span(days: Collection[dt.date]) -> int:
    return (max(days) - min(days)).days + 1


def _steps(days: Collection[dt.date]) -> list[int]:
    return [(later - day).days for day, later in itertools.pairwise(sorted(set(days)))]


def _usual_gap(days: Collection[dt.date]) -> float:
    return float(np.median(_steps(days) or [1]))


def _gaps(days: Collection[dt.date]) -> int:
    """How many times the days break off for more than a week."""
    return sum(step > 7 for step in _steps(days))


def _spelt(day: dt.date) -> str:
    return f"{day.day} {day:%B %Y}"
