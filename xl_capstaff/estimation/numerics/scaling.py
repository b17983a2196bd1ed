"""Days in the units of their own naive fit, so that no estimate depends on the unit of work."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from xl_capstaff.base.amounts import TOLERANCE, Bools, Floats
from xl_capstaff.base.errors import NotIdentifiedError
from xl_capstaff.base.history import History

NO_SPREAD = (
    "Every day shows exactly the same output per agent, so there is no way to tell how much days vary.",
    "Check that resolved holds real counts and is not worked out from agents.",
)


class Scaled(NamedTuple):
    """One row a history. An amount is scaled to (amount − mu·N) / (sigma·√N), with the naive mu and sigma."""

    mu: Floats
    sigma: Floats
    # The change in the rate that moves an average day's scaled output by 1.
    rate_unit: Floats
    # How far that change moves each day.
    leverage: Floats
    output: Floats
    target: Floats
    # Where zero output lies.
    origin: Floats
    # What turns a log-likelihood of scaled output into one of real output, day by day.
    log_spread: Floats
    varies: Bools

    def bound(self, share: float | Floats) -> Floats:
        """Where a share of each day's target lies."""
        return self.origin + share * self.target

    def mean_at(self, rate: float | Floats) -> Floats:
        """Where each day's mean capacity lies if an agent does `rate` a day."""
        return (rate - self.mu) / self.rate_unit * self.leverage


def scale_many(histories: Sequence[History]) -> Scaled:
    """Histories of equal length, stacked. `varies` is false for those with no spread to scale by."""
    agents, resolved, target = np.array([(h.agents, h.resolved, h.target) for h in histories]).swapaxes(0, 1)
    days = agents.shape[1]
    agent_days = np.add.reduce(agents, axis=1, keepdims=True)
    mu = np.add.reduce(resolved, axis=1, keepdims=True) / agent_days
    root, typical_root = np.sqrt(agents), np.sqrt(agent_days / days)
    residual = resolved / root - mu * root
    sigma = np.sqrt(np.add.reduce(residual * residual, axis=1, keepdims=True) / days)
    varies = sigma > TOLERANCE * mu * typical_root
    sigma[~varies] = 1.0
    spread = sigma * root
    return Scaled(
        mu,
        sigma,
        sigma / typical_root,
        root / typical_root,
        residual / sigma,
        target / spread,
        -mu * agents / spread,
        np.log(spread),
        varies[:, 0],
    )


def scale(history: History) -> Scaled:
    scaled = scale_many([history])
    if not scaled.varies[0]:
        raise NotIdentifiedError(*NO_SPREAD)
    return scaled
