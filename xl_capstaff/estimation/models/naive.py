"""The plain average (equation 5): takes every day's output for the team's capacity."""

import math

from xl_capstaff.base.amounts import Floats
from xl_capstaff.base.contract import Contract
from xl_capstaff.base.history import History
from xl_capstaff.estimation.fit_options import FitOptions
from xl_capstaff.estimation.numerics.profile import PROFILE_DROP
from xl_capstaff.estimation.numerics.scaling import scale
from xl_capstaff.estimation.numerics.tails import LOG_ROOT_TWO_PI
from xl_capstaff.estimation.result import Fit, Interval


class NaiveFit(Fit):
    model = "naive"

    def expected_output(self) -> Floats:
        return self.mu * self.days.agents

    def interval(self, name: str) -> Interval:
        if name != "mu":
            return super().interval(name)
        days = self.days_used
        margin = self.stderr["mu"] * math.sqrt(days * math.expm1(2 * PROFILE_DROP / days))
        return self.mu - margin, self.mu + margin


def fit_naive(days: History, contract: Contract, options: FitOptions) -> Fit:
    scaled, count = scale(days), len(days)
    sigma = scaled.sigma.item()
    params = {"mu": scaled.mu.item(), "sigma": sigma}
    stderr = {"mu": sigma / math.sqrt(days.agents.sum()), "sigma": sigma / math.sqrt(2 * count)}
    loglik = -count * (LOG_ROOT_TWO_PI + 0.5) - float(scaled.log_spread.sum())
    return NaiveFit(days, contract, params, stderr, loglik, ())
