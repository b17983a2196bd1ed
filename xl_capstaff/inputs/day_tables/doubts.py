"""Tables that can be read, and still cannot be what they seem."""

import re

import numpy as np

from xl_capstaff.base.errors import InputError
from xl_capstaff.base.wording import listed, quoted, rounded
from xl_capstaff.inputs.day_tables.days import Days
from xl_capstaff.inputs.grid import Cell, cell_at
from xl_capstaff.inputs.values.date_text import is_date, is_period, is_word, lacks_year
from xl_capstaff.inputs.values.labels import says, words_of
from xl_capstaff.inputs.values.statuses import is_done
from xl_capstaff.inputs.vocabulary import words

_LONG_GAP = np.timedelta64(60, "D")
_PERIODS = {"week": range(7, 8), "fortnight": range(14, 17), "month": range(28, 32)}
_UP_TO = re.compile(r" ?– ?| (?:-|to|bis|au|al?) ")
_MONTH = re.compile(r"20\d\d[-/]\d\d|\d\d?[-/]20\d\d")
# Output and target can hardly be this many times apart, day after day.
_FAR = 3


def check_rows_are_days(days: Days) -> None:
    """A week's output over a day's agents would make each agent five times as fast."""
    listing, period = days.listing, _period(days)
    if period is None:
        return
    heading = listing.columns["date"].heading if days.dates is not None else ""
    said = set(words_of(heading))
    problem = f"The rows are {period}s, it seems, and not days"
    swapped = "".join(f" {each.in_sheet}" for each in listing.notices if each.code == "swapped_dates")
    # Targets for a few Mondays are common enough, and a queue may open on one day of the week.
    is_named = days.dates is None or said & words("heading.week", "heading.month")
    if not is_named and ("resolved" not in listing.header.form.names or said & words("heading.day")):
        listing.notice(
            "not_days", f"{problem}. Each was taken as one day, so check that its numbers are one day's."
        )
        return
    raise InputError(
        f"{listing.grid.source or 'The data'}: {problem[0].lower()}{problem[1:]}.{swapped}",
        "Capacity is measured and staffed day by day, so give a row for each day."
        + ("" if days.dates is None else ' If each row is really one day, head its dates "Day".'),
    )


def _period(days: Days) -> str | None:
    if days.dates is None:
        return _period_in_labels(days)
    gaps = np.diff(np.unique(days.dates[~np.isnat(days.dates)])).astype(int)
    is_named = words("heading.week", "heading.month") & set(words_of(days.listing.columns["date"].heading))
    if len(gaps) < (1 if is_named else 3) or np.mean(gaps >= 6) < 0.9:
        return None
    return next((name for name, lengths in _PERIODS.items() if np.mean(np.isin(gaps, lengths)) > 0.6), None)


def _period_in_labels(days: Days) -> str | None:
    """With no dates, a column such as Week that is different in every row."""
    listing = days.listing
    spare = listing.spare_positions()
    rows = days.whole_rows() if spare and len(days.rows) > 2 else []
    for position in spare if rows else ():
        cells = [cell_at(row, position) for row in rows]
        said = set(words_of(listing.header.texts[position])) - words("heading.filler")
        name = next((name for name in ("week", "month") if said & words(f"heading.{name}")), None)
        is_label = (
            name
            and len(said) < 3
            and not words("heading.day") & set(words_of(listing.header.texts[position]))
        ) or all(map(_spans_days, set(cells)))
        if is_label and len(set(zip(cells, days.queue_numbers().tolist(), strict=True))) == len(cells):
            return name or "longer period"
    return None


def _spans_days(cell: Cell) -> bool:
    """Such as "Week 10", "2026-W10", "2026-03" or "2 Mar - 8 Mar"."""
    if not is_word(cell):
        return False
    _, *ends = _UP_TO.split(str(cell))
    is_range = any(is_date(end) or lacks_year(end) for end in ends)
    return is_range or is_period(cell) or bool(_MONTH.fullmatch(str(cell)))


def question_figures(days: Days) -> None:
    """Of days that have all their numbers."""
    if len(days.rows) < 3:
        return
    agents, resolved, target = (days.amounts[name] for name in ("agents", "resolved", "target"))
    typical, ratio = float(np.median(agents)), float(np.median(resolved / target))
    counted_by = days.listing.columns["agents"].heading if "agents" in days.listing.columns else ""

    def doubt(message: str) -> None:
        days.listing.notice("doubtful_figures", message)

    if typical < 1:
        doubt(
            f"A typical day has {rounded(typical)} agents, which is under one. Check that the column holds "
            "agents and not a share, and that any hours are hours and not fractions of a day."
        )
    elif np.median(resolved) < typical:
        doubt(
            f"A typical day has more agents ({rounded(typical)}) than output. Check that the columns have "
            "not changed places, and that the agents are a count, not hours or an agent's number."
        )
    elif (agents == 1).all() and words_of(counted_by)[:2] == ["count", "of"]:
        doubt(f"{quoted(counted_by)} is 1 on every day. In the pivot table, change Count to Sum.")
    if ratio and not 1 / _FAR < ratio < _FAR:
        doubt(
            f"A typical day's output is {rounded(ratio)} times its target. Check that both are the whole "
            "team's, for one day, and in the same unit."
        )
    if len(resolved) > 9 and _is_running_total(days):
        heading = quoted(days.listing.columns["resolved"].heading or "resolved")
        doubt(f"{heading} climbs day after day, like a running total. Give each day's own output.")


def _is_running_total(days: Days) -> bool:
    """One may start again each week or month."""
    when = days.rows if days.dates is None else days.dates
    order = np.lexsort((when, days.queue_numbers()))
    resolved, agents = days.amounts["resolved"][order], days.amounts["agents"][order]
    rates = resolved / np.maximum(agents, 1e-9)
    return bool(
        np.mean(np.diff(resolved) > 0) >= 0.79 and np.percentile(rates, 90) > _FAR * np.percentile(rates, 10)
    )


def notice_statuses(days: Days) -> None:
    """A column that marks some days as forecast or as an outage, or some of an agent's tickets as open."""
    listing, by_agent = days.listing, "agent" in days.listing.columns
    for position in listing.spare_positions():
        if not says(listing.header.texts[position], "export.status.own"):
            continue
        rows = listing.whole_rows() if by_agent else days.whole_rows()
        statuses = dict.fromkeys(cell_at(row, position) or "" for row in rows)
        if {True, False} <= set(map(is_done, statuses)) if by_agent else len(statuses) > 1:
            listing.notice(
                "unused_status",
                f"Every {'row' if by_agent else 'day'} was used, whether {listing.header.describe(position)} "
                f"is {listed([*map(quoted, statuses)], joiner='or')}. "
                "To leave some out, mark them in a column headed exclude.",
            )


def notice_other_agents(days: Days) -> None:
    """A column such as "Part-time agents", whose people may or may not be among the agents."""
    listing = days.listing
    for position in listing.spare_positions() if "agent" not in listing.columns else ():
        said = set(words_of(listing.header.texts[position]))
        is_some = said & words("heading.some") and said & words("column.agents.usual")
        if is_some and "total" not in words_of(listing.columns["agents"].heading):
            listing.notice(
                "unused_agents",
                f"{listing.header.describe(position)} was not used. If those people are not among the "
                "agents already, add them in, or agents will look faster than they are.",
            )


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
