"""Which rows of an export are resolved tickets, and why each of the others is not."""

from dataclasses import dataclass, field

import numpy as np

from xl_capstaff.base.amounts import Bools, Ints
from xl_capstaff.base.errors import InputError
from xl_capstaff.base.wording import counted, listed, quoted
from xl_capstaff.inputs.grid import BadCell, Cell, clean, filled_cells, is_filled
from xl_capstaff.inputs.layout.groups import group_name
from xl_capstaff.inputs.layout.listing import Listing
from xl_capstaff.inputs.layout.ticket_headings import event_in
from xl_capstaff.inputs.tickets.coded import Coded, Export
from xl_capstaff.inputs.values.date_text import lacks_year, odd_year, parse_date, time_of_day
from xl_capstaff.inputs.values.labels import (
    is_total_name,
    says_no,
    says_nothing,
    says_total,
    says_yes,
)
from xl_capstaff.inputs.values.statuses import is_done, is_null_date, says_not_yet

_OPEN = "not resolved"


@dataclass
class Sieve:
    export: Export
    kept: Bools
    left_out: dict[str, list[int]] = field(default_factory=dict)

    def leave_out(self, unwanted: Bools, reason: str) -> list[int]:
        """Returns the numbers of the rows that were still in."""
        rows: list[int] = self.export.rows[unwanted & self.kept].tolist()
        if rows:
            self.left_out[reason] = sorted([*self.left_out.get(reason, ()), *rows])
            self.kept = self.kept & ~unwanted
        return rows

    def require_some(self, name: str, lacks: str = "none") -> None:
        """`name` is the column that has just been gone by."""
        if not self.kept.any():
            source, label = (
                self.export.grid.source or "The ticket export",
                self.export.column(name, [], []).label,
            )
            option = (
                "" if name == "date" else f'If that column means something else, give --column {name}="".'
            )
            raise InputError(f"{source} has no resolved tickets: {label} holds {lacks}.", option=option)


def fill_report_groups(export: Export, listing: Listing) -> None:
    """A grouped report shows an agent, a queue or a day once, in its first columns, for the rows below."""
    header = export.header
    named = {positions[0]: name for name, positions in header.positions.items()}
    first = min(named)
    is_inner = any(header.texts[:first])
    # Columns that we do not use may come before the groups, if they are outer groups themselves.
    if is_inner and 2 * sum(map(is_filled, export.leads[:1000])) > len(export.leads[:1000]):
        return
    outer = (
        np.cumsum(list(map(is_filled, export.leads))) if is_inner else np.zeros(len(export.rows), np.int64)
    )
    for position in (position for position, text in enumerate(header.texts) if text and position >= first):
        name = named.get(position, "")
        starts = _group_starts(export, name, outer) if name in ("agent", "queue", "date", "status") else None
        if starts is None:
            return
        coded, outer = export.columns[name], starts
        cells = coded.cells if name == "date" else [*map(group_name, coded.cells)]
        export.columns[name] = Coded(
            cells, np.where(coded.mapped(is_filled), coded.codes, coded.codes[starts])
        )
        listing.did(f"The report is grouped, so a blank {name} was read as the one above it.")


def _group_starts(export: Export, name: str, outer: Ints) -> Ints | None:
    """The first row of each row's group, if the column is often blank and shows each value once."""
    coded, heading = export.columns[name], export.column(name, [], []).heading
    blank = ~coded.mapped(is_filled)
    if blank.sum() < max(2, len(blank) / 3) or (name == "date" and any(map(time_of_day, coded.cells))):
        return None
    shown = np.flatnonzero(~blank & ~coded.mapped(lambda cell: cell == heading or is_total_name(cell)))
    different = set(zip(outer[shown].tolist(), coded.codes[shown].tolist(), strict=True))
    if not len(shown) or blank[: shown[0]].any() or len(different) < len(shown):
        return None
    starts = np.zeros(len(blank), np.int64)
    starts[shown] = shown
    return np.maximum.accumulate(starts)


def sift(export: Export, listing: Listing) -> Sieve:
    sieve = Sieve(export, np.ones(len(export.rows), bool))
    undated = ~export.columns["date"].mapped(_is_day)
    reasons: dict[str, list[int]] = {}
    for index in np.flatnonzero(undated).tolist():
        reasons.setdefault(_why_undated(export, index), []).append(index)
    sieve.left_out = {reason: export.rows[indices].tolist() for reason, indices in reasons.items()}
    sieve.kept = ~undated
    sieve.require_some("date", "no date")
    for name in ("agent", "queue"):
        if (
            name in export.columns
            and (sieve.kept & ~(totals := export.columns[name].mapped(is_total_name))).any()
        ):
            sieve.leave_out(totals, "total")
    if "resolved" in export.columns:
        _by_marks(export, listing, sieve)
    if "status" in export.columns:
        _by_status(export, listing, sieve, undated)
    return sieve


