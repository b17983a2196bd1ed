"""A planner's own numbers and notes, each of which belongs to a date and a queue, and never to a row."""

import datetime as dt
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from xl_capstaff.base.amounts import Floats, Ints
from xl_capstaff.base.errors import InputError
from xl_capstaff.base.history import Targets
from xl_capstaff.base.notices import Notice
from xl_capstaff.base.rows import queue_key
from xl_capstaff.base.wording import counted, joined, listed, shown


@dataclass(frozen=True)
class Decision:
    """With no `queue`, it is for every queue. `agents` takes the place of the plan's. `where` is its row."""

    date: dt.date
    queue: str | None
    agents: int | None
    note: str | None
    where: str


@dataclass(frozen=True)
class Decided:
    """The decisions that bear on one queue's `targets`."""

    targets: Targets
    decisions: tuple[Decision, ...] = ()

    @classmethod
    def of(cls, queue: str | None, targets: Targets, decisions: Sequence[Decision]) -> "Decided":
        own = tuple(each for each in decisions if queue_key(each.queue) in (None, queue_key(queue)))
        first: dict[dt.date, Decision] = {}
        for each in own:
            if each.agents is not None and first.setdefault(each.date, each).agents != each.agents:
                raise InputError(
                    f"{each.where} has {each.agents:,} agents for {each.date}, but {first[each.date].where} "
                    f"has {first[each.date].agents:,}.",
                    "Keep one of them.",
                )
        return cls(targets, own)

    def agents(self, advised: Ints) -> Ints:
        chosen = {each.date: each.agents for each in self.decisions if each.agents is not None}
        days = zip(self.targets.calendar(), advised.tolist(), strict=True)
        return np.array([chosen.get(date, agents) if date else agents for date, agents in days], np.int64)

    def notes(self, advised: Ints) -> list[str | None] | None:
        """For each day, where any day has one. A number that was replaced is kept in its note."""
        if not self.decisions:
            return None
        notes = []
        for date, was, now in zip(self.targets.calendar(), advised, self.agents(advised), strict=True):
            own = [each for each in self.decisions if each.date == date]
            is_set = any(each.agents is not None for each in own)
            change = f"You chose {now:,}; the advice was {was:,}." if is_set else None
            notes.append(joined(change, *(each.note for each in own)) or None)
        return notes if any(notes) else None

    def below_advice(self, advised: Ints, chance: Floats) -> Notice | None:
        if not (fewer := self.agents(advised) < advised).any():
            return None
        lowest = shown(np.floor(chance[fewer].min() * 100) / 100, ".0%")
        return Notice(
            "decided_fewer",
            f"Your decisions staff fewer agents than advised on {counted(int(fewer.sum()), 'day')}, so the "
            f"chance of reaching the floor is as low as {lowest}.",
        )

    def unused(self) -> Notice | None:
        """Those before the plan have had their day, and those after it wait for theirs."""
        dates = {date for date in self.targets.calendar() if date}
        if self.decisions and len(self.targets) and not dates:
            return Notice("decisions_unused", "The targets have no dates, so no decision could be applied.")
        lost = [
            each.where
            for each in self.decisions
            if dates and min(dates) < each.date < max(dates) and each.date not in dates
        ]
        message = f"The plan has no day for the decision in {listed(lost)}. Check its date."
        return Notice("decisions_unused", message) if lost else None
