"""The what-if block: one day by Quick plan's formulas, and the same answers from Python to store."""

import contextlib
from collections.abc import Mapping

import numpy as np

from xl_capstaff.base.amounts import as_amount
from xl_capstaff.base.errors import InputError
from xl_capstaff.base.rows import queue_key
from xl_capstaff.excel.workbook.layout import BASIS, CAPACITY
from xl_capstaff.excel.workbook.quick import day_formulas, own_terms
from xl_capstaff.excel.workbook.quick.basis import DAY_ZERO, PER_QUEUE
from xl_capstaff.inputs.formats.areas import Rows, Stored
from xl_capstaff.planning.settings import DECLARED, PROFIT, Settings
from xl_capstaff.staffing.capacity import Capacity
from xl_capstaff.staffing.compression import HIGHEST_LEVEL, LOWEST_LEVEL
from xl_capstaff.staffing.service_level import chance, rostered, staff

QUEUE, TARGET, TEAM = TYPED = "what_if_queue", "what_if_target", "what_if_team"
SHOWING, MU, SIGMA, NOTE = "what_if_showing", "what_if_mu", "what_if_sigma", "what_if_note"
FLOOR, AGENTS, ROSTERED, CHANCE = "what_if_floor", "what_if_agents", "what_if_rostered", "what_if_chance"
# The column of hidden cells that holds `STEPS`.
WORKING = "capstaff_what_if"

_SOURCES = [*TYPED, BASIS.name, *(DECLARED[key].cell_name for key in own_terms.TERMS), own_terms.TAB]
STEPS = day_formulas.steps(
    # With no queue typed, it shows the first.
    {
        "date": '""',
        "target": TARGET,
        "queue": f'IF({QUEUE}="",INDEX({BASIS.name},2,1),{QUEUE})',
        "people": TEAM,
    },
    # The steps are saved without results, so any edit must set them all calculating.
    used=f"COUNTA({','.join(_SOURCES)})>0",
)
_HAS_TEAM = 'AND({agents}<>"",ISNUMBER({people}),N({people})>0)'
STEPS["chance"] = f'IF({_HAS_TEAM},MIN(1,{day_formulas.chance_of("{people}")}),"")'


def _step(key: str) -> str:
    return f"INDEX({WORKING},{list(STEPS).index(key) + 1},1)"


def _estimate(column: int) -> str:
    names = f'SUBSTITUTE(INDEX({CAPACITY.name},0,1)," ","")'
    row = f'IF({QUEUE}="",2,MATCH(TRUE,{names}=SUBSTITUTE({QUEUE}," ",""),0))'
    return f"INDEX({CAPACITY.name},{row},{column})"


# These look along a column, so they are array formulas.
LOOK_UPS = {
    SHOWING: f'=IFERROR({_estimate(1)}&"","No such queue")',
    MU: f'=IFERROR(IF(ISNUMBER({_estimate(2)}),{_estimate(2)},"none"),"none")',
    SIGMA: f'=IFERROR(IF(ISNUMBER({_estimate(3)}),{_estimate(3)},"none"),"none")',
}
_SHOWN = {FLOOR: "floor", AGENTS: "agents", ROSTERED: "rostered", CHANCE: "chance", NOTE: "note"}
FORMULAS = {name: f"={_step(key)}" for name, key in _SHOWN.items()}


def estimates(typed: Mapping[str, Stored], capacities: Rows) -> dict[str, Stored]:
    """What `LOOK_UPS` give, where the queue is known. `capacities` holds queue, mu and sigma."""
    wanted = str(typed[QUEUE] or "").casefold()
    found = (row for row in capacities if wanted in ("", str(row[0]).casefold()) and row[1] is not None)
    return next(({SHOWING: queue or "", MU: mu, SIGMA: sigma} for queue, mu, sigma in found), {})


def answers(typed: Mapping[str, Stored], basis: Rows, points: Rows, general: Settings) -> dict[str, Stored]:
    """What `FORMULAS` give, where that is a number."""
    wanted = queue_key(str(typed[QUEUE] or ""))
    records = (dict(zip((column.key for column in BASIS.columns), row, strict=True)) for row in basis)
    queue = next((record for record in records if wanted in ("", queue_key(str(record["key"])))), None)
    target, team = (each if type(each) in (int, float) else 0 for each in (typed[TARGET], typed[TEAM]))
    found: dict[str, Stored] = {}
    with contextlib.suppress(InputError):
        if queue is None:
            return found
        settings, key = (
            general.for_queue(str(queue["key"])),
            as_amount(queue["number"], "queue") * PER_QUEUE + DAY_ZERO,
        )
        level, floor = (
            settings.service_level,
            settings.contract.lower * as_amount(target, "", above_zero=True),
        )
        if settings.objective == PROFIT or not LOWEST_LEVEL <= level <= HIGHEST_LEVEL:
            return found
        _, weight, mu, sigma, tau = np.array([row for row in points if row[0] == key], dtype=float).T
        robust = Capacity(mu, sigma, weight, tau)
        judges = [robust] if queue["is_robust"] else []
        if queue["sigma"] is not None:
            judges.append(Capacity.known(as_amount(queue["mu_0"], "mu"), as_amount(queue["sigma"], "sigma")))
        agents = max(int(judge.fewest_agents(np.array(floor), level)) for judge in judges)
        if agents <= day_formulas.MOST_AGENTS:
            found = {FLOOR: floor, AGENTS: agents, ROSTERED: int(rostered(agents, settings.shrinkage))}
            size = as_amount(team, "agents", above_zero=True)
            found[CHANCE] = float(robust.chance(np.array(size), np.array(floor)))
    return found


def format_1_answers(typed: Mapping[str, Stored], capacities: Rows, settings: Settings) -> dict[str, Stored]:
    """Its formulas take mu and sigma as exact."""
    known, found = estimates(typed, capacities), dict[str, Stored]()
    with contextlib.suppress(InputError):
        mu, sigma, target = (as_amount(each, "") for each in (known.get(MU), known.get(SIGMA), typed[TARGET]))
        agents = int(staff(target, mu, sigma, settings.service_level, settings.contract))
        found |= {FLOOR: target * settings.contract.lower, AGENTS: agents}
        found[ROSTERED] = int(rostered(agents, settings.shrinkage))
        found[CHANCE] = float(chance(as_amount(typed[TEAM], "agents"), target, mu, sigma, settings.contract))
    return found
