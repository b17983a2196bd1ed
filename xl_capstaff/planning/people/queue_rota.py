"""One queue's rota: how many people, on which days, and what that means in a planner's words."""

import math
from collections import Counter
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from xl_capstaff.base.amounts import Floats, Ints
from xl_capstaff.base.errors import InputError
from xl_capstaff.base.notices import Notice
from xl_capstaff.base.wording import counted, joined, shown
from xl_capstaff.planning.people.needs import Needs
from xl_capstaff.planning.settings import FIXED, SPREAD, TOGETHER, Settings
from xl_capstaff.rostering.solving import best_use_of, fewest_people
from xl_capstaff.rostering.week_rule import WEEK, Group, Schedule, WeekRule

WEEKDAYS = ("Monday", "Tuesday", "Wednesday", "Thursday", "Friday", "Saturday", "Sunday")
_ALL_BUT_CERTAIN, _GIVEN_UP = 0.9999, 0.1


@dataclass(frozen=True)
class Pattern:
    """`people` who share their `days_off`: weekdays, week by week. One week stands for all that are alike."""

    people: int
    part_time: bool
    days_off: tuple[tuple[str, ...], ...]
    works: tuple[bool, ...]

    @property
    def label(self) -> str:
        return " / ".join(" ".join(day[:3] for day in week) or "none" for week in self.days_off)


