"""Rows in a table that are not days: totals, notes, footers and headings repeated on each page."""

import re
from collections.abc import Collection, Sequence

from xl_capstaff.base.wording import listed, quoted
from xl_capstaff.inputs.grid import BadCell, Cell
from xl_capstaff.inputs.layout.listing import LEAD, Listing
from xl_capstaff.inputs.values.column import Column
from xl_capstaff.inputs.values.date_text import parse_date
from xl_capstaff.inputs.values.labels import says_yes, words_of
from xl_capstaff.inputs.values.numbers import is_number

_TOTALS = "(?:sub)?totals?|totale|totaal|totales|gesamt|gesamtergebnis|summe|sum|average|avg|mean|median"
_TOTAL_LABEL = re.compile(rf"(?:.* )?(?:{_TOTALS})(?: .*)?|min|max|minimum|maximum|count|overall")
_BARE_TOTAL = re.compile(rf"(?:.* )?(?:{_TOTALS})")
# A queue may well be called "Total Care".
_TOTAL_QUEUE = re.compile(r"(?:.* )?(?:sub)?totals?|all(?: queues| teams)?|overall")
_WEEK = re.compile(r"(?:week|wk|w|cw|kw|semaine|semana) ?\d\d?(?: \d{4})?")


def set_clutter_aside(listing: Listing, amounts: Sequence[str]) -> None:
    """Leave out what is plainly not a day. Anything doubtful stays, to be refused by row when it is read."""
    numbers = [listing.columns[name] for name in amounts]
    dates = listing.columns.get("date")
    dated = _dated(dates) if dates else [False] * len(listing.rows)
    if not any(dated):
        dates = None
    sure = (
        dated
        if dates
        else [all(map(_is_value, row)) for row in zip(*(c.cells for c in numbers), strict=True)]
    )
    days = [index for index, is_day in enumerate(sure) if is_day]
    reasons: dict[int, str] = {}
    for index, is_dated in enumerate(dated):
        outside = bool(days) and not days[0] <= index <= days[-1]
        if not is_dated and (reason := _reason(listing, index, numbers, dates, outside)):
            reasons[index] = reason
    reasons |= _totals_of_queues(listing, reasons)
    footers = [f"row {listing.rows[index]}" for index, reason in reasons.items() if reason == "footer"]
    if footers:
        listing.notice("footer_rows", f"Left out as a footer, not a day: {listed(footers)}.")
    listing.set_aside(reasons)


def _totals_of_queues(listing: Listing, known: Collection[int]) -> dict[int, str]:
    """Rows under a name like "All queues" add up the other queues, where there are others."""
    cells = listing.columns["queue"].cells if "queue" in listing.columns else ()
    names = [cell for cell in dict.fromkeys(cells) if cell is not None]
    totals = [name for name in names if _says(name, _TOTAL_QUEUE)]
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


def _dated(column: Column) -> list[bool]:
    dates = {cell for cell in set(column.cells) if parse_date(cell) is not None}
    return [cell in dates for cell in column.cells]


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
    is_name = not dates and queues and queues.cells[index] == lead and not _says(lead, _BARE_TOTAL)
    if says_total(date) or _says(date, _WEEK) or (says_total(lead) and not is_name):
        return "total"
    if listing.headed and all(str(c.cells[index]).lower() == c.heading.lower() for c in numbers):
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


def says_total(cell: Cell) -> bool:
    return _says(cell, _TOTAL_LABEL)


def _is_value(cell: Cell) -> bool:
    return isinstance(cell, BadCell) or is_number(cell)


def _says(cell: Cell, label: re.Pattern[str]) -> bool:
    if not isinstance(cell, str) or cell.isdigit() or len(cell) > 60:
        return False
    return label.fullmatch(" ".join(words_of(cell))) is not None
