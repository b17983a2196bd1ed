"""What a history says of capacity, whether or not it moved: a weak prior times the likelihood."""

import math
from dataclasses import dataclass
from functools import cached_property

import numpy as np
from scipy.special import ndtr, ndtri

from xl_capstaff.base.amounts import Bools, Floats
from xl_capstaff.estimation.checks.track_record import FIRST_DAYS
from xl_capstaff.estimation.numerics.lattice import Accuracy
from xl_capstaff.estimation.numerics.profile import Z_95
from xl_capstaff.estimation.robust.following import SIGMA_FOLLOWS, Course, Mesh, follow
from xl_capstaff.estimation.robust.forecast import Forecast
from xl_capstaff.estimation.robust.motions import MOTIONS, STEADY
from xl_capstaff.estimation.slowdown.likelihood import Likelihood
from xl_capstaff.estimation.slowdown.prior import Prior
from xl_capstaff.estimation.slowdown.steady import Points, steady_belief

_LEVELS = 32
_BOUNDLESS, _NO_WORSE = 1000, 0.5
# The filter's variations, in logs, beside that of a steady reading, which takes any movement for noise.
_VARIATIONS = np.array([0.45, 0.2, 0, -0.16, -0.33, -0.53, -0.78, -1.1, -1.5, -2.0])
# Its levels reach this many variations to each side, within these limits, and further where days did.
_REACH, _REACH_LIMITS, _FARTHEST = 2.8, (0.1, 0.6), 2.0


