"""Profit, implied penalty and loss, from numbers as a user gives them (§7)."""

import warnings

import numpy as np
from numpy.typing import ArrayLike

from xl_capstaff.base.amounts import Floats, Ints
from xl_capstaff.base.contract import STANDARD_CONTRACT, Contract, as_contract
from xl_capstaff.base.history import Targets
from xl_capstaff.base.keywords import spelt_out
from xl_capstaff.base.notices import Notice
from xl_capstaff.base.shares import USUAL_SERVICE_LEVEL, Share
from xl_capstaff.base.wording import counted, shown
from xl_capstaff.staffing.capacity import Capacity
from xl_capstaff.staffing.profit import (
    Prices,
    concave_from,
    every_team,
    expected_gap,
    most_profitable,
    profit_of,
)
from xl_capstaff.staffing.service_level import ARGUMENTS, as_targets, known_capacity, paired, staff


@spelt_out(ARGUMENTS)
def expected_profit(
    agents: ArrayLike,
    targets: ArrayLike | Targets,
    mu: float,
    sigma: float,
    revenue: float,
    penalty: float,
    agent_cost: float,
    contract: Contract = STANDARD_CONTRACT,
) -> Floats:
    """A day's expected profit (eq. 8): `revenue` an item up to the cap, less `penalty` an item short of the
    floor, less `agent_cost` an agent.

    Args:
        {options}

    >>> round(float(expected_profit(43, 2000, 57, 83.7, revenue=0.30, penalty=1.00, agent_cost=11)), 2)
    120.53
    """
    prices = Prices.checked(revenue, penalty, agent_cost)
    as_contract(contract)
    return profit_of(known_capacity(mu, sigma), *paired(agents, targets), contract, prices)


@spelt_out(ARGUMENTS)
def staff_for_profit(
    targets: ArrayLike | Targets,
    mu: float,
    sigma: float,
    revenue: float,
    penalty: float,
    agent_cost: float,
    contract: Contract = STANDARD_CONTRACT,
) -> Ints:
    """The agents with the best expected profit (eq. 1). Warns where every day loses money even so.

    Args:
        {options}

    >>> staff_for_profit([2000, 7000], 57, 83.7, revenue=0.30, penalty=1.00, agent_cost=11).tolist()
    [43, 136]
    """
    capacity, target = known_capacity(mu, sigma), as_targets(targets)
    prices = Prices.checked(revenue, penalty, agent_cost)
    as_contract(contract)
    agents = most_profitable(capacity, target, contract, prices)
    if notice := losing_money(profit_of(capacity, agents, target, contract, prices), target):
        warnings.warn(notice.message, stacklevel=3)
    return agents


def losing_money(profit: Floats, target: Floats) -> Notice | None:
    """Says so where no open day has a profit."""
    open_days = np.asarray(profit)[target > 0]
    if not open_days.size or (open_days >= 0).any():
        return None
    return Notice(
        "loses_money",
        f"Every day loses money at these prices: {shown(-open_days.sum(), ',.2f')} over "
        f"{counted(open_days.size, 'day')}. Check that revenue and penalty are for one item, and the cost "
        "for one agent for one day.",
    )


@spelt_out(ARGUMENTS)
def implied_penalty(
    targets: ArrayLike | Targets,
    mu: float,
    sigma: float,
    revenue: float,
    agent_cost: float,
    service_level: Share = USUAL_SERVICE_LEVEL,
    contract: Contract = STANDARD_CONTRACT,
) -> tuple[Floats, Floats]:
    """The lowest and highest penalty at which staffing for profit equals staffing for the service level
    (Figure 8). Both are NaN where no penalty makes them equal.

    Args:
        {options}

    >>> [round(float(end), 2) for end in implied_penalty(2000, 57, 83.7, revenue=0.30, agent_cost=11)]
    [3.94, 4.86]
    """
    capacity, target = known_capacity(mu, sigma), as_targets(targets)
    prices = Prices.checked(revenue, 0, agent_cost)
    agents = staff(target, mu, sigma, service_level, contract)
    ends = np.full((2, *target.shape), np.nan)
    for day in map(tuple, np.argwhere(target > 0)):
        ends[:, *day] = _penalties_favouring(agents[day], capacity, target[day], contract, prices)
    return ends[0], ends[1]


def _penalties_favouring(
    agents: int, capacity: Capacity, target: Floats, contract: Contract, prices: Prices
) -> tuple[float, float]:
    """Profit is linear in the penalty, so each rival team size rules out one side of a point."""
    floor, rivals = contract.floor(target), np.array([agents - 1.0, agents + 1.0])
    if concave_from(capacity, floor):
        ample = capacity.fewest_agents(contract.cap(target), 1 - 1e-12)
        rivals = every_team(max(float(ample), agents + 1), capacity)
    teams = np.append(rivals[rivals != agents], agents)
    profit, gap = profit_of(capacity, teams, target, contract, prices), expected_gap(capacity, teams, floor)
    gain, added_gap = profit[:-1] - profit[-1], gap[:-1] - gap[-1]
    low = np.max(gain[added_gap > 0] / added_gap[added_gap > 0], initial=0.0)
    high = np.min(gain[added_gap < 0] / added_gap[added_gap < 0], initial=np.inf)
    return (low, high) if low <= high and not (gain[added_gap == 0] > 0).any() else (np.nan, np.nan)


@spelt_out(ARGUMENTS)
def profit_loss(
    targets: ArrayLike | Targets,
    mu: float,
    sigma: float,
    revenue: float,
    penalty: float,
    agent_cost: float,
    service_level: Share = USUAL_SERVICE_LEVEL,
    contract: Contract = STANDARD_CONTRACT,
) -> Floats:
    """The share of the best profit that staffing for the service level gives up (Figure 9).

    It is NaN where even the best staffing makes no profit.

    Args:
        {options}

    >>> round(float(profit_loss(2000, 57, 83.7, revenue=0.30, penalty=1.00, agent_cost=11)), 2)
    0.2
    """
    capacity, target = known_capacity(mu, sigma), as_targets(targets)
    prices = Prices.checked(revenue, penalty, agent_cost)
    as_contract(contract)
    teams = (
        most_profitable(capacity, target, contract, prices),
        staff(target, mu, sigma, service_level, contract),
    )
    best, safe = (profit_of(capacity, agents, target, contract, prices) for agents in teams)
    loss: Floats = np.divide(best - safe, best, out=np.full(target.shape, np.nan), where=best > 0)
    return loss
