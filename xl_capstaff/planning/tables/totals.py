"""A plan summed up: by week, by queue, at other service levels, and its settings."""

import datetime as dt
from collections import defaultdict

from xl_capstaff.base.tables import Column, Kind, Table, Value
from xl_capstaff.base.version import VERSION
from xl_capstaff.base.wording import percent
from xl_capstaff.planning.plan import COST, DATE, PROFIT, QUEUE, TARGET, Plan
from xl_capstaff.planning.queue_plan import QueuePlan
from xl_capstaff.planning.queues import Failure
from xl_capstaff.planning.settings import Settings

SERVICE_LEVELS = (0.80, 0.90, 0.95, 0.99)
WEEK = (Column("week", "Week starting", Kind.DATE), Column("days", "Days", Kind.COUNT))
WEEK_TOTALS = (
    TARGET,
    Column("agents", "Agent-days", Kind.COUNT),
    Column("robust_agents", "Robust agent-days", Kind.COUNT),
    Column("rostered", "Rostered days", Kind.COUNT),
    COST,
    PROFIT,
)


def weekly_table(plan: Plan) -> Table:
    """Each queue's totals for weeks that start on Monday; one row a queue where there are no dates."""
    rows: list[list[object]] = []
    summed = [column for column in WEEK_TOTALS if column.key in plan.table.keys]
    for queue in plan.queues:
        weeks: dict[dt.date | None, list[dict[str, Value]]] = defaultdict(list)
        for date, day in zip(queue.targets.calendar(), plan.table_of(queue).records(), strict=True):
            weeks[date and date - dt.timedelta(date.weekday())].append(day)
        for monday, days in sorted(weeks.items(), key=lambda week: str(week[0])):
            rows.append([queue.queue, monday, len(days), *(_total(days, column.key) for column in summed)])
    columns = (QUEUE, *WEEK, *summed)
    table = Table("Weekly totals", columns, rows)
    return table if plan.has_queues else table.select(table.keys[1:])


def _total(days: list[dict[str, Value]], key: str) -> float:
    return sum(value for day in days if isinstance(value := day[key], int | float))


def full_time_equivalents(plan: Plan, queue: QueuePlan) -> float | None:
    """The people that a queue's rostered days take, spread over the whole plan's period."""
    if not len(queue.targets):
        return None
    return float(queue.rostered.sum() / plan.weeks / plan.settings.working_days)


def overview_table(plan: Plan) -> Table:
    """One row a queue, with the reason where it has no plan."""
    columns = (
        QUEUE,
        Column("model", "Model", Kind.TEXT),
        Column("mu", "Capacity", Kind.ESTIMATE),
        Column("low", "95% from", Kind.ESTIMATE),
        Column("high", "95% to", Kind.ESTIMATE),
        Column("days", "Days planned", Kind.COUNT),
        *WEEK_TOTALS[1:4],
        Column("fte", "Full-time equivalents", Kind.AMOUNT),
        Column("plain_average", "Agent-days on the plain average", Kind.COUNT),
        Column("warnings", "Warnings", Kind.COUNT),
        Column("error", "Why there is no plan", Kind.TEXT),
    )
    rows: list[list[object]] = []
    for each in plan.outcomes:
        if isinstance(each, Failure):
            rows.append([each.queue, *[None] * (len(columns) - 2), str(each.error)])
            continue
        fit, naive = each.fit, each.plain_average_agents
        totals = [agents.sum() for agents in (each.agents, each.robust_agents, each.rostered)]
        others = [full_time_equivalents(plan, each), None if naive is None else naive.sum()]
        estimate = [fit.model, fit.mu, *fit.mu_interval, len(each.targets)]
        rows.append([each.queue, *estimate, *totals, *others, len(plan.warnings_of(each)), None])
    return Table("Queues", columns, rows)


def service_level_table(queue: QueuePlan) -> Table:
    """What other service levels would take, by the plan's model and by the robust one."""
    targets, floor = queue.targets, queue.settings.contract.floor(queue.targets.target)
    capacities = {"agents": queue.fit.capacity_for(targets)}
    if queue.fit is not queue.estimate.robust:
        capacities["robust"] = queue.estimate.robust_capacity(targets)
    staffing = {
        Column(f"{name}_{level * 100:.0f}", f"{name.title()} at {level:.0%}", Kind.COUNT): (
            capacity.fewest_agents(floor, level)
        )
        for name, capacity in capacities.items()
        for level in SERVICE_LEVELS
    }
    rows = zip(targets.calendar(), targets.target, *staffing.values(), strict=True)
    note = "A service level is the chance that the agents' capacity reaches the floor."
    return Table("What each service level would take", (DATE, TARGET, *staffing), rows, [note])


def settings_table(settings: Settings) -> Table:
    """All that it takes, beside the data, to make the same plan again. Values are text."""
    options = settings.options
    values = {
        "Model": settings.model,
        "Floor": percent(settings.contract.lower),
        "Cap": percent(settings.contract.upper),
        "Objective": settings.objective.replace("_", " "),
        "Service level": percent(settings.service_level),
        "Shrinkage": percent(settings.shrinkage),
        "Window (days)": settings.window or "all",
        "Unit of work": settings.unit,
        "Working days a week": settings.working_days,
        "Revenue": settings.revenue,
        "Penalty": settings.penalty,
        "Agent cost": settings.agent_cost,
        "Effects": options.effects or "none",
        "Speed-up share": percent(options.speedup_share),
        "Epsilon": percent(options.epsilon),
        "Left truncation point": "the lowest seen" if options.left is None else percent(options.left),
        "xl_capstaff version": VERSION,
    }
    columns = (Column("setting", "Setting", Kind.TEXT), Column("value", "Value", Kind.TEXT))
    return Table("Settings", columns, ([name, _as_text(value)] for name, value in values.items()))


def _as_text(value: object) -> str:
    return "not given" if value is None else f"{value:.15g}" if isinstance(value, float) else str(value)
