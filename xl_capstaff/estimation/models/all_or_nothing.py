"""All or nothing (Appendix A): on any understaffed day the team works theta times as fast."""

import numpy as np

from xl_capstaff.base.amounts import Floats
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
    candidates = _candidate_base_rates(scaled, band, needed)
    solutions = in_batches(
        lambda mu: regress(scaled, band, np.where(needed > mu, scaled.mu, mu), [needed > mu]),
        candidates,
        len(days),
    )
    index = solutions.highest()
    best, mu = solutions.row(index), float(candidates[index])
    require_understaffing(needed, steady, best.loglik.item(), "theta")
    if not best.found[0]:
        raise NotIdentifiedError(*NO_PEAK)
    hurried, sigma = scaled.mu.item() + float(best.values[0, 0]), float(best.values[0, 1])
    params = {"mu": mu, "sigma": sigma, "theta": hurried / mu}
    stderr = _stderr(regress_level(scaled, band, [needed > mu]))
    fit = AllOrNothingFit(days, contract, params, stderr, best.loglik.item(), (), options.speedup_share)
    return fit.reviewed(steady)


def _candidate_base_rates(scaled: Scaled, band: Band, needed: Floats) -> Floats:
    """The likelihood jumps where mu passes a day's needed rate, and has one peak between two jumps.

    So the global peak is one of those, or lies against a jump on either side.
    """
    jumps = np.unique(needed)
    jumps = jumps[np.append(jumps[1:] > jumps[:-1] * (1 + 1e-7), True)]
    if len(jumps) < 2:
        raise no_understaffed_day("theta")
    starts, ends = jumps[:-1] * (1 + 1e-12), jumps[1:] * (1 - 1e-8)
    free = in_batches(lambda mu: regress_level(scaled, band, [needed > mu]), starts, len(needed))
    rates = free.values[:, 0]
    return np.concatenate([np.clip(rates, starts, ends)[free.found], starts[~free.found], ends[~free.found]])


def _stderr(free: Solutions) -> dict[str, float]:
    """From the peak with the understaffed days held fixed, since the curvature at a jump is not defined."""
    (mu, extra, _), covariance = free.values[0], free.covariance[0]
    slope = np.array([-extra / mu**2, 1 / mu, 0])
    variances = {"mu": covariance[0, 0], "sigma": covariance[2, 2], "theta": slope @ covariance @ slope}
    return {name: float(np.sqrt(v)) if free.found[0] and v > 0 else np.nan for name, v in variances.items()}
