"""Targets or headcounts, by the day and queue that joins them to the tickets."""

import datetime as dt
from collections.abc import Mapping
from dataclasses import dataclass

import numpy as np

from xl_capstaff.base.errors import InputError
from xl_capstaff.base.notices import Notice
from xl_capstaff.base.reading import Reading
from xl_capstaff.base.rows import queue_key
from xl_capstaff.base.wording import listed, quoted
from xl_capstaff.inputs.day_tables.day_reading import read_days
from xl_capstaff.inputs.day_tables.doubts import check_rows_are_days
from xl_capstaff.inputs.day_tables.repeats import refuse_unnamed_queues, repeated
from xl_capstaff.inputs.day_tables.targets_table import targets_listing
from xl_capstaff.inputs.grid import Grid, locate
from xl_capstaff.inputs.layout.headings import Form
from xl_capstaff.inputs.layout.listing import read_listing
from xl_capstaff.inputs.read_options import ReadOptions
from xl_capstaff.inputs.tickets.counts import QueueDay


@dataclass(frozen=True)
class Lookup:
    source: str
    values: dict[QueueDay, float]
    notices: list[Notice]
    reading: Reading

    @property
    def queues(self) -> list[str]:
        return list(dict.fromkeys(queue for _, queue in self.values if queue is not None))

    def under(self, names: Mapping[str | None, str] | None) -> dict[QueueDay, float]:
        """The values with each queue spelt as in `names`, by its key; with no queue if there are none."""
        if names is not None:
            return {(date, names[queue_key(queue)]): value for (date, queue), value in self.values.items()}
        if len(self.queues) > 1:
            raise InputError(
                f"{self.source} has the queues {listed([quoted(queue) for queue in self.queues])}, but "
                "another of the files has no queue column. Give every file one, or none of them."
            )
        return {(date, None): value for (date, _), value in self.values.items()}


def read_lookup(grid: Grid, form: Form, options: ReadOptions) -> Lookup:
    """The one number that `form` requires. Two different ones for a day are a question."""
    (name,) = form.required
    listing = targets_listing(grid, options) if name == "target" else read_listing(grid, form, options)
    days = read_days(listing, options)
    days = days.take(~np.isnan(days.amounts[name]))
    source = grid.source or f"The {form.noun}"
    if days.dates is None or not len(days.rows):
        raise InputError(f"{source} needs a date beside each number, to be joined to the tickets. Add them.")
    check_rows_are_days(days)
    refuse_unnamed_queues(days, options)
    values: dict[QueueDay, float] = {}
    rows: dict[QueueDay, int] = {}
    for (date, queue), value, row in zip(days.labels(), days.amounts[name].tolist(), days.rows, strict=True):
        assert isinstance(date, dt.date)
        first = rows.setdefault((date, queue), row)
        if values.setdefault((date, queue), value) != value:
            raise InputError(
                f"{locate(grid.source, row)}: {name} for {date} is {value:g}, but row {first} has "
                f"{values[date, queue]:g}. Keep one row for each day and queue."
            )
    if 2 * (twice := repeated(days)).sum() > len(twice):
        raise InputError(
            f"{source} has several rows for most days, such as {days.name(twice)}.",
            'If each is one agent\'s, add a column headed "Agent name". Otherwise keep one row for each day '
            "and queue.",
        )
    if twice.any():
        listing.notice(
            "copied_rows",
            f"Rows with the same date and {name} were counted once: {days.name(twice)}. If they are parts of "
            "one day, add them up.",
        )
    return Lookup(source, values, listing.notices, listing.reading)
