"""A plan summed up: by week, by queue, at other service levels, and its settings."""

import datetime as dt
from collections import defaultdict
from dataclasses import replace

from xl_capstaff.base.tables import Column, Kind, Table, Value
from xl_capstaff.base.version import VERSION
from xl_capstaff.planning.columns import (
    AGENTS,
    COLUMNS,
    DATE,
    GAP,
    PLAIN_AVERAGE,
    QUEUE,
    ROBUST_AGENTS,
    ROSTERED,
    TARGET,
)
from xl_capstaff.planning.people.rota import Rota
from xl_capstaff.planning.plan import Plan
from xl_capstaff.planning.queue_plan import QueuePlan
from xl_capstaff.planning.queues import Failure
from xl_capstaff.planning.setting_rules import Stage
from xl_capstaff.planning.settings import DECLARED, SERVICE_LEVEL, Settings, settings_of

SERVICE_LEVELS = (0.80, 0.90, 0.95, 0.99)
WEEK = (Column("week", "Week starting", Kind.DATE, width=26), Column("days", "Days", Kind.COUNT, width=10))
WEEK_TOTALS = tuple(column.summed() for column in COLUMNS if column.total)
SHORT_DAYS = Column("short_days", "Short days", Kind.COUNT, total="Short days", optional=True)
SHORTAGE = (
    SHORT_DAYS,
    Column("short_by", "Person-days short", Kind.COUNT, width=18, total="Person-days short", optional=True),
)
BRIEF_COLUMNS = (
    QUEUE,
    Column("mu", "Capacity", Kind.ESTIMATE, width=9, optional=True),
    replace(AGENTS.summed(), help="", width=8, optional=True),
    replace(SHORT_DAYS, width=7),
    Column("warnings", "Warnings", Kind.COUNT, width=10, optional=True),
)


def weekly_table(plan: Plan) -> Table:
    """Each queue's weeks, one queue after another."""
    tables = [weeks_of(plan, queue) for queue in plan.queues]
    rows = ([q.queue, *row] for q, table in zip(plan.queues, tables, strict=True) for row in table.rows)
    table = Table("Weekly totals", (QUEUE, *tables[0].columns), rows)
    return table if plan.has_queues else table.select(table.keys[1:])


def weeks_of(plan: Plan, queue: QueuePlan) -> Table:
    """Totals for weeks that start on Monday; one row where there are no dates."""
    table = plan.table_of(queue)
    summed = [column for column in WEEK_TOTALS if column.key in table.keys]
    shortage = SHORTAGE if GAP.key in table.keys else ()
    weeks: dict[dt.date | None, list[dict[str, Value]]] = defaultdict(list)
    for date, day in zip(queue.targets.calendar(), table.records(), strict=True):
        weeks[date and date - dt.timedelta(date.weekday())].append(day)
    rows = (
        [monday, len(days), *(_total(days, c.key) for c in summed), *(_shortage(days) if shortage else ())]
        for monday, days in sorted(weeks.items(), key=lambda week: str(week[0]))
    )
    return Table("Weekly totals", (*WEEK, *summed, *shortage), rows)


def _numbers(days: list[dict[str, Value]], key: str) -> list[float]:
    return [value for day in days if isinstance(value := day.get(key), int | float)]


def _total(days: list[dict[str, Value]], key: str) -> float | None:
    return sum(numbers) if (numbers := _numbers(days, key)) else None


def _shortage(days: list[dict[str, Value]]) -> list[float | None]:
    """Spare people on one day do not make up for another. With none known, it is blank and not 0."""
    gaps = _numbers(days, GAP.key)
    lacking = [-gap for gap in gaps if gap < 0]
    return [len(lacking), sum(lacking)] if gaps else [None, None]


def full_time_equivalents(plan: Plan, queue: QueuePlan) -> float | None:
    """The people that a queue's rostered days take, spread over the whole plan's period."""
    if not len(queue.targets):
        return None
    return float(queue.rostered.sum() / plan.weeks / queue.settings.working_days)


def brief_table(plan: Plan) -> Table:
    """A line for each queue, to open a tab or a report with."""
    rows: list[list[object]] = []
    for each in plan.outcomes:
        figures: list[object] = [None, "no plan", None]
        if isinstance(each, QueuePlan):
            figures = [each.fit.mu, each.agents.sum(), each.team.is_short.sum() if each.team else None]
        rows.append([each.queue, *figures, len(plan.warnings_of(each))])
    return Table("Queues in brief", BRIEF_COLUMNS, rows)


def overview_table(plan: Plan, rota: Rota) -> Table:
    """One row a queue, with the reason where it has no plan."""
    columns = (
        QUEUE,
        Column("model", "Model", Kind.TEXT),
        Column("mu", "Capacity", Kind.ESTIMATE),
        Column("low", "95% from", Kind.ESTIMATE),
        Column("high", "95% to", Kind.ESTIMATE),
        Column("days", "Days planned", Kind.COUNT),
        *(column.summed() for column in (AGENTS, ROBUST_AGENTS, ROSTERED)),
        Column("people", "People", Kind.COUNT, total="People"),
        PLAIN_AVERAGE.summed(),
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
        own = rota.of(each.queue)
        others = [own and own.smallest.people, None if naive is None else naive.sum()]
        estimate = [fit.model, fit.mu, *fit.mu_interval, len(each.targets)]
        rows.append([each.queue, *estimate, *totals, *others, len(plan.warnings_of(each)), None])
    return plan.in_sight(Table("Queues", columns, rows))


def service_level_table(queue: QueuePlan) -> Table:
    """What other service levels would take; beside a model chosen by name, by the robust one too."""
    targets, basis = queue.targets, queue.estimate
    estimates = {"agents": basis}
    if not basis.is_checked and basis.fit is not basis.robust:
        estimates["robust"] = replace(basis, is_checked=True)
    aims = {
        level: queue.settings.changed(objective=SERVICE_LEVEL, service_level=level)
        for level in SERVICE_LEVELS
    }
    robust = {level: aim.staff(queue.robust_capacity, targets.target) for level, aim in aims.items()}
    staffing = {
        Column(
            f"{name}_{level * 100:.0f}", f"{name.title()} at {level:.0%}", Kind.COUNT, total="Agent-days"
        ): each.staff(targets, aim, robust[level])
        for name, each in estimates.items()
        for level, aim in aims.items()
    }
    rows = zip(targets.calendar(), targets.target, *staffing.values(), strict=True)
    note = "A service level is the chance that the agents' capacity reaches the floor."
    return Table("What each service level would take", (DATE, TARGET, *staffing), rows, [note])


def terms_table(settings: Settings) -> Table:
    """What each queue has in place of the general settings. Values are text."""
    columns = (QUEUE, Column("setting", "Setting", Kind.TEXT), Column("value", "Value", Kind.TEXT))
    rows = (
        [name, DECLARED[key].label, DECLARED[key].shown(value)]
        for name, own in settings.queues.rows
        for key, value in own
    )
    return Table("Terms that queues have of their own", columns, rows)


def settings_table(settings: Settings) -> Table:
    """All that it takes, beside the data, to make the same plan again. Values are text."""
    rows = [[each.label, each.shown(settings.values[each.key])] for each in settings_of(Stage.REPORT)]
    columns = (Column("setting", "Setting", Kind.TEXT), Column("value", "Value", Kind.TEXT))
    return Table("Settings", columns, [*rows, ["xl_capstaff version", VERSION]])
