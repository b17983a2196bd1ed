"""Staffing for a service level, from numbers as a user gives them."""

import numpy as np
from numpy.typing import ArrayLike

from xl_capstaff.base.amounts import TOLERANCE, Floats, Ints, as_amount, as_amounts
from xl_capstaff.base.contract import STANDARD_CONTRACT, Contract, as_contract
from xl_capstaff.base.errors import InputError
from xl_capstaff.base.history import Targets
from xl_capstaff.base.keywords import Keyword, spelt_out
from xl_capstaff.base.shares import USUAL_SERVICE_LEVEL, Share, as_service_level, as_shrinkage
from xl_capstaff.staffing.capacity import Capacity, checked_agents

ARGUMENTS = {
    "agents": Keyword("A number of agents, or one for each target."),
    "targets": Keyword("The client's target for a day, or several. 0 is a closed day."),
    "mu": Keyword("What one agent can handle a day, on average. Unlike in a plan, it is taken as exact."),
    "sigma": Keyword("The standard deviation of one agent's day."),
    "service_level": Keyword("The chance wanted that capacity reaches the floor: alpha in the paper."),
    "shrinkage": Keyword("The share of rostered time that is lost."),
    "contract": Keyword("The floor and the cap, as a `Contract`."),
    "revenue": Keyword("What the client pays for each item, up to the cap: r."),
    "penalty": Keyword("What each item short of the floor costs: p."),
    "agent_cost": Keyword("What one working agent costs a day: S."),
}


@spelt_out(ARGUMENTS)
def staff(
    targets: ArrayLike | Targets,
    mu: float,
    sigma: float,
    service_level: Share = USUAL_SERVICE_LEVEL,
    contract: Contract = STANDARD_CONTRACT,
) -> Ints:
    """The fewest agents whose capacity reaches each target's floor with chance `service_level` (eq. 4).

    Args:
        {options}

    >>> staff([2000, 0, 7000], mu=57, sigma=83.7).tolist()
    [49, 0, 140]
    """
    floor = as_contract(contract).floor(as_targets(targets))
    return known_capacity(mu, sigma).fewest_agents(floor, as_service_level(service_level))


@spelt_out(ARGUMENTS)
def chance(
    agents: ArrayLike,
    targets: ArrayLike | Targets,
    mu: float,
    sigma: float,
    contract: Contract = STANDARD_CONTRACT,
) -> Floats:
    """The chance that the capacity of `agents` reaches each target's floor.

    Args:
        {options}

    >>> round(float(chance(49, 2000, mu=57, sigma=83.7)), 4)
    0.9549
    """
    team, target = paired(agents, targets)
    return known_capacity(mu, sigma).chance(team, as_contract(contract).floor(target))


@spelt_out(ARGUMENTS)
def rostered(agents: ArrayLike, shrinkage: Share) -> Ints:
    """How many to roster so that `agents` are left after leave, sickness and training.

    Args:
        {options}

    >>> rostered([70, 21], "30%").tolist()
    [100, 30]
    """
    needed = as_amounts(agents, "agents") / (1 - as_shrinkage(shrinkage))
    return checked_agents(np.ceil(needed * (1 - TOLERANCE)))


def left_after_shrinkage(people: Floats | Ints, shrinkage: float) -> Ints:
    """The most agents for whom `rostered` asks no more than `people`."""
    return np.floor(people * (1 - shrinkage) / (1 - TOLERANCE)).astype(np.int64)


def known_capacity(mu: float, sigma: float) -> Capacity:
    return Capacity.known(as_amount(mu, "mu", above_zero=True), as_amount(sigma, "sigma"))


def as_targets(targets: ArrayLike | Targets) -> Floats:
    return targets.target if isinstance(targets, Targets) else as_amounts(targets, "target")


def paired(agents: ArrayLike, targets: ArrayLike | Targets) -> tuple[Floats, Floats]:
    """Agents and targets in one shape; a single number serves for every day."""
    team, target = as_amounts(agents, "agents"), as_targets(targets)
    try:
        team, target = np.broadcast_arrays(team, target)
    except ValueError:
        raise InputError(
            f"There are {team.size} numbers of agents for {target.size} targets. Give one for each target."
        ) from None
    return team, target
