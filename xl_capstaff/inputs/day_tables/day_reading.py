"""From a listing to its days: the steps that every daily table shares."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from xl_capstaff.base.amounts import Bools
from xl_capstaff.base.errors import InputError
from xl_capstaff.inputs.day_tables.agent_rows import added_up, blank_absences
from xl_capstaff.inputs.day_tables.days import AMOUNTS, Days
from xl_capstaff.inputs.day_tables.exclusions import blank_placeholders, set_excluded_aside, zero_closed_days
from xl_capstaff.inputs.day_tables.hours import as_agents, use_hours
from xl_capstaff.inputs.day_tables.subtotals import without_subtotals
from xl_capstaff.inputs.layout.clutter import set_clutter_aside
from xl_capstaff.inputs.layout.groups import add_years, fill_groups, unfold_outline
from xl_capstaff.inputs.layout.header_refusals import missing_columns
from xl_capstaff.inputs.layout.listing import Listing
from xl_capstaff.inputs.read_options import ReadOptions
from xl_capstaff.inputs.values.dates import read_dates
from xl_capstaff.inputs.values.numbers import read_numbers


def read_days(listing: Listing, options: ReadOptions) -> Days:
    """Every day that is not marked to be excluded. Each has a date and a queue, if any has."""
    add_years(listing)
    unfold_outline(listing, [name for name in (*AMOUNTS, "hours") if name in listing.columns])
    fill_groups(listing)
    by_agent = "agent" in listing.columns
    per_agent = use_hours(listing, options.shift_hours)
    if "agents" in listing.header.form.required and "agents" not in listing.columns and not by_agent:
        raise missing_columns(replace(listing.header, missing=["agents"]), options, listing.grid.source)
    names = [name for name in AMOUNTS if name in listing.columns]
    set_clutter_aside(listing, names)
    if by_agent:
        blank_absences(listing, names)
    zero_closed_days(listing, names)
    blank_placeholders(listing, names)
    set_excluded_aside(listing, names, options, per_agent or 1)

    days = _values(listing, names, options)
    if per_agent is not None:
        days.amounts["agents"] = as_agents(days, per_agent, options.shift_hours)
    if not by_agent:
        days = without_subtotals(days)
    _check_labelled(days)
    return added_up(days) if by_agent else days


def _values(listing: Listing, names: Sequence[str], options: ReadOptions) -> Days:
    columns, grid = listing.columns, listing.grid
    amounts, notices = read_numbers([columns[name] for name in names], options.decimal, grid.separator)
    listing.notices += notices
    days = Days(listing, np.arange(len(listing.rows), dtype=np.int64), amounts, None, None)
    if "date" in columns and not columns["date"].is_empty():
        days.dates, notices = read_dates(
            columns["date"], options.date_order, grid.date1904, options.time_zone
        )
        listing.notices += notices
    elif options.time_zone is not None:
        raise InputError(
            f"{grid.source or 'The data'} has no dates for a time zone to apply to.", "Leave it out."
        )
    if "queue" in columns and not columns["queue"].is_empty():
        days.queues = np.array(listing.queues(columns["queue"]), dtype=object)
    return days


def _check_labelled(days: Days) -> None:
    blanks: Sequence[tuple[str, Bools | None]] = (
        ("date", None if days.dates is None else np.isnat(days.dates)),
        ("queue", None if days.queues is None else np.equal(days.queues, np.array(None))),
    )
    numbered = days.has_numbers() if days.amounts else np.ones(len(days.rows), bool)
    for name, blank in blanks:
        if blank is not None and (blank & numbered).any():
            column = days.listing.columns[name]
            raise InputError(
                f"{column.locate(int(days.rows[blank & numbered][0]))} is blank, though other rows have one. "
                "Fill it in (merged cells hold a value only in their first row), or delete the row."
            )
