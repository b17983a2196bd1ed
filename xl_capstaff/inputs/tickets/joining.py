"""Ticket counts beside their targets and headcounts."""

import datetime as dt
from collections.abc import Collection, Iterator, Mapping, Sequence
from dataclasses import dataclass
from typing import TYPE_CHECKING

from xl_capstaff.base.errors import InputError
from xl_capstaff.base.notices import Notice
from xl_capstaff.base.reading import Reading
from xl_capstaff.base.rows import queue_key
from xl_capstaff.base.tables import Column, Kind, Table
from xl_capstaff.base.wording import counted, listed, quoted
from xl_capstaff.inputs.tickets.counts import (
    QueueDay,
    count_tickets,
    part_day_notices,
    resolver_notices,
    unassigned_notices,
)
from xl_capstaff.inputs.tickets.export import Tickets
from xl_capstaff.inputs.tickets.lookup import Lookup

if TYPE_CHECKING:
    import pandas as pd

_COLUMNS = (
    Column("date", "Date", Kind.DATE),
    Column("queue", "Queue", Kind.TEXT),
    Column("agents", "Agents", Kind.AMOUNT),
    Column("resolved", "Resolved", Kind.COUNT),
    Column("target", "Target", Kind.AMOUNT),
)
_NO_TARGETS = Notice("no_targets", "Fill in the target column, or give the targets with --targets FILE.")


@dataclass(frozen=True)
class DailyHistory:
    """A row for each day and queue. `left_out` holds the export's unused row numbers, by reason.

    `readings` say how the export was read, and then its targets and headcounts.
    """

    table: Table
    tickets_counted: int
    left_out: Mapping[str, Sequence[int]]
    notices: tuple[Notice, ...]
    readings: tuple[Reading, ...] = ()

    def __repr__(self) -> str:
        rows, tickets = counted(len(self.table.rows), "row"), counted(self.tickets_counted, "ticket")
        return f"<DailyHistory of {rows}, from {tickets}>"

    def to_frame(self) -> "pd.DataFrame":
        """Ready for `read_history`, once it has targets."""
        return self.table.to_frame()


def join(tickets: Tickets, targets: Lookup | None, headcounts: Lookup | None) -> DailyHistory:
    lookups = [lookup for lookup in (targets, headcounts) if lookup]
    names = _queue_names(tickets, lookups)
    counts = count_tickets(tickets, by_queue=names is not None)
    resolved = counts.resolved
    goals = targets.under(names) if targets else {}
    agents: Mapping[QueueDay, float] = headcounts.under(names) if headcounts else counts.resolvers

    notices = [*tickets.notices, *(notice for lookup in lookups for notice in lookup.notices)]
    if names is None and len(tickets.queue_names or ()) > 1:
        source = next(lookup.source for lookup in lookups if not lookup.queues)
        notices.append(Notice("pooled_queues", f"{source} has no queues, so all queues were counted as one."))
    notices += _unmatched(resolved, goals, targets.source, "target") if targets else [_NO_TARGETS]
    notices += (
        _unmatched(resolved, agents, headcounts.source, "headcount")
        if headcounts
        else resolver_notices(counts)
    )
    notices += [
        *unassigned_notices(tickets),
        *part_day_notices(resolved, agents),
        *_unused_targets(goals, resolved),
    ]

    table = Table("History", _COLUMNS, _rows(resolved, agents, goals, from_resolvers=headcounts is None))
    table = table if names else table.select(key for key in table.keys if key != "queue")
    readings = (tickets.reading, *(lookup.reading for lookup in lookups))
    return DailyHistory(table, round(tickets.counts.sum()), tickets.left_out, tuple(notices), readings)


def _rows(
    resolved: Mapping[QueueDay, float],
    agents: Mapping[QueueDay, float],
    goals: Mapping[QueueDay, float],
    *,
    from_resolvers: bool,
) -> Iterator[Sequence[object]]:
    """Days after the last ticket have no output yet, which makes them the days to plan."""
    first, last = _span(resolved)
    keys = {*resolved, *(key for key in goals if key[0] >= first)}
    for key in sorted(keys, key=lambda key: (key[0], (key[1] or "").casefold())):
        output = resolved.get(key, 0 if key[0] <= last else None)
        yield *key, agents.get(key, 0 if from_resolvers and output == 0 else None), output, goals.get(key)


def _queue_names(tickets: Tickets, lookups: Sequence[Lookup]) -> dict[str | None, str] | None:
    """Each queue's spelling by its key, the export's first; None unless every file has queues."""
    if tickets.queue_names is None or not all(lookup.queues for lookup in lookups):
        return None
    spellings = [*(queue for lookup in lookups for queue in lookup.queues), *tickets.queue_names]
    return {queue_key(name): name for name in spellings}


def _unmatched(
    resolved: Collection[QueueDay], values: Collection[QueueDay], source: str, noun: str
) -> Iterator[Notice]:
    missing = [key for key in resolved if key not in values]
    if len(missing) == len(resolved):
        raise InputError(
            f"{source} has no {noun} for any day with tickets. It covers {_extent(values)}, and the tickets "
            f"cover {_extent(resolved)}. Give {noun}s for the same days, under the same queue names."
        )
    if missing:
        yield Notice(
            f"days_without_{noun}",
            f"{source} has no {noun} for {counted(len(missing), 'day')} with tickets: {_named(missing)}. "
            "Such a day is not fitted until you fill in its blank.",
        )


def _unused_targets(goals: Mapping[QueueDay, float], resolved: Collection[QueueDay]) -> Iterator[Notice]:
    first, last = _span(resolved)
    if early := [key for key in goals if key[0] < first]:
        yield Notice(
            "targets_before_tickets",
            f"Left out {counted(len(early), 'target')} from before the first ticket: {_named(early)}.",
        )
    if idle := [key for key in goals if first <= key[0] <= last and goals[key] and key not in resolved]:
        yield Notice(
            "days_without_tickets",
            f"No ticket was resolved on {counted(len(idle), 'day')} with a target: {_named(idle)}. "
            "If people worked then, check the export's filters and the spelling of the queue.",
        )


def _named(keys: Collection[QueueDay]) -> str:
    return listed(sorted(f"{date} ({queue})" if queue else str(date) for date, queue in keys))


def _extent(keys: Collection[QueueDay]) -> str:
    first, last = _span(keys)
    queues = sorted({quoted(queue) for _, queue in keys if queue})
    return f"{first} to {last}" + (f" in {listed(queues)}" if queues else "")


def _span(keys: Collection[QueueDay]) -> tuple[dt.date, dt.date]:
    dates = [date for date, _ in keys]
    return min(dates), max(dates)
