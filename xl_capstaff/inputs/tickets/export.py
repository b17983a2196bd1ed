"""The resolved tickets in an export, each once."""

import datetime as dt
import functools
import re
from collections.abc import Callable, Iterator
from dataclasses import dataclass

import numpy as np

from xl_capstaff.base.errors import InputError
from xl_capstaff.base.notices import Notice
from xl_capstaff.base.wording import counted
from xl_capstaff.inputs.grid import BadCell, Cell, Grid, Row, cell_at, clean, is_filled
from xl_capstaff.inputs.layout.clutter import says_total
from xl_capstaff.inputs.layout.header import Header
from xl_capstaff.inputs.layout.headings import Form
from xl_capstaff.inputs.layout.listing import Listing, open_table, which_column
from xl_capstaff.inputs.read_options import ReadOptions
from xl_capstaff.inputs.values.column import Column
from xl_capstaff.inputs.values.date_text import Figures, parse_date, time_of_day, without_time
from xl_capstaff.inputs.values.dates import read_dates
from xl_capstaff.inputs.values.labels import as_name

NO_QUEUE = "(no queue)"

_NOTHING = frozenset({"-", "--", "–", "—", "null", "none", "n/a", "na", "nan", "nat"})
_NOBODY = _NOTHING | {"unassigned", "no agent", "not assigned", "(none)", "(unassigned)"}
_SHORTENED = re.compile(r"\d([.,]\d+)?E\+\d+")
_IN_UTC = re.compile(r"(\dZ|UTC|\+00:?00)$")
_REMEMBERED = 100_000


@dataclass(frozen=True)
class Tickets:
    """One entry for each ticket. `agents` and `queues` are None where the export has no such column."""

    source: str
    dates: list[dt.date]
    agents: list[str | None] | None
    queues: list[str] | None
    left_out: dict[str, list[int]]
    notices: list[Notice]


def read_tickets(grid: Grid, form: Form, options: ReadOptions) -> Tickets:
    header, body = open_table(grid, form, options)
    listing, left_out = _resolved_rows(grid, header, body)
    source, columns = grid.source or "The ticket export", listing.columns
    if not listing.rows:
        raise InputError(f"{source} has no resolved tickets: {columns['date'].label} holds no date.")
    for name in header.loose:
        listing.notice_assumed(header, name, header.positions[name][0])
    if _IN_UTC.search(str(columns["date"].cells[0])):
        listing.notice(
            "utc_times",
            "The times are in UTC, so each day ends at midnight UTC. "
            "If your shifts run across that hour, export in your own time zone.",
        )
    days, notices = read_dates(columns.pop("day"), options.date_order, grid.date1904)
    listing.notices += notices
    distinct, which = np.unique(days, return_inverse=True)
    dates = distinct.astype(object)[which].tolist()

    latest = _latest_rows(listing, dates)
    if repeats := np.delete(listing.rows, latest).tolist():
        left_out["same ticket again"] = repeats
        listing.notice(
            "repeated_tickets",
            "A ticket that is listed more than once was counted once, when it was last resolved. "
            f"That left out {counted(len(repeats), 'row')}; the first is row {repeats[0]}.",
        )
        listing.keep(latest)
        dates = [dates[index] for index in latest]
    return Tickets(
        source,
        dates,
        _agents(listing, needed="agent" in form.required),
        _queues(listing),
        left_out,
        listing.notices,
    )


def _resolved_rows(
    grid: Grid, header: Header, body: Iterator[tuple[int, Row]]
) -> tuple[Listing, dict[str, list[int]]]:
    """The rows that have a date, with that date less its time as "day"; and the other rows, by reason."""
    for name, rivals in header.positions.items():
        if len(rivals) > 1:
            raise which_column(header, name, rivals, grid.source)
    positions = {name: position for name, (position,) in header.positions.items()}
    cells: dict[str, list[Cell]] = {name: [] for name in positions}
    stamps = cells["date"]
    others = [(position, cells[name]) for name, position in positions.items() if name != "date"]
    day_of, when = _day_reader(grid.date1904), positions["date"]
    rows: list[int] = []
    days: list[Cell] = []
    left_out: dict[str, list[int]] = {}
    for number, row in body:
        width = len(row)
        day = day_of(row[when]) if when < width else None
        if day is None:
            stamp = Column("date", header.texts[when], [cell_at(row, when)], [number], grid.source)
            left_out.setdefault(_why_undated(row, stamp), []).append(number)
            continue
        rows.append(number)
        days.append(day)
        stamps.append(row[when])
        for position, column in others:
            column.append(clean(row[position]) if position < width else None)
    columns = {
        name: Column(name, header.texts[p], cells[name], rows, grid.source) for name, p in positions.items()
    }
    columns["day"] = Column("date", header.texts[when], days, rows, grid.source)
    return Listing(grid, rows, columns, header), left_out