def _is_day(cell: Cell) -> bool:
    return parse_date(cell) is not None and not is_null_date(cell)


def _why_undated(export: Export, index: int) -> str:
    stamp, lead = clean(export.stamps[index]), clean(export.leads[index])
    if stamp is None and export.tickets and str(export.tickets[index])[-1:].isdigit() and _is_plain(lead):
        return _OPEN  # Settles most such rows of a long export quickly.
    column = export.column("date", [stamp], [index])
    others = [coded.at(index) for name, coded in export.columns.items() if name != "date"]
    filled = list(
        dict.fromkeys(filled_cells([lead, stamp, *others, export.tickets[index] if export.tickets else None]))
    )
    if stamp == column.heading:
        return "repeated headings"
    if any(map(is_total_name, filled)) or (
        filled and says_total(filled[0]) and (stamp is not None or len(filled) < 3)
    ):
        return "total"
    if len(filled) == 1 and isinstance(filled[0], str) and len(filled[0].split()) > 1:
        return "note"
    if says_not_yet(stamp):
        return _OPEN
    if year := odd_year(stamp):
        raise column.refusal(
            stamp, f"and the year {year} is too {'early' if year < 2000 else 'late'}. Correct it."
        )
    if lacks_year(stamp):
        raise column.refusal(stamp, "which has no year. Write the dates in full, like 2026-03-31.")
    raise column.refusal(
        stamp, "which is not a date. Write it like 2026-03-31, or clear it for an open ticket."
    )


def _is_plain(lead: Cell) -> bool:
    """Neither a total's label nor a footer."""
    return " " not in str(lead) and (str(lead)[-1].isdigit() or not says_total(lead))


def _by_marks(export: Export, listing: Listing, sieve: Sieve) -> None:
    column = export.distinct("resolved", sieve.kept)
    for cell in column.cells:
        if not (says_yes(cell) or says_no(cell) or says_nothing(cell)):
            raise column.refusal(
                cell, "which is neither yes nor no. Correct it.", 'Or give --column resolved="".'
            )
    rows = sieve.leave_out(~export.columns["resolved"].mapped(says_yes), _OPEN)
    sieve.require_some("resolved", "no yes")
    if rows:
        listing.notice(
            "unresolved_tickets",
            f"Left out {counted(len(rows), 'row')} where {quoted(column.heading)} does not say yes.",
            'To count them too, give --column resolved="".',
        )


def _by_status(export: Export, listing: Listing, sieve: Sieve, undated: Bools) -> None:
    coded, column = export.columns["status"], export.distinct("status", sieve.kept)
    if broken := next((cell for cell in column.cells if isinstance(cell, BadCell)), None):
        raise column.refusal(broken, "")
    statuses = {
        verdict: [quoted(cell or "") for cell in column.cells if is_done(cell) is verdict]
        for verdict in (False, None)
    }
    rows = sieve.leave_out(coded.mapped(lambda cell: is_done(cell) is False), _OPEN)
    sieve.require_some("status")
    if rows:
        listing.notice(
            "unresolved_tickets",
            f"Left out {counted(len(rows), 'row')} where {quoted(column.heading)} is "
            f"{listed(statuses[False], joiner='or')}.",
            'To count them too, give --column status="".',
        )
    # A date of resolution shows that a ticket was resolved, whatever a helpdesk calls its status.
    if statuses[None] and not event_in(listing.columns["date"].heading):
        listing.notice(
            "unknown_status",
            f"Rows where {quoted(column.heading)} is {listed(statuses[None], joiner='or')} were counted as "
            "resolved. If they are not, filter them out of the export.",
        )
    dateless = undated & coded.mapped(lambda cell: is_done(cell) is True)
    if (dateless := dateless & np.isin(export.rows, sieve.left_out.get(_OPEN, []))).any():
        listing.notice(
            "resolved_without_date",
            f"Left out {counted(int(dateless.sum()), 'ticket')} whose status is done, as "
            f"{listing.columns['date'].label} is blank; the first is row {export.rows[dateless][0]}.",
        )
