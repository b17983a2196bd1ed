"""The people that a rota must put on duty, laid out on the calendar."""

import datetime as dt
from dataclasses import dataclass
from functools import cached_property
from typing import Self

import numpy as np

from xl_capstaff.base.amounts import Floats, Ints
from xl_capstaff.base.errors import InputError
from xl_capstaff.base.history import Targets
from xl_capstaff.base.notices import Notice
from xl_capstaff.base.wording import counted
from xl_capstaff.planning.queue_plan import QueuePlan
from xl_capstaff.planning.setting_rules import MOST_PEOPLE
from xl_capstaff.rostering.week_rule import WEEK
from xl_capstaff.staffing.service_level import left_after_shrinkage

_MOST_WEEKS = 106


@dataclass(frozen=True, eq=False)
class Needs:
    """`rostered` follows `days`. Only with a `plan` is it known what fewer or more people could do."""

    days: Targets
    rostered: Ints
    plan: QueuePlan | None = None

    @classmethod
    def typed(cls, days: Targets) -> Self:
        """From numbers of people, which stand where targets would."""
        if (broken := abs(days.target - days.target.round()) > 1e-6).any():
            index = int(np.argmax(broken))
            raise InputError(
                f"{days.locate(index)}: {days.target[index]:g} people are needed, but people come whole.",
                "Round it up.",
            )
        return cls(days, days.target.round().astype(np.int64))

    def __post_init__(self) -> None:
        if not len(self.days):
            raise InputError("There are no days to make a rota for.", "Give some targets.")
        if self.rostered.max() > MOST_PEOPLE:
            where = self.days.locate(int(self.rostered.argmax()))
            raise InputError(f"{where} needs more than {MOST_PEOPLE:,} people, the most in a rota.")
        if (repeated := np.bincount(self.positions)[self.positions] > 1).any():
            raise InputError(
                f"A rota needs one row a day, and these share a date: {self.days.name_days(repeated)}.",
                "Add them up into one row.",
            )
        if self.positions.max() >= _MOST_WEEKS * WEEK:
            raise InputError("A rota can run for two years at most.", "Check the first and the last date.")

    @cached_property
    def positions(self) -> Ints:
        """Each day's place in `in_order`."""
        dates = self.days.dates
        return (np.arange(len(self.days)) if dates is None else dates - dates.min()).astype(np.int64)

    @cached_property
    def in_order(self) -> Ints:
        """Day after day from the first. One that has no row is closed."""
        needed = np.zeros(self.positions.max() + 1, np.int64)
        needed[self.positions] = self.rostered
        return needed

    @cached_property
    def first_day(self) -> dt.date | None:
        return None if self.days.dates is None else min(self.days.dates.tolist())

    def weekday(self, position: int) -> int:
        """0 is Monday, as the first day is where there are no dates."""
        return ((self.first_day.weekday() if self.first_day else 0) + position) % WEEK

    def chance(self, on_duty: Ints) -> Floats | None:
        """That `on_duty`, which follows `days`, reach the floor."""
        if self.plan is None:
            return None
        settings = self.plan.settings
        floor, agents = (
            settings.contract.floor(self.days.target),
            left_after_shrinkage(on_duty, settings.shrinkage),
        )
        return np.where(floor > 0, self.plan.estimate.robust_capacity(self.days).chance(agents, floor), 1.0)

    def chances(self, people: int) -> Floats | None:
        """For each day `in_order`, the chance with each number on duty from none to `people`."""
        if self.plan is None:
            return None
        settings, capacity = self.plan.settings, self.plan.estimate.robust_capacity(self.days)
        agents = left_after_shrinkage(np.arange(people + 1), settings.shrinkage)
        chances = np.zeros((len(self.in_order), people + 1))
        for day, floor in enumerate(settings.contract.floor(self.days.target)):
            chances[self.positions[day]] = capacity.on(day).chance(np.arange(agents[-1] + 1), floor)[agents]
        return chances

    @property
    def gaps(self) -> Notice | None:
        """A working day that the plan lacks would have asked for people too."""
        past = [] if self.plan is None else [day.weekday() for day in self.plan.days.calendar() if day]
        usual = {day for day in range(WEEK) if 4 * past.count(day) >= len(past) / WEEK}
        if self.plan is None and len(self.in_order) >= WEEK:
            usual = {self.weekday(position) for position in self.positions.tolist()}
        unknown = set(range(max(len(self.in_order), WEEK))) - set(self.positions.tolist())
        if not (missing := sum(self.weekday(position) in usual for position in unknown)):
            return None
        return Notice(
            "rota_gaps",
            f"The rota's weeks have {counted(missing, 'day')} with no row, which it takes as closed. If they "
            "are worked, it may take more people: plan whole weeks.",
        )
