"""Reasons to look twice at a plan before scheduling from it."""

import numpy as np

from xl_capstaff.base.amounts import Floats, Ints
from xl_capstaff.base.history import History, Targets
from xl_capstaff.base.notices import Notice
from xl_capstaff.base.wording import counted, percent, rounded
from xl_capstaff.estimation.result import Fit
from xl_capstaff.planning.settings import PROFIT, Settings
from xl_capstaff.staffing.economics import losing_money

_GENEROUS = 1.1
UNUSUAL_TARGET = 3
STALE_DAYS = 60


def at_risk(
    targets: Targets, agents: Ints, chance: Floats, robust_agents: Ints, settings: Settings
) -> Notice | None:
    level = settings.service_level
    # Clearly short: half as many misses again as promised, or 3 points where that is less.
    short = chance < level - min(0.5 * (1 - level), 0.03)
    if settings.objective == PROFIT or not short.any():
        return None
    extra = (robust_agents - agents)[short]
    fewest, most = int(extra.min()), int(extra.max())
    more = counted(most, "more agent") if fewest == most else f"{fewest:,} to {most:,} more agents"
    return Notice(
        "plan_at_risk",
        f"On {int(short.sum())} of {counted(len(targets), 'day')} the chance that capacity reaches the floor "
        f"is short of the {percent(level)} asked for, and as low as {np.floor(chance.min() * 100):.0f}%. "
        f"{more} on those days would do ({counted(int(extra.sum()), 'agent-day')} in all): "
        "choose the auto model, which staffs them.",
    )


def generous(agents: Ints, robust_agents: Ints, settings: Settings) -> Notice | None:
    planned, needed = int(agents.sum()), int(robust_agents.sum())
    if planned <= _GENEROUS * needed + len(agents):
        return None
    return Notice(
        "plan_generous",
        f"The {settings.model} model staffs {counted(planned - needed, 'agent-day')} more than the robust "
        "model finds necessary. Choose the auto model, which corrects that.",
    )


def correction(targets: Targets, excess: Ints, chance: Floats, settings: Settings) -> str:
    """`excess` is the paper's number less the plan's, and `chance` that of the paper's number."""
    short, over = excess < 0, excess > 0
    if settings.objective == PROFIT:
        faults = ["earned less"]
    else:
        lowest = f"{np.floor(chance[short].min() * 100):.0f}%" if short.any() else ""
        faults = [f"left a chance as low as {lowest} of reaching the floor"] if lowest else []
        faults += [f"staffed {counted(int(excess[over].sum()), 'agent-day')} too many"] if over.any() else []
    return (
        f"The published method's number was corrected on {int((short | over).sum())} of "
        f"{counted(int((targets.target > 0).sum()), 'open day')}, where it would have {' or '.join(faults)}."
    )


def money(targets: Targets, agents: Ints, profit: Floats | None) -> list[Notice | None]:
    if profit is None:
        return []
    notices = [losing_money(profit, targets.target)]
    unstaffed = (agents == 0) & (targets.target > 0)
    if unstaffed.any():
        message = (
            f"At these prices it is cheaper to pay the penalty than to staff {targets.name_days(unstaffed)}, "
            "so the plan has no agents there. Check the prices, or staff for the service level."
        )
        notices.append(Notice("unstaffed_days", message))
    return notices


def unusual_targets(days: History, targets: Targets) -> Notice | None:
    low, high, target = days.target.min(), days.target.max(), targets.target
    unusual = (target > UNUSUAL_TARGET * high) | ((target > 0) & (target < low / UNUSUAL_TARGET))
    if not unusual.any():
        return None
    return Notice(
        "unusual_target",
        f"Check the target on {targets.name_days(unusual)}: it is far from any in the history, where targets "
        f"run from {rounded(low)} to {rounded(high)}. It must be for one day, in the same unit of work.",
    )


def stale_history(days: History, targets: Targets) -> Notice | None:
    if days.dates is None or targets.dates is None or not len(targets):
        return None
    gap = int((targets.dates.min() - days.dates[-1]).astype(np.int64))
    if gap <= STALE_DAYS:
        return None
    return Notice(
        "stale_history",
        f"The history ends on {days.dates[-1]}, {gap:,} days before the plan starts. Capacity changes over "
        "the months, so add recent days.",
    )


def past_targets(days: History, targets: Targets) -> Notice | None:
    if days.dates is None or targets.dates is None or not (past := targets.dates < days.dates[-1]).any():
        return None
    return Notice(
        "past_targets",
        f"The history runs to {days.dates[-1]}, but the plan has earlier days: {targets.name_days(past)}. "
        "Check that these are the targets of the coming days.",
    )


def weekly_targets(days: History, targets: Targets) -> Notice | None:
    if days.dates is None or targets.dates is None:
        return None
    past, coming = (np.diff(np.unique(dates)).astype(np.int64) for dates in (days.dates, targets.dates))
    if len(coming) < 2 or coming.min() < 7 or np.median(past if len(past) else 7) >= 7:
        return None
    return Notice(
        "weekly_targets",
        "The targets are a week or more apart, and each was staffed as one day's work. If they are totals "
        "for a week or a month, split them into a row for each day.",
    )


def undated_history(days: History, settings: Settings) -> Notice | None:
    if days.dates is not None or settings.window is None or len(days) <= settings.window:
        return None
    return Notice(
        "undated_history",
        f"The history has no dates, so all its {len(days):,} days were used, not only the latest "
        f"{settings.window:,}. Add a date column, or keep only the recent rows.",
    )


def effects_unused(fit: Fit, targets: Targets) -> Notice | None:
    if not fit.group_tests or targets.dates is not None or not len(targets):
        return None
    return Notice(
        "effects_unused",
        "The targets have no dates, so every day is staffed at the average rate. Add a date column to them.",
    )


def low_service_level(settings: Settings) -> Notice | None:
    if settings.objective == PROFIT or settings.service_level >= 0.5:
        return None
    return Notice(
        "low_service_level",
        f"A service level of {percent(settings.service_level)} misses the floor on most days. "
        "It is the chance of reaching the floor, and is usually 90% or more.",
    )
