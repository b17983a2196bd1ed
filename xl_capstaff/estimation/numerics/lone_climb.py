"""The truncated fit of one history, in plain floats.

`newton.climb` spends nearly all of a single fit on NumPy's cost for each call. This takes the same steps with
a third of the calls, and gives up wherever they would need damping or the far tail's care.
"""

import math

import numpy as np
from scipy.special import log_ndtr

from xl_capstaff.base.amounts import Floats
from xl_capstaff.estimation.numerics.newton import ENOUGH_GAIN
from xl_capstaff.estimation.numerics.regression import USUAL_GAIN
from xl_capstaff.estimation.numerics.scaling import Scaled
from xl_capstaff.estimation.numerics.tails import FAR_TAIL, LOG_ROOT_TWO_PI

_MOST_STEPS = 15

# Mu and sigma, their standard errors, and the log-likelihood.
Found = tuple[tuple[float, float], tuple[float, float], float]


def lone_climb(scaled: Scaled, upper: float) -> Found | None:
    """Each day's scaled mean is `level` × its leverage, and its variance 1 / `precision`."""
    leverage, output, cap = scaled.leverage[0], scaled.output[0], scaled.bound(upper)[0]
    days, reach = len(output), float(leverage @ leverage)
    along, squares = float(leverage @ output), float(output @ output)
    # With these rows, one product gives every sum that a step needs.
    sides = np.array([np.ones(days), leverage, cap, leverage * leverage, leverage * cap, cap * cap]).T
    rows: Floats = np.empty((3, days))
    natural, precision, last = USUAL_GAIN, 1.0, -math.inf
    for _ in range(_MOST_STEPS):
        root, level = math.sqrt(precision), natural / precision
        cut = root * cap - (root * level) * leverage
        if cut.min() < FAR_TAIL:
            return None
        log_mass = log_ndtr(cut, out=rows[0])
        hazard = np.exp(-0.5 * cut * cut - log_mass - LOG_ROOT_TWO_PI, out=rows[1])
        np.multiply(hazard, cut + hazard, out=rows[2])
        (mass, *_), (_, h_l, h_c, *_), (*_, b_ll, b_lc, b_cc) = (rows @ sides).tolist()

        misfit = squares - 2 * level * along + level * level * reach
        loglik = days * (math.log(root) - LOG_ROOT_TWO_PI) - 0.5 * precision * misfit - mass
        if not loglik >= last - 1e-10 * (1 + abs(last)):
            return None
        # The cut's slope is −leverage / root in `natural`, and (cap + level·leverage) / 2·root in precision.
        slope_n = along - level * reach + h_l / root
        slope_t = (days / precision - squares + level * level * reach - (h_c + level * h_l) / root) / 2
        nn = (reach - b_ll) / precision
        nt = ((b_lc + level * b_ll + h_l / root) / 2 - level * reach) / precision
        bend = b_cc + 2 * level * b_lc + level * level * b_ll + (h_c + 3 * level * h_l) / root
        tt = (days / precision / 2 + level * level * reach - bend / 4) / precision
        if not (determinant := nn * tt - nt * nt) > 0:
            return None
        step_n, step_t = (
            (tt * slope_n - nt * slope_t) / determinant,
            (nn * slope_t - nt * slope_n) / determinant,
        )
        if step_t < -0.9 * precision:
            return None
        natural, precision, last = natural + step_n, precision + step_t, loglik
        if abs(step_n * slope_n + step_t * slope_t) < ENOUGH_GAIN:
            level, unit, sigma = (
                natural / precision,
                scaled.rate_unit.item(),
                scaled.sigma.item() / precision**0.5,
            )
            level_error = math.sqrt((tt + 2 * level * nt + level * level * nn) / determinant) / precision
            errors = unit * level_error, sigma * math.sqrt(nn / determinant) / (2 * precision)
            return (scaled.mu.item() + unit * level, sigma), errors, loglik - float(scaled.log_spread.sum())
    return None
