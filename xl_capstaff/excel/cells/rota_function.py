"""The rota as one formula."""

from typing import Any

from xl_capstaff.base.errors import InputError
from xl_capstaff.base.history import History, Targets
from xl_capstaff.excel.cells.arguments import PROFIT_OPTIONS, Meaning, as_table, table_among
from xl_capstaff.excel.cells.function import cell_function
from xl_capstaff.excel.cells.ranges import Cells
from xl_capstaff.excel.cells.remembering import loaded, remembered, targets_in
from xl_capstaff.excel.cells.spills import Spill, spill, with_remarks
from xl_capstaff.loading.load import NO_HISTORY
from xl_capstaff.loading.needed import load_needed
from xl_capstaff.planning.people.rota import Rota, rota_of_numbers, rota_of_plan
from xl_capstaff.planning.queues import about
from xl_capstaff.planning.setting_rules import Stage
from xl_capstaff.planning.settings import settings_of
from xl_capstaff.planning.tables.shaping import numbered, without_empty_columns

_WEEK = tuple(setting.key for setting in settings_of(Stage.PEOPLE))


@cell_function(
    *(*_WEEK, "table", "history", "targets"),
    *("service_level", "model", "shrinkage", "lower", "upper", "window", "queue"),
    *("effects", *PROFIT_OPTIONS),
    later=Stage.PLAN,
    needed=Meaning(
        "The people needed on each day, such as a plan's Rostered: a column or row from a Monday on, or with "
        'dates to its left. 0 is a closed day. Give "" to plan from history and targets instead.',
        as_table,
        is_range=True,
    ),
    targets=Meaning(
        "With history, and in place of needed: the days to plan. The rota then knows each day's chance.",
        lambda cells, _: targets_in(cells),
        is_range=True,
    ),
    table=table_among("patterns", "days", "people"),
)
def capstaff_rota(needed: Cells, *, table: str = "patterns", **choices: Any) -> Spill:
    """The fewest people who cover every day, and their days off; or the best days off for your team."""
    rota, plan_warnings = _rota_of(needed, **choices)
    if table == "people":
        if rota.failures:
            raise rota.failures[0].error.reworded(before=about(rota.failures[0].queue, "").strip())
        return [[rota.people]]
    if table == "days" and not rota.failures:
        # This one is for charts, which sentences below it would spoil.
        return spill(without_empty_columns(numbered(rota.table)))
    shown = rota.patterns if table == "patterns" else rota.table
    remarks = [("rota", about(queue.queue, queue.sentence)) for queue in rota.queues]
    remarks += [("note", note) for note in shown.notes]
    remarks += [("warning", text) for text in (*(each.in_sheet for each in rota.warnings), *plan_warnings)]
    return with_remarks(
        [*spill(shown), ["Total", rota.people]] if table == "patterns" else spill(shown), remarks
    )


@remembered
def _rota_of(
    needed: Cells, history: History | None = None, targets: Targets | None = None, **choices: Any
) -> tuple[Rota, list[str]]:
    if needed.is_empty and history is not None and targets is not None:
        plan = loaded(history, targets, **choices).plan()
        plan.require_a_result()
        rota, warnings = rota_of_plan(plan), plan.warnings
    elif needed.is_empty or history is not None or targets is not None:
        raise InputError("Give either the people needed, or both a history and its targets.")
    elif unused := [name for name in choices if name not in _WEEK]:
        raise InputError(f"{unused[0]} is for a plan, and the people needed are given.", "Leave it out.")
    else:
        days = load_needed(needed.grid("needed"))
        rota, warnings = rota_of_numbers(days, loaded(NO_HISTORY, **choices).settings), days.notices
    rota.require_a_result()
    return rota, [notice.in_sheet for notice in warnings]
