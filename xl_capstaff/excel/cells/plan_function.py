"""The plan as one formula, laid out to stand beside its targets."""

from collections.abc import Sequence
from functools import partial
from itertools import zip_longest
from typing import Any

from xl_capstaff.base.history import History
from xl_capstaff.base.tables import Value
from xl_capstaff.excel.cells.arguments import MODEL_OPTIONS, PROFIT_OPTIONS, Meaning
from xl_capstaff.excel.cells.function import cell_function
from xl_capstaff.excel.cells.ranges import Cells
from xl_capstaff.excel.cells.remembering import loaded, queues_of, remembered, targets_in
from xl_capstaff.excel.cells.spills import FAILURE_MARK, Spill, text_rows, under
from xl_capstaff.inputs.day_tables.targets_table import rows_of_targets
from xl_capstaff.planning.columns import COLUMNS
from xl_capstaff.planning.estimate import Estimate, estimate
from xl_capstaff.planning.plan import Plan
from xl_capstaff.planning.queues import about
from xl_capstaff.planning.sentences import basis_sentence
from xl_capstaff.planning.setting_rules import Stage
from xl_capstaff.planning.settings import Settings, settings_of
from xl_capstaff.planning.tables.shaping import marked_days

_HEADING, _CONTINUED = "Warnings and notes on the whole plan", "Warnings (continued)"
# These make a number unsafe to schedule from, so no other queue's lesser warning may push them out of sight.
_URGENT = ("queue_failed", "plan_at_risk", "short_days", "decided_fewer")
_estimate_of = remembered(estimate)


@cell_function(
    *("service_level", "model", "shrinkage", "lower", "upper", "window", "queue"),
    *(*MODEL_OPTIONS, "speedup_share", *PROFIT_OPTIONS, "headings"),
    targets=Meaning(
        "The coming days: a column of targets, with their dates to the left if you like, or a table headed "
        "date, target and queue. 0 is a closed day.",
        lambda cells, _: cells,
        is_range=True,
    ),
    later=Stage.PLAN,
)
def capstaff_plan(
    history: History,
    targets: Cells,
    *,
    headings: Sequence[str] = (),
    **choices: Any,
) -> Spill:
    """The agents that each coming day needs and their chance, with the plan's warnings to the right."""
    inputs = loaded(history, targets_in(targets), **choices)
    plan = inputs.plan(estimator=partial(_shared_estimate, history))
    plan.require_a_result()
    if headings:
        top, days = [], under(headings, COLUMNS, marked_days(plan.table))
    else:
        table = _beside(_table(plan), _remarks(plan))
        top, days = table[:1], table[1:]
    # Where the dates run across, the queues of one day share its number.
    by_row: dict[int, Spill] = {}
    for row, day in zip(
        sorted(row for each in plan.outcomes for row in each.targets.rows.tolist()), days, strict=True
    ):
        by_row.setdefault(row, []).append(day)
    return [
        *top,
        *(day for row in rows_of_targets(targets.grid("targets")) for day in by_row.get(row, [[None]])),
    ]


def _shared_estimate(whole: History, days: History, settings: Settings) -> Estimate:
    """One fit of a queue serves all cells, whatever their targets and service level."""
    fitting = Settings(**{each.key: settings.values[each.key] for each in settings_of(Stage.FIT)})
    own = days if days.queues is None or not len(days) else queues_of(whole)[days.queues[0]]
    return _estimate_of(own, fitting)


def _table(plan: Plan) -> Spill:
    days = marked_days(
        plan.table, f"{FAILURE_MARK} No plan for this queue. The warnings to the right say why."
    )
    return [[*plan.table.headings], *([*day.values()] for day in days)]


def _remarks(plan: Plan) -> list[Value]:
    """Only for the queues that have days in it."""
    shown = Plan(plan.settings, tuple(outcome for outcome in plan.outcomes if len(outcome.targets)))
    several = len(shown.outcomes) > 1
    warnings = sorted(shown.warnings, key=lambda notice: notice.code not in _URGENT)
    texts = [f"Warning: {notice.in_sheet}" for notice in warnings]
    texts += shown.notes
    texts += [about(each.queue if several else None, basis_sentence(each.fit)) for each in shown.queues]
    return [line for (line,) in text_rows(texts)]


def _beside(table: Spill, remarks: Sequence[Value]) -> Spill:
    """Down an extra column, and on into more where the plan is too short to hold them."""
    height = len(table) - 1
    tops = range(0, len(remarks), height)
    columns = [[_CONTINUED if top else _HEADING, *remarks[top : top + height]] for top in tops]
    return [[*row, *beside] for row, beside in zip_longest(table, zip_longest(*columns), fillvalue=())]
