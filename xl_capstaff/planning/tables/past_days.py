"""The past, day by day: the numbers behind the paper's Figures 2 to 5, and the fate of every row."""

import numpy as np

from xl_capstaff.base.contract import Contract
from xl_capstaff.base.history import History
from xl_capstaff.base.tables import Column, Kind, Table
from xl_capstaff.planning.columns import CAP, DATE, FLOOR, ROW, TARGET
from xl_capstaff.planning.queue_plan import QueuePlan

_AGENTS = Column("agents", "Agents", Kind.AMOUNT)
_RESOLVED = Column("resolved", "Resolved", Kind.AMOUNT)
_BAR_EDGES = np.arange(0, 41) / 20


def daily_table(days: History, contract: Contract) -> Table:
    """Figure 2 plots the target, floor, cap and output; Figure 4 realised against target rate."""
    values = {
        ROW: days.rows,
        DATE: days.calendar(),
        _AGENTS: days.agents,
        TARGET: days.target,
        FLOOR: contract.floor(days.target),
        CAP: contract.cap(days.target),
        _RESOLVED: days.resolved,
        Column("share", "Share of target", Kind.SHARE): days.resolved / days.target,
        Column("target_rate", "Target per agent", Kind.ESTIMATE): days.target / days.agents,
        Column("realised_rate", "Resolved per agent", Kind.ESTIMATE): days.resolved / days.agents,
    }
    return Table("Past days", values, zip(*values.values(), strict=True))


def rate_lines_table(queue: QueuePlan) -> Table:
    """The two ends of each straight line in Figure 4."""
    rates, contract = queue.days.target / queue.days.agents, queue.settings.contract
    ends = np.array([0.95 * rates.min(), 1.05 * rates.max()])
    values = {
        Column("target_rate", "Target per agent", Kind.ESTIMATE): ends,
        Column("floor", "Floor", Kind.ESTIMATE): contract.floor(ends),
        Column("cap", "Cap", Kind.ESTIMATE): contract.cap(ends),
        Column("capacity", "Estimated capacity", Kind.ESTIMATE): np.full(2, queue.fit.mu),
    }
    return Table("Floor, cap and capacity per agent", values, zip(*values.values(), strict=True))


def share_table(days: History) -> Table:
    """Figure 3: days by output as a share of the target. A bar includes its upper edge, as the cap does."""
    bars = np.searchsorted(_BAR_EDGES[1:], np.round(days.resolved / days.target, 9))
    labels = [f"{low:.0%}–{low + 0.05:.0%}" for low in _BAR_EDGES[:-1]] + [f"over {_BAR_EDGES[-1]:.0%}"]
    rows = list(zip(labels, np.bincount(bars, minlength=len(labels)), strict=True))
    columns = (Column("share", "Output as a share of target", Kind.TEXT), Column("days", "Days", Kind.COUNT))
    return Table("Output as a share of target", columns, rows[bars.min() : bars.max() + 1])


def rows_table(days: History, fate: str = "used") -> Table:
    """Every row that was read, in its source's order. Pass a fit's `days` to see what that fit used."""
    kept = zip(days.rows.tolist(), days.calendar(), days.agents, days.resolved, days.target, strict=True)
    rows: list[tuple[int, *tuple[object, ...]]] = [(*day, fate) for day in kept]
    rows += [(o.row, o.date, o.agents, o.resolved, o.target, f"left out: {o.reason}") for o in days.left_out]
    columns = (ROW, DATE, _AGENTS, _RESOLVED, TARGET, Column("fate", "Used or left out", Kind.TEXT))
    return Table("Every row of the history", columns, sorted(rows, key=lambda row: row[0]))
