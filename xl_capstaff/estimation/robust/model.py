"""The robust fit: capacity with all its uncertainty, however the team slows down and however it moves."""

import math
from dataclasses import dataclass
from functools import cached_property
from typing import ClassVar

import numpy as np
from numpy.typing import ArrayLike

from xl_capstaff.base.amounts import Bools, Dates, Floats
from xl_capstaff.base.contract import Contract
from xl_capstaff.base.history import History, Targets
from xl_capstaff.base.notices import Notice
from xl_capstaff.estimation.calendar import Factor, factors_of
from xl_capstaff.estimation.checks.diagnostics import diagnose
from xl_capstaff.estimation.checks.track_record import FIRST_DAYS, TrackRecord
from xl_capstaff.estimation.fit_options import FitOptions
from xl_capstaff.estimation.numerics.lattice import Accuracy
from xl_capstaff.estimation.result import Fit, GroupTest, Interval
from xl_capstaff.estimation.robust.changes import movement_in_words
from xl_capstaff.estimation.robust.conditions import Conditions, Effect
from xl_capstaff.estimation.robust.findings import (
    habit_in_words,
    little_evidence,
    seldom_shown,
    set_aside,
    too_steady,
)
from xl_capstaff.estimation.robust.posterior import Posterior
from xl_capstaff.estimation.slowdown.likelihood import Likelihood
from xl_capstaff.estimation.slowdown.prior import Prior, freak_odds
from xl_capstaff.staffing.capacity import Capacity

_PARAMETERS = ("mu", "sigma")
# One agent is a smaller share of a large team, so staffing it right to an agent takes a finer lattice.
_LARGE_TEAM, _FINER = 250, Accuracy(depth=10, overlap=0.85)
# With dates the lattice holds only part of the belief, and the filter the tails.
_ROUGHER = Accuracy(depth=5.5, overlap=0.5)
# The days are read again where another shared shock explains them better by these logs, in all and a day.
_READ_AGAIN, _EACH_DAY = 3.0, 0.01
_ROUNDS_OF_EFFECTS = 3


@dataclass(frozen=True, eq=False, repr=False)
class RobustFit(Fit):
    """`params`, `stderr` and the intervals summarise today's posterior; staffing uses the whole of it.

    `sigma` is that of the usual team, shared shocks included. `loglik` is the log-density of the output at
    each day's estimates, under the habits in their likely shares.
    """

    model: ClassVar[str] = "robust"
    has_pvalues: ClassVar[bool] = False

    posterior: Posterior
    conditions: Conditions
    # Before the conditions were learnt from all the days, which a track record must not use.
    first_reading: Posterior

    @cached_property
    def capacity(self) -> Capacity:
        """On the day after the history's last."""
        if self.days.dates is None:
            return self.conditions.capacity(self.posterior.steady)
        return self.conditions.capacity(self.posterior.ahead(np.ones(1))).on(0)

    def capacity_for(self, targets: ArrayLike | Targets) -> Capacity:
        dates = targets.dates if isinstance(targets, Targets) else None
        if dates is None or self.days.dates is None or not len(dates):
            return self.capacity
        ahead = (dates - self.days.dates[-1]).astype(np.float64)
        return self.conditions.capacity(self.posterior.ahead(ahead), dates)

    def capacity_then(self) -> Capacity:
        return self.conditions.capacity(self.posterior.past, self.days.dates)

    def shifts(self, dates: Dates | None) -> Floats | None:
        if dates is None or not self.conditions.effects:
            return None
        return self.mu * np.expm1(self.conditions.on(dates)[0])

    @property
    def group_tests(self) -> tuple[GroupTest, ...]:
        return tuple(effect.test for effect in self.conditions.effects if effect.test)

    @property
    def habit(self) -> str:
        return habit_in_words(self.posterior, self.days, self.contract)

    @property
    def follows_time(self) -> bool:
        return self.posterior.is_dated

    @property
    def movement(self) -> str | None:
        return self._movement[0]

    @cached_property
    def _movement(self) -> tuple[str | None, Notice | None]:
        return movement_in_words(self.posterior)

    @cached_property
    def track_record(self) -> TrackRecord:
        reached = self.contract.reaches_floor(self.days.resolved, self.days.target)
        return TrackRecord(self.first_reading.course.foreseen[FIRST_DAYS:], reached[FIRST_DAYS:])

    @cached_property
    def own_warnings(self) -> tuple[Notice, ...]:
        found = (self._movement[1], *self.notices, self.track_record.warning)
        return tuple(notice for notice in found if notice)

    def _diagnosis(self) -> list[Notice]:
        usual = Capacity.known(*(float(np.median(each)) for each in self.posterior.path))
        return diagnose(self.days, self.contract, usual if self.follows_time else None)

    def mu_by_day(self) -> tuple[Floats, Floats, Floats]:
        low, high = self.posterior.band().T
        return self.posterior.path[0], low, high if math.isfinite(self.mu_interval[1]) else high * math.inf

    @property
    def freak_days(self) -> Bools:
        return self.posterior.freak_days

    def interval(self, name: str) -> Interval:
        if name not in _PARAMETERS:
            return super().interval(name)
        low, high = self.posterior.interval(name)
        return low, math.inf if name == "mu" and self.posterior.is_unbounded else high

    def expected_output(self) -> Floats:
        posterior = self.posterior
        return posterior.likelihood.expected_share(*posterior.path, posterior.habit_shares) * self.days.target