def _day_reader(date1904: bool) -> Callable[[Cell], Cell]:
    """From a cell to its day; to its text while the order of day and month is open; to None if no date."""

    @functools.lru_cache(_REMEMBERED)
    def from_text(text: str) -> Cell:
        day = parse_date(clean(text), date1904)
        return clean(text) if isinstance(day, Figures) else day

    def day_of(cell: Cell) -> Cell:
        if isinstance(cell, str):
            return from_text(without_time(cell))
        day = parse_date(clean(cell), date1904)
        return None if isinstance(day, Figures) else day

    return day_of


def _why_undated(row: Row, stamp: Column) -> str:
    (cell,) = stamp.cells
    filled = list(filter(is_filled, row))
    if cell == stamp.heading:
        return "repeated headings"
    if says_total(filled[0]) and (cell is not None or len(filled) < len(row) - 1):
        return "total"
    if len(filled) == 1 and isinstance(filled[0], str) and len(filled[0].split()) > 1:
        return "note"
    if cell is None or str(cell).lower() in _NOTHING:
        return "not resolved"
    raise stamp.refusal(
        cell, "which is not a date. Write it like 2026-03-31, or clear it for an open ticket."
    )


def _latest_rows(listing: Listing, dates: list[dt.date]) -> list[int]:
    """The index of each ticket's last resolution. A row with no ticket number is a ticket of its own."""
    tickets, stamps = listing.columns.get("ticket"), listing.columns["date"].cells
    if tickets is None:
        listing.notice(
            "no_ticket_numbers",
            "No column holds the ticket's number, so every row counts as one ticket. "
            'If a ticket can be listed twice, head that column "Ticket ID".',
        )
        return list(range(len(dates)))

    def moment(index: int) -> tuple[dt.date, float]:
        return dates[index], time_of_day(clean(stamps[index]))

    latest: dict[str | int, int] = {}
    for index, cell in enumerate(tickets.cells):
        key = index if cell is None else cell if isinstance(cell, str) else as_name(cell)
        earlier = latest.setdefault(key, index)
        if isinstance(cell, BadCell) or (earlier != index and _SHORTENED.fullmatch(str(key))):
            raise tickets.refusal(cell, "a long number that Excel has cut short. Use the original export.")
        if earlier != index and moment(index) >= moment(earlier):
            latest[key] = index
    return sorted(latest.values())


def _agents(listing: Listing, *, needed: bool) -> list[str | None] | None:
    """Each ticket's agent, with case and spacing set aside."""
    column = listing.columns.get("agent")
    if column is None:
        return None
    keys: dict[Cell, str | None] = {}
    for cell in dict.fromkeys(column.cells):
        if isinstance(cell, BadCell):
            raise column.refusal(cell, "")
        name = as_name(cell).casefold()
        keys[cell] = None if cell is None or name in _NOBODY else name
    if not any(keys.values()):
        if not needed:
            return None
        raise InputError(
            f"{column.locate(column.rows[0])} is empty, like the rest of its column, so agents cannot be "
            "counted. Export the tickets with their agents, or give --headcounts FILE."
        )
    return [keys[cell] for cell in column.cells]


def _queues(listing: Listing) -> list[str] | None:
    column = listing.columns.get("queue")
    if column is None or column.is_empty():
        return None
    names = listing.queues()
    if blanks := names.count(None):
        listing.notice("no_queue", f'"{NO_QUEUE}" holds {counted(blanks, "ticket")} whose queue is blank.')
    return [name or NO_QUEUE for name in names]
