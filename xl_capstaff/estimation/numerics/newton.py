"""Damped Newton ascent on a batch of problems at once.

Every array has one row a problem. The last parameter is a precision, and is kept positive.
"""

from collections.abc import Callable
from typing import NamedTuple, TypeAlias

import numpy as np

from xl_capstaff.base.amounts import Bools, Floats

# Log-likelihood, its gradient, and the information (minus the Hessian).
Surface: TypeAlias = tuple[Floats, Floats, Floats]
Likelihood: TypeAlias = Callable[..., Surface]

_MOST_STEPS = 120
# A Newton step that promises less than this is under 0.00001 standard errors long, and is the last.
ENOUGH_GAIN = 1e-10
# Problems are scaled so that the precision starts at 1; out here it is running off to a limit.
_LEAST_PRECISION, _MOST_PRECISION = 1e-7, 1e14


class Peak(NamedTuple):
    """Where each climb ended. Where `found` is false there is no peak, and `loglik` is the best seen."""

    point: Floats
    loglik: Floats
    covariance: Floats
    found: Bools


def climb(likelihood: Likelihood, start: Floats, *data: Floats) -> Peak:
    """Maximise `likelihood(point, *data)`. Problems leave the batch as they finish."""
    count, size = start.shape
    peak = Peak(start.copy(), np.empty(count), np.empty((count, size, size)), np.zeros(count, dtype=bool))
    climbing, point, stride = np.arange(count), start, np.ones((count, 1))
    with np.errstate(all="ignore"):  # A wild trial step may overflow; it is then simply not taken.
        loglik, gradient, information = likelihood(point, *data)
        for steps_left in reversed(range(_MOST_STEPS)):
            covariance = invert(information)
            step = (covariance @ gradient[..., None])[..., 0]
            found = abs(np.add.reduce(step * gradient, axis=1)) < ENOUGH_GAIN
            precision = point[:, -1]
            going = ~found & (precision > _LEAST_PRECISION) & (precision < _MOST_PRECISION)
            if not steps_left or not _all(going):
                found &= step[:, -1] > -precision
                peak.point[climbing] = np.where(found[:, None], point + step, point)
                peak.loglik[climbing], peak.covariance[climbing] = loglik, covariance
                peak.found[climbing] = found
                if not steps_left or not np.count_nonzero(going):
                    break
                state = (climbing, point, stride, loglik, gradient, information, covariance, step, *data)
                kept = [array[going] for array in state]
                climbing, point, stride, loglik, gradient, information, covariance, step = kept[:8]
                data = tuple(kept[8:])

            trial = point + stride * _keep_precision_positive(step, point, covariance)
            surface = likelihood(trial, *data)
            higher = surface[0] >= loglik - 1e-10 * (1 + abs(loglik))
            if _all(higher):
                point, (loglik, gradient, information) = trial, surface
                stride.fill(1.0)
            else:
                point = np.where(higher[:, None], trial, point)
                for old, new in zip((loglik, gradient, information), surface, strict=True):
                    old[higher] = new[higher]
                stride = np.where(higher[:, None], 1.0, stride / 4)
    return peak


def made_concave(likelihood: Likelihood) -> Likelihood:
    """For a likelihood that may curve upward: flip that curvature, so that Newton steps still go uphill."""

    def concave(point: Floats, *data: Floats) -> Surface:
        loglik, gradient, information = likelihood(point, *data)
        curvature, axes = np.linalg.eigh(np.nan_to_num(information, nan=0.0, posinf=0.0, neginf=0.0))
        flipped = np.maximum(abs(curvature), 1e-9)
        return loglik, gradient, (axes * flipped[:, None, :]) @ axes.swapaxes(1, 2)

    return concave


def invert(information: Floats) -> Floats:
    try:
        return np.linalg.inv(information).astype(np.float64, copy=False)
    except np.linalg.LinAlgError:
        # One singular problem must not change the answers of the others in its batch.
        if len(information) == 1:
            return np.full_like(information, np.nan)
        return np.concatenate([invert(half) for half in np.array_split(information, 2)])


def _all(flags: Bools) -> bool:
    """Several times quicker than `flags.all()` on the small arrays of a single fit."""
    return bool(np.count_nonzero(flags) == flags.size)


def _keep_precision_positive(step: Floats, point: Floats, covariance: Floats) -> Floats:
    """The best step that keeps a tenth of the precision. Merely shortening the step can jam at zero."""
    overshoot = step[:, -1] + 0.9 * point[:, -1]
    if _all(overshoot >= 0):
        return step
    return step - covariance[:, -1] * (np.minimum(overshoot, 0) / covariance[:, -1, -1])[:, None]
