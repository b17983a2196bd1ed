"""The resolved tickets in an export, each once."""

import itertools
import re
from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from xl_capstaff.base.amounts import Bools, Floats, Ints
from xl_capstaff.base.errors import InputError
from xl_capstaff.base.notices import Notice
from xl_capstaff.base.reading import Reading
from xl_capstaff.base.wording import counted
from xl_capstaff.inputs.grid import BadCell, Cell, Grid, clean
from xl_capstaff.inputs.layout.across import turned
from xl_capstaff.inputs.layout.group_lines import with_sections_as_columns
from xl_capstaff.inputs.layout.header import Header
from xl_capstaff.inputs.layout.header_refusals import MissingColumnsError
from xl_capstaff.inputs.layout.headings import Form
from xl_capstaff.inputs.layout.listing import Listing
from xl_capstaff.inputs.layout.reshaping import plain_table, top_rows
from xl_capstaff.inputs.read_options import ReadOptions
from xl_capstaff.inputs.tickets.coded import Export, all_text, read_export
from xl_capstaff.inputs.tickets.sifting import Sieve, fill_report_groups, sift
from xl_capstaff.inputs.tickets.ticket_columns import chosen_columns
from xl_capstaff.inputs.tickets.ticket_days import ticket_days
from xl_capstaff.inputs.values.date_text import time_of_day
from xl_capstaff.inputs.values.labels import as_name, person_in, says, says_nothing
from xl_capstaff.inputs.values.numbers import read_numbers

NO_QUEUE = "(no queue)"
NOBODY = -1

_MEANINGS = {
    "date": ("the day of resolution", "Resolved date"),
    "count": ("the tickets resolved", "Resolved"),
}
_ENOUGH_ROWS = 10
_SHORTENED = re.compile(r"\d([.,]\d+)?E\+\d+")


@dataclass(frozen=True)
class Tickets:
    """One entry for each row that counts: its day as an ordinal, and numbers for its agent and its queue.

    `agents` and `queue_names` are None where the export has no such column.
    """

    reading: Reading
    days: Ints
    counts: Floats
    agents: Ints | None
    queues: Ints
    queue_names: list[str] | None
    left_out: dict[str, list[int]]
    notices: list[Notice]


def read_tickets(grid: Grid, form: Form, options: ReadOptions) -> Tickets:
    grid, header = _table(grid, form, options)
    header, unused_counts = chosen_columns(grid, header, options)
    export = read_export(grid, header, quarter_hours=options.time_zone is not None)
    listing = Listing(grid, [], {name: export.column(name, [], []) for name in header.positions}, header)
    listing.notices += grid.notices
    is_turned = any(notice.code == "assumed_counts" for notice in grid.notices)
    for name in () if is_turned else header.loose:
        listing.notice_assumed(name, header.positions[name][0], _MEANINGS[name])
    for position in unused_counts:
        listing.notice(
            "unused_counts",
            f"Each row has a ticket's number, so it counts as one ticket, and {header.describe(position)} "
            "was not used.",
            'If that column holds the tickets resolved, give --column count="its heading".',
        )
    fill_report_groups(export, listing)
    sieve = sift(export, listing)
    counts = _counts(export, listing, sieve, options)
    days = ticket_days(export, listing, sieve.kept, options)
    _leave_out_repeats(export, listing, sieve, days)
    kept = sieve.kept
    agents = _agents(export, kept, needed="agent" in form.required)
    queues, names = _queues(export, listing, kept)
    if agents is not None and export.tickets is None:
        _question_agents_days(listing, export.rows[kept], days[kept], agents, queues)
    return Tickets(
        listing.reading, days[kept], counts[kept], agents, queues, names, sieve.left_out, listing.notices
    )


def _table(grid: Grid, form: Form, options: ReadOptions) -> tuple[Grid, Header]:
    """A list of tickets, or failing that, their counts with agents down the side and dates across."""
    try:
        return plain_table(with_sections_as_columns(grid, form, options), form, options)
    except MissingColumnsError:
        upright = turned(grid, top_rows(grid), replace(form, across="resolved"), options)
        if upright is grid:
            raise
    message = (
        f"{grid.source or 'The data'} has dates across the top, and the numbers under them were taken as "
        "tickets resolved. Check that they are, and that each row is one agent's."
    )
    upright, header = plain_table(upright, form, options)
    return replace(upright, notices=(*upright.notices, Notice("assumed_counts", message))), header


def _question_agents_days(listing: Listing, rows: Ints, days: Ints, agents: Ints, queues: Ints) -> None:
    """With no ticket numbers, nearly always one row for each agent and day suggests that rows are counts."""
    keys = (days * (agents.max() + 2) + agents) * (queues.max() + 1) + queues
    again = np.delete(rows, np.unique(keys, return_index=True)[1])
    if "count" in listing.columns and 0 < len(again) <= len(rows) / 10:
        listing.notice(
            "repeated_agents",
            f"An agent has more than one row for a day, first at row {again[0]}, and they were added up. "
            "If those are copies or corrections, keep one.",
        )
    elif "count" not in listing.columns and len(rows) >= _ENOUGH_ROWS and not len(again):
        listing.notice(
            "doubtful_figures",
            "No agent has two rows on one day, so the rows look like agents' days and not tickets. "
            'If a column holds how many tickets each resolved, head it "Resolved".',
            'Or name it with --column count="its heading".',
        )


