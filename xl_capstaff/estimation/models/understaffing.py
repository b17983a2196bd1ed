"""What the two speed-up models share: understaffed days, and counting on the extra effort (§5.4)."""

from abc import abstractmethod
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Self

import numpy as np

from xl_capstaff.base.amounts import Floats
from xl_capstaff.base.contract import Contract
from xl_capstaff.base.errors import NotIdentifiedError
from xl_capstaff.base.history import History
from xl_capstaff.base.notices import Notice
from xl_capstaff.base.wording import counted, percent, rounded
from xl_capstaff.estimation.models.truncated import WEAK, is_vague
from xl_capstaff.estimation.numerics.profile import PROFILE_DROP
from xl_capstaff.estimation.numerics.truncated_normal import Band, expected_output
from xl_capstaff.estimation.result import WEAK_FIT, Fit
from xl_capstaff.staffing.capacity import Capacity

_FEW_DAYS = 3


def needed_rate(days: History, contract: Contract) -> Floats:
    """What each agent had to do for the day to reach its floor."""
    return contract.floor(days.target) / days.agents


def shortfall(needed: Floats, rate: float | Floats) -> Floats:
    """The share of the needed rate that `rate` lacks; 0 on a day with enough agents."""
    return np.maximum(1 - rate / needed, 0)


def no_understaffed_day(parameter: str) -> NotIdentifiedError:
    return NotIdentifiedError(
        f"The speed-up ({parameter}) cannot be estimated: the history has no clearly understaffed day, on "
        "which the team had to hurry to reach the floor.",
        "Use the truncated model.",
    )


def require_understaffing(needed: Floats, steady: Fit, loglik: float, parameter: str) -> None:
    """With no understaffed day, a speed-up model can only fit noise, by lowering its base rate."""
    if steady.mu >= needed.max() and loglik - steady.loglik < 2 * PROFILE_DROP:
        raise no_understaffed_day(parameter)


@dataclass(frozen=True, eq=False, repr=False)
class HurryingFit(Fit):
    """Staffs on the base rate mu, plus `speedup_share` of the speed-up."""

    speedup_share: float

    @property
    @abstractmethod
    def full_speedup(self) -> float:
        """The most that hurrying adds to an agent's day."""

    @abstractmethod
    def share_used(self, shortfall: Floats) -> Floats:
        """The share of `full_speedup` that the team finds on a day with this shortfall."""

    @abstractmethod
    def shortfall_relied_on(self) -> float:
        """How understaffed a day has to be to draw out `speedup_share`."""

    @property
    def base_rates(self) -> float | Floats:
        shifts = self.shifts(self.days.dates)
        return self.mu if shifts is None else self.mu + shifts

    @property
    def shortfalls(self) -> Floats:
        return shortfall(needed_rate(self.days, self.contract), self.base_rates)

    @property
    def staffing_rate(self) -> float:
        return self.mu + self.speedup_share * max(self.full_speedup, 0)

    @cached_property
    def capacity(self) -> Capacity:
        return Capacity.known(self.staffing_rate, self.sigma)

    def expected_output(self) -> Floats:
        rates = self.base_rates + self.full_speedup * self.share_used(self.shortfalls)
        return expected_output(
            rates, self.sigma, self.days.agents, self.days.target, Band(self.contract.upper)
        )

    def reviewed(self, steady: Fit) -> Self:
        """This fit with its warnings; `steady` is the same model without speed-up."""
        understaffed = int(np.count_nonzero(self.shortfalls))
        notices = []
        if steady.is_weak or is_vague(self.mu, self.stderr["mu"]):
            notices.append(WEAK)
        elif self.days_used - understaffed < _FEW_DAYS:
            message = (
                "Do not staff from this estimate. It takes nearly every day for understaffed, so the base "
                "rate is hardly seen. Use the truncated model."
            )
            notices.append(Notice(WEAK_FIT, message))
        if understaffed < _FEW_DAYS or self.loglik - steady.loglik < PROFILE_DROP or self.full_speedup <= 0:
            message = (
                f"The history, with {counted(understaffed, 'understaffed day')}, does not clearly show a "
                f"speed-up. Without one, capacity would be {rounded(steady.mu)} rather than "
                f"{rounded(self.mu)}."
            )
            notices.append(Notice("speedup_unclear", message))
        largest = float(self.shortfalls.max())
        if self.speedup_share and self.shortfall_relied_on() > largest:
            message = (
                f"Counting on {percent(self.speedup_share)} of the speed-up assumes that agents keep up "
                f"{rounded(self.staffing_rate)} a day. That takes a shortfall of "
                f"{self.shortfall_relied_on():.0%}, and the largest in the history is {largest:.0%}."
            )
            notices.append(Notice("speedup_beyond_data", message))
        return replace(self, notices=(*notices, *self.notices))
