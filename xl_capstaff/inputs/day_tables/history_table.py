"""A grid as a history: the rule for each kind of row."""

from collections.abc import Sequence

import numpy as np

from xl_capstaff.base.amounts import Bools
from xl_capstaff.base.errors import InputError
from xl_capstaff.base.history import History, Targets
from xl_capstaff.base.wording import counted
from xl_capstaff.inputs.day_tables.days import AMOUNTS, Days, read_days
from xl_capstaff.inputs.day_tables.repeats import refuse_unnamed_queues, repeated, without_copies
from xl_capstaff.inputs.day_tables.targets_table import as_targets
from xl_capstaff.inputs.grid import Grid
from xl_capstaff.inputs.layout.headings import HISTORY
from xl_capstaff.inputs.layout.listing import Listing, NumberedRows, holds_dates, read_listing
from xl_capstaff.inputs.read_options import AUTOMATIC, ReadOptions

_LONG_GAP = np.timedelta64(60, "D")


def history_from_grid(grid: Grid, options: ReadOptions = AUTOMATIC, *, headed: bool = False) -> History:
    """Read a table with headings, or unless `headed`, three bare columns: agents, resolved, target."""
    listing = read_listing(grid, HISTORY, options, None if headed else _bare_names)
    days = read_days(listing, options)
    days = days.without(~days.has_numbers(), "no numbers", by_rule=False)
    if not len(days.rows) and not any(row.reason == "marked exclude" for row in listing.left_out):
        raise InputError(
            f"{grid.source or 'The history'} has headings but no days. "
            "Add a row for each past day, with its agents, resolved and target."
        )
    days = without_copies(days)
    refuse_unnamed_queues(days, options)
    ahead = _not_yet_worked(days)
    upcoming = _upcoming(days.take(ahead), options) if ahead.any() else None
    days = _without_closed(days.without(ahead, "not yet worked"))
    days = _without_half_filled(days)
    if (twice := repeated(days)).any():
        listing.notice(
            "repeated_days",
            f"{counted(int(twice.sum()), 'row')} share a date with another, and each was used as a day of "
            f"its own: {days.name(twice)}. If they are different queues, head that column queue; if they are "
            "corrections or parts of one day, keep one row for the day.",
        )
    notice_stray_dates(days)
    return History(
        days.amounts["agents"],
        days.amounts["resolved"],
        days.amounts["target"],
        dates=days.dates,
        queues=days.queues,
        rows=days.rows,
        source=grid.source,
        left_out=sorted(listing.left_out, key=lambda row: row.row),
        notices=listing.notices,
        upcoming=upcoming,
    )


def _bare_names(top: NumberedRows, filled: Sequence[int]) -> Sequence[str] | None:
    dated = holds_dates(top, filled[0])
    names = ("date", *AMOUNTS) if dated else AMOUNTS
    return names if len(filled) == len(names) else None


def _not_yet_worked(days: Days) -> Bools:
    """Rows with a target and no output, after their queue's last output."""
    resolved, target = days.amounts["resolved"], days.amounts["target"]
    if (resolved > 0).all():
        return np.zeros(len(resolved), bool)
    when = days.rows if days.dates is None else days.dates.astype(np.int64)
    queues = (
        np.zeros(len(when), int) if days.queues is None else np.unique(days.queues, return_inverse=True)[1]
    )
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
    days.listing = Listing(days.listing.grid, [], days.listing.columns, days.listing.header)
    soonest_first = days if days.dates is None else days.take(np.argsort(days.dates, kind="stable"))
    return as_targets(soonest_first, options)


def _without_closed(days: Days) -> Days:
    closed = days.amounts["target"] == 0
    if (busy := closed & (days.amounts["resolved"] > 0)).any():
        days.listing.notice(
            "output_on_closed_day",
            f"A target of 0 marks a closed day, so the output of {days.name(busy)} was not used.",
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
            )
            days = days.without(blank, f"{name} is blank")
    return days


def notice_stray_dates(days: Days) -> None:
    if days.dates is None or len(dates := np.unique(days.dates)) <= 2:
        return
    gaps = np.diff(dates)
    if gaps[-1] > _LONG_GAP:
        days.listing.notice(
            "stray_date",
            f"{days.name(days.dates == dates[-1])} is {gaps[-1].astype(int):,} days after every other day. "
            "Check its month and year.",
        )
    elif gaps.max() > _LONG_GAP and 357 < (dates[-1] - dates[0]).astype(int) < 366:
        early = days.dates <= dates[np.argmax(gaps > _LONG_GAP)]
        days.listing.notice(
            "stray_date",
            f"Check the year of {days.name(early)}: long before all the other days, but a year later they "
            "would follow on from the latest.",
        )