def _counts(export: Export, listing: Listing, sieve: Sieve, options: ReadOptions) -> Floats:
    """The tickets that each row stands for."""
    if "count" not in export.columns:
        return np.ones(len(export.rows))
    is_none = export.columns["count"].mapped(lambda cell: says_nothing(cell) or says(cell, "cell.absent"))
    sieve.leave_out(is_none, "none resolved")
    column = export.distinct("count", sieve.kept)
    amounts, notices = read_numbers([column], options.decimal, export.grid.separator)
    listing.notices += notices
    values = dict(zip(column.cells, amounts["count"].tolist(), strict=True))
    counts = export.columns["count"].mapped(lambda cell: values.get(cell, 0), float)
    sieve.leave_out(counts == 0, "none resolved")
    sieve.require_some("count")
    return counts


def _leave_out_repeats(export: Export, listing: Listing, sieve: Sieve, days: Ints) -> None:
    """A ticket counts at its last resolution. A row with no ticket number is a ticket of its own."""
    if export.tickets is None:
        if "count" not in export.columns:
            listing.notice(
                "no_ticket_numbers",
                "No column holds the ticket's number, so every row counts as one ticket. "
                'If a ticket can be listed twice, head that column "Ticket ID".',
            )
        return
    cells = export.tickets
    kept: list[Any] = list(itertools.compress(cells, sieve.kept.tolist()))
    keys = list(map(str.strip if all_text(kept) else as_name, kept))
    if len(set(keys)) == len(keys):
        return

    def moment(index: int) -> tuple[int, float]:
        return days[index], time_of_day(clean(export.stamps[index]))

    latest: dict[str, int] = {}
    is_repeat = np.zeros(len(days), bool)
    for index, key in zip(np.flatnonzero(sieve.kept).tolist(), keys, strict=True):
        earlier = latest.setdefault(key, index)
        if earlier == index or says_nothing(cell := clean(cells[index])):
            continue
        if isinstance(cell, BadCell) or _SHORTENED.fullmatch(key):
            column = export.column("ticket", [cell], [earlier])
            raise column.refusal(cell, "a long number that Excel has cut short. Use the original export.")
        latest[key], lost = (index, earlier) if moment(index) >= moment(earlier) else (earlier, index)
        is_repeat[lost] = True
    if repeats := sieve.leave_out(is_repeat, "same ticket again"):
        listing.notice(
            "repeated_tickets",
            "A ticket that is listed more than once was counted once, when it was last resolved. "
            f"That left out {counted(len(repeats), 'row')}; the first is row {repeats[0]}.",
        )


def _agents(export: Export, kept: Bools, *, needed: bool) -> Ints | None:
    if "agent" not in export.columns:
        return None
    column = export.distinct("agent", kept)
    numbers: dict[str | None, int] = {None: NOBODY}
    for cell in column.cells:
        if isinstance(cell, BadCell):
            raise column.refusal(cell, "")
        numbers.setdefault(person_in(cell), len(numbers) - 1)
    if len(numbers) > 1:
        return export.columns["agent"].mapped(lambda cell: numbers.get(person_in(cell), NOBODY), np.int64)[
            kept
        ]
    if not needed:
        return None
    raise InputError(
        f"{column.locate(column.rows[0])} is empty, like the rest of its column, so agents cannot be "
        "counted. Export the tickets with their agents, or give --headcounts FILE."
    )


def _queues(export: Export, listing: Listing, kept: Bools) -> tuple[Ints, list[str] | None]:
    coded = export.columns.get("queue")
    if coded is None or coded.mapped(says_nothing)[kept].all():
        return np.zeros(kept.sum(), np.int64), None
    column = export.distinct("queue", kept)
    # The commonest spelling of a name comes first, and so is the one that is kept.
    uses = dict(
        zip(coded.cells, np.bincount(coded.codes[kept], minlength=len(coded.cells)).tolist(), strict=True)
    )
    order = sorted(range(len(column.cells)), key=lambda index: -uses[column.cells[index]])
    column = column.take(order, [column.rows[index] for index in order])
    tidy: list[Cell] = [None if says_nothing(cell) else cell for cell in column.cells]
    spelt = dict(zip(column.cells, listing.queues(replace(column, cells=tidy)), strict=True))
    names = list(dict.fromkeys(name or NO_QUEUE for name in spelt.values()))
    numbers = {name: number for number, name in enumerate(names)}
    queues = coded.mapped(lambda cell: numbers.get(spelt.get(cell) or NO_QUEUE, 0), np.int64)[kept]
    if None in spelt.values():
        blanks = int((queues == numbers[NO_QUEUE]).sum())
        listing.notice("no_queue", f'"{NO_QUEUE}" holds {counted(blanks, "ticket")} whose queue is blank.')
    return queues, names
