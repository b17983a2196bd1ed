"""What the report says of one queue. Each section fills a tab, or a part of the queue's own tab."""

from collections.abc import Callable
from dataclasses import dataclass, field
from functools import partial

import numpy as np

from xl_capstaff.base.errors import NotIdentifiedError
from xl_capstaff.base.history import History
from xl_capstaff.base.tables import Table
from xl_capstaff.planning import figures
from xl_capstaff.planning.backtest import Backtest, run_backtest
from xl_capstaff.planning.columns import AGENTS, NOTE, ROSTERED, SAFE_TARGET, TARGET, TEAM
from xl_capstaff.planning.compare import run_comparison
from xl_capstaff.planning.people.rota import Rota, days_table, patterns_table
from xl_capstaff.planning.plan import Plan
from xl_capstaff.planning.queue_plan import QueuePlan
from xl_capstaff.planning.reestimation import estimates_over_time
from xl_capstaff.planning.sentences import (
    basis_sentence,
    capacity_sentence,
    contract_sentence,
    paper_title,
    plan_sentence,
)
from xl_capstaff.planning.tables.estimates import capacity_by_day_table, estimates_table, track_record_table
from xl_capstaff.planning.tables.past_days import daily_table, rate_lines_table, share_table
from xl_capstaff.planning.tables.profit_table import economics_table
from xl_capstaff.planning.tables.shaping import (
    noted,
    numbered,
    titled,
    totals,
    without,
    without_empty_columns,
)
from xl_capstaff.planning.tables.summary import beside_plain_average, caveat_sentences, prices_sentence
from xl_capstaff.planning.tables.totals import service_level_table, weeks_of
from xl_capstaff.report.charts import draw
from xl_capstaff.report.page import Page
from xl_capstaff.report.styles import Style
from xl_capstaff.report.table_cells import Source

STAFFING, PAST_DAYS = "Staffing", "Past days"
NOT_IN_FULL = (
    "With this many queues, the report leaves out each one's backtest, its estimates over time and its "
    "models side by side. The plan is the same. For those too, report on fewer queues, or add --in-full to "
    "capstaff report."
)
_NO_BACKTEST = "There is no backtest, which takes about two months of history."

# Older days say little about today's team, and each month of them takes eight more fits.
_BACKTEST_DAYS = 365
_MOST_ESTIMATES = 24


@dataclass
class Sections:
    """By name, what fills each section that the data allows; and a sentence on any that it does not.

    A section returns its table of days, where the Summary can chart it.
    """

    fills: dict[str, Callable[[Page], Source | None]] = field(default_factory=dict)
    missing: str | None = None


def sections_of(plan: Plan, rota: Rota, queue: QueuePlan, *, in_full: bool = True) -> Sections:
    sections = Sections()
    if len(queue.targets):
        sections.fills[STAFFING] = partial(_staffing, plan, queue)
        sections.fills["Rota"] = partial(_rota, rota, queue.queue)
    backtest = _backtest_of(queue) if in_full else None
    sections.fills[PAST_DAYS] = partial(_past_days, queue)
    sections.fills["Estimation"] = partial(_estimation, queue, backtest, in_full)
    if backtest:
        sections.fills["Backtest"] = partial(_backtest, queue, backtest)
    else:
        sections.missing = _NO_BACKTEST if in_full else NOT_IN_FULL
    if economics := economics_table(queue):
        sections.fills["Economics"] = partial(_economics, queue, economics)
    return sections


def _backtest_of(queue: QueuePlan) -> Backtest | None:
    recent = queue.history.take(np.arange(len(queue.history))[-_BACKTEST_DAYS:])
    hindsight = queue.estimate.robust if len(queue.days) == len(recent) else None
    try:
        return run_backtest(recent, queue.settings, hindsight=hindsight)
    except NotIdentifiedError:
        return None


def _staffing(plan: Plan, queue: QueuePlan, page: Page) -> Source:
    page.say(plan_sentence(queue), queue.correction)
    days, levels = numbered(beside_plain_average(plan, queue)), numbered(service_level_table(queue))
    days = without_empty_columns(days)
    # The plan is too wide for a page to take these too.
    team = [column.key for column in TEAM if column.key in days.keys]
    staffing = without(days, *team, NOTE.key)
    source = page.table(titled(staffing, "The plan"), totals(staffing))
    if NOTE.key in days.keys:
        notes = days.select([days.keys[0], AGENTS.key, NOTE.key])
        page.table(Table("Your decisions", notes.columns, (row for row in notes.rows if row[-1])))
    if team:
        cover = days.select([days.keys[0], TARGET.key, ROSTERED.key, *team])
        page.table(
            Table("The team you have", cover.columns, cover.rows, [f"Safe target: {SAFE_TARGET.help}"])
        )
        page.table(without_empty_columns(plan.in_sight(weeks_of(plan, queue))))
    page.table(levels, totals(levels))
    return source