@dataclass(frozen=True)
class Posterior:
    """`steady` is the belief if capacity never moved, and `steady_shares` each habit's share of days then.

    A lattice gives that case exactly. The filter gives the other cases, and the odds between them.
    """

    prior: Prior
    likelihood: Likelihood
    steady: Points
    steady_shares: Floats

    @classmethod
    def of(cls, likelihood: Likelihood, prior: Prior, accuracy: Accuracy) -> "Posterior":
        return cls(prior, likelihood, *steady_belief(likelihood, prior, accuracy))

    @property
    def is_dated(self) -> bool:
        return self.likelihood.history.dates is not None

    @cached_property
    def course(self) -> Course:
        history, contract = self.likelihood.history, self.likelihood.contract
        # The days on which the filter is judged must have no part in its prior.
        first = Prior.for_history(history.take(np.flatnonzero(history.resolved)[:FIRST_DAYS]), contract)
        return follow(self.likelihood, first, self._mesh(), MOTIONS if self.is_dated else (STEADY,))

    @cached_property
    def moved(self) -> float:
        """The chance that capacity has moved."""
        return min(float(self.course.today[1:].sum()), 1.0) if self.is_dated else 0.0

    @property
    def restless(self) -> float:
        """The chance that it takes a step every fortnight or more often."""
        return float(self.course.today[[m.steps > 1 / 14 for m in self.course.moves.motions]].sum())

    @cached_property
    def today(self) -> Points:
        if not self.is_dated:
            return self.steady
        mesh, cells = self.course.mesh, self.course.today[1:].sum(axis=0)
        variation, level = np.meshgrid(mesh.variations, mesh.levels, indexing="ij")
        variation = mesh.variation_at(level, variation)
        return Points.joined(
            self._unmoved, Points(level.ravel(), np.zeros(1), variation.ravel(), cells.ravel())
        )

    def ahead(self, days: Floats) -> Points:
        """Points for each of `days` after the history's last; without dates, the same for all."""
        return self._forecast.ahead(days) if self.is_dated else self.steady

    @cached_property
    def past(self) -> Points:
        """Points for each day of the history, with hindsight."""
        count = len(self.likelihood.history)
        unmoved = self._unmoved._replace(doubt=np.zeros((count, 1)))
        if not self.is_dated:
            return Points.joined(unmoved)
        course = self.course
        variation = np.average(course.mesh.variations, weights=course.today[1:].sum(axis=(0, 2)))
        weight = course.hindsight[:, 1:].sum(axis=1)
        return Points.joined(
            unmoved,
            Points(
                course.mesh.levels,
                np.zeros(1),
                course.mesh.variation_at(course.mesh.levels, variation),
                weight,
            ),
        )

    @cached_property
    def path(self) -> tuple[Floats, Floats]:
        """Each day's mu and sigma, with hindsight."""
        mu = np.exp(np.einsum("dp,dp->d", self.past.level, self.past.weight))
        return mu, self.sigma_at(mu)

    def sigma_at(self, mu: Floats) -> Floats:
        """If capacity moved from today's estimate to `mu`."""
        return self.estimate("sigma") * (mu / self.estimate("mu")) ** SIGMA_FOLLOWS

    @cached_property
    def habit_shares(self) -> Floats:
        """The expected share of light days that follow each of the likelihood's habits."""
        if not self.is_dated:
            return self.steady_shares
        return (1 - self.moved) * self.steady_shares + self.moved * self.course.habit_shares

    @cached_property
    def freak_days(self) -> Bools:
        return self.likelihood.freak_days(self._densities[:, 0])

    @property
    def logliks(self) -> Floats:
        """Of the shares of the target: along the `path`, and for a team so fast that every day was light."""
        logs: Floats = np.log(self._densities).sum(axis=0)
        return logs

    @cached_property
    def _densities(self) -> Floats:
        mu, sigma = self.path
        return self.likelihood.each_day(np.outer(mu, [1, _BOUNDLESS]), sigma[:, None], self.habit_shares)

    @property
    def is_unbounded(self) -> bool:
        """Whether no day shows the team flat out, so that only the prior puts an upper end on mu."""
        return bool(self.logliks[0] - self.logliks[1] < _NO_WORSE)

    def estimate(self, name: str) -> float:
        """The geometric mean of today's "mu" or "sigma", which a long upper tail moves little."""
        return math.exp(np.log(self._values(name)) @ self.today.weight)

    def deviation(self, name: str) -> float:
        values, weight = self._values(name), self.today.weight
        return math.sqrt((values - values @ weight) ** 2 @ weight)

    def interval(self, name: str) -> tuple[float, float]:
        return self._mu_interval if name == "mu" else self._interval(name)

    def band(self) -> Floats:
        """Days × 2: the 95% interval of each day's mu."""
        return self._intervals(self.past.level[0], self.past.weight)

    @cached_property
    def _forecast(self) -> Forecast:
        return Forecast(self._unmoved, self.course)

    @cached_property
    def _unmoved(self) -> Points:
        return self.steady._replace(weight=self.steady.weight * (1 - self.moved))

    @cached_property
    def _mu_interval(self) -> tuple[float, float]:
        return self._interval("mu")

    def _interval(self, name: str) -> tuple[float, float]:
        low, high = self._intervals(np.log(self._values(name)), self.today.weight[None])[0]
        return float(low), float(high)

    def _values(self, name: str) -> Floats:
        mu: Floats = np.exp(self.today.level)
        return {"mu": mu, "sigma": self.prior.sigma(mu, self.today.variation)}[name]

    def _intervals(self, logs: Floats, weights: Floats) -> Floats:
        """The steady points come first."""
        count = len(self.steady.weight)
        drawn_in, smear = smeared(logs[:count], self.steady.weight)
        smears = np.full(len(logs), self.course.mesh.spacing / 2 if self.is_dated else smear)
        smears[:count] = smear
        return central_intervals(np.r_[drawn_in, logs[count:]], smears, weights)

    def _mesh(self) -> Mesh:
        steady, history = self.steady, self.likelihood.history
        level, variation = steady.level @ steady.weight, math.exp(np.log(steady.variation) @ steady.weight)
        mu = np.exp([level])
        density = self.likelihood.each_day(mu, self.prior.sigma(mu, np.array(variation)), self.steady_shares)
        freak = self.likelihood.freak_days(density[:, 0])
        rates = np.log(np.clip(history.resolved / history.agents / mu, *np.exp([-_FARTHEST, _FARTHEST])))
        # Only a day that ended short can show that capacity was as low as its output.
        short = ~self.likelihood.contract.reaches_floor(history.resolved, history.target)
        reach = float(np.clip(_REACH * variation, *_REACH_LIMITS))
        low, high = rates[short & ~freak].min(initial=-reach), rates[~freak].max(initial=reach)
        spacing = (high - low) / (_LEVELS - 2)
        levels = level + spacing * (np.arange(_LEVELS) + math.floor(low / spacing + 1e-6))
        return Mesh(levels, np.hypot(variation * np.exp(_VARIATIONS), 0.3 * spacing), float(level))


def smeared(logs: Floats, weight: Floats) -> tuple[Floats, float]:
    """A lattice's points, each smeared over the gap to the next and drawn in to keep their variance."""
    centre = logs @ weight
    spread = max(math.sqrt((logs - centre) ** 2 @ weight), 1e-9)
    smear = min(1.5 * math.sqrt(weight @ weight), 0.7)
    return centre + (logs - centre) * math.sqrt(1 - smear**2), smear * spread


def central_intervals(logs: Floats, smears: Floats, weights: Floats) -> Floats:
    """The middle 95% of a mixture of lognormals, for each row of `weights`."""
    matter = weights.max(axis=0) > 1e-5
    logs, smears, weights = logs[matter], smears[matter], weights[:, matter]
    near = np.sort(logs + np.array([[-3], [-1], [1], [3]]) * smears, axis=None)
    marks = np.interp(np.linspace(0, len(near) - 1, 80), np.arange(len(near)), near)
    below = weights @ ndtr((marks - logs[:, None]) / smears[:, None])
    return np.exp([np.interp([-Z_95, Z_95], row, marks) for row in ndtri(below.clip(1e-9, 1 - 1e-9))])
