"""The functions that start from a known mu and sigma, and answer target by target."""

from xl_capstaff.base.contract import STANDARD_CONTRACT, Contract
from xl_capstaff.base.shares import USUAL_SERVICE_LEVEL, Share
from xl_capstaff.excel.cells.cell_by_cell import Amounts, cell_by_cell
from xl_capstaff.excel.cells.function import cell_function
from xl_capstaff.excel.cells.spills import Spill
from xl_capstaff.staffing.service_level import chance, staff

_LOWER = STANDARD_CONTRACT.lower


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
