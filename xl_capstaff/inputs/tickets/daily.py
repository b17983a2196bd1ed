"""A history from a ticket export, joined to its targets and headcounts."""

from dataclasses import replace
from typing import Unpack

from xl_capstaff.base.errors import InputError
from xl_capstaff.base.keywords import spelt_out
from xl_capstaff.base.notices import Progress
from xl_capstaff.inputs.layout.headings import HEADCOUNTS, TARGETS, Form
from xl_capstaff.inputs.layout.sources import open_grid
from xl_capstaff.inputs.layout.ticket_headings import TICKETS, TICKETS_WITH_HEADCOUNTS
from xl_capstaff.inputs.read_options import READING, FileKeywords, Headings, ReadOptions, Source
from xl_capstaff.inputs.tickets.export import read_tickets
from xl_capstaff.inputs.tickets.joining import DailyHistory, join
from xl_capstaff.inputs.tickets.lookup import Lookup, read_lookup
from xl_capstaff.inputs.values.zones import zone_called


@spelt_out(READING)
def daily_history(
    tickets: Source,
    targets: "Source | None" = None,
    *,
    headcounts: "Source | None" = None,
    targets_sheet: str | None = None,
    targets_columns: Headings | None = None,
    headcounts_sheet: str | None = None,
    headcounts_columns: Headings | None = None,
    progress: Progress | None = None,
    **reading: Unpack[FileKeywords],
) -> DailyHistory:
    """Count the tickets resolved, and the agents who resolved them, for each day and queue.

    Args:
        tickets: A file or DataFrame with a row a ticket. `columns` can name ticket, agent, date, time,
            queue, status, resolved (a yes or no), count and zone.
        targets: A file or DataFrame of targets, to join on date and queue.
        headcounts: One of who really worked, which replaces the count of agents.
        progress: Called with the bytes read and the bytes in all.
        {options}

    >>> import pandas as pd
    >>> tickets = pd.DataFrame({"ticket": [1, 2], "agent": ["Ann", "Bo"], "solved at": ["2026-03-02"] * 2})
    >>> daily_history(tickets)
    <DailyHistory of 1 row, from 2 tickets>
    """
    options = ReadOptions(**reading)
    if options.shift_hours is not None and headcounts is None:
        raise InputError(
            "--shift-hours divides the agent-hours in a --headcounts file. Give one, or leave it out."
        )
    if options.time_zone is not None:
        zone_called(options.time_zone)
    # The small files come first, so that a slip in one does not wait for a million tickets.
    goals = _lookup(targets, TARGETS, options.for_other_file(targets_sheet, targets_columns))
    staff_options = replace(
        options.for_other_file(headcounts_sheet, headcounts_columns), shift_hours=options.shift_hours
    )
    staff = _lookup(headcounts, HEADCOUNTS, staff_options)
    form = TICKETS if staff is None else TICKETS_WITH_HEADCOUNTS
    with open_grid(tickets, form, options, progress) as grid:
        return join(read_tickets(grid, form, options), goals, staff)


def _lookup(source: "Source | None", form: Form, options: ReadOptions) -> Lookup | None:
    if source is None:
        if options.sheet is not None or options.headings:
            given = form.sheet_option if options.sheet is not None else form.column_option
            raise InputError(
                f"There is no file of {form.noun} for {given} to apply to.", "Give one, or leave it out."
            )
        return None
    with open_grid(source, form, options) as grid:
        return read_lookup(grid, form, options)
