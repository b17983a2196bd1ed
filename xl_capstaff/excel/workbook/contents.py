"""All that the result tabs show, for any form of the workbook. The numbers come from `planning`."""

import textwrap
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from operator import itemgetter
from typing import Self

from xl_capstaff.base.notices import Progress, silent
from xl_capstaff.base.rows import queue_key
from xl_capstaff.base.tables import Table, Value
from xl_capstaff.base.wording import counted, listed, quoted
from xl_capstaff.excel.workbook import estimation_words, layout
from xl_capstaff.excel.workbook.layout import Block
from xl_capstaff.excel.workbook.quick.basis import basis_rows, point_rows
from xl_capstaff.excel.workbook.rota_contents import is_asked_for, rota_blocks
from xl_capstaff.excel.workbook.status import ALL_WELL, LONGEST_DETAIL
from xl_capstaff.loading.load import Inputs
from xl_capstaff.planning.people.rota import rota_of_plan
from xl_capstaff.planning.plan import Plan
from xl_capstaff.planning.queue_plan import QueuePlan
from xl_capstaff.planning.queues import about
from xl_capstaff.planning.reestimation import estimates_over_time
from xl_capstaff.planning.sentences import days_phrase, plan_sentence
from xl_capstaff.planning.tables.estimates import capacity_by_day_table
from xl_capstaff.planning.tables.past_days import daily_table, rate_lines_table
from xl_capstaff.planning.tables.shaping import marked_days
from xl_capstaff.planning.tables.totals import brief_table, weekly_table
from xl_capstaff.simulation import sample_days_in, sample_targets_in


@dataclass(frozen=True)
class Results:
    """`basis` says from which days, `watch` what to look out for, and `caption` whose the charts are."""

    plan: Plan
    charted: QueuePlan
    tables: Mapping[Block, Sequence[Sequence[Value]]]
    basis: str
    caption: str
    # The hidden tabs that are of use, by the names that they start with.
    tabs_in_use: frozenset[str]
    # Warnings about the workbook itself, which go before the plan's.
    alerts: tuple[str, ...]

    @property
    def warnings(self) -> list[str]:
        return [*self.alerts, *(notice.in_sheet for notice in self.plan.warnings)]

    @property
    def watch(self) -> str:
        return _watch(self.plan, self.alerts)

    @cached_property
    def blocks(self) -> Mapping[Block, Sequence[Sequence[Value]]]:
        return {**self.tables, layout.REMARKS: list(estimation_words.remarks(self.plan, self.warnings))}

    def alerting(self, *alerts: str) -> Self:
        return replace(self, alerts=(*alerts, *self.alerts))

    def in_format_1(self) -> Self:
        """For a workbook that has no place for some of them."""
        if not any(queue.team for queue in self.plan.queues):
            return self
        return self.alerting(
            "This older workbook has no columns for the gap and the safe target of the people available. "
            "Run capstaff upgrade to add them."
        )


def results_of(inputs: Inputs, progress: Progress = silent) -> Results:
    """Raises where no queue has a result."""
    plan = inputs.plan(progress)
    plan.require_a_result()
    charted, caption = _charted(plan, plan.settings.charted_queue)
    trend = estimates_over_time(charted.history, charted.settings, latest=layout.LATEST_ESTIMATES)
    past = daily_table(charted.days, charted.settings.contract)
    rota, several = rota_of_plan(plan), len(plan.outcomes) > 1
    blocks: dict[Block, Sequence[Sequence[Value]]] = {
        layout.PLAN: [
            [day.get(column.key) for column in layout.PLAN.columns] for day in marked_days(plan.table)
        ],
        layout.WEEKS: layout.WEEKS.rows_of(weekly_table(plan)),
        layout.HEADLINE: estimation_words.headline(charted),
        layout.BRIEF: layout.BRIEF.rows_of(brief_table(plan)) if several else [],
        **rota_blocks(rota, charted.queue),
        layout.ESTIMATES: [*estimation_words.estimates(plan), *estimation_words.over_time(charted, trend)],
        layout.LIVE_TREND: list(estimation_words.over_time(charted, trend)),
        layout.CAPACITY: [[queue.queue, queue.fit.mu, queue.fit.sigma] for queue in plan.queues],
        layout.BASIS: basis_rows(plan),
        layout.POINTS: point_rows(plan),
        layout.AGENTS_CHART: _agents_chart(plan, charted),
        layout.RATES_CHART: layout.RATES_CHART.rows_of(past),
        layout.LINES_CHART: layout.LINES_CHART.rows_of(rate_lines_table(charted)),
        layout.DAYS_CHART: _by_day(layout.DAYS_CHART, past),
        layout.TREND_CHART: _by_day(layout.TREND_CHART, trend),
        layout.COURSE_CHART: _course_chart(charted),
    }
    used = {
        "Rota": is_asked_for(rota),
        "Queues": several or plan.settings.queues,
        "Decisions": inputs.decisions,
    }
    tabs = frozenset(tab for tab, is_used in used.items() if is_used)
    return Results(plan, charted, blocks, _basis(plan), caption, tabs, tuple(_sample_warning(inputs)))


