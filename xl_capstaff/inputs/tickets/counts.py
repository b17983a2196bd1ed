"""Tickets and agents counted for each day and queue, and what to know about those counts."""

import datetime as dt
import statistics
from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from typing import TypeAlias

import numpy as np

from xl_capstaff.base.notices import Notice
from xl_capstaff.base.wording import counted, rounded
from xl_capstaff.inputs.tickets.export import NOBODY, Tickets

# A date, and a queue's name or None for all queues together.
QueueDay: TypeAlias = tuple[dt.date, str | None]

# A first or last day whose output per agent is below this share of the usual looks cut short.
_PART_DAY = 0.7


@dataclass(frozen=True)
class Counts:
    resolved: dict[QueueDay, float]
    resolvers: dict[QueueDay, int]
    # The times that one agent resolved tickets in more than one queue on one day.
    shared_days: int


def count_tickets(tickets: Tickets, *, by_queue: bool) -> Counts:
    names = tickets.queue_names if by_queue and tickets.queue_names else [None]
    groups, group_of = np.unique(tickets.days * len(names) + tickets.queues % len(names), return_inverse=True)
    keys = [
        (dt.date.fromordinal(group // len(names)), names[group % len(names)]) for group in groups.tolist()
    ]
    sums = np.bincount(group_of, tickets.counts).tolist()
    resolved = {
        key: int(number) if number.is_integer() else number for key, number in zip(keys, sums, strict=True)
    }
    if tickets.agents is None:
        return Counts(resolved, {}, 0)
    named, size = tickets.agents != NOBODY, int(tickets.agents.max()) + 1
    shifts = np.sort(group_of[named].astype(np.int64) * size + tickets.agents[named])
    group, agent = np.divmod(shifts[np.diff(shifts, prepend=-1) > 0], size)
    people = np.bincount(group, minlength=len(keys)).tolist()
    queues_worked = np.unique(groups[group] // len(names) * size + agent, return_counts=True)[1]
    resolvers = {key: number for key, number in zip(keys, people, strict=True) if number}
    return Counts(resolved, resolvers, int((queues_worked > 1).sum()))


def resolver_notices(counts: Counts) -> Iterator[Notice]:
    """How the people who resolved something differ from the people who worked."""
    yield Notice(
        "agents_from_tickets",
        "Agents are the people who resolved at least one ticket that day. That misses anyone who worked and "
        "resolved nothing, and counts a part-timer in full. If you have real headcounts, type them over the "
        "agents column, or give them with --headcounts FILE.",
    )
    if counts.shared_days:
        yield Notice(
            "shared_agents",
            f"{counted(counts.shared_days, 'time')}, an agent resolved tickets in several queues on one day "
            "and was counted in full in each. That makes agents look slower than they are. Give real "
            'headcounts, or count all queues as one with --column queue="".',
        )


def unassigned_notices(tickets: Tickets) -> Iterator[Notice]:
    if tickets.agents is not None and (number := round(tickets.counts[tickets.agents == NOBODY].sum())):
        yield Notice(
            "tickets_without_agent",
            f"The output includes {counted(number, 'ticket')} with no agent. If a rule closed them rather "
            "than a person, filter them out of the export, or agents will look faster than they are.",
        )


def part_day_notices(
    resolved: Mapping[QueueDay, float], agents: Mapping[QueueDay, float]
) -> Iterator[Notice]:
    """An export that starts or stops in the middle of a day makes that day look like a very bad one."""
    days: dict[dt.date, list[QueueDay]] = {}
    for key in sorted(resolved, key=lambda key: key[0]):
        if agents.get(key):
            days.setdefault(key[0], []).append(key)
    rates = {
        date: sum(resolved[key] for key in keys) / sum(agents[key] for key in keys)
        for date, keys in days.items()
    }
    if len(rates) < 3:
        return
    usual = statistics.median(rates.values())
    for date in (min(rates), max(rates)):
        if rates[date] < _PART_DAY * usual:
            yield Notice(
                "part_day",
                f"The export may hold only part of {date}: {rounded(rates[date])} tickets an agent, against "
                f"a usual {rounded(usual)}. If so, delete that day from the history.",
            )
