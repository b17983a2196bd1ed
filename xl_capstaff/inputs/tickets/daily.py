"""A history from a ticket export, joined to its targets and headcounts."""

from dataclasses import replace

from xl_capstaff.base.errors import InputError
from xl_capstaff.base.progress import Progress
from xl_capstaff.inputs.layout.headings import HEADCOUNTS, TARGETS, Form
from xl_capstaff.inputs.layout.sources import Source, open_grid
from xl_capstaff.inputs.layout.ticket_headings import TICKETS, TICKETS_WITH_HEADCOUNTS
from xl_capstaff.inputs.read_options import Headings, ReadOptions
from xl_capstaff.inputs.tickets.export import read_tickets
from xl_capstaff.inputs.tickets.joining import DailyHistory, join
from xl_capstaff.inputs.tickets.lookup import Lookup, read_lookup


def daily_history(
    tickets: Source,
    targets: "Source | None" = None,
    *,
    headcounts: "Source | None" = None,
    sheet: str | None = None,
    columns: Headings | None = None,
    targets_sheet: str | None = None,
    targets_columns: Headings | None = None,
    headcounts_sheet: str | None = None,
    headcounts_columns: Headings | None = None,
    date_order: str | None = None,
    decimal: str | None = None,
    encoding: str | None = None,
    shift_hours: float | None = None,
    progress: Progress | None = None,
) -> DailyHistory:
    """Count the tickets resolved, and the agents who resolved them, for each day and queue.

    `targets` and `headcounts` are joined on date and queue; headcounts replace the count of agents.
    `columns` takes the names ticket, agent, date and queue. The other options are those of `read_history`.
    """
    options = ReadOptions(sheet, columns, date_order, decimal, encoding, shift_hours)
    if shift_hours is not None and headcounts is None:
        raise InputError(
            "--shift-hours divides the agent-hours in a --headcounts file. Give one, or leave it out."
        )
    # The small files come first, so that a slip in one does not wait for a million tickets.
    goals = _lookup(targets, TARGETS, options.for_other_file(targets_sheet, targets_columns))
    staff_options = replace(
        options.for_other_file(headcounts_sheet, headcounts_columns), shift_hours=shift_hours
    )
    staff = _lookup(headcounts, HEADCOUNTS, staff_options)
    form = TICKETS if staff is None else TICKETS_WITH_HEADCOUNTS
    with open_grid(tickets, form, options, progress) as grid:
        return join(read_tickets(grid, form, options), goals, staff)


def _lookup(source: "Source | None", form: Form, options: ReadOptions) -> Lookup | None:
    if source is None:
        return None
    with open_grid(source, form, options) as grid:
        return read_lookup(grid, form, options)