def _charted(plan: Plan, wanted: str | None) -> tuple[QueuePlan, str]:
    chosen = next((q for q in plan.queues if wanted and queue_key(q.queue) == queue_key(wanted)), None)
    queue = chosen or next((q for q in plan.queues if len(q.targets)), plan.queues[0])
    if len(plan.outcomes) == 1:
        return queue, ""
    advice = f"{quoted(wanted)} has no results" if wanted and not chosen else "Choose another in Settings"
    return queue, f"Charted: queue {quoted(queue.queue)}. {advice}."


def _agents_chart(plan: Plan, queue: QueuePlan) -> list[list[Value]]:
    """A format-1 chart also marks the robust number, which must not show as a second one under `auto`."""
    rows = _by_day(layout.AGENTS_CHART, plan.table_of(queue))
    return [[day, agents, agents if plan.out_of_sight else robust] for day, agents, robust in rows]


def _course_chart(queue: QueuePlan) -> list[list[Value]]:
    """A blank may be drawn as 0, so an upper end that cannot be known hides behind the estimate."""
    days = zip(queue.days.rows.tolist(), capacity_by_day_table(queue.estimate.robust).records(), strict=True)
    return [
        [day["date"] or row, day["capacity"], day["low"], day["high"] or day["capacity"]] for row, day in days
    ]


def _by_day(block: Block, table: Table) -> list[list[Value]]:
    """Without dates, a past day goes by its row of History, and a coming one by its place in the plan."""
    numbers = table.column("row") if "row" in table.keys else range(1, len(table.rows) + 1)
    rows = [[row[0] or number, *row[1:]] for number, row in zip(numbers, block.rows_of(table), strict=True)]
    return sorted((row for row in rows if None not in row), key=itemgetter(0))


def _sample_warning(inputs: Inputs) -> list[str]:
    """Real days pasted among the sample's would give a plausible wrong plan."""
    tab, count = "History", sample_days_in(inputs.history)
    if not count and inputs.targets is not None:
        tab, count = "Targets", sample_targets_in(inputs.targets)
    if count < 2:
        return []
    return [f"{count:,} days in {tab} are simulated sample data. Delete them before you plan real days."]


def _basis(plan: Plan) -> str:
    if len(plan.outcomes) == 1:
        return f"{days_phrase(plan.fit.days)}, with the {plan.fit.model} model"
    dates = [date for queue in plan.queues for date in queue.fit.days.calendar() if date]
    span = f", {min(dates)} to {max(dates)}" if dates else ""
    days = sum(queue.fit.days_used for queue in plan.queues)
    return f"{counted(days, 'day')} of {counted(len(plan.queues), 'queue')}{span}"


def _watch(plan: Plan, alerts: Sequence[str]) -> str:
    parts = [*alerts]
    if plan.failures:
        names = listed([quoted(failure.queue) for failure in plan.failures], 3)
        parts.append(f"NO PLAN for {names}.")
    if not plan.table.rows:
        parts.append("There are no days to plan yet: type them on the Targets tab.")
    if warnings := plan.warnings:
        failed = (about(each.queue, each.error.in_sheet) for each in plan.failures)
        first = next(failed, warnings[0].in_sheet)
        parts.append(f"{counted(len(warnings), 'warning')}, in full on the Estimation tab: {first}")
    calm = [ALL_WELL, plan_sentence(plan.queues[0]), *plan.notes] if len(plan.outcomes) == 1 else [ALL_WELL]
    return textwrap.shorten(" ".join(parts or calm), LONGEST_DETAIL, placeholder=" ...")
