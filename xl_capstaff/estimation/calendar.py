"""Weekdays and months as groups of days that may each have their own rate."""

from dataclasses import dataclass

import numpy as np

from xl_capstaff.base.amounts import Dates, Floats, Ints
from xl_capstaff.base.errors import InputError, NotIdentifiedError

WEEKDAYS = ("monday", "tuesday", "wednesday", "thursday", "friday", "saturday", "sunday")
_FEWEST_OF_A_WEEKDAY = 3
_FEWEST_IN_A_MONTH = 7


@dataclass(frozen=True)
class Factor:
    """`levels` are weekday numbers or months since 1970, and `labels` their names."""

    name: str
    levels: Ints
    labels: tuple[str, ...]

    def indicators(self, dates: Dates) -> Floats:
        """Levels × days. A rare weekday is in no level; a short or future month joins the one before it."""
        if self.name == "weekday":
            return np.equal.outer(self.levels, _weekdays(dates)).astype(float)
        nearest = np.maximum(np.searchsorted(self.levels, _months(dates), side="right") - 1, 0)
        return np.equal.outer(np.arange(len(self.levels)), nearest).astype(float)

    @property
    def contrasts(self) -> Floats:
        """Levels × free coefficients. The effects sum to zero, so that mu stays the average rate."""
        free = len(self.levels) - 1
        return np.vstack([np.eye(free), -np.ones(free)])


def factors_of(dates: Dates | None, effects: str | None) -> tuple[Factor, ...]:
    if dates is None:
        raise InputError("Weekday and month effects need a date for each day. Add a date column.")
    factors = []
    if effects != "month":
        days = _common(_weekdays(dates), _FEWEST_OF_A_WEEKDAY, "weekday")
        factors.append(Factor("weekday", days, tuple(WEEKDAYS[day] for day in days)))
    if effects != "weekday":
        months = _common(_months(dates), _FEWEST_IN_A_MONTH, "month")
        factors.append(Factor("month", months, tuple(map(str, months.astype("datetime64[M]")))))
    return tuple(factors)


def _common(values: Ints, fewest: int, name: str) -> Ints:
    levels, counts = np.unique(values, return_counts=True)
    if np.count_nonzero(counts >= fewest) < 2:
        raise NotIdentifiedError(
            f"Effects by {name} need at least two {name}s with {fewest} or more days each.",
            "Use a longer history, or turn the effects off.",
        )
    return levels[counts >= fewest]


def _weekdays(dates: Dates) -> Ints:
    return (dates.astype(np.int64) + 3) % 7  # 1 January 1970 was a Thursday.


def _months(dates: Dates) -> Ints:
    return dates.astype("datetime64[M]").astype(np.int64)
