"""Rows in a table that are not days: totals, notes, footers and headings repeated on each page."""

from collections.abc import Collection, Sequence

import numpy as np

from xl_capstaff.base.wording import listed, quoted
from xl_capstaff.inputs.grid import BadCell, Cell
from xl_capstaff.inputs.layout.listing import LEAD, Listing
from xl_capstaff.inputs.values.column import Column
from xl_capstaff.inputs.values.date_text import dated, is_period, odd_year
from xl_capstaff.inputs.values.labels import is_total_name, phrase_of, says_total, says_yes
from xl_capstaff.inputs.values.numbers import is_number, rough_number
from xl_capstaff.inputs.vocabulary import words

# How many breaks in the days a subtotal may reach across, as a month's does across those of its weeks.
_REACH = 40


def set_clutter_aside(listing: Listing, amounts: Sequence[str]) -> None:
    """Leave out what is plainly not a day. Anything doubtful stays, to be refused by row when it is read."""
    numbers = [listing.columns[name] for name in amounts]
    dates = listing.columns.get("date")
    is_dated = dated(dates.cells) if dates else [False] * len(listing.rows)
    if not any(is_dated):
        dates = None
    sure = (
        is_dated
        if dates
        else [all(map(_is_value, row)) for row in zip(*(c.cells for c in numbers), strict=True)]
    )
    days = [index for index, is_day in enumerate(sure) if is_day]
    reasons: dict[int, str] = {}
    for index, has_date in enumerate(is_dated):
        outside = bool(days) and not days[0] <= index <= days[-1]
        if not has_date and (reason := _reason(listing, index, numbers, dates, outside)):
            reasons[index] = reason
    reasons |= _totals_of_queues(listing, reasons)
    if dates:
        reasons |= _sums(listing, numbers, is_dated, reasons)
    footers = [f"row {listing.rows[index]}" for index, reason in reasons.items() if reason == "footer"]
    if footers:
        listing.notice("footer_rows", f"Left out as a footer, not a day: {listed(footers)}.")
    listing.set_aside(reasons)


def _totals_of_queues(listing: Listing, known: Collection[int]) -> dict[int, str]:
    """Rows under a name like "All queues" add up the other queues, where there are others."""
    cells = listing.columns["queue"].cells if "queue" in listing.columns else ()
    names = [cell for cell in dict.fromkeys(cells) if cell is not None]
    totals = [name for name in names if is_total_name(name)]
    if len(totals) in (0, len(names)):
        return {}
    unwanted = set(totals)
    rows = {index: "total" for index, cell in enumerate(cells) if cell in unwanted and index not in known}
    if rows:
        listing.notice(
            "total_queue",
            f"The rows of {listed([quoted(name) for name in totals])} were left out, as totals of the other "
            "queues. If that is a real queue, give it another name.",
        )
    return rows


def _sums(
    listing: Listing, numbers: Sequence[Column], is_dated: Sequence[bool], known: Collection[int]
) -> dict[int, str]:
    """Rows that lack a date or a queue and add up the days next to them, whatever their label."""
    is_day = np.array(is_dated, bool)
    if (queues := listing.columns.get("queue")) and not queues.is_empty():
        is_day &= [cell is not None for cell in queues.cells]
    is_day[list(known)] = False
    breaks = np.flatnonzero(~is_day)
    if len(breaks) == len(known) or not numbers:
        return {}
    values = np.array([[rough_number(cell) for cell in column.cells] for column in numbers]).T
    values[~(abs(values) < 1e15)] = 0
    running = np.cumsum(values * is_day[:, None], axis=0)
    counts = np.cumsum(is_day)
    # Agents are often averaged, and an agent's row may repeat the day's target, so the output decides.
    names = [column.name for column in numbers]
    main = names.index(next((name for name in ("resolved", "target") if name in names), names[0]))
    found = []
    for place, index in enumerate(breaks.tolist()):
        if index in known or values[index, main] <= 0 or odd_year(listing.columns["date"].cells[index]):
            continue
        ends = [*breaks[max(0, place - _REACH) : place + _REACH].tolist(), len(is_day) - 1]
        sums = np.vstack([abs(running[ends] - running[index]), running[index]])
        spans = np.append(abs(counts[ends] - counts[index]), counts[index])
        agree = np.isclose(sums, values[index], rtol=1e-4) & (sums > 0)
        enough = agree.sum(axis=1) >= np.where(spans > 1, (values[index] > 0).sum() - 1, max(2, len(names)))
        if (agree[:, main] & enough).any():
            found.append(index)
    if found:
        rows = listed([f"row {listing.rows[index]}" for index in found])
        listing.notice("total_row", f"Left out as the total of the days next to it: {rows}.")
    return dict.fromkeys(found, "total")


def _reason(
    listing: Listing, index: int, numbers: Sequence[Column], dates: Column | None, outside: bool
) -> str | None:
    """Why a row with no date is not a day. `outside`: it is above the first day or below the last."""
    if "exclude" in listing.columns and says_yes(listing.columns["exclude"].cells[index]):
        return None
    cells = [column.cells[index] for column in numbers]
    date = dates.cells[index] if dates else None
    lead, queues = listing.columns[LEAD].cells[index], listing.columns.get("queue")
    # In a table with no dates, every day of the queue "Total Care" starts with that name.
    is_name = not dates and queues and queues.cells[index] == lead and not _ends_in_total(lead)
    is_subtotal = dates is not None and date is not None and is_period(date)
    if says_total(date) or is_subtotal or (says_total(lead) and not is_name):
        return "total"
    if listing.headed and numbers and all(str(c.cells[index]).lower() == c.heading.lower() for c in numbers):
        return "repeated headings"
    if isinstance(date, BadCell):
        return None
    if all(cell is None for cell in cells):
        return "no numbers"
    if not (outside and listing.headed):
        return None
    apart = index > 0 and listing.rows[index] > listing.rows[index - 1] + 1
    if not any(map(_is_value, cells)):
        sentence = any(isinstance(cell, str) and len(cell.split()) > 2 for cell in cells)
        no_day = dates and (apart or len(cells) > 1 or not any(map(str.isdigit, str(date))))
        return "note" if sentence or no_day else "footer" if apart else None
    labelled = isinstance(date, str) and date[0].isalpha() and not any(map(str.isdigit, date))
    return "footer" if labelled and (apart or None in cells) else None


def _ends_in_total(cell: Cell) -> bool:
    return phrase_of(str(cell)).rpartition(" ")[2] in words("cell.total", "cell.summary", "cell.average")


def _is_value(cell: Cell) -> bool:
    return isinstance(cell, BadCell) or is_number(cell)
