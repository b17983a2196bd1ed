"""What every model returns."""

import math
from abc import ABC, abstractmethod
from dataclasses import dataclass
from functools import cached_property
from typing import ClassVar, TypeAlias

import numpy as np
from numpy.typing import ArrayLike

from xl_capstaff.base.amounts import Bools, Dates, Floats, Ints
from xl_capstaff.base.contract import Contract
from xl_capstaff.base.history import History, Targets
from xl_capstaff.base.notices import Notice
from xl_capstaff.base.shares import USUAL_SERVICE_LEVEL, Share, as_service_level
from xl_capstaff.estimation.checks.diagnostics import diagnose
from xl_capstaff.estimation.checks.track_record import TrackRecord
from xl_capstaff.estimation.numerics.profile import Z_95
from xl_capstaff.staffing.capacity import Capacity
from xl_capstaff.staffing.service_level import as_targets, paired

Interval: TypeAlias = tuple[float, float]

WEAK_FIT = "weak_fit"
# What each p-value is tested against, where that is not 0. No speed-up means theta = 1.
_NULL_VALUES = {"theta": 1.0}


@dataclass(frozen=True)
class GroupTest:
    """A likelihood-ratio test that a group of effects are all zero."""

    name: str
    statistic: float
    degrees_of_freedom: int
    pvalue: float


@dataclass(frozen=True, eq=False, repr=False)
class Fit(ABC):
    """A fitted model. `days` are the days it used, and `notices` the model's own warnings.

    `mu` is what one agent can do in a day and `sigma` its standard deviation. `loglik` is the full
    log-density of the output, and `stderr` comes from the observed information.
    """

    model: ClassVar[str]
    has_pvalues: ClassVar[bool] = True

    days: History
    contract: Contract
    params: dict[str, float]
    stderr: dict[str, float]
    loglik: float
    notices: tuple[Notice, ...]

    def __repr__(self) -> str:
        return f"<{self.model} fit of {self.days_used} days: mu={self.mu:.6g}, sigma={self.sigma:.6g}>"

    @abstractmethod
    def expected_output(self) -> Floats:
        """The output that the model expects on each of `days`, slowing down included."""

    @property
    def mu(self) -> float:
        return self.params["mu"]

    @property
    def sigma(self) -> float:
        return self.params["sigma"]

    @property
    def days_used(self) -> int:
        return len(self.days)

    @property
    def habit(self) -> str | None:
        """How the team seems to slow down, as a sentence, where the model estimates that."""
        return None

    @property
    def follows_time(self) -> bool:
        """Whether capacity may differ from one of `days` to the next, so that mu is the last day's."""
        return False

    @property
    def movement(self) -> str | None:
        """How capacity moved over `days`, as a sentence, where the model follows it."""
        return None

    @property
    def track_record(self) -> TrackRecord | None:
        """How well the model foresaw its own days, where it keeps a record."""
        return None

    @property
    def own_warnings(self) -> tuple[Notice, ...]:
        """`notices`, and any that are worked out only when asked for."""
        return self.notices

    def mu_by_day(self) -> tuple[Floats, Floats, Floats]:
        """With hindsight, mu on each of `days`, and the two ends of its 95% interval."""
        mu, low, high = (np.full(self.days_used, value) for value in (self.mu, *self.mu_interval))
        return mu, low, high

    @property
    def group_tests(self) -> tuple[GroupTest, ...]:
        return ()

    @property
    def freak_days(self) -> Bools:
        """Which of `days` the model discounts as an outage or a typing slip."""
        return np.zeros(len(self.days), dtype=bool)

    @property
    def is_weak(self) -> bool:
        """Whether the history leaves mu so open that it is unsafe to staff from."""
        return any(notice.code == WEAK_FIT for notice in self.notices)

    @cached_property
    def warnings(self) -> tuple[Notice, ...]:
        return (*self.own_warnings, *self._diagnosis(), *self.days.notices)

    def _diagnosis(self) -> list[Notice]:
        return diagnose(self.days, self.contract)

    @cached_property
    def r2(self) -> float:
        """The share of the variance in output that the expected output explains (§5.3)."""
        output = self.days.resolved
        if np.ptp(output) == 0:
            return math.nan
        return float(1 - np.mean((output - self.expected_output()) ** 2) / np.var(output))

    @property
    def pvalues(self) -> dict[str, float]:
        """Two-sided Wald tests, for the parameters that have a standard error."""
        return {
            name: math.erfc(abs(self.params[name] - _NULL_VALUES.get(name, 0.0)) / error / math.sqrt(2))
            for name, error in self.stderr.items()
            if self.has_pvalues and error > 0
        }

    @cached_property
    def mu_interval(self) -> Interval:
        """The 95% interval for mu. A weak fit's may end at infinity."""
        return self.interval("mu")

    def interval(self, name: str) -> Interval:
        """The 95% interval of the parameter `name`: from its standard error, unless there is a better way."""
        value, margin = self.params[name], Z_95 * self.stderr.get(name, math.nan)
        if name == "sigma":  # On the log scale, so that it stays positive.
            factor = math.exp(min(margin / value, 700))
            return value / factor, value * factor
        return value - margin, value + margin

    @cached_property
    def capacity(self) -> Capacity:
        """What staffing rests on: the point estimate, unless the model carries its uncertainty."""
        return Capacity.known(self.mu, self.sigma)

    def shifts(self, dates: Dates | None) -> Floats | None:
        """How far each date's rate lies from mu, for a model with weekday or month effects."""
        return None

    def capacity_for(self, targets: ArrayLike | Targets) -> Capacity:
        """`capacity`, day by day where the targets have dates and the model has effects."""
        shifts = self.shifts(targets.dates) if isinstance(targets, Targets) else None
        usual = self.capacity
        return usual if shifts is None else Capacity(usual.mu + shifts[:, None], usual.sigma, usual.weight)

    def capacity_then(self) -> Capacity:
        """The capacity of each of `days`, with hindsight."""
        return self.capacity_for(Targets(self.days.target, self.days.dates))

    def staff(self, targets: ArrayLike | Targets, service_level: Share = USUAL_SERVICE_LEVEL) -> Ints:
        """The fewest agents whose capacity reaches the floors of `targets` with chance `service_level`."""
        floor = self.contract.floor(as_targets(targets))
        return self.capacity_for(targets).fewest_agents(floor, as_service_level(service_level))

    def chance(self, agents: ArrayLike, targets: ArrayLike | Targets) -> Floats:
        """The chance that the capacity of `agents` reaches the floor of each of `targets`."""
        team, target = paired(agents, targets)
        return self.capacity_for(targets).chance(team, self.contract.floor(target))