def _rota(rota: Rota, queue: str | None, page: Page) -> None:
    outcome = next(each for each in rota.outcomes if each.queue == queue)
    own = rota.of(queue)
    page.say(own.sentence if own else None)
    page.say(*(notice.in_sheet for notice in rota.warnings_of(outcome)), style=Style.WARNING)
    if own:
        patterns = patterns_table(own)
        page.table(patterns, totals(patterns))
        days = page.table(without_empty_columns(numbered(days_table(own))))
        draw(page, figures.rota_figure(days.table), days)


def _past_days(queue: QueuePlan, page: Page) -> Source:
    contract, unit = queue.settings.contract, queue.settings.unit
    page.say(contract_sentence(queue.days, contract), queue.estimate.robust.habit)
    shares, lines = page.working(share_table(queue.days)), page.working(rate_lines_table(queue))
    days = page.working(_by_date_or_row(daily_table(queue.days, contract), queue.days))
    draw(page, figures.output_figure(days.table, unit), days)
    draw(page, figures.share_figure(), shares)
    draw(page, figures.rate_figure(unit), days, lines)
    return days


def _estimation(queue: QueuePlan, backtest: Backtest | None, in_full: bool, page: Page) -> None:
    fit, settings = queue.fit, queue.settings
    page.say(capacity_sentence(fit, settings.unit), basis_sentence(fit), queue.estimate.robust.movement)
    for each in dict.fromkeys(filter(None, (fit, queue.estimate.paper))):
        table = without_empty_columns(estimates_table(each, settings.unit))
        page.table(table if each is fit else titled(table, paper_title(each)))

    if queue.estimate.robust.follows_time:
        course = page.working(capacity_by_day_table(queue.estimate.robust))
        draw(page, figures.capacity_figure(settings.unit), course)
    page.say(queue.track_record.sentence)
    if queue.track_record.days:
        page.table(track_record_table(queue.track_record))
    if in_full:
        _models_side_by_side(queue, page)
        _estimates_over_time(queue, backtest, page)


def _models_side_by_side(queue: QueuePlan, page: Page) -> None:
    comparison = run_comparison(queue.history, queue.targets, queue.settings, robust=queue.estimate.robust)
    models = comparison.models
    numbers = without(models, "extra", "assumes", "note")
    page.table(noted(numbers, comparison.spread, *caveat_sentences(models)))
    words = models.select(["model", "assumes", "extra"])
    rows = ([name, f"{assumes} ({extra})" if extra else assumes] for name, assumes, extra in words.rows)
    page.table(Table("What each model assumes", words.columns[:2], rows))


def _estimates_over_time(queue: QueuePlan, backtest: Backtest | None, page: Page) -> None:
    settings = queue.settings
    if backtest and len(queue.history) <= _BACKTEST_DAYS:
        over_time = backtest.estimates
    else:
        over_time = estimates_over_time(queue.history, settings, latest=_MOST_ESTIMATES)
    over_time = _by_date_or_row(over_time, queue.days)
    if over_time.rows:
        source = page.table(over_time)
        if len(over_time.rows) > 1:
            draw(page, figures.over_time_figure(over_time, settings.unit), source)


def _backtest(queue: QueuePlan, backtest: Backtest, page: Page) -> None:
    page.say("What would each model have staffed, knowing only the days before?", backtest.conclusion)
    if len(queue.history) > _BACKTEST_DAYS:
        page.say(f"It uses the latest {_BACKTEST_DAYS} days of the history.")
    own = (notice.in_sheet for notice in backtest.warnings if notice not in queue.history.notices)
    page.say(*own, style=Style.WARNING)
    days = page.working(_by_date_or_row(backtest.daily, queue.days))
    draw(page, figures.backtest_figure(days.table), days)
    page.table(backtest.performance)


def _economics(queue: QueuePlan, economics: Table, page: Page) -> None:
    settings, losses = queue.settings, [key for key in economics.keys if key.startswith("loss")]
    page.say(prices_sentence(settings))
    if queue.estimate.is_checked or queue.fit is queue.estimate.robust:
        page.say(
            "These agents take the estimate as exact, and the plan does not. Staff from the plan.",
            style=Style.WARNING,
        )
    main = without(economics, *losses)
    penalties = page.table(Table(main.title, main.columns, main.rows, main.notes[:1]))
    draw(page, figures.penalty_figure(settings), penalties)
    if losses:
        lost = economics.select(["target", *losses])
        source = page.table(Table("Profit given up", lost.columns, lost.rows, lost.notes[1:]))
        draw(page, figures.loss_figure(lost, settings), source)


def _by_date_or_row(table: Table, days: History) -> Table:
    return without(table, "date" if days.dates is None else "row")