@dataclass(frozen=True, eq=False, repr=False)
class QueueRota:
    """Arrays follow the days of `needs`. `smallest` covers every day, whatever team `schedule` has."""

    queue: str | None
    settings: Settings
    needs: Needs
    smallest: Schedule
    schedule: Schedule

    def __repr__(self) -> str:
        return f"<Rota of {people_phrase(self.people)} for {counted(len(self.needs.days), 'day')}>"

    @property
    def people(self) -> int:
        return self.schedule.people

    @cached_property
    def on_duty(self) -> Ints:
        return self.schedule.on_duty(self.needs.in_order > 0)[self.needs.positions]

    @cached_property
    def chance(self) -> Floats | None:
        return self.needs.chance(self.on_duty)

    @property
    def expected_days(self) -> float | None:
        """How many of the open days are expected to reach the floor."""
        return None if self.chance is None else float(self.chance[self.needs.days.target > 0].sum())

    @property
    def more_people(self) -> int:
        """The full-timers to add, to cover every day."""
        return max(self.smallest.people - self.people, 0)

    @property
    def overtime_days(self) -> int | None:
        """The days off that must be worked to cover every day; None where everybody would not be enough."""
        needed = self.needs.rostered
        return int(np.maximum(needed - self.on_duty, 0).sum()) if needed.max() <= self.people else None

    @cached_property
    def patterns(self) -> list[Pattern]:
        """Full-timers first, and then the commonest first."""
        alike = Counter[tuple[bool, tuple[tuple[bool, ...], ...]]]()
        for group in self.schedule.groups:
            alike[group.part_time, group.weeks] += group.people
        patterns = (self._pattern(Group(people, *kind)) for kind, people in alike.items())
        return sorted(patterns, key=lambda each: (each.part_time, -each.people, each.label))

    @property
    def short_weeks(self) -> str | None:
        """A closed day on top of days off that are together costs a day's work, every week."""
        rule, is_open = self.settings, self.needs.in_order > 0
        weeks = is_open[: len(is_open) // WEEK * WEEK].reshape(-1, WEEK)
        if rule.days_off != TOGETHER or not rule.working_days <= weeks.any(axis=0).sum() < WEEK:
            return None
        people = sum(
            group.people
            for group in self.schedule.groups
            if not group.part_time
            and (weeks & np.resize(np.array(group.weeks), weeks.shape)).sum(axis=1).max() < rule.working_days
        )
        if not people:
            return None
        return (
            f"For {counted(people, 'full-timer')}, a closed day comes on top of the days off, so the week is "
            f"under {counted(int(rule.working_days), 'day')}. Setting Days off to apart may save people."
        )

    @property
    def sentence(self) -> str:
        needed, rule = self.needs.rostered, self.settings
        part_time = f", {rule.part_timers:,} of them part-time" if rule.part_timers else ""
        week = (
            f"{counted(int(rule.working_days), 'day')} a week, with days off "
            f"{'together' if rule.days_off == TOGETHER else 'together or apart'} and "
            f"{'the same each week' if rule.pattern == FIXED else 'changing from week to week'}"
        )
        team = people_phrase(self.people) + part_time
        if rule.people is None:
            busiest = f"The busiest day needs {int(needed.max()):,} on duty."
            return f"It takes {team} to cover every day, at {week}. {busiest}"
        days = counted(int((self.needs.days.target > 0).sum()), "open day")
        reached = self.expected_days
        return joined(
            f"The team is {team}, at {week}.",
            None
            if reached is None
            else f"Of {days}, {shown(reached, ',.1f')} are expected to reach the floor.",
            None if self.more_people else f"Every day is covered, which takes {self.smallest.people:,}.",
        )

    @cached_property
    def warnings(self) -> tuple[Notice, ...]:
        """Those of the rota. Its plan has its own."""
        return tuple(filter(None, (self._short(), self._given_up(), self.needs.gaps, self._unproved())))

    def _short(self) -> Notice | None:
        if not self.more_people:
            return None
        short, overtime = int((self.on_duty < self.needs.rostered).sum()), self.overtime_days
        return Notice(
            "team_short",
            f"This team is short on {counted(short, 'day')}. Covering every day takes {self.more_people:,} "
            f"more {'person' if self.more_people == 1 else 'people'}"
            + (
                f". Overtime cannot do it, since the busiest day needs {int(self.needs.rostered.max()):,}."
                if overtime is None
                else f", or {counted(overtime, 'day')} of overtime on the short days."
            ),
        )

    def _given_up(self) -> Notice | None:
        if self.chance is None or self.settings.shortage == SPREAD or not self.more_people:
            return None
        if not (lost := self.chance < _GIVEN_UP).any():
            return None
        return Notice(
            "days_given_up",
            f"To reach the floor on the most days, the rota gives up {counted(int(lost.sum()), 'day')}: "
            f"{self.needs.days.name_days(lost)}. Agree lower targets, or set Shortage to spread.",
        )

    def _unproved(self) -> Notice | None:
        people, days = self.smallest.people_to_save, self.schedule.days_to_gain
        if people:
            doubt = f"Up to {people_phrase(people)} fewer might cover every day."
        elif days >= 0.05:
            doubt = (
                f"Other days off might bring up to {math.ceil(days * 10) / 10:.1f} more days to the floor."
            )
        else:
            return None
        return Notice("rota_unproved", f"The search stopped before it had tried every rota. {doubt}")

    def _pattern(self, group: Group) -> Pattern:
        def names(week: tuple[bool, ...]) -> tuple[str, ...]:
            off = [self.needs.weekday(day) for day in range(WEEK) if not week[day]]
            if len(group.weeks) == 1:
                # From the start of a break, so that Sunday comes before the Monday that it runs into.
                start = min((day for day in off if (day - 1) % WEEK not in off), default=0)
                off.sort(key=lambda day: (day - start) % WEEK)
            return tuple(WEEKDAYS[day] for day in off)

        one = Schedule((Group(1, group.part_time, group.weeks),))
        works = one.on_duty(self.needs.in_order > 0)[self.needs.positions] > 0
        # A last week that the plan only begins has no days off beyond its end.
        beyond = -len(self.needs.in_order) % WEEK if len(group.weeks) > 1 else 0
        weeks = [*group.weeks[:-1], group.weeks[-1][: WEEK - beyond] + (True,) * beyond]
        return Pattern(group.people, group.part_time, tuple(map(names, weeks)), tuple(works.tolist()))


def queue_rota(queue: str | None, needs: Needs, settings: Settings) -> QueueRota:
    rule, people, needed = _rule(settings), settings.people, needs.in_order
    if people is not None and people < rule.part_timers:
        raise InputError(
            f"A team of {people:,} cannot have {counted(rule.part_timers, 'part-timer')}.",
            "Count the part-timers among the people.",
        )
    smallest = fewest_people(needed, rule)
    if people is None:
        return QueueRota(queue, settings, needs, smallest, smallest)
    is_enough, spreads = people >= smallest.people, settings.shortage == SPREAD or needs.plan is None
    if is_enough or spreads:
        even = best_use_of(people, needed, rule, None, must_cover=is_enough)
        rota = QueueRota(queue, settings, needs, smallest, even)
        # Chances this near 1 no longer tell one rota from another.
        if spreads or rota.chance is None or rota.chance.min() >= _ALL_BUT_CERTAIN:
            return rota
    best = best_use_of(people, needed, rule, needs.chances(people), must_cover=is_enough)
    return QueueRota(queue, settings, needs, smallest, best)


def people_phrase(people: int) -> str:
    return "1 person" if people == 1 else f"{people:,} people"


def _rule(settings: Settings) -> WeekRule:
    if not settings.working_days.is_integer():
        raise InputError(
            f"A rota needs a whole number of working days a week, not {settings.working_days:g}.",
            "Give those who work fewer days as part-timers.",
        )
    return WeekRule(
        int(settings.working_days),
        together=settings.days_off == TOGETHER,
        changing=settings.pattern != FIXED,
        most_in_a_row=settings.most_in_a_row,
        part_timers=settings.part_timers,
        part_time_days=settings.part_time_days,
    )
