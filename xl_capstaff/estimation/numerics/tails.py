"""Moments of a standard normal variable that is cut off, accurate far into the tails."""

import math
from typing import NamedTuple

import numpy as np
from scipy.special import log_ndtr

from xl_capstaff.base.amounts import Floats

LOG_ROOT_TWO_PI = 0.5 * math.log(2 * math.pi)
# Below this the closed forms subtract nearly equal numbers, and a continued fraction converges quickly.
FAR_TAIL = -12.0


class Moments(NamedTuple):
    """The log of the chance of the part that is kept, and that part's first four cumulants."""

    log_mass: Floats
    mean: Floats
    variance: Floats
    third: Floats
    fourth: Floats


def below(cut: Floats) -> Moments:
    """Z given Z < cut."""
    log_mass = log_ndtr(cut)
    hazard = np.exp(-0.5 * cut * cut - log_mass - LOG_ROOT_TWO_PI)
    gap = cut + hazard
    variance = 1 - hazard * gap
    third = hazard * (variance - gap * gap)
    fourth = gap * third + hazard * (2 * gap * variance + third)
    moments = Moments(log_mass, -hazard, variance, third, fourth)
    if np.count_nonzero(far := cut < FAR_TAIL):
        for rough, exact in zip(moments[1:], _far_below(cut[far]), strict=True):
            rough[far] = exact
    return moments


def between(low: Floats, high: Floats) -> Moments:
    """Z given low < Z < high: the law below `high` with the law below `low` taken out of it."""
    # By symmetry we can always work on the lower side, where the two masses differ most.
    side = np.where(low + high > 0, -1.0, 1.0)
    whole = below(np.maximum(side * low, side * high))
    removed = below(np.minimum(side * low, side * high))
    log_share = removed.log_mass - whole.log_mass
    share, rest = np.exp(log_share), -np.expm1(log_share)
    raw = zip(_about(whole, whole.mean), _about(removed, whole.mean), strict=True)
    offset, variance, third, fourth = _cumulants(*((all_ - share * part) / rest for all_, part in raw))
    return Moments(
        whole.log_mass + np.log(rest), side * (whole.mean + offset), variance, side * third, fourth
    )


def _far_below(cut: Floats) -> tuple[Floats, Floats, Floats, Floats]:
    """The moments of the gap cut − Z have ratios r(k) = k / (r(k + 1) − cut)."""
    ratios = [np.zeros_like(cut)]
    for order in range(14, 0, -1):
        ratios.append(order / (ratios[-1] - cut))
    gap, variance, third, fourth = _cumulants(*np.cumprod(ratios[:-5:-1], axis=0))
    return cut - gap, variance, -third, fourth


def _about(law: Moments, origin: Floats) -> tuple[Floats, Floats, Floats, Floats]:
    """The first four moments about `origin`."""
    offset, variance = law.mean - origin, law.variance
    square = offset * offset
    return (
        offset,
        variance + square,
        law.third + offset * (3 * variance + square),
        law.fourth + 3 * variance * variance + 4 * law.third * offset + square * (6 * variance + square),
    )


def _cumulants(
    first: Floats, second: Floats, third: Floats, fourth: Floats
) -> tuple[Floats, Floats, Floats, Floats]:
    square = first * first
    variance = second - square
    skew = third - first * (3 * variance + square)
    excess = fourth - 3 * variance * variance - 4 * skew * first - square * (6 * variance + square)
    return first, variance, skew, excess
