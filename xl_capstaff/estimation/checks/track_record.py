"""Did past days reach the floor as often as the robust model, knowing only the days before, expected?"""

from dataclasses import dataclass

import numpy as np

from xl_capstaff.base.amounts import Bools, Floats
from xl_capstaff.base.notices import Notice
from xl_capstaff.base.wording import counted, shown

# The first days only teach.
FIRST_DAYS = 20
SURE = 0.9
# The two clearly differ where chance alone would part them so far this seldom, and by this share of days.
_SELDOM, _SMALLEST_GAP = 0.005, 0.05


@dataclass(frozen=True, eq=False, repr=False)
class TrackRecord:
    """For each day judged: the `chances` that its output would reach the floor, and the `outcomes`."""

    chances: Floats
    outcomes: Bools

    def __repr__(self) -> str:
        return f"<Track record of {self.days} days: {self.expected:.1f} expected, {self.reached} reached>"

    @property
    def days(self) -> int:
        return len(self.chances)

    @property
    def expected(self) -> float:
        """The number of days that were expected to reach the floor."""
        return float(self.chances.sum())

    @property
    def reached(self) -> int:
        return int(self.outcomes.sum())

    @property
    def sure_days(self) -> "TrackRecord":
        """The days that were given a chance of 90% or more, as a plan's days are."""
        sure = self.chances >= SURE
        return TrackRecord(self.chances[sure], self.outcomes[sure])

    @property
    def sentence(self) -> str:
        if not self.days:
            return f"There is no track record yet. It starts after the first {FIRST_DAYS} days."
        return f"Track record: on {counted(self.days, 'past day')}, {self._counts}."

    @property
    def warning(self) -> Notice | None:
        for record, which in ((self, ""), (self.sure_days, " that looked safe")):
            if record._clearly_differs:
                advice = (
                    "The chances in the plan may be too high. Look for a cause on the days that missed, and "
                    "until you find it, raise the service level."
                    if record.reached < record.expected
                    else "The plan may have more agents than you need. If capacity has risen, it will follow."
                )
                days = counted(record.days, "past day")
                return Notice(
                    "track_record", f"The track record is off: on {days}{which}, {record._counts}. {advice}"
                )
        return None

    @property
    def _counts(self) -> str:
        return (
            f"each judged from the days before it, the floor was expected on {shown(self.expected, ',.0f')} "
            f"and reached on {self.reached:,}"
        )

    @property
    def _clearly_differs(self) -> bool:
        gap = self.reached - self.expected
        if abs(gap) <= _SMALLEST_GAP * self.days:
            return False
        # The exact law of the count: a normal one is poor where nearly every day is safe.
        law = np.ones(1)
        for chance in self.chances:
            law = np.convolve(law, [1 - chance, chance])
        return bool((law[self.reached :] if gap > 0 else law[: self.reached + 1]).sum() < _SELDOM)
