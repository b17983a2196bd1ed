"""The days to cover, gathered into the slots that a rota can tell apart."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from xl_capstaff.base.amounts import Bools, Floats, Ints
from xl_capstaff.rostering.week_rule import WEEK


@dataclass(frozen=True, eq=False)
class Demand:
    """`needed` has one day after another, and 0 is a closed day. Weeks are counted from its first day.

    If the rota `repeats`, all Mondays have the same people and so are one slot. Otherwise each day is.
    """

    needed: Ints
    repeats: bool

    @property
    def weeks(self) -> int:
        return 1 if self.repeats else -(-len(self.needed) // WEEK)

    @cached_property
    def least(self) -> Ints:
        """The people that each slot needs."""
        least = np.zeros(self.weeks * WEEK, np.int64)
        np.maximum.at(least, self._slots, self.needed)
        return least

    @property
    def is_open(self) -> Bools:
        return self.least > 0

    def by_slot(self, daily: Floats) -> Floats:
        """The rows of `daily`, one a day, added up over the open days of each slot."""
        sums, is_open = np.zeros((len(self.least), daily.shape[1])), self.needed > 0
        np.add.at(sums, self._slots[is_open], daily[is_open])
        return sums

    def unevenness(self, on_duty: Ints) -> Floats:
        """The sum of the squares of each slot's spare people. `on_duty` has a row for each slot, or one."""
        days, total, squares = self._moments
        unevenness: Floats = days * on_duty**2 - 2 * total * on_duty + squares
        return unevenness

    @cached_property
    def _moments(self) -> Floats:
        return self.by_slot(self.needed[:, None] ** np.arange(3.0)).T[:, :, None]

    @property
    def _slots(self) -> Ints:
        return np.arange(len(self.needed), dtype=np.int64) % (self.weeks * WEEK)
