"""The functions that start from a known mu and sigma, and answer target by target."""

from typing import Any

import numpy as np
from numpy.typing import NDArray

from xl_capstaff.base.amounts import Floats, Ints
from xl_capstaff.base.contract import STANDARD_CONTRACT, Contract
from xl_capstaff.base.errors import InputError
from xl_capstaff.base.shares import USUAL_SERVICE_LEVEL, Share
from xl_capstaff.excel.cells.cell_by_cell import Amounts, cell_by_cell
from xl_capstaff.excel.cells.function import cell_function
from xl_capstaff.excel.cells.spills import Spill
from xl_capstaff.staffing.economics import expected_profit, implied_penalty, profit_loss
from xl_capstaff.staffing.profit import Prices, most_profitable
from xl_capstaff.staffing.service_level import chance, known_capacity, staff

_LOWER = STANDARD_CONTRACT.lower


@cell_function("lower", "upper")
def capstaff_profit_agents(
    targets: Amounts,
    mu: float,
    sigma: float,
    revenue: float,
    penalty: float,
    agent_cost: float,
    **band: Share,
) -> Spill:
    """The agents with the best expected profit. That may still be a loss: see CAPSTAFF_EXPECTED_PROFIT."""
    prices = Prices.checked(revenue, penalty, agent_cost)
    capacity, contract = known_capacity(mu, sigma), Contract(**band)

    def best(target: Floats) -> Ints:
        agents = most_profitable(capacity, target, contract, prices)
        # A bare 0 would look like a closed day.
        if target.any() and not agents.any():
            raise InputError(
                "Every day loses money at these prices, and least with no agents at all. Check that revenue "
                "and penalty are for one item, and the cost for one agent for one day."
            )
        return agents

    return cell_by_cell(best, "Agents for profit", targets)


@cell_function("lower", "upper")
def capstaff_expected_profit(
    agents: Amounts,
    targets: Amounts,
    mu: float,
    sigma: float,
    revenue: float,
    penalty: float,
    agent_cost: float,
    **band: Share,
) -> Spill:
    """A day's expected profit with these agents: revenue up to the cap, less penalties and their cost."""
    terms = mu, sigma, revenue, penalty, agent_cost, Contract(**band)
    return cell_by_cell(
        lambda team, day: expected_profit(team, day, *terms), "Expected profit", agents, targets
    )


@cell_function("lower", "upper")
def capstaff_profit_loss(
    targets: Amounts,
    mu: float,
    sigma: float,
    revenue: float,
    penalty: float,
    agent_cost: float,
    service_level: Share = USUAL_SERVICE_LEVEL,
    **band: Share,
) -> Spill:
    """The share of the best expected profit that staffing for the service level gives up."""
    terms = mu, sigma, revenue, penalty, agent_cost, service_level, Contract(**band)
    return cell_by_cell(lambda day: _worded(profit_loss(day, *terms), "no profit"), "Loss", targets)


@cell_function("lower", "upper")
def capstaff_implied_penalty(
    targets: Amounts,
    mu: float,
    sigma: float,
    revenue: float,
    agent_cost: float,
    service_level: Share = USUAL_SERVICE_LEVEL,
    **band: Share,
) -> Spill:
    """The lowest and highest penalty an item at which the service level's agents also earn the most."""
    height, width = targets.values.shape
    if height > 1 and width > 1:
        raise InputError("targets must be one column or one row, since each target has two answers.")
    terms = mu, sigma, revenue, agent_cost, service_level, Contract(**band)
    low = cell_by_cell(
        lambda day: _worded(implied_penalty(day, *terms)[0], "none"), "Lowest penalty", targets
    )
    high = cell_by_cell(
        lambda day: _worded(implied_penalty(day, *terms)[1], "none"), "Highest penalty", targets
    )
    return low + high if width > 1 else [left + right for left, right in zip(low, high, strict=True)]


def _worded(numbers: Floats, undefined: str) -> NDArray[Any]:
    """Words for what is not a number, since a blank stands for a blank target."""
    answers = numbers.astype(object)
    answers[np.isnan(numbers)], answers[np.isinf(numbers)] = undefined, "no limit"
    return answers


@cell_function()
def capstaff_agents(
    targets: Amounts,
    mu: float,
    sigma: float,
    service_level: Share = USUAL_SERVICE_LEVEL,
    lower: Share = _LOWER,
) -> Spill:
    """The fewest agents whose capacity reaches each target's floor, if mu and sigma are exact.

    CAPSTAFF_PLAN also allows for the doubt about them.
    """
    contract = _floor_only(lower)
    return cell_by_cell(lambda target: staff(target, mu, sigma, service_level, contract), "Agents", targets)


@cell_function()
def capstaff_chance(
    agents: Amounts, targets: Amounts, mu: float, sigma: float, lower: Share = _LOWER
) -> Spill:
    """The chance that the capacity of these agents reaches each target's floor."""
    contract = _floor_only(lower)
    return cell_by_cell(lambda team, day: chance(team, day, mu, sigma, contract), "Chance", agents, targets)


def _floor_only(lower: Share) -> Contract:
    """The cap plays no part in a service level."""
    return Contract(lower, lower)
