"""A listing's rows as dates, queues and amounts: the part of reading that every daily table shares."""

import datetime as dt
import math
import re
from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np

from xl_capstaff.base.amounts import Bools, Dates, Floats, Ints
from xl_capstaff.base.errors import InputError
from xl_capstaff.base.rows import LeftOut
from xl_capstaff.base.wording import listed, quoted
from xl_capstaff.inputs.day_tables.exclusions import set_excluded_aside, zero_closed_days
from xl_capstaff.inputs.grid import Cell
from xl_capstaff.inputs.layout.clutter import set_clutter_aside
from xl_capstaff.inputs.layout.listing import Listing
from xl_capstaff.inputs.read_options import ReadOptions
from xl_capstaff.inputs.values.dates import read_dates
from xl_capstaff.inputs.values.numbers import read_numbers

AMOUNTS = ("agents", "resolved", "target")

_DURATION = re.compile(r"(\d{1,9}):([0-5]\d)(?::([0-5]\d))?")


@dataclass
class Days:
    """Rows in the order they were written. A blank amount is NaN."""

    listing: Listing
    rows: Ints
    amounts: dict[str, Floats]
    dates: Dates | None
    queues: np.ndarray | None

    def keys(self) -> list[tuple[dt.date | None, str | None]]:
        """Each row's date and queue."""
        blanks = [None] * len(self.rows)
        dates = blanks if self.dates is None else self.dates.tolist()
        return list(zip(dates, blanks if self.queues is None else self.queues.tolist(), strict=True))

    def has_numbers(self) -> Bools:
        return np.asarray(~np.isnan(list(self.amounts.values())).all(axis=0))

    def take(self, which: Bools | Ints) -> "Days":
        return Days(
            self.listing,
            self.rows[which],
            {name: values[which] for name, values in self.amounts.items()},
            None if self.dates is None else self.dates[which],
            None if self.queues is None else self.queues[which],
        )

    def without(self, unwanted: Bools, reason: str, *, by_rule: bool = True) -> "Days":
        """The other days; these are recorded in the listing as left out."""
        gone = self.take(unwanted)
        for index, (date, queue) in enumerate(gone.keys()):
            known = {name: float(v[index]) for name, v in gone.amounts.items() if not math.isnan(v[index])}
            self.listing.left_out.append(
                LeftOut(int(gone.rows[index]), reason, date, queue, by_rule=by_rule, **known)
            )
        return self.take(~unwanted)

    def name(self, which: Bools | Ints) -> str:
        """Some rows, for a notice: '2026-03-04 (row 4) and 2026-03-09 (row 9)'."""
        some = self.take(which)
        pairs = zip(some.keys(), some.rows.tolist(), strict=True)
        return listed([f"{date} (row {row})" if date else f"row {row}" for (date, _), row in pairs])


def read_days(listing: Listing, options: ReadOptions) -> Days:
    """Every row that is a day and is not marked to be excluded. Each has a date and a queue, if any has."""
    per_agent = _use_hours(listing, options.shift_hours)
    names = [name for name in AMOUNTS if name in listing.columns]
    set_clutter_aside(listing, names)
    zero_closed_days(listing, names)
    set_excluded_aside(listing, names, options, per_agent)

    columns = listing.columns
    amounts, notices = read_numbers(
        [columns[name] for name in names], options.decimal, listing.grid.separator
    )
    listing.notices += notices
    if "agents" in amounts:
        amounts["agents"] /= per_agent
    days = Days(listing, np.array(listing.rows, np.int64), amounts, None, None)
    if "date" in columns and not columns["date"].is_empty():
        days.dates, notices = read_dates(columns["date"], options.date_order, listing.grid.date1904)
        listing.notices += notices
    if "queue" in columns and not columns["queue"].is_empty():
        days.queues = np.array(listing.queues(), dtype=object)
    days = _without_unlabelled_total(days)
    _check_labelled(days)
    return days


def _use_hours(listing: Listing, shift_hours: float | None) -> float:
    """Put agent-hours in the place of agents where that is meant, and return what to divide them by."""
    hours, agents = listing.columns.pop("hours", None), listing.columns.get("agents")
    where = listing.grid.source or "The data"
    if hours is None and agents is not None and shift_hours is not None:
        raise InputError(
            f"{where} has no column of agent-hours for --shift-hours to divide. "
            'Name it with --column hours="its heading", or leave --shift-hours out.'
        )
    if hours is None or (agents is not None and shift_hours is None):
        return 1.0
    if shift_hours is None:
        raise InputError(
            f"{where} has {quoted(hours.heading)} but no agents.",
            "Add a column headed agents (the hours divided by the length of a shift).",
            option="Or give that length, like --shift-hours 7.5.",
        )
    listing.columns["agents"] = replace(hours, name="agents", cells=[_as_hours(cell) for cell in hours.cells])
    return float(shift_hours)


def _as_hours(cell: Cell) -> Cell:
    """Time sheets write 612.5 hours as 612:30."""
    if isinstance(cell, str) and (found := _DURATION.fullmatch(cell)):
        return int(found[1]) + int(found[2]) / 60 + int(found[3] or 0) / 3600
    return cell


def _without_unlabelled_total(days: Days) -> Days:
    """AutoSum leaves a last row with no date and no label, that adds up or averages those above."""
    if days.dates is not None:
        possible = len(days.rows) > 2 and bool(np.isnat(days.dates[-1]))
    else:
        # Among a few undated rows, one can be the sum of the others by chance.
        possible = len(days.rows) > (3 if len(days.amounts) > 1 else 5)
    if not possible:
        return days
    columns = [
        (v[-1], above) for v in days.amounts.values() if v[-1] > 0 and len(above := v[:-1][v[:-1] >= 0])
    ]
    sums = sum(math.isclose(last, above.sum(), rel_tol=1e-4) for last, above in columns)
    means = sum(math.isclose(last, above.mean(), rel_tol=1e-3) for last, above in columns)
    # An ordinary day can be average too, so an average must also stand apart from the days.
    apart = days.dates is not None or (days.rows[-1] > days.rows[-2] + 1 and len(columns) > 1)
    # A total of output and targets often stands beside an average of agents.
    if sums < max(1, len(columns) - 1) and not (apart and means == len(columns) > 0):
        return days
    days.listing.notice(
        "total_row", f"Row {days.rows[-1]} is the total or average of the rows above it, so it was left out."
    )
    return days.without(days.rows == days.rows[-1], "total", by_rule=False)


def _check_labelled(days: Days) -> None:
    blanks: Sequence[tuple[str, Bools | None]] = (
        ("date", None if days.dates is None else np.isnat(days.dates)),
        ("queue", None if days.queues is None else np.equal(days.queues, np.array(None))),
    )
    numbered = days.has_numbers()
    for name, blank in blanks:
        if blank is not None and (blank & numbered).any():
            column = days.listing.columns[name]
            raise InputError(
                f"{column.locate(int(days.rows[blank & numbered][0]))} is blank, though other rows have one. "
                "Fill it in (merged cells hold a value only in their first row), or delete the row."
            )
