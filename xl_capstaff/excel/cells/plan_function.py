"""The plan as one formula, laid out to stand beside its targets."""

from collections.abc import Sequence
from itertools import zip_longest
from typing import Any

from xl_capstaff.base.history import History
from xl_capstaff.base.tables import Value
from xl_capstaff.base.targets import Targets
from xl_capstaff.excel.cells.arguments import Meaning
from xl_capstaff.excel.cells.choices import (
    MODEL_OPTIONS,
    PLANNING_WINDOW,
    PROFIT_OPTIONS,
    chosen_queues,
    one_queue,
    own_days,
    settings_from,
)
from xl_capstaff.excel.cells.function import cell_function
from xl_capstaff.excel.cells.own_headings import under
from xl_capstaff.excel.cells.plan_rows import COLUMNS, NO_PLAN, marked_days
from xl_capstaff.excel.cells.ranges import Cells
from xl_capstaff.excel.cells.remembering import remembered, targets_in
from xl_capstaff.excel.cells.spills import FAILURE_MARK, Spill, text_rows
from xl_capstaff.inputs.day_tables.targets_table import bare_targets, upright
from xl_capstaff.inputs.layout.headings import TARGETS
from xl_capstaff.inputs.layout.listing import open_table
from xl_capstaff.inputs.read_options import AUTOMATIC
from xl_capstaff.planning.estimate import Estimate, estimate
from xl_capstaff.planning.plan import Plan
from xl_capstaff.planning.queue_plan import QueuePlan, plan_queue
from xl_capstaff.planning.queues import about, for_each_queue, paired_by_queue
from xl_capstaff.planning.sentences import basis_sentence
from xl_capstaff.planning.settings import Settings

_HEADING, _CONTINUED = "Warnings and notes on the whole plan", "Warnings (continued)"
# These make a number unsafe to schedule from, so no other queue's lesser warning may push them out of sight.
_URGENT = ("queue_failed", "plan_at_risk")


@cell_function(
    *("service_level", "model", "shrinkage", "lower", "upper", "window", "queue"),
    *(*MODEL_OPTIONS, "speedup_share", *PROFIT_OPTIONS, "headings"),
    targets=Meaning(
        "The coming days: a column of targets, with their dates to the left if you like, or a table headed "
        "date, target and queue. 0 is a closed day.",
        lambda cells, _: cells,
        is_range=True,
    ),
    window=PLANNING_WINDOW,
)
def capstaff_plan(
    history: History,
    targets: Cells,
    *,
    queue: str | None = None,
    headings: Sequence[str] = (),
    **choices: Any,
) -> Spill:
    """The agents that each coming day needs and their chance, with the plan's warnings to the right."""
    past = history if queue is None else one_queue(history, queue)
    coming = own_days(targets_in(targets), queue)
    plan = _plan(past, coming, settings_from(**choices))
    plan.require_a_result()
    if headings:
        top, days = [], under(headings, COLUMNS, marked_days(plan, NO_PLAN))
    else:
        table = _beside(_table(plan), _remarks(plan))
        top, days = table[:1], table[1:]
    by_row = dict(zip(sorted(coming.rows.tolist()), days, strict=True))
    return [*top, *(by_row.get(row, [None]) for row in _rows_below_heading(targets))]


def _plan(history: History, targets: Targets, settings: Settings) -> Plan:
    """As `make_plan`, but each queue's fit serves all cells, whatever their targets and service level."""
    fitting = Settings(settings.model, settings.contract, window=settings.window, options=settings.options)
    queues = chosen_queues(history, None)

    def work(queue: str | None, past: History, coming: Targets) -> QueuePlan:
        shared = queues.get(queue, past)
        return plan_queue(queue, past, coming, settings, basis=_estimate_of(shared, fitting))

    outcomes = for_each_queue(work, paired_by_queue(history, targets))
    return Plan(settings, tuple(outcome for _, outcome in outcomes))


@remembered
def _estimate_of(history: History, settings: Settings) -> Estimate:
    return estimate(history.latest(settings.window), settings)


def _table(plan: Plan) -> Spill:
    days = marked_days(plan, f"{FAILURE_MARK} No plan for this queue. The warnings to the right say why.")
    return [[*plan.table.headings], *([*day.values()] for day in days)]


def _remarks(plan: Plan) -> list[Value]:
    """Only for the queues that have days in it."""
    shown = Plan(plan.settings, tuple(outcome for outcome in plan.outcomes if len(outcome.targets)))
    several = len(shown.outcomes) > 1
    warnings = sorted(shown.warnings, key=lambda notice: notice.code not in _URGENT)
    texts = [f"Warning: {notice.message}" for notice in warnings]
    texts += [about(each.queue if several else None, basis_sentence(each.fit)) for each in shown.queues]
    return [line for (line,) in text_rows(texts)]


def _beside(table: Spill, remarks: Sequence[Value]) -> Spill:
    """Down an extra column, and on into more where the plan is too short to hold them."""
    height = len(table) - 1
    tops = range(0, len(remarks), height)
    columns = [[_CONTINUED if top else _HEADING, *remarks[top : top + height]] for top in tops]
    return [[*row, *beside] for row, beside in zip_longest(table, zip_longest(*columns), fillvalue=())]


def _rows_below_heading(targets: Cells) -> range:
    grid = upright(targets.grid("targets"))
    header, _ = open_table(grid, TARGETS, AUTOMATIC, bare_targets)
    first = header.number + 1 if any(header.texts) else grid.first_row
    return range(first, grid.first_row + sum(1 for _ in grid.rows))
