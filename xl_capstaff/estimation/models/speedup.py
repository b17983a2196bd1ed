"""The speed-up model (§5.4): the further behind the team is, the faster it works."""

import numpy as np

from xl_capstaff.base.amounts import Floats
from xl_capstaff.base.contract import Contract
from xl_capstaff.base.errors import NotIdentifiedError
from xl_capstaff.base.history import History
from xl_capstaff.estimation.fit_options import FitOptions
from xl_capstaff.estimation.models.speedup_surface import SpeedupSurface
from xl_capstaff.estimation.models.truncated import NO_PEAK, fit_truncated
from xl_capstaff.estimation.models.understaffing import (
    HurryingFit,
    needed_rate,
    no_understaffed_day,
    require_understaffing,
    shortfall,
)
from xl_capstaff.estimation.numerics.regression import Solutions, in_batches, regress
from xl_capstaff.estimation.numerics.scaling import Scaled, scale
from xl_capstaff.estimation.numerics.truncated_normal import Band
from xl_capstaff.estimation.result import Fit

_MOST_KINKS = 120
_PEAKS_EXAMINED = 4


class SpeedupFit(HurryingFit):
    model = "speedup"

    @property
    def full_speedup(self) -> float:
        return self.params["gamma"]

    def share_used(self, shortfall: Floats) -> Floats:
        return shortfall

    def shortfall_relied_on(self) -> float:
        return self.speedup_share


def fit_speedup(days: History, contract: Contract, options: FitOptions) -> Fit:
    steady = fit_truncated(days, contract, options)
    scaled, needed = scale(days), needed_rate(days, contract)
    mu, best = _best_base_rate(scaled, Band(contract.upper), needed)
    require_understaffing(needed, steady, best.loglik.item(), "gamma")
    if mu > needed.max() * (1 - 1e-4):
        raise no_understaffed_day("gamma")
    if not best.found[0]:
        raise NotIdentifiedError(*NO_PEAK)
    surface = SpeedupSurface(scaled, contract, needed, np.ones((1, len(days))))
    solution = surface.at(np.array([[mu, *best.values[0]]]))
    params, stderr = solution.named(["mu", "gamma", "sigma"])
    order = ("mu", "sigma", "gamma")
    params, stderr = ({name: values[name] for name in order} for values in (params, stderr))
    fit = SpeedupFit(days, contract, params, stderr, solution.loglik.item(), (), options.speedup_share)
    return fit.reviewed(steady)


def _best_base_rate(scaled: Scaled, band: Band, needed: Floats) -> tuple[float, Solutions]:
    """Given mu the rest is concave. So scan mu, kinks included, and close in on the best few peaks."""

    def profile(rates: Floats) -> Solutions:
        return in_batches(lambda mu: regress(scaled, band, mu, [shortfall(needed, mu)]), rates, len(needed))

    top = needed.max() * (1 - 1e-6)
    kinks = np.quantile(needed, np.linspace(0, 1, _MOST_KINKS), method="nearest")
    grid = np.unique(np.minimum([*kinks, *np.linspace(0.05 * min(scaled.mu.item(), top), top, 60)], top))
    height = np.pad(np.nan_to_num(profile(grid).loglik, nan=-np.inf), 1, constant_values=-np.inf)
    peaks = np.flatnonzero((height[1:-1] >= height[:-2]) & (height[1:-1] >= height[2:]))
    peaks = peaks[np.argsort(-height[peaks + 1])[:_PEAKS_EXAMINED]]
    brackets = grid[np.clip(peaks[:, None] + [-1, 0, 1], 0, len(grid) - 1)]
    for _ in range(12):
        low, middle, high = brackets.T
        rates = np.hstack([np.linspace(low, middle, 5, axis=1)[:, :-1], np.linspace(middle, high, 5, axis=1)])
        solutions = profile(rates.ravel())
        best = np.nan_to_num(solutions.loglik, nan=-np.inf).reshape(rates.shape).argmax(axis=1)
        brackets = np.take_along_axis(rates, np.clip(best[:, None] + [-1, 0, 1], 0, 8), axis=1)
    index = solutions.highest()
    return float(rates.flat[index]), solutions.row(index)
