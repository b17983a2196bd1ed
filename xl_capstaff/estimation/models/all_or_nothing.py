"""All or nothing (Appendix A): on any understaffed day the team works theta times as fast."""

import math

import numpy as np

from xl_capstaff.base.amounts import Floats, Ints
from xl_capstaff.base.contract import Contract
from xl_capstaff.base.errors import NotIdentifiedError
from xl_capstaff.base.history import History
from xl_capstaff.estimation.fit_options import FitOptions
from xl_capstaff.estimation.models.truncated import NO_PEAK, fit_truncated
from xl_capstaff.estimation.models.understaffing import (
    HurryingFit,
    needed_rate,
    no_understaffed_day,
    require_understaffing,
)
from xl_capstaff.estimation.numerics.regression import Solutions, in_batches, regress, regress_level
from xl_capstaff.estimation.numerics.scaling import Scaled, scale
from xl_capstaff.estimation.numerics.truncated_normal import Band
from xl_capstaff.estimation.result import Fit

_MOST_TRIED, _NARROWING = 128, 4


class AllOrNothingFit(HurryingFit):
    model = "all_or_nothing"

    @property
    def full_speedup(self) -> float:
        return (self.params["theta"] - 1) * self.mu

    def share_used(self, shortfall: Floats) -> Floats:
        return (shortfall > 0).astype(float)

    def shortfall_relied_on(self) -> float:
        return 1 - self.mu / self.staffing_rate


def fit_all_or_nothing(days: History, contract: Contract, options: FitOptions) -> Fit:
    steady = fit_truncated(days, contract, options)
    scaled, needed, band = scale(days), needed_rate(days, contract), Band(contract.upper)
    mu, best = _best_base_rate(scaled, band, needed)
    require_understaffing(needed, steady, best.loglik.item(), "theta")
    if not best.found[0]:
        raise NotIdentifiedError(*NO_PEAK)
    hurried, sigma = scaled.mu.item() + float(best.values[0, 0]), float(best.values[0, 1])
    params = {"mu": mu, "sigma": sigma, "theta": hurried / mu}
    stderr = _stderr(regress_level(scaled, band, [needed > mu]))
    fit = AllOrNothingFit(days, contract, params, stderr, best.loglik.item(), (), options.speedup_share)
    return fit.reviewed(steady)


def _best_base_rate(scaled: Scaled, band: Band, needed: Floats) -> tuple[float, Solutions]:
    """The likelihood jumps where mu passes a day's needed rate, and has one peak between two jumps.

    A long history has too many such stretches to try all. So try some, evenly spread, and then others
    around the best, ever closer together.
    """
    jumps = np.unique(needed)
    jumps = jumps[np.append(jumps[1:] > jumps[:-1] * (1 + 1e-7), True)]
    if len(jumps) < 2:
        raise no_understaffed_day("theta")
    starts, ends = jumps[:-1] * (1 + 1e-12), jumps[1:] * (1 - 1e-8)
    stride = math.ceil(len(starts) / _MOST_TRIED)
    tried = np.arange(0, len(starts), stride)
    while True:
        stretch, rates = _peaks_between(scaled, band, needed, starts[tried], ends[tried])
        solutions = in_batches(
            lambda mu: regress(scaled, band, np.where(needed > mu, scaled.mu, mu), [needed > mu]),
            rates,
            len(needed),
        )
        if stride == 1:
            return float(rates[solutions.highest()]), solutions.row(solutions.highest())
        best = tried[stretch[np.argsort(-solutions.loglik)[: _MOST_TRIED // (2 * _NARROWING)]]]
        stride = math.ceil(stride / _NARROWING)
        around = best[:, None] + stride * np.arange(-_NARROWING, _NARROWING + 1)
        tried = np.unique(around.clip(0, len(starts) - 1))


def _peaks_between(
    scaled: Scaled, band: Band, needed: Floats, starts: Floats, ends: Floats
) -> tuple[Ints, Floats]:
    """Where mu may peak in each stretch: inside it, or against a jump. Also which stretch each is in."""
    free = in_batches(lambda mu: regress_level(scaled, band, [needed > mu]), starts, len(needed))
    inside, lost = np.flatnonzero(free.found), np.flatnonzero(~free.found)
    rates = np.clip(free.values[:, 0], starts, ends)
    return np.r_[inside, lost, lost], np.r_[rates[inside], starts[lost], ends[lost]]


def _stderr(free: Solutions) -> dict[str, float]:
    """From the peak with the understaffed days held fixed, since the curvature at a jump is not defined."""
    (mu, extra, _), covariance = free.values[0], free.covariance[0]
    slope = np.array([-extra / mu**2, 1 / mu, 0])
    variances = {"mu": covariance[0, 0], "sigma": covariance[2, 2], "theta": slope @ covariance @ slope}
    return {name: float(np.sqrt(v)) if free.found[0] and v > 0 else np.nan for name, v in variances.items()}
