"""What a history says of (mu, sigma) and of the team's habit, if capacity never moved."""

from typing import NamedTuple, Self

import numpy as np

from xl_capstaff.base.amounts import Floats
from xl_capstaff.estimation.numerics.lattice import Accuracy, Axis, integrate
from xl_capstaff.estimation.slowdown.habits import Style
from xl_capstaff.estimation.slowdown.likelihood import Likelihood
from xl_capstaff.estimation.slowdown.prior import Prior

# A history pins mu down more tightly the steadier the team is, so `level` counts in steps of √variation.
_LEVEL = Axis(first=-0.5, step=0.16, count=13, limits=(-50, 50))
_LOG_VARIATION = Axis(first=-3.3, step=0.35, count=8, limits=(-7, 2))


class Points(NamedTuple):
    """Each has ln mu = `level`, give or take the root of `doubt`, and a daily `variation`."""

    level: Floats
    doubt: Floats
    variation: Floats
    weight: Floats

    @classmethod
    def joined(cls, *parts: "Points") -> Self:
        columns = zip(*(np.broadcast_arrays(*part) for part in parts), strict=True)
        return cls(*(np.concatenate(column, axis=-1) for column in columns))


def steady_belief(likelihood: Likelihood, prior: Prior, accuracy: Accuracy) -> tuple[Points, Floats]:
    """The posterior's points, and the expected share of light days that follow each habit."""
    redraws = np.array([[habit.style is Style.DRIFTS] for habit in likelihood.habits])

    def parameters(level: Floats, log_variation: Floats) -> tuple[Floats, Floats]:
        # A poor day's capacity is better known than the mean, so the lattice is sheared to match.
        variation = np.exp(log_variation)
        return prior.usual_rate * np.exp(level * np.sqrt(variation)) * (1 + variation), variation

    def integrand(level: Floats, log_variation: Floats) -> tuple[Floats, Floats]:
        mu, variation = parameters(level, log_variation)
        sigma = prior.sigma(mu, variation)
        evidence, log_cell_size = likelihood(mu, sigma), log_variation / 2
        shares = evidence.habit_shares * np.where(redraws, prior.redraw_odds(mu, sigma), 1)
        total = shares.sum(axis=0)
        return evidence.log + prior.log_density(mu, sigma) + np.log(total) + log_cell_size, shares / total

    nodes = integrate(integrand, _LEVEL, _LOG_VARIATION, accuracy)
    mu, variation = parameters(nodes.x, nodes.y)
    return Points(np.log(mu), np.zeros_like(mu), variation, nodes.weight), nodes.values @ nodes.weight
