"""The what-if block: ordinary formulas that need no Python, and the same answers from Python to store."""

import contextlib
from collections.abc import Mapping

from xl_capstaff.base.amounts import as_amount
from xl_capstaff.base.errors import InputError
from xl_capstaff.excel.workbook.layout import CAPACITY
from xl_capstaff.inputs.formats.areas import Rows, Stored
from xl_capstaff.planning.settings import Settings
from xl_capstaff.staffing.service_level import chance, rostered, staff

QUEUE, TARGET, TEAM = TYPED = "what_if_queue", "what_if_target", "what_if_team"
SHOWING, MU, SIGMA = "what_if_showing", "what_if_mu", "what_if_sigma"
FLOOR, AGENTS, ROSTERED, CHANCE = "what_if_floor", "what_if_agents", "what_if_rostered", "what_if_chance"


def _share(name: str, percent_above: int = 1) -> str:
    """As in Python, 95, "95%" and 0.95 are the same."""
    return f"IF({name}+0>{percent_above},{name}/100,{name}+0)"


def _amount(name: str) -> str:
    return f"AND(ISNUMBER({name}),{name}>=0)"


def _estimate(column: int) -> str:
    row = f'IF({QUEUE}="",2,MATCH(TRUE,INDEX({CAPACITY.name},0,1)={QUEUE}&"",0))'
    return f"INDEX({CAPACITY.name},{row},{column})"


_MARGIN = f"NORMSINV({_share('service_level')})*{SIGMA}"
_ROOT = f"({_MARGIN}+SQRT(({_MARGIN})^2+4*{MU}*{FLOOR}))/(2*{MU})"
_READY = f"COUNT({MU},{SIGMA},{FLOOR})=3"

# The first three look along a column, so they are array formulas.
LOOK_UPS = {
    SHOWING: f'=IFERROR({_estimate(1)}&"","No such queue")',
    MU: f'=IFERROR(IF(ISNUMBER({_estimate(2)}),{_estimate(2)},"none"),"none")',
    SIGMA: f'=IFERROR(IF(ISNUMBER({_estimate(3)}),{_estimate(3)},"none"),"none")',
}
FORMULAS = {
    FLOOR: f'=IF({_amount(TARGET)},{TARGET}*{_share("contract_floor", 10)},"")',
    AGENTS: f'=IF({_READY},IF({FLOOR}=0,0,MAX(1,ROUNDUP(({_ROOT})^2*(1-10^-12),0))),"")',
    ROSTERED: f'=IF(ISNUMBER({AGENTS}),ROUNDUP({AGENTS}/(1-{_share("shrinkage")})*(1-10^-9),0),"")',
    CHANCE: (
        f"=IF(AND({_READY},{_amount(TEAM)}),IF({FLOOR}=0,1,IF({TEAM}=0,0,"
        f'NORMSDIST(({MU}*{TEAM}-{FLOOR})/({SIGMA}*SQRT({TEAM}))))),"")'
    ),
}


def answers(typed: Mapping[str, Stored], capacities: Rows, settings: Settings) -> dict[str, Stored]:
    """What the formulas give, as far as the typed cells allow. `capacities` holds queue, mu and sigma."""
    wanted = str(typed[QUEUE] or "").casefold()
    found: dict[str, Stored] = {}
    queue, *estimates = next(
        (row for row in capacities if wanted in ("", str(row[0]).casefold())), [None] * 3
    )
    with contextlib.suppress(InputError):
        mu, sigma = (as_amount(value, "estimate") for value in estimates)
        found |= {SHOWING: queue or "", MU: mu, SIGMA: sigma}
        target = as_amount(typed[TARGET], "target")
        agents = int(staff(target, mu, sigma, settings.service_level, settings.contract))
        found |= {FLOOR: target * settings.contract.lower, AGENTS: agents}
        found[ROSTERED] = int(rostered(agents, settings.shrinkage))
        found[CHANCE] = float(chance(as_amount(typed[TEAM], "agents"), target, mu, sigma, settings.contract))
    return found
