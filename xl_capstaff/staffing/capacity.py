"""What a team can do, and the fewest agents who reach a floor (equations 3 and 4)."""

from dataclasses import dataclass, field
from typing import Any

import numpy as np
from scipy.special import ndtr, ndtri

from xl_capstaff.base.amounts import TOLERANCE, Floats, Ints
from xl_capstaff.base.errors import InputError

MOST_AGENTS = 10**9


@dataclass(frozen=True, eq=False)
class Capacity:
    """N agents can do a normal amount a day, with mean mu·N and variance sigma²·N + (tau·mu·N)².

    `sigma` is each agent's own variation, and `tau` what moves all of them at once, as a share of mu. What we
    believe of the three is a set of points whose weights sum to 1; a point estimate is one point. The last
    axis of each array runs over the points. Where days differ, an axis of days comes before it.
    """

    mu: Floats
    sigma: Floats
    weight: Floats
    tau: Floats = field(default_factory=lambda: np.zeros(1))

    @classmethod
    def known(cls, mu: float, sigma: float) -> "Capacity":
        return cls(np.array([mu]), np.array([sigma]), np.ones(1))

    def on(self, days: Any) -> "Capacity":
        """The capacity of one day or of some, given as a NumPy index."""
        arrays = (self.mu, self.sigma, self.weight, self.tau)
        return Capacity(*(values[days] if values.ndim > 1 else values for values in arrays))

    def of_team(self, agents: Floats | Ints) -> tuple[Floats, Floats]:
        """The mean and the standard deviation of what `agents` can do, at each point."""
        team = np.asarray(agents, dtype=np.float64)[..., None]
        mean: Floats = self.mu * team
        return mean, np.sqrt(self.sigma**2 * team + (self.tau * mean) ** 2)

    def average(self, at_points: Floats) -> Floats:
        mean: Floats = np.einsum("...i,...i->...", at_points, self.weight)
        return mean

    def chance(self, agents: Floats | Ints, floor: Floats) -> Floats:
        """The chance that the capacity of `agents` reaches `floor`."""
        (mean, spread), needed = self.of_team(agents), np.asarray(floor)[..., None]
        surplus = mean - needed
        certain = np.where(surplus >= -TOLERANCE * needed, np.inf, -np.inf)
        return np.minimum(self.average(ndtr(np.divide(surplus, spread, out=certain, where=spread > 0))), 1.0)

    def fewest_agents(self, floor: Floats, service_level: float) -> Ints:
        """The fewest agents whose chance of reaching `floor` is at least `service_level`."""
        # The average chance crosses the service level between the points' own answers. The slack keeps an
        # answer that is whole but for rounding from costing an agent.
        exact = self._exact_agents(np.asarray(floor)[..., None], ndtri(service_level))
        each = np.ceil(np.minimum(exact * (1 - 1e-12), MOST_AGENTS + 1))
        enough = np.where(floor > 0, np.maximum(each.max(axis=-1), 1), 0)
        too_few = np.where(floor > 0, np.maximum(each.min(axis=-1) - 2, 0), 0)
        while (open_ := enough - too_few > 1).any():
            middle = (enough + too_few) // 2
            reaches = self.chance(middle, floor) >= service_level
            enough = np.where(open_ & reaches, middle, enough)
            too_few = np.where(open_ & ~reaches, middle, too_few)
        return checked_agents(enough)

    def _exact_agents(self, floor: Floats, z: float) -> Floats:
        """The team whose mean is `z` standard deviations above `floor`: a root of a quadratic in N."""
        own, shared = (z * self.sigma) ** 2 / self.mu, (z * self.tau) ** 2
        middle = floor + own / 2 + np.sqrt(own * (floor + own / 4) + shared * floor**2)
        # No number of agents makes up for a shared shock that is too large.
        above, below = (middle, 1 - shared) if z > 0 else (floor**2, middle)
        team: Floats = np.divide(above, below * self.mu, out=np.full(middle.shape, np.inf), where=below > 0)
        return team


def checked_agents(agents: Floats) -> Ints:
    if (agents > MOST_AGENTS).any():
        raise InputError(
            f"A day would need more than {MOST_AGENTS:,} agents. "
            "Check that the targets are in the same unit of work as the history."
        )
    return np.asarray(agents).astype(np.int64)
