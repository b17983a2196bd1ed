"""What a service level is worth, target by target: the paper's Figures 8 and 9."""

import numpy as np

from xl_capstaff.base.tables import Column, Kind, Table
from xl_capstaff.base.wording import percent
from xl_capstaff.planning.columns import TARGET
from xl_capstaff.planning.queue_plan import QueuePlan
from xl_capstaff.staffing.capacity import Capacity
from xl_capstaff.staffing.economics import implied_penalty, profit_loss
from xl_capstaff.staffing.profit import most_profitable, profit_of

_MOST_TARGETS = 31
_PENALTY_MULTIPLES = (0.25, 0.5, 2.0, 4.0)


def economics_table(queue: QueuePlan) -> Table | None:
    """A row for each target in the plan, or else in the history, smallest first.

    The implied penalty needs the revenue and the agent cost. Profit and loss need the penalty too.
    """
    settings, mu, sigma = queue.settings, queue.fit.mu, queue.fit.sigma
    contract, level, prices = settings.contract, settings.service_level, settings.prices
    revenue, cost = settings.revenue, settings.agent_cost
    if revenue is None or cost is None:
        return None
    target = np.unique(queue.targets.target if queue.targets.target.any() else queue.days.target)
    target = target[target > 0]
    target = target[np.linspace(0, len(target) - 1, min(len(target), _MOST_TARGETS)).round().astype(int)]
    capacity = Capacity.known(mu, sigma)
    safe = capacity.fewest_agents(contract.floor(target), level)
    low, high = implied_penalty(target, mu, sigma, revenue, cost, level, contract)
    values = {
        TARGET: target,
        Column("agents", f"Agents for {percent(level)}", Kind.COUNT): safe,
        Column("lowest_penalty", "Lowest implied penalty", Kind.MONEY): low,
        Column("highest_penalty", "Highest implied penalty", Kind.MONEY): high,
    }
    notes = [
        f"These use the point estimates. Staffing for {percent(level)} gives the best profit only if an item "
        "short of the floor costs between the two implied penalties; they are blank where no penalty would "
        "do."
    ]
    if prices:
        best = most_profitable(capacity, target, contract, prices)
        values[Column("profit_agents", "Agents for profit", Kind.COUNT)] = best
        for key, heading, agents in (
            ("best_profit", "Best profit", best),
            ("profit", f"Profit at {percent(level)}", safe),
        ):
            values[Column(key, heading, Kind.MONEY)] = profit_of(capacity, agents, target, contract, prices)
        penalties = {"loss": prices.penalty}
        penalties |= {
            f"loss_x{times:g}": times * prices.penalty for times in _PENALTY_MULTIPLES if prices.penalty
        }
        for key, penalty in penalties.items():
            loss = profit_loss(target, mu, sigma, revenue, penalty, cost, level, contract)
            values[Column(key, f"Loss at penalty {penalty:,.4g}", Kind.SHARE)] = loss
        notes.append(
            "Loss is the share of the best profit that staffing for the service level gives up, at your "
            "penalty and at others. It is blank where even the best staffing makes no profit."
        )
    return Table("Service level against profit", values, zip(*values.values(), strict=True), notes)