def fit_robust(history: History, contract: Contract, options: FitOptions) -> RobustFit:
    factors = factors_of(history.dates, options.effects) if options.effects else ()
    usual = Accuracy() if history.dates is None else _ROUGHER
    accuracy = _FINER if history.agents.mean() > _LARGE_TEAM else usual
    return fit_to_accuracy(history, contract, accuracy, factors)


def fit_to_accuracy(
    history: History, contract: Contract, accuracy: Accuracy, factors: tuple[Factor, ...] = ()
) -> RobustFit:
    prior, plain = Prior.for_history(history, contract), Likelihood(history, contract, freak_odds(history))

    def read(conditions: Conditions) -> Posterior:
        return Posterior.of(conditions.applied(plain), prior, accuracy)

    unknown = (Effect(factor, *np.zeros((2, len(factor.labels)))) for factor in factors)
    conditions = Conditions(prior.usual_team, tuple(unknown))
    first = posterior = read(conditions)
    for which in [*range(len(factors))] * _ROUNDS_OF_EFFECTS:
        conditions = conditions.with_effect_from(posterior, which)
        posterior = read(conditions)
    conditions, gain = conditions.with_shock_from(posterior)
    if gain > max(_READ_AGAIN, _EACH_DAY * len(history)):
        posterior = read(conditions)

    params = {name: posterior.estimate(name) for name in _PARAMETERS}
    stderr = {name: posterior.deviation(name) for name in _PARAMETERS}
    for effect in conditions.effects:
        params |= zip(effect.factor.labels, (params["mu"] * np.expm1(effect.gain)).tolist(), strict=True)
        errors = params["mu"] * np.exp(effect.gain) * np.sqrt(effect.doubt)
        stderr |= zip(effect.factor.labels, errors.tolist(), strict=True)
    doubt = little_evidence(posterior) or seldom_shown(posterior)
    notices = (doubt, too_steady(posterior), set_aside(history, posterior.freak_days))
    return RobustFit(
        days=history,
        contract=contract,
        params=params,
        stderr=stderr,
        loglik=float(posterior.logliks[0] - np.log(history.target[history.resolved > 0]).sum()),
        notices=tuple(notice for notice in notices if notice),
        posterior=posterior,
        conditions=conditions,
        first_reading=first,
    )
