"""The censored model (equation 6): the team works at full speed and stops at the cap."""

from dataclasses import dataclass

import numpy as np

from xl_capstaff.base.amounts import TOLERANCE, Floats
from xl_capstaff.base.contract import Contract
from xl_capstaff.base.errors import NotIdentifiedError
from xl_capstaff.base.history import History
from xl_capstaff.base.notices import Notice
from xl_capstaff.estimation.fit_options import FitOptions
from xl_capstaff.estimation.numerics.newton import Peak, Surface, climb
from xl_capstaff.estimation.numerics.profile import profile_interval
from xl_capstaff.estimation.numerics.regression import design_for, for_each_problem, naive_start
from xl_capstaff.estimation.numerics.scaling import Scaled, scale
from xl_capstaff.estimation.numerics.tails import LOG_ROOT_TWO_PI, below
from xl_capstaff.estimation.result import WEAK_FIT, Fit, Interval

# Two days below the cap are the least that show both a level and a spread.
_FEWEST_FREE_DAYS = 2
_SAFE_FREE_DAYS = 5
_REMEDY = "Use the robust model, or add days on which the team was stretched."


@dataclass(frozen=True, eq=False, repr=False)
class CensoredFit(Fit):
    model = "censored"

    epsilon: float

    def expected_output(self) -> Floats:
        cap, spread = self.contract.cap(self.days.target), self.sigma * np.sqrt(self.days.agents)
        cut = (cap - self.mu * self.days.agents) / spread
        law = below(cut)
        return cap - spread * np.exp(law.log_mass) * (cut - law.mean)

    def interval(self, name: str) -> Interval:
        if name != "mu":
            return super().interval(name)
        scaled, free = scale(self.days), _free_days(self.days, self.contract, self.epsilon)

        def best_loglik(rates: Floats) -> Floats:
            return _solve(scaled, free, self.contract, design_for(scaled, rates, [])).loglik

        return profile_interval(best_loglik, self.mu, self.stderr["mu"], self.loglik)


def fit_censored(days: History, contract: Contract, options: FitOptions) -> Fit:
    scaled, free = scale(days), _free_days(days, contract, options.epsilon)
    free_count = int(free.sum())
    capped = f"{len(days) - free_count} of the {len(days)} days ended at or near the cap"
    peak = None
    if free_count >= _FEWEST_FREE_DAYS:
        peak = _solve(scaled, free, contract, design_for(scaled, scaled.mu, [1.0]))
    if peak is None or not peak.found[0]:
        raise NotIdentifiedError(
            f"The history has too few busy days to show what the team can do: {capped}.", _REMEDY
        )

    (shift, sharpness), unit, naive_sigma = peak.point[0], scaled.rate_unit.item(), scaled.sigma.item()
    params = {
        "mu": float(scaled.mu.item() + unit * shift / sharpness),
        "sigma": float(naive_sigma / sharpness),
    }
    jacobian = np.array([[unit * sharpness, -unit * shift], [0, -naive_sigma]]) / sharpness**2
    errors = np.sqrt(np.diag(jacobian @ peak.covariance[0] @ jacobian.T))
    notices: tuple[Notice, ...] = ()
    if free_count < _SAFE_FREE_DAYS and free_count < len(days):
        notices = (Notice(WEAK_FIT, f"Do not staff from this estimate: {capped}.", _REMEDY),)
    stderr = dict(zip(params, errors.tolist(), strict=True))
    return CensoredFit(days, contract, params, stderr, peak.loglik.item(), notices, options.epsilon)


def likelihood(point: Floats, design: Floats, free: Floats) -> Surface:
    """Concave in (mean / spread, 1 / spread), where each day's z is `-point @ design`."""
    surplus = (point[:, None] @ design)[:, 0]
    law, sharpness, free_count = below(surplus), point[:, -1], free.sum(axis=1)
    loglik = np.where(free, -0.5 * surplus**2 - LOG_ROOT_TWO_PI, law.log_mass).sum(axis=1)
    gradient = (design @ -np.where(free, surplus, law.mean)[..., None])[..., 0]
    information = (design * np.where(free, 1, 1 - law.variance)[:, None]) @ design.swapaxes(1, 2)
    gradient[:, -1] += free_count / sharpness
    information[:, -1, -1] += free_count / sharpness**2
    return loglik + free_count * np.log(sharpness), gradient, information


def _free_days(days: History, contract: Contract, epsilon: float) -> Floats:
    """1 on the days that ended clearly below the cap, and so show capacity itself."""
    return (days.resolved < (contract.upper - epsilon) * days.target * (1 - TOLERANCE)).astype(float)[None]


def _solve(scaled: Scaled, free: Floats, contract: Contract, design: Floats) -> Peak:
    design[:, -1] -= np.where(free, scaled.output, scaled.bound(contract.upper))
    peak = climb(likelihood, naive_start(design), design, *for_each_problem(design, [free]))
    return peak._replace(loglik=peak.loglik - (free * scaled.log_spread).sum())
