"""A grid as the days to plan."""

from collections.abc import Sequence
from dataclasses import replace
from functools import partial

import numpy as np

from xl_capstaff.base.amounts import Floats
from xl_capstaff.base.errors import InputError
from xl_capstaff.base.history import Targets
from xl_capstaff.base.notices import Notice
from xl_capstaff.base.wording import counted
from xl_capstaff.inputs.day_tables.day_reading import read_days
from xl_capstaff.inputs.day_tables.days import Days
from xl_capstaff.inputs.day_tables.doubts import check_rows_are_days
from xl_capstaff.inputs.day_tables.repeats import refuse_unnamed_queues, repeated
from xl_capstaff.inputs.grid import Grid, NumberedRows, Row, cell_at, filled_cells
from xl_capstaff.inputs.layout.headings import TARGETS, Match
from xl_capstaff.inputs.layout.listing import Listing, read_listing
from xl_capstaff.inputs.layout.reshaping import plain_table, top_rows
from xl_capstaff.inputs.read_options import AUTOMATIC, ReadOptions
from xl_capstaff.inputs.values.date_text import holds_dates, is_word
from xl_capstaff.inputs.values.labels import says
from xl_capstaff.inputs.values.numbers import is_number, read_numbers


class NoTargetsError(InputError):
    """The table is there, but nobody has filled it in."""


def targets_from_grid(grid: Grid, options: ReadOptions = AUTOMATIC) -> Targets:
    """Read a table with headings; or bare targets, alone or to the right of their dates.

    Targets that run across one row are numbered as if they ran down from its first cell.
    """
    listing = targets_listing(grid, options)
    days = read_days(listing, options)
    check_rows_are_days(days)
    refuse_unnamed_queues(days, options)
    blank = np.isnan(days.amounts["target"])
    if blank.all():
        raise NoTargetsError(f"{grid.source or 'The list of targets'} has no targets. Add one for each day.")
    if blank.any():
        listing.notice(
            "blank_targets",
            f"There is no target for {days.name(blank)}, so it has no plan. Type 0 for a closed day.",
            queues=days.queues_of(blank),
        )
    return as_targets(days.without(blank, "target is blank"), options)


def targets_listing(grid: Grid, options: ReadOptions) -> Listing:
    return read_listing(_upright(grid), TARGETS, options, _bare_names)


def rows_of_targets(grid: Grid) -> range:
    """The numbers of the rows below the headings, filled or not, as `Targets.rows` counts them."""
    table, header = plain_table(_upright(grid), TARGETS, AUTOMATIC, _bare_names)
    first = header.number + 1 if any(header.texts) else table.first_row
    return range(
        first, table.numbers[-1] + 1 if table.numbers else table.first_row + sum(1 for _ in table.rows)
    )


def as_targets(days: Days, options: ReadOptions) -> Targets:
    listing = days.listing
    if (twice := repeated(days)).any():
        listing.notice(
            "repeated_targets",
            f"{counted(int(twice.sum()), 'target')} share a date with another, and each was planned on its "
            f"own: {days.name(twice)}. Keep one row for each day and queue.",
            queues=days.queues_of(twice),
        )
    make = partial(
        Targets,
        days.amounts["target"],
        days.dates,
        queues=days.queues,
        rows=days.rows,
        source=listing.grid.source,
        left_out=sorted(listing.left_out, key=lambda row: row.row),
        notices=listing.notices,
    )
    try:
        return make(available=_available(days, options)).read_as(listing.reading)
    except InputError as error:
        # "Scheduled" or "Roster" may well head something else than people.
        if "available" not in listing.columns or _is_plainly_available(
            listing.columns["available"].heading, options
        ):
            raise
        del listing.columns["available"]
        unused = Notice("available_unused", f"{error.problem} That column was not used.")
        return make().noting(unused).read_as(listing.reading)


def _is_plainly_available(heading: str, options: ReadOptions) -> bool:
    return "available" in options.headings or TARGETS.recognise(heading).get("available") is not Match.OTHER


def _available(days: Days, options: ReadOptions) -> Floats | None:
    """Read only on the days to plan: beside a past day it changes nothing, whatever it holds."""
    column = days.listing.column("available")
    if column is None or "agent" in days.listing.columns:
        return None
    pairs = zip(days.cells("available"), days.amounts["target"], strict=True)
    wanted = [cell if target or is_number(cell) else None for cell, target in pairs]
    column = replace(column, cells=wanted, rows=days.rows.tolist())
    return read_numbers([column], options.decimal, days.listing.grid.separator)[0]["available"]


def _upright(grid: Grid) -> Grid:
    """The grid on its side, if it is one row of targets or a row of dates above one."""
    top = top_rows(grid)
    if not 0 < len(top) < 3:
        return grid
    first = filled_cells(top[0][1])
    if len(top) == 2:
        across = len(first) > 1 and holds_dates(first[1:]) and not _names_a_queue(top[1][1])
    else:
        # In a text file, a lone 4,800 is not the targets 4 and 800.
        across = not grid.separator and any(map(is_number, first[1:]))
        across = across and not holds_dates(first[:1])
    if not across:
        return grid
    width = max(len(row) for _, row in top)
    rows = [[cell_at(row, position) for _, row in top] for position in range(width)]
    return replace(grid, rows=rows, source=f"{grid.source or 'Targets'} (read across)")


def _names_a_queue(row: Row) -> bool:
    label = next(iter(filled_cells(row)))
    return is_word(label) and not TARGETS.recognise(str(label)) and not says(label, "cell.closed")


def _bare_names(top: NumberedRows, filled: Sequence[int]) -> Sequence[str] | None:
    if not holds_dates(cell_at(row, filled[0]) for _, row in top):
        return ("target",) if len(filled) == 1 else None
    if len(filled) == 3 and not any(is_number(cell_at(row, filled[1])) for _, row in top):
        return ("date", "queue", "target")
    return ("date", "target") if len(filled) == 2 else None
