"""Double truncation (Appendix A): managers never let output fall below some share of the target either."""

import math
from dataclasses import dataclass, replace

from xl_capstaff.base.amounts import TOLERANCE
from xl_capstaff.base.contract import Contract
from xl_capstaff.base.errors import InputError, NotIdentifiedError
from xl_capstaff.base.history import History
from xl_capstaff.base.wording import percent
from xl_capstaff.estimation.fit_options import FitOptions
from xl_capstaff.estimation.models.truncated import NO_PEAK, WEAK, TruncatedFit
from xl_capstaff.estimation.numerics.regression import regress_level
from xl_capstaff.estimation.numerics.scaling import scale
from xl_capstaff.estimation.numerics.truncated_normal import Band
from xl_capstaff.estimation.result import Fit


@dataclass(frozen=True, eq=False, repr=False)
class DoubleTruncatedFit(TruncatedFit):
    model = "double_truncated"

    left: float

    @property
    def band(self) -> Band:
        return Band(self.contract.upper, self.left)


def fit_double_truncated(days: History, contract: Contract, options: FitOptions) -> Fit:
    scaled, share = scale(days), days.resolved / days.target
    left = float(share.min()) if options.left is None else options.left
    impossible = share < left * (1 - TOLERANCE)
    if impossible.any():
        raise InputError(
            f"The left truncation point is {percent(left)} of the target, but output was below that on "
            f"{days.name_days(impossible)}. Use {math.floor(share.min() * 1000) / 1000} or less."
        )
    if left >= contract.upper * (1 - 1e-6):
        raise NotIdentifiedError(*NO_PEAK)
    solution = regress_level(scaled, Band(contract.upper, left))
    if not solution.found[0] or solution.values[0, 0] <= 0:
        raise NotIdentifiedError(*NO_PEAK)
    params, stderr = solution.named(["mu", "sigma"])
    fit = DoubleTruncatedFit(days, contract, params, stderr, solution.loglik.item(), (), left)
    low, high = fit.mu_interval
    return fit if low > 0 and high < math.inf else replace(fit, notices=(WEAK,))
