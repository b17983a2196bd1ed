"""The past days, and the days to plan."""

from collections.abc import Iterable, Sequence
from typing import Any, Self

import numpy as np

from xl_capstaff.base.amounts import Bools, Floats, Ints
from xl_capstaff.base.errors import InputError
from xl_capstaff.base.notices import Notice
from xl_capstaff.base.rows import DayRows, LeftOut


class Targets(DayRows):
    """The client's target for each coming day, in the order given. A target of 0 is a closed day.

    Args:
        target: A number for each day.
        dates: Each day's date, as a date or as text like "2026-03-31".
        queues: Each day's queue, where there are several.
        available: The people on the roster each day, before shrinkage. None or NaN is unknown.
        rows, source: Each day's row number and its file's name, for messages.
        left_out, notices: The rows that a reader did not use, and its warnings.

    >>> Targets([4800, 0, 5100], dates=["2026-04-03", "2026-04-04", "2026-04-05"])
    <Targets of 3 days>
    """

    _COLUMNS = (*DayRows._COLUMNS, "available")

    def __init__(
        self,
        target: Any,
        dates: Any = None,
        *,
        queues: Iterable[str] | None = None,
        rows: Sequence[int] | Ints | None = None,
        source: str | None = None,
        left_out: Iterable[LeftOut] = (),
        notices: Iterable[Notice] = (),
        available: Any = None,
    ) -> None:
        super().__init__(
            target, dates, queues=queues, rows=rows, source=source, left_out=left_out, notices=notices
        )
        self.available: Floats | None = None if available is None else self._people(available)

    def _people(self, given: Any) -> Floats | None:
        values = np.array(self._one_a_day(given, "available"), dtype=object)
        unknown = np.array([value is None or value != value for value in values], bool)
        people = self._amounts(np.where(unknown, 0, values), "available")
        if (broken := abs(people - people.round()) > 1e-6).any():
            index = int(np.argmax(broken))
            raise InputError(
                f"{self.locate(index)}: available is {people[index]:g}, but it counts people.",
                "Type a whole number, or clear the cell.",
            )
        return None if unknown.all() else np.where(unknown, np.nan, people.round())


class History(DayRows):
    """The days that can be fitted, oldest first. The rest are in `left_out`, each with its reason.

    Args:
        agents: The agents at work on each day.
        resolved: What they got done.
        target: What the client asked for.
        dates, queues, rows, source, left_out, notices: As for `Targets`.
        exclude: True for each day to leave out, such as an outage.
        upcoming: The rows that have a target and no output yet, where a reader found some.

    >>> History(agents=[83, 0, 109], resolved=[3522, 0, 5583], target=[3261, 0, 6101])
    <History of 2 days>
    """

    _COLUMNS = (*DayRows._COLUMNS, "agents", "resolved")

    def __init__(
        self,
        agents: Any,
        resolved: Any,
        target: Any,
        dates: Any = None,
        *,
        queues: Iterable[str] | None = None,
        exclude: Sequence[bool] | Bools | None = None,
        rows: Sequence[int] | Ints | None = None,
        source: str | None = None,
        left_out: Iterable[LeftOut] = (),
        notices: Iterable[Notice] = (),
        upcoming: Targets | None = None,
    ) -> None:
        super().__init__(
            target, dates, queues=queues, rows=rows, source=source, left_out=left_out, notices=notices
        )
        self.agents: Floats = self._amounts(agents, "agents")
        self.resolved: Floats = self._amounts(resolved, "resolved")
        self.upcoming = upcoming

        days = self if exclude is None else self.without(self._flags(exclude), "marked exclude")
        days = days.without(days.target == 0, "closed day", by_rule=True)
        days = days.without((days.agents == 0) & (days.resolved == 0), "nobody worked", by_rule=True)
        if not days.agents.all():
            index = int(np.argmin(days.agents))
            raise InputError(
                f"{days.locate(index)}: resolved is {days.resolved[index]:g} but agents is 0. "
                "Fill in the agents, or mark the day in an exclude column."
            )
        if days.dates is not None:
            days = days.take(np.argsort(days.dates, kind="stable"))
        for name in (*self._COLUMNS, "left_out"):
            setattr(self, name, getattr(days, name))

    def without(self, unwanted: Bools, reason: str, *, by_rule: bool = False) -> Self:
        """This history with some days moved to `left_out`."""
        if not unwanted.any():
            return self
        gone, rest = self.take(unwanted), self.take(~unwanted)
        queues = [None] * len(gone) if gone.queues is None else gone.queues
        numbers = np.column_stack([gone.agents, gone.resolved, gone.target]).tolist()
        rest.left_out += tuple(
            LeftOut(row, reason, date, queue, agents, resolved, target, by_rule)
            for row, date, queue, (agents, resolved, target) in zip(
                gone.rows.tolist(), gone.calendar(), queues, numbers, strict=True
            )
        )
        return rest

    def latest(self, window: int | None) -> Self:
        """The last `window` calendar days; every row where there are no dates or no window."""
        if self.dates is None or window is None or not len(self):
            return self
        age = (self.dates[-1] - self.dates).astype(np.int64)
        return self.without(age >= window, f"before the latest {window} days")

    def _flags(self, exclude: Sequence[bool] | Bools) -> Bools:
        flags = np.asarray(self._one_a_day(exclude, "exclude"))
        if flags.size and flags.dtype.kind not in "biu":
            raise InputError("exclude must be True or False for each day.")
        return flags.astype(bool)
