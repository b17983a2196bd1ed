"""The 95% profile-likelihood interval for mu."""

import math
from collections.abc import Callable

import numpy as np

from xl_capstaff.base.amounts import Floats

Z_95 = 1.959963984540054
# How far the log-likelihood falls from its peak at the ends of the interval: 1.92.
PROFILE_DROP = Z_95**2 / 2
# Where to look for the ends, in standard errors. Far values are slow to solve, and seldom needed.
_NEAR = np.array([0, 1.2, 1.5, 1.8, 2.1, 2.5, 3, 4, 6])
_FAR = np.array([0, 1.5, 2.5, 4, 8, 30, 100, 1e3, 1e4])
# Once a line and a cubic through the nearest points agree to this share, the cubic is taken.
_SETTLED, _MOST_ROUNDS = 1e-5, 5


def profile_interval(
    best_loglik: Callable[[Floats], Floats], mu: float, stderr: float, peak: float
) -> tuple[float, float]:
    """`best_loglik` gives the highest log-likelihood at each of a column of values of mu."""

    def distance(rates: Floats) -> Floats:
        # The root of the drop is nearly linear in mu, so it interpolates well.
        drop: Floats = np.maximum(peak - best_loglik(rates[:, None]), 0)
        return np.sqrt(2 * drop)

    unit = min(stderr, mu)
    low, high = _crossings(distance, [np.maximum(mu + sign * unit * _NEAR, 0) for sign in (-1, 1)])
    if low is None or high is None:
        low, high = _crossings(distance, [np.maximum(mu + sign * unit * _FAR, 0) for sign in (-1, 1)])
    return (0.0 if low is None else low, math.inf if high is None else high)


def _crossings(distance: Callable[[Floats], Floats], paths: list[Floats]) -> list[float | None]:
    """Where `distance` passes Z_95 along each path of rates that leads away from the peak.

    The paths are solved in one batch, which takes little longer than one of them.
    """
    crossings: list[float | None] = [None] * len(paths)
    searching = dict(enumerate(paths))
    for _ in range(_MOST_ROUNDS):
        if not searching:
            break
        batch = distance(np.concatenate(list(searching.values()))).reshape(len(searching), -1)
        for side, distances in zip(list(searching), batch, strict=True):
            rates, outside = searching.pop(side), np.flatnonzero(distances[1:] > Z_95)
            if not outside.size:
                continue
            around = slice(outside[0], outside[0] + 2)
            crossing = crossings[side] = float(np.interp(Z_95, distances[around], rates[around]))
            first = max(min(outside[0] - 1, len(rates) - 4), 0)
            cubic = _through(distances[first : first + 4], rates[first : first + 4])
            if abs(cubic - crossing) < _SETTLED * crossing:
                crossings[side] = cubic
            else:
                searching[side] = np.linspace(rates[around][0], rates[around][1], len(rates))
    return crossings


def _through(distances: Floats, rates: Floats) -> float:
    """The rate at Z_95 on the polynomial through these points (Lagrange); NaN unless they rise."""
    if not (np.diff(distances) > 0).all():
        return math.nan
    gaps = distances[:, None] - distances
    itself = np.eye(len(distances), dtype=bool)
    return float(np.where(itself, 1, (Z_95 - distances) / (gaps + itself)).prod(axis=1) @ rates)
