"""The robust fit: capacity with all its uncertainty, whatever the team's habit of slowing down."""

from dataclasses import dataclass
from functools import cached_property
from typing import ClassVar

import numpy as np

from xl_capstaff.base.amounts import Bools, Floats
from xl_capstaff.base.contract import Contract
from xl_capstaff.base.history import History
from xl_capstaff.estimation.fit_options import FitOptions
from xl_capstaff.estimation.result import Fit, Interval
from xl_capstaff.estimation.robust.findings import (
    habit_in_words,
    little_evidence,
    seldom_shown,
    set_aside,
    too_steady,
)
from xl_capstaff.estimation.robust.lattice import Accuracy
from xl_capstaff.estimation.robust.posterior import Posterior, posterior_of
from xl_capstaff.staffing.capacity import Capacity

_PARAMETERS = ("mu", "sigma")
# One agent is a smaller share of a large team, so staffing it right to an agent takes a finer lattice.
_LARGE_TEAM, _FINER = 250, Accuracy(depth=10, overlap=0.85)


@dataclass(frozen=True, eq=False, repr=False)
class RobustFit(Fit):
    """`params`, `stderr` and the intervals summarise the posterior; staffing uses the whole of it.

    `loglik` is the log-density of the output at `params`, averaged over habits with their prior weights.
    """

    model: ClassVar[str] = "robust"
    has_pvalues: ClassVar[bool] = False

    posterior: Posterior

    @cached_property
    def capacity(self) -> Capacity:
        return self.posterior.capacity

    @property
    def habit(self) -> str:
        return habit_in_words(self.posterior, self.days, self.contract)

    @property
    def freak_days(self) -> Bools:
        return self.posterior.freak_days

    def interval(self, name: str) -> Interval:
        return self.posterior.interval(name)

    def expected_output(self) -> Floats:
        share = self.posterior.likelihood.expected_share(self.mu, self.sigma, self.posterior.habit_shares)
        return share * self.days.target


def fit_robust(history: History, contract: Contract, options: FitOptions) -> RobustFit:
    return fit_to_accuracy(history, contract, _FINER if history.agents.mean() > _LARGE_TEAM else Accuracy())


def fit_to_accuracy(history: History, contract: Contract, accuracy: Accuracy) -> RobustFit:
    posterior = posterior_of(history, contract, accuracy)
    params = {name: posterior.estimate(name) for name in _PARAMETERS}
    of_shares = posterior.likelihood(np.array([params["mu"]]), np.array([params["sigma"]])).log[0]
    doubt = little_evidence(posterior) or seldom_shown(posterior)
    notices = (doubt, too_steady(posterior), set_aside(history, posterior.freak_days))
    return RobustFit(
        days=history,
        contract=contract,
        params=params,
        stderr={name: posterior.deviation(name) for name in _PARAMETERS},
        loglik=float(of_shares - np.log(history.target[history.resolved > 0]).sum()),
        notices=tuple(notice for notice in notices if notice),
        posterior=posterior,
    )
