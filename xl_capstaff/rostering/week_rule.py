"""What a working week may look like, and a rota that keeps to it."""

from dataclasses import dataclass
from itertools import combinations
from typing import TypeAlias

import numpy as np

from xl_capstaff.base.amounts import Bools, Ints
from xl_capstaff.base.errors import InputError
from xl_capstaff.base.wording import counted

WEEK = 7
USUAL_MOST_IN_A_ROW = 6
# Whether each day of a week is worked.
Week: TypeAlias = tuple[bool, ...]


@dataclass(frozen=True)
class WeekRule:
    """Days off that are `together` may run on from one week into the next. `part_timers` is a given."""

    working_days: int = 5
    together: bool = True
    changing: bool = False
    most_in_a_row: int | None = None
    part_timers: int = 0
    part_time_days: int = 3

    def __post_init__(self) -> None:
        if self.part_timers and self.part_time_days >= self.working_days:
            raise InputError(
                f"A part-timer's {counted(self.part_time_days, 'day')} a week must be fewer than a "
                f"full-timer's {self.working_days}.",
                "Lower the part-time days, or have no part-timers.",
            )

    @property
    def longest_run(self) -> int | None:
        """Changing days off always have a limit, or ten days in a row would pass."""
        if self.most_in_a_row is None and self.changing and self.working_days < WEEK:
            return USUAL_MOST_IN_A_ROW
        return self.most_in_a_row

    def days_of(self, *, part_time: bool) -> int:
        return self.part_time_days if part_time else self.working_days

    def weeks(self, *, part_time: bool) -> list[Week]:
        """Every way to work a week. If `together`, the days off start on each day in turn."""
        off = WEEK - self.days_of(part_time=part_time)
        if self.together:
            return [tuple((day - first) % WEEK >= off for day in range(WEEK)) for first in range(WEEK)]
        return [tuple(day not in free for day in range(WEEK)) for free in combinations(range(WEEK), off)]

    def impossible(self) -> InputError:
        remedies = "Allow more days in a row, or shorten the week"
        return InputError(
            f"Nobody can work {self.working_days} days a week{', with days off together,' * self.together} "
            f"and at most {counted(self.longest_run or 0, 'day')} in a row.",
            f"{remedies}, or let days off be apart." if self.together else f"{remedies}.",
        )


@dataclass(frozen=True)
class Group:
    """People who work the same days. `weeks` has one week where every week is the same."""

    people: int
    part_time: bool
    weeks: tuple[Week, ...]


@dataclass(frozen=True)
class Schedule:
    """Where the search ran out of time, the last two say how much better a rota might be."""

    groups: tuple[Group, ...]
    people_to_save: int = 0
    days_to_gain: float = 0.0

    @property
    def people(self) -> int:
        return sum(group.people for group in self.groups)

    def on_duty(self, is_open: Bools) -> Ints:
        days = np.zeros(len(is_open), np.int64)
        for group in self.groups:
            days += group.people * np.resize(np.array(group.weeks, np.int64), len(is_open))
        return days * is_open


def leading(week: Week, *, worked: bool) -> int:
    """How many of its first days are all worked, or all off."""
    return week.index(not worked) if (not worked) in week else len(week)


def longest_run_in(days: Week) -> int:
    return max(leading(days[start:], worked=True) for start in range(len(days)))
