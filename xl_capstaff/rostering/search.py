"""The search for a rota under any rule. Importing this imports scipy.optimize."""

import math
import time

import numpy as np

from xl_capstaff.base.amounts import Floats
from xl_capstaff.base.errors import InputError
from xl_capstaff.rostering.demand import Demand
from xl_capstaff.rostering.program import InfeasibleError, Solution
from xl_capstaff.rostering.rota_program import RotaProgram
from xl_capstaff.rostering.week_rule import Group, WeekRule
from xl_capstaff.rostering.worth import most_worth

# There must be some rota before there can be a better one, however little time is given.
_LEAST_SECONDS = 10.0


class Search:
    """Each step keeps what the earlier ones gained. It starts with `take_fewest` or `take`."""

    _best: Solution

    def __init__(self, demand: Demand, rule: WeekRule, seconds: float, *, must_cover: bool) -> None:
        self._rota, self._rule = RotaProgram(demand, rule, demand.least * must_cover), rule
        self._program, self._seconds = self._rota.program, seconds
        self._demand, self._deadline = demand, time.monotonic() + seconds

    @property
    def people(self) -> int:
        return round(float(self._best.values[self._rota.full_timers])) + self._rule.part_timers

    @property
    def groups(self) -> tuple[Group, ...]:
        return self._rota.groups_in(self._best)

    def take_fewest(self) -> int:
        """Returns how many fewer might do, where time ran out."""
        self._start({self._rota.full_timers: 1.0})
        full_timers = self.people - self._rule.part_timers
        self._program.require({self._rota.full_timers: 1.0}, full_timers, full_timers)
        return full_timers - math.ceil(max(self._best.bound, 0) - 1e-6)

    def take(self, people: int) -> None:
        full_timers = people - self._rule.part_timers
        self._program.require({self._rota.full_timers: 1.0}, full_timers, full_timers)
        self._start({})

    def spread_evenly(self) -> None:
        """Where it costs nothing, a closed day is one of a person's days off and not an extra one."""
        worked = dict.fromkeys(self._rota.on_duty, -1.0)
        if fullest := self._program.minimise(worked, self._deadline):
            self._best = fullest
            self._program.require(worked, high=round(fullest.cost))
        self.take_best(-self._demand.unevenness(np.arange(self.people + 1)), slack=0.5)

    def take_best(self, worth: Floats, slack: float) -> float:
        """Returns how much more a rota might be worth, where time ran out."""
        if not self.people:
            return 0.0
        found = most_worth(self._rota, worth, self._best, self._deadline, slack, exact=self._demand.repeats)
        self._best = found.solution
        return found.doubt

    def _start(self, costs: dict[int, float]) -> None:
        try:
            first = self._program.minimise(costs, time.monotonic() + max(self._seconds, _LEAST_SECONDS))
        except InfeasibleError:
            raise self._rule.impossible() from None
        if first is None:
            raise InputError("No rota was found in time.", "Plan fewer weeks, or keep days off the same.")
        self._best = first
