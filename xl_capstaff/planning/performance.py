"""How a stretch of days went, or would have gone with other staffing: the paper's Table 3."""

import math
from dataclasses import astuple, dataclass

import numpy as np
from scipy.special import stdtr

from xl_capstaff.base.amounts import Bools, Floats, Ints
from xl_capstaff.base.contract import Contract
from xl_capstaff.base.history import History
from xl_capstaff.base.tables import Column, Kind, Table
from xl_capstaff.staffing.capacity import Capacity
from xl_capstaff.staffing.profit import expected_gap

_COLUMNS = (
    Column("staffing", "Staffing", Kind.TEXT),
    Column("basis", "Basis", Kind.TEXT),
    Column("days", "Days", Kind.COUNT),
    Column("mean_target", "Mean target", Kind.AMOUNT),
    Column("target_variation", "Target variation", Kind.RATIO),
    Column("resolved", "Resolved", Kind.AMOUNT),
    Column("share_at_floor", "Days at or above floor", Kind.SHARE),
    Column("shortfall", "Shortfall", Kind.SHARE),
    Column("load_factor", "Load factor (estimated)", Kind.RATIO),
    Column("agent_days", "Agent-days", Kind.COUNT),
)
_NOTES = (
    "Observed rows are what happened. Estimated rows are what that model's staffing would have given, as the "
    "robust model judges it with hindsight.",
    "Target variation is the targets' standard deviation over their mean. Shortfall is the output missing "
    "below the floor, as a share of all targets. Load factor is the mean of target over capacity.",
)


@dataclass(frozen=True)
class Performance:
    staffing: str
    basis: str
    days: int
    mean_target: float
    target_variation: float
    resolved: float
    share_at_floor: float
    shortfall: float
    load_factor: float
    agent_days: float


@dataclass(frozen=True)
class Judge:
    """What the team could do, with hindsight, on each of some days."""

    capacity: Capacity
    contract: Contract

    def on(self, days: Bools) -> "Judge":
        return Judge(self.capacity.on(days), self.contract)

    @property
    def mu(self) -> Floats:
        return np.exp(self.capacity.average(np.log(self.capacity.mu)))


def performance_table(rows: list[Performance]) -> Table:
    return Table("Performance", _COLUMNS, map(astuple, rows), _NOTES)


def observed(name: str, days: History, contract: Contract, judge: Judge | None) -> Performance:
    reached = contract.reaches_floor(days.resolved, days.target)
    missing = np.where(reached, 0, contract.floor(days.target) - days.resolved)
    return _summed(name, "observed", days.target, days.agents, days.resolved, reached, missing, judge)


def estimated(name: str, days: History, agents: Ints, judge: Judge) -> Performance:
    """Light days are taken to end, on average, at the share of the target where they really did."""
    capacity, floor, cap = judge.capacity, judge.contract.floor(days.target), judge.contract.cap(days.target)

    def flat_out_and_light(team: Floats | Ints) -> tuple[Floats, Floats]:
        light = capacity.chance(team, cap)
        return cap * (1 - light) - expected_gap(capacity, team, cap), light * days.target

    flat_out, light = flat_out_and_light(days.agents)
    # A team may often pass the cap, but one mistyped day must not lift all the others.
    highest = max(judge.contract.upper, np.quantile(days.resolved / days.target, 0.9, method="lower"))
    output = np.minimum(days.resolved, highest * days.target)
    landing = (output - flat_out).sum() / max(light.sum(), 1e-9 * days.target.sum())
    flat_out, light = flat_out_and_light(agents)
    resolved = (
        flat_out
        + np.clip(landing, min(judge.contract.lower, np.median(days.resolved / days.target)), highest) * light
    )
    chance, missing = capacity.chance(agents, floor), expected_gap(capacity, agents, floor)
    return _summed(name, "estimated", days.target, agents, resolved, chance, missing, judge)


def _summed(
    name: str,
    basis: str,
    target: Floats,
    agents: Floats | Ints,
    resolved: Floats,
    reached: Floats | Bools,
    missing: Floats,
    judge: Judge | None,
) -> Performance:
    return Performance(
        name,
        basis,
        len(target),
        float(target.mean()),
        float(target.std(ddof=1) / target.mean()) if len(target) > 1 else math.nan,
        float(resolved.sum()),
        float(reached.mean()),
        float(missing.sum() / target.sum()),
        float(np.mean(target / (agents * judge.mu))) if judge and agents.all() else math.nan,
        float(agents.sum()),
    )


def improvement_pvalue(met_before: int, days_before: int, met_after: int, days_after: int) -> float:
    """The one-sided, pooled t-test that more days reach the floor afterwards (§6). NaN where nothing varies.

    >>> round(improvement_pvalue(49, 59, 56, 61), 3)
    0.075
    """
    before, after, freedom = met_before / days_before, met_after / days_after, days_before + days_after - 2
    squares = met_before * (1 - before) + met_after * (1 - after)
    if squares == 0:
        return math.nan
    error = math.sqrt(squares / freedom * (1 / days_before + 1 / days_after))
    return float(stdtr(freedom, (before - after) / error))
