"""A grid as a history: the rule for each kind of row."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from xl_capstaff.base.amounts import Bools
from xl_capstaff.base.errors import InputError
from xl_capstaff.base.history import History, Targets
from xl_capstaff.base.wording import counted
from xl_capstaff.inputs.day_tables.day_reading import read_days
from xl_capstaff.inputs.day_tables.days import AMOUNTS, Days
from xl_capstaff.inputs.day_tables.doubts import (
    check_rows_are_days,
    notice_other_agents,
    notice_statuses,
    notice_stray_dates,
    question_figures,
)
from xl_capstaff.inputs.day_tables.past_targets import later_targets, targets_for
from xl_capstaff.inputs.day_tables.repeats import (
    refuse_agent_numbers,
    refuse_intervals,
    refuse_unnamed_queues,
    repeated,
    without_copies,
)
from xl_capstaff.inputs.day_tables.targets_table import as_targets
from xl_capstaff.inputs.grid import Grid, NumberedRows, cell_at
from xl_capstaff.inputs.layout.headings import HISTORY, HISTORY_WITHOUT_TARGETS
from xl_capstaff.inputs.layout.listing import read_listing
from xl_capstaff.inputs.read_options import AUTOMATIC, ReadOptions
from xl_capstaff.inputs.values.date_text import holds_dates


def history_from_grid(
    grid: Grid, options: ReadOptions = AUTOMATIC, *, headed: bool = False, targets: Targets | None = None
) -> History:
    """Read a table with headings, or unless `headed`, three bare columns: agents, resolved, target.

    `targets` are for a table that has none of its own.
    """
    form = HISTORY if targets is None else HISTORY_WITHOUT_TARGETS
    listing = read_listing(grid, form, options, None if headed else _bare_names)
    days = read_days(listing, options)
    days = days.without(~days.has_numbers(), "no numbers", by_rule=False)
    if not len(days.rows) and not any(row.reason == "marked exclude" for row in listing.left_out):
        raise InputError(
            f"{grid.source or 'The history'} has headings but no days. "
            "Add a row for each past day, with its agents, resolved and target."
        )
    if targets is not None:
        days.amounts["target"] = targets_for(days, targets)
    check_rows_are_days(days)
    refuse_unnamed_queues(days, options)
    refuse_agent_numbers(days)
    refuse_intervals(days)
    days = without_copies(days)
    ahead = _not_yet_worked(days)
    upcoming = _upcoming(days.take(ahead), options) if ahead.any() else None
    if targets is not None:
        upcoming = later_targets(days, targets)
    days = _without_closed(days.without(ahead, "not yet worked"))
    days = _without_half_filled(days)
    if (twice := repeated(days)).any():
        listing.notice(
            "repeated_days",
            f"{counted(int(twice.sum()), 'row')} share a date with another, and each was used as a day of "
            f"its own: {days.name(twice)}. If they are different queues, head that column queue; if they are "
            "corrections or parts of one day, keep one row for the day.",
            queues=days.queues_of(twice),
        )
    notice_stray_dates(days)
    question_figures(days)
    notice_statuses(days)
    notice_other_agents(days)
    listing.columns.pop("available", None)
    return History(
        days.amounts["agents"],
        days.amounts["resolved"],
        days.amounts["target"],
        dates=days.dates,
        queues=days.queues,
        rows=days.rows,
        source=listing.grid.source,
        left_out=sorted(listing.left_out, key=lambda row: row.row),
        notices=listing.notices,
        upcoming=upcoming,
    ).read_as(listing.reading)


def _bare_names(top: NumberedRows, filled: Sequence[int]) -> Sequence[str] | None:
    dated = holds_dates(cell_at(row, filled[0]) for _, row in top)
    names = ("date", *AMOUNTS) if dated else AMOUNTS
    return names if len(filled) == len(names) else None


def _not_yet_worked(days: Days) -> Bools:
    """Rows with a target and no output, after their queue's last output."""
    resolved, target = days.amounts["resolved"], days.amounts["target"]
    if (resolved > 0).all():
        return np.zeros(len(resolved), bool)
    when = days.rows if days.dates is None else days.dates.astype(np.int64)
    queues = days.queue_numbers()
    worked = resolved > 0
    last_output = np.full(queues.max() + 1, -1)
    np.maximum.at(last_output, queues[worked], when[worked])
    later = when > last_output[queues]
    # A formula such as SUMIFS shows 0 for a day still to come. One 0, or a queue that has others, is real.
    zero = (resolved == 0) & (target > 0)
    zeros_before, zeros_after = (np.bincount(queues, zero & side)[queues] for side in (~later, later))
    unfilled = zero & (zeros_after > 1) & (zeros_before == 0) & (last_output[queues] >= 0)
    # But no day has been worked after one that has not.
    blank = later & np.isnan(resolved) & (target > 0)
    first_blank = np.full(len(last_output), when.max())
    np.minimum.at(first_blank, queues[blank], when[blank])
    unfilled |= zero & (when > first_blank[queues])
    if unfilled.any():
        days.listing.notice(
            "zeros_not_yet_worked",
            f"The history ends in days with an output of 0, which were taken as not yet worked: "
            f"{days.name(unfilled)}. If they are past days, mark them in an exclude column.",
        )
    ahead: Bools = later & (unfilled | (target == 0) | blank)
    return ahead if (ahead & (target > 0)).any() else np.zeros_like(ahead)


def _upcoming(days: Days, options: ReadOptions) -> Targets:
    """The days to plan, soonest first. They have their own notices, apart from the history's."""
    days.listing = replace(days.listing, left_out=[], notices=[])
    soonest_first = days if days.dates is None else days.take(np.argsort(days.dates, kind="stable"))
    return as_targets(soonest_first, options)


def _without_closed(days: Days) -> Days:
    closed = days.amounts["target"] == 0
    if (busy := closed & (days.amounts["resolved"] > 0)).any():
        days.listing.notice(
            "output_on_closed_day",
            f"A target of 0 marks a closed day, so the output of {days.name(busy)} was not used.",
            queues=days.queues_of(busy),
        )
    days = days.without(closed, "closed day")
    agents, resolved = days.amounts["agents"], days.amounts["resolved"]
    idle = ((agents == 0) & ~(resolved > 0)) | (np.isnan(agents) & (resolved == 0))
    return days.without(idle, "nobody worked")


def _without_half_filled(days: Days) -> Days:
    for name in ("resolved", "agents", "target"):
        blank = np.isnan(days.amounts[name])
        if blank.any():
            days.listing.notice(
                "half_filled_rows",
                f"Left out {counted(int(blank.sum()), 'row')} where {name} is blank: {days.name(blank)}.",
                queues=days.queues_of(blank),
            )
            days = days.without(blank, f"{name} is blank")
    return days
