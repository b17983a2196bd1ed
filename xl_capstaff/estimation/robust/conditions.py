"""What sets one day apart from another besides time: the size of its team, and its place in the calendar.

Both are nearly unrelated to the level of capacity, so they are estimated in turn with it, not on its grid.
"""

from dataclasses import dataclass, replace
from typing import Self

import numpy as np
from scipy.special import chdtrc, logsumexp, softmax

from xl_capstaff.base.amounts import Dates, Floats
from xl_capstaff.estimation.calendar import Factor
from xl_capstaff.estimation.result import GroupTest
from xl_capstaff.estimation.robust.posterior import Posterior
from xl_capstaff.estimation.slowdown.likelihood import Likelihood
from xl_capstaff.estimation.slowdown.steady import Points
from xl_capstaff.staffing.capacity import Capacity

# The share of the usual team's variance that hits all its agents at once, and the prior on it.
_SHARED = np.array([0, 0.2, 0.45, 0.7, 0.95])
_SHARED_PRIOR = np.array([0.48, 0.2, 0.15, 0.1, 0.07])
_RESCALED = np.exp([-0.15, 0, 0.15])
# A normal law cannot stand for a wider shock: it would put capacity below 0 however many agents came.
_WIDEST_SHOCK = 0.22
# A weekday's or a month's effect on ln mu, in daily variations; and how far, in ln mu, effects may scatter.
_EFFECTS = np.sinh(np.linspace(-3.2, 3.2, 65)) / 2
_SCATTERS = np.array([0.02, 0.05, 0.1, 0.2, 0.4])


@dataclass(frozen=True)
class Effect:
    """What each level of a factor adds to ln mu, and the variance of that estimate."""

    factor: Factor
    gain: Floats
    doubt: Floats
    test: GroupTest | None = None


@dataclass(frozen=True)
class Conditions:
    usual_team: float
    effects: tuple[Effect, ...] = ()
    shared: float = float(_SHARED @ _SHARED_PRIOR)

    def on(self, dates: Dates) -> tuple[Floats, Floats]:
        """What the calendar adds to ln mu on each date, and the variance of that."""
        gain, doubt = np.zeros(len(dates)), np.zeros(len(dates))
        for effect in self.effects:
            member = effect.factor.indicators(dates)
            gain, doubt = gain + effect.gain @ member, doubt + effect.doubt @ member
        return gain, doubt

    def applied(self, likelihood: Likelihood) -> Likelihood:
        days = likelihood.history
        pace = np.ones(len(days)) if days.dates is None else np.exp(self.on(days.dates)[0])
        return likelihood.scaled(pace, pace * self._widening(days.agents, self.shared))

    def capacity(self, points: Points, dates: Dates | None = None) -> Capacity:
        level, doubt = points.level, points.doubt
        if dates is not None and self.effects:
            gain, unsure = self.on(dates)
            level, doubt = level + gain[:, None], doubt + unsure[:, None]
        mu, variance = np.exp(level), points.variation**2
        shock = np.minimum(self.shared * variance + doubt, _WIDEST_SHOCK**2)
        sigma = mu * np.sqrt((variance + doubt - shock) * self.usual_team)
        return Capacity(mu, sigma, points.weight, np.sqrt(shock))

    def with_shock_from(self, posterior: Posterior) -> tuple[Self, float]:
        """Also how much better, in logs, the best share explains the days than the one in use."""
        agents, (mu, sigma) = posterior.likelihood.history.agents[:, None], posterior.path
        widening = self._widening(agents, _SHARED) / self._widening(agents, self.shared)
        sigmas = (sigma[:, None] * widening)[:, :, None] * _RESCALED
        density = posterior.likelihood.each_day(
            mu[:, None], sigmas.reshape(len(mu), -1), posterior.habit_shares
        )
        log = logsumexp(np.log(density).sum(axis=0).reshape(len(_SHARED), -1), axis=1)
        shared = float(softmax(log + np.log(_SHARED_PRIOR)) @ _SHARED)
        return replace(self, shared=shared), float(log.max() - np.interp(self.shared, _SHARED, log))

    def with_effect_from(self, posterior: Posterior, which: int) -> Self:
        """One factor's effects, each drawn toward 0 as far as their scatter suggests."""
        effect, (mu, sigma) = self.effects[which], posterior.path
        dates = posterior.likelihood.history.dates
        assert dates is not None
        member = effect.factor.indicators(dates)
        change = _EFFECTS * min(posterior.prior.variation(mu[0], sigma[0]), 0.2)
        pace = np.exp(change)
        density = posterior.likelihood.each_day(
            np.outer(mu, pace), np.outer(sigma, pace), posterior.habit_shares
        )
        log, gains = member @ np.log(density), effect.gain[:, None] + change
        # Scatters × levels × gains.
        prior = -0.5 * (gains / _SCATTERS[:, None, None]) ** 2 + np.log(
            np.gradient(change) / _SCATTERS[:, None, None]
        )
        evidence = logsumexp(log + prior, axis=2).sum(axis=1)
        weight = np.tensordot(softmax(evidence), softmax(log + prior, axis=2), 1)
        gain = (weight * gains).sum(axis=1)
        doubt = (weight * (gains - gain[:, None]) ** 2).sum(axis=1)

        alike = sum(np.interp(change, own, row) for own, row in zip(gains, log, strict=True))
        statistic, free = max(2 * float(log.max(axis=1).sum() - np.max(alike)), 0.0), len(gain) - 1
        test = GroupTest(effect.factor.name, statistic, free, float(chdtrc(free, statistic)))
        found = Effect(effect.factor, gain - np.log(np.exp(gain).mean()), doubt, test)
        return replace(self, effects=(*self.effects[:which], found, *self.effects[which + 1 :]))

    def _widening(self, agents: Floats, shared: Floats | float) -> Floats:
        return np.sqrt(1 + shared * (agents / self.usual_team - 1))
