"""A grid as the days to plan."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from xl_capstaff.base.amounts import Floats
from xl_capstaff.base.errors import InputError
from xl_capstaff.base.history import Targets
from xl_capstaff.base.wording import counted
from xl_capstaff.inputs.day_tables.days import Days, read_days
from xl_capstaff.inputs.day_tables.repeats import refuse_unnamed_queues, repeated
from xl_capstaff.inputs.grid import Grid, cell_at, clean
from xl_capstaff.inputs.layout.headings import TARGETS
from xl_capstaff.inputs.layout.listing import NumberedRows, holds_dates, read_listing, top_rows
from xl_capstaff.inputs.read_options import AUTOMATIC, ReadOptions
from xl_capstaff.inputs.values.numbers import is_number, read_numbers


class NoTargetsError(InputError):
    """The table is there, but nobody has filled it in."""


def targets_from_grid(grid: Grid, options: ReadOptions = AUTOMATIC) -> Targets:
    """Read a table with headings; or bare targets, alone or to the right of their dates.

    Targets that run across one row are numbered as if they ran down from its first cell.
    """
    listing = read_listing(upright(grid), TARGETS, options, bare_targets)
    days = read_days(listing, options)
    refuse_unnamed_queues(days, options)
    blank = np.isnan(days.amounts["target"])
    if blank.all():
        raise NoTargetsError(f"{grid.source or 'The list of targets'} has no targets. Add one for each day.")
    if blank.any():
        listing.notice(
            "blank_targets",
            f"There is no target for {days.name(blank)}, so it has no plan. Type 0 for a closed day.",
        )
    return as_targets(days.without(blank, "target is blank"), options)


def as_targets(days: Days, options: ReadOptions) -> Targets:
    listing = days.listing
    if (twice := repeated(days)).any():
        listing.notice(
            "repeated_targets",
            f"{counted(int(twice.sum()), 'target')} share a date with another, and each was planned on its "
            f"own: {days.name(twice)}. Keep one row for each day and queue.",
        )
    return Targets(
        days.amounts["target"],
        days.dates,
        queues=days.queues,
        rows=days.rows,
        source=listing.grid.source,
        left_out=sorted(listing.left_out, key=lambda row: row.row),
        notices=listing.notices,
        available=_available(days, options),
    )


def _available(days: Days, options: ReadOptions) -> Floats | None:
    """Read only on the days to plan: beside a past day it changes nothing, whatever it holds."""
    column = days.listing.columns.get("available")
    if column is None:
        return None
    cells = dict(zip(column.rows, column.cells, strict=True))
    rows = days.rows.tolist()
    wanted = [
        cells[row] if target or is_number(cells[row]) else None
        for row, target in zip(rows, days.amounts["target"], strict=True)
    ]
    column = replace(column, cells=wanted, rows=rows)
    return read_numbers([column], options.decimal, days.listing.grid.separator)[0]["available"]


def upright(grid: Grid) -> Grid:
    """The grid on its side, if it is one row of targets or a row of dates above one."""
    top = top_rows(grid.filled_rows())
    if not 0 < len(top) < 3:
        return grid
    first = [(0, [cell]) for cell in top[0][1] if clean(cell) is not None]
    if len(top) == 2:
        across = len(first) > 1 and holds_dates(first[1:], 0)
    else:
        # In a text file, a lone 4,800 is not the targets 4 and 800.
        across = not grid.separator and any(is_number(cell_at(row, 0)) for _, row in first[1:])
        across = across and not holds_dates(first[:1], 0)
    if not across:
        return grid
    width = max(len(row) for _, row in top)
    rows = [[cell_at(row, position) for _, row in top] for position in range(width)]
    return replace(grid, rows=rows, source=f"{grid.source or 'Targets'} (read across)")


def bare_targets(top: NumberedRows, filled: Sequence[int]) -> Sequence[str] | None:
    if not holds_dates(top, filled[0]):
        return ("target",) if len(filled) == 1 else None
    if len(filled) == 3 and not any(is_number(cell_at(row, filled[1])) for _, row in top):
        return ("date", "queue", "target")
    return ("date", "target") if len(filled) == 2 else None
