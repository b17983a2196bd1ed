"""Rows that the user has marked to leave out, or that say in words that a day is closed or still to come."""

import contextlib
import math
from collections.abc import Callable, Sequence
from dataclasses import replace
from typing import Any

from xl_capstaff.base.errors import InputError
from xl_capstaff.base.rows import LeftOut
from xl_capstaff.inputs.grid import BadCell, Cell
from xl_capstaff.inputs.layout.listing import Listing
from xl_capstaff.inputs.read_options import ReadOptions
from xl_capstaff.inputs.values.column import Column
from xl_capstaff.inputs.values.date_text import parse_date
from xl_capstaff.inputs.values.dates import read_dates
from xl_capstaff.inputs.values.labels import read_flags, read_queues, says, says_nothing
from xl_capstaff.inputs.values.numbers import is_number, read_numbers

# What Excel's accounting formats show for 0. A lone dash may as well be a number that nobody knows yet.
_DASHES = frozenset("-–—")


def set_excluded_aside(
    listing: Listing, amounts: Sequence[str], options: ReadOptions, per_agent: float
) -> None:
    """Each goes to `left_out` with as much of its date, queue and numbers as can be read."""
    flags = read_flags(listing.columns["exclude"]) if "exclude" in listing.columns else []
    if not any(flags):
        return
    grid, columns = listing.grid, listing.columns
    known: dict[str, list[Any]] = {}
    if "queue" in columns:
        known["queue"] = read_queues(_only(columns["queue"], lambda cell: not isinstance(cell, BadCell)))[0]
    if "date" in columns:
        with contextlib.suppress(InputError):
            dates = _only(columns["date"], lambda cell: parse_date(cell) is not None)
            known["date"] = read_dates(dates, options.date_order, grid.date1904)[0].tolist()
    with contextlib.suppress(InputError):
        numbers = [
            _only(columns[name], lambda cell: is_number(cell) and str(cell)[0] != "-") for name in amounts
        ]
        for name, values in read_numbers(numbers, options.decimal, grid.separator)[0].items():
            values /= per_agent if name == "agents" else 1
            known[name] = [None if math.isnan(value) else value for value in values.tolist()]
    listing.left_out += [
        LeftOut(listing.rows[index], "marked exclude", **{name: each[index] for name, each in known.items()})
        for index, flag in enumerate(flags)
        if flag
    ]
    listing.keep([index for index, flag in enumerate(flags) if not flag])


def _only(column: Column, wanted: Callable[[Cell], bool]) -> Column:
    kept = set(filter(wanted, set(column.cells)))
    return replace(column, cells=[cell if cell in kept else None for cell in column.cells])


def zero_closed_days(listing: Listing, amounts: Sequence[str]) -> None:
    """A row that has such a word or only dashes, and no number but 0, is a closed day."""
    if "target" not in amounts:
        return
    rows = zip(*(listing.columns[name].cells for name in amounts), strict=True)
    closed = {index for index, row in enumerate(rows) if _says_closed(row)}
    if closed:
        for name in amounts:
            column = listing.columns[name]
            cells = [0 if index in closed else cell for index, cell in enumerate(column.cells)]
            listing.columns[name] = replace(column, cells=cells)


def _says_closed(row: Sequence[Cell]) -> bool:
    if isinstance(row[0], str) and row[0][0] in "123456789":  # Settles most rows of a long file quickly.
        return False
    if texts := [cell for cell in row if cell not in (None, 0, "0", *_DASHES)]:
        return all(says(cell, "cell.closed") for cell in texts)
    return len(row) > 1 and all(cell in _DASHES for cell in row)


def blank_placeholders(listing: Listing, amounts: Sequence[str]) -> None:
    """Below a queue's last output, or in a row with no number, "n/a" is a blank. Else it may hide one."""
    if "resolved" not in listing.columns:
        return
    resolved = listing.columns["resolved"].cells
    queues = listing.columns["queue"].cells if "queue" in listing.columns else [None] * len(resolved)
    numbers = set(filter(is_number, set(resolved)))
    last = {queues[index]: index for index, cell in enumerate(resolved) if cell in numbers}
    coming = [index for index, queue in enumerate(queues) if index > last.get(queue, len(queues))]
    empty = [
        index
        for index, cell in enumerate(resolved)
        if cell not in numbers and all(says_nothing(listing.columns[name].cells[index]) for name in amounts)
    ]
    for name in amounts:
        cells = list(listing.columns[name].cells)
        for index in empty if name == "target" else coming + empty:
            if says_nothing(cells[index]) or says(cells[index], "cell.to_come"):
                cells[index] = None
        listing.put(name, cells)
