"""The speed-up likelihood in all its parameters at once, for standard errors and for fits with effects."""

from functools import partial

import numpy as np

from xl_capstaff.base.amounts import Floats
from xl_capstaff.base.contract import Contract
from xl_capstaff.estimation.numerics.newton import Surface, climb, invert, made_concave
from xl_capstaff.estimation.numerics.regression import Solutions
from xl_capstaff.estimation.numerics.scaling import Scaled
from xl_capstaff.estimation.numerics.truncated_normal import day_terms, summed


class SpeedupSurface:
    """Each day's base rate is `coefficients @ columns`.

    Values are (coefficients, gamma, sigma). A point is the same in scaled units, ending in the precision.
    """

    def __init__(self, scaled: Scaled, contract: Contract, needed: Floats, columns: Floats) -> None:
        self.scaled, self.needed, self.columns = scaled, needed, columns
        self.cap = scaled.bound(contract.upper)

    def at(self, values: Floats) -> Solutions:
        unit, sigma = self.scaled.rate_unit.item(), values[:, -1:]
        point = self._point(values)
        loglik, _, information = self.likelihood(point)
        stretch = np.hstack([np.full_like(values[:, :-1], unit), -sigma / (2 * point[:, -1:])])
        covariance = invert(information) * stretch[:, :, None] * stretch[:, None, :]
        return Solutions(values, covariance, loglik - self.scaled.log_spread.sum(), np.isfinite(loglik))

    def best_from(self, starts: Floats) -> Solutions:
        """Newton stalls on a kink, so climb with the kinks rounded off, and sharpen them by stages."""
        point = self._point(starts)
        for rounding in (3e-3, 3e-4, 1e-5, 1e-7):
            peak = climb(made_concave(partial(self.likelihood, rounding=rounding)), point)
            point = peak.point[peak.found] if peak.found.any() else peak.point
        values = point * self.scaled.rate_unit
        values[:, -1:] = self.scaled.sigma / np.sqrt(point[:, -1:])
        with np.errstate(all="ignore"):  # A climb that found no peak may have run off to anywhere.
            solutions = self.at(values)
        return solutions.row(solutions.highest())._replace(found=np.array([peak.found.any()]))

    def likelihood(self, point: Floats, rounding: float = 1e-12) -> Surface:
        unit, leverage = self.scaled.rate_unit.item(), self.scaled.leverage
        gamma, precision = unit * point[:, -2:-1], point[:, -1:]
        base = unit * point[:, :-2] @ self.columns
        # (x + √(x² + rounding²)) / 2 tends to max(x, 0).
        lack = 1 - base / self.needed
        size = np.hypot(lack, rounding)
        short, slope = (lack + size) / 2, (1 + lack / size) / 2
        bend = rounding**2 / (2 * size**3) if rounding > 1e-12 else 0.0
        mean = self.scaled.mean_at(base + gamma * short)
        terms = day_terms(mean, precision, self.scaled.output, self.cap, None)

        by_base = (leverage * (1 - gamma * slope / self.needed))[:, None] * self.columns
        by_rate = np.concatenate([by_base, (leverage * short)[:, None]], axis=1)
        design = np.concatenate([precision[..., None] * by_rate, mean[:, None]], axis=1)
        loglik, gradient, information = summed(terms, design)

        # n = precision × mean is not linear in these parameters, so its own curvature counts too.
        surprise = terms[:, 1]
        pull = surprise * precision * leverage * unit / self.needed
        curvature = np.zeros_like(information)
        curvature[:, :-1, -1] = (by_rate @ surprise[..., None])[..., 0]
        curvature[:, :-2, -2] = -(pull * slope) @ self.columns.T
        curvature += curvature.swapaxes(1, 2).copy()
        curvature[:, :-2, :-2] = (
            (pull * gamma * bend / self.needed)[:, None] * self.columns
        ) @ self.columns.T
        return loglik, gradient, information - curvature

    def _point(self, values: Floats) -> Floats:
        return np.hstack([values[:, :-1] / self.scaled.rate_unit, (self.scaled.sigma / values[:, -1:]) ** 2])
