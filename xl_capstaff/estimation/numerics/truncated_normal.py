"""The truncated normal likelihood (equation 7), on which all the models that slow down are built.

With precision t = 1 / variance and n = t·mean it is an exponential family, so it is concave in (n, t).
"""

from typing import NamedTuple

import numpy as np

from xl_capstaff.base.amounts import Floats
from xl_capstaff.estimation.numerics.newton import Surface
from xl_capstaff.estimation.numerics.tails import LOG_ROOT_TWO_PI, below, between


def day_terms(mean: Floats, precision: Floats, output: Floats, high: Floats, low: Floats | None) -> Floats:
    """For each day: the log-density, its slopes in n and t, and the information in nn, nt and tt."""
    root = np.sqrt(precision)
    spread, variance = 1 / root, 1 / precision
    cut = (high - mean) * root
    law = below(cut) if low is None else between((low - mean) * root, cut)
    z = (output - mean) * root
    expected = mean + spread * law.mean
    second = variance * law.variance
    third = (0.5 * variance * spread) * law.third
    cross = expected * second + third
    surprise = output - expected
    terms = (
        (np.log(root) - LOG_ROOT_TWO_PI) - 0.5 * z * z - law.log_mass,
        surprise,
        0.5 * (second - surprise * (output + expected)),
        second,
        -cross,
        expected * (cross + third) + 0.5 * second * second + (0.25 * variance * variance) * law.fourth,
    )
    return np.array(terms).swapaxes(0, 1)


def summed(terms: Floats, design: Floats) -> Surface:
    """Days added up, where each day's n is `point @ design` and t is the last of `point`."""
    totals = np.add.reduce(terms, axis=2)
    along = terms @ design.swapaxes(1, 2)
    gradient, cross = along[:, 1], along[:, 4]
    gradient[:, -1] += totals[:, 2]
    information = (design * terms[:, 3:4]) @ design.swapaxes(1, 2)
    information[:, -1] += cross
    cross[:, -1] += totals[:, 5]
    information[:, :, -1] += cross
    return totals[:, 0], gradient, information


def means(point: Floats, design: Floats) -> Floats:
    return (point[:, None] @ design)[:, 0] / point[:, -1:]


def likelihood(
    point: Floats, design: Floats, output: Floats, high: Floats, low: Floats | None = None
) -> Surface:
    return summed(day_terms(means(point, design), point[:, -1:], output, high, low), design)


class Band(NamedTuple):
    """The shares of the target between which output is seen."""

    upper: float
    left: float | None = None


def expected_output(rate: float | Floats, sigma: float, agents: Floats, target: Floats, band: Band) -> Floats:
    mean, spread = rate * agents, sigma * np.sqrt(agents)
    cut = (band.upper * target - mean) / spread
    law = below(cut) if band.left is None else between((band.left * target - mean) / spread, cut)
    return mean + spread * law.mean
