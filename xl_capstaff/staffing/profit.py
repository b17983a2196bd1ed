"""Expected profit and the staffing that makes the most of it (§7, equation 8 and Appendix B)."""

import math
from dataclasses import dataclass
from typing import Self

import numpy as np
from scipy.special import ndtr

from xl_capstaff.base.amounts import Floats, Ints, as_amount
from xl_capstaff.base.contract import Contract
from xl_capstaff.base.errors import InputError
from xl_capstaff.staffing.capacity import MOST_AGENTS, Capacity, checked_agents

_MOST_COUNTED = 2_000_000


@dataclass(frozen=True)
class Prices:
    """r, p and S: for an item up to the cap, an item short of the floor, and a working agent's day."""

    revenue: float
    penalty: float
    agent_cost: float

    @classmethod
    def checked(cls, revenue: object, penalty: object, agent_cost: object) -> Self:
        return cls(
            as_amount(revenue, "revenue"),
            as_amount(penalty, "penalty"),
            as_amount(agent_cost, "agent cost", above_zero=True),
        )


def expected_gap(capacity: Capacity, agents: Floats | Ints, mark: Floats) -> Floats:
    """E[(mark − capacity)⁺]: how far the team falls short of `mark` on average."""
    mean, spread = capacity.of_team(agents)
    lack = np.asarray(mark)[..., None] - mean
    z = np.divide(lack, spread, out=np.copysign(np.inf, lack), where=spread > 0)
    return capacity.average(lack * ndtr(z) + spread * np.exp(-0.5 * z * z) / math.sqrt(2 * math.pi))


def profit_of(
    capacity: Capacity, agents: Floats | Ints, target: Floats, contract: Contract, prices: Prices
) -> Floats:
    """Equation 8, with E[min(C, cap)] written as the cap less the expected gap to it."""
    floor, cap = contract.floor(target), contract.cap(target)
    earned = prices.revenue * (cap - expected_gap(capacity, agents, cap))
    return earned - prices.penalty * expected_gap(capacity, agents, floor) - prices.agent_cost * agents


def most_profitable(capacity: Capacity, target: Floats, contract: Contract, prices: Prices) -> Ints:
    """The best number of agents for each target; the smallest, in a tie."""
    # More agents than this cost more than they could ever earn and save.
    at_stake = prices.revenue * contract.cap(target) + prices.penalty * contract.floor(target)
    most = np.minimum(np.floor(at_stake / prices.agent_cost), MOST_AGENTS + 1)
    bend = np.minimum(concave_from(capacity, contract.floor(target)), most)

    low, high = bend, most
    while (open_ := low < high).any():
        middle = (low + high) // 2
        here, next_ = (profit_of(capacity, middle + step, target, contract, prices) for step in (0, 1))
        rising = open_ & (next_ > here)
        low, high = np.where(rising, middle + 1, low), np.where(rising, high, np.minimum(middle, high))

    best = np.array(low)
    for day in map(tuple, np.argwhere(bend > 0)):
        own = capacity.on(day)
        teams = np.append(every_team(bend[day], own), best[day])
        best[day] = teams[np.argmax(profit_of(own, teams, target[day], contract, prices))]
    return checked_agents(best)


def concave_from(capacity: Capacity, floor: Floats) -> Floats:
    """The team from which profit is concave. It can bend upward only where (mu·N + floor)² < sigma²·N."""
    room = capacity.sigma**2 - 4 * capacity.mu * np.asarray(floor)[..., None]
    root = (capacity.sigma + np.sqrt(np.maximum(room, 0))) / (2 * capacity.mu)
    bend: Floats = np.where(room > 0, np.ceil(root**2), 0).max(axis=-1)
    return bend


def every_team(largest: float, capacity: Capacity) -> Floats:
    if largest * capacity.weight.shape[-1] > _MOST_COUNTED:
        raise InputError(
            "sigma is so large beside mu that the best profit cannot be searched for. "
            "Check that the two are in the same unit of work and the right way round."
        )
    return np.arange(largest + 1)
