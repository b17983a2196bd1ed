"""The functions that set the models beside each other, and beside what really happened."""

import datetime as dt
from typing import Any

from xl_capstaff.base.history import History, Targets
from xl_capstaff.base.tables import Table
from xl_capstaff.estimation.checks.track_record import TrackRecord
from xl_capstaff.excel.cells.arguments import EVERY_DAY, MODEL_OPTIONS, PROFIT_OPTIONS, Meaning, table_among
from xl_capstaff.excel.cells.function import cell_function
from xl_capstaff.excel.cells.remembering import loaded, remembered, targets_in
from xl_capstaff.excel.cells.single_values import one_date
from xl_capstaff.excel.cells.spills import Spill, spill, with_remarks
from xl_capstaff.planning.backtest import Backtest, run_backtest
from xl_capstaff.planning.compare import Comparison, run_comparison
from xl_capstaff.planning.queue_plan import plan_queue
from xl_capstaff.planning.queues import only_queue
from xl_capstaff.planning.setting_rules import Stage
from xl_capstaff.planning.settings import Settings
from xl_capstaff.planning.tables.estimates import track_record_table

_backtest_of, _comparison_of = remembered(run_backtest), remembered(run_comparison)


@cell_function(
    *("lower", "upper", "service_level", "targets", "table", "window", "queue", "epsilon", "left"),
    *PROFIT_OPTIONS,
    targets=Meaning(
        "The coming days that each model should staff. One typical day of the history if left out.",
        lambda cells, _: targets_in(cells),
        is_range=True,
    ),
    table=table_among("models", "sensitivity"),
    later=Stage.DAYS | Stage.AIM,
    window=EVERY_DAY,
)
def capstaff_compare(
    history: History,
    *,
    targets: Targets | None = None,
    table: str = "models",
    **choices: Any,
) -> Spill:
    """All the models side by side: their estimates, the agents that each would staff, and what to do."""
    inputs = loaded(history, targets, **choices)
    comparison = _comparison_of(inputs.history, inputs.targets, inputs.settings, every_day=inputs.every_day)
    return _shown(getattr(comparison, table), comparison)


@cell_function(
    *("model", "lower", "upper", "service_level", "window", "split", "every", "table", "queue"),
    *(*MODEL_OPTIONS, "speedup_share", *PROFIT_OPTIONS),
    later=Stage.FIT | Stage.AIM,
    split=Meaning("A date, to compare the days before it with the days from it on.", one_date),
    every=Meaning("The days between one estimate and the next. On each 1st and 16th if left out."),
    table=table_among("performance", "daily", "estimates"),
)
def capstaff_backtest(
    history: History,
    *,
    split: dt.date | None = None,
    every: int | None = None,
    table: str = "performance",
    **choices: Any,
) -> Spill:
    """What each model would have staffed, from earlier days only, beside what was really staffed."""
    inputs = loaded(history, takes_targets=False, **choices)
    backtest = _backtest_of(inputs.history, inputs.settings, every=every, split=split)
    if table == "performance":
        return _shown(backtest.performance, backtest)
    # These two are for charts, which sentences below them would spoil.
    return spill(getattr(backtest, table))


@cell_function("lower", "upper", "window", "queue")
def capstaff_track_record(history: History, **choices: Any) -> Spill:
    """How many past days were expected to reach the floor, from the days before each, and how many did."""
    inputs = loaded(history, takes_targets=False, **choices)
    record = _track_record_of(inputs.history, inputs.settings)
    table, warning = track_record_table(record), record.warning
    remarks = [("note", note) for note in table.notes]
    remarks.append(("warning", warning.in_sheet) if warning else ("conclusion", record.sentence))
    return with_remarks(spill(table), remarks)


@remembered
def _track_record_of(history: History, settings: Settings) -> TrackRecord:
    days = only_queue(history)[0]
    return plan_queue(days.queue, days, Targets([]), settings).track_record


def _shown(table: Table, study: Comparison | Backtest) -> Spill:
    remarks = [("note", note) for note in table.notes]
    remarks += [("warning", notice.in_sheet) for notice in study.warnings]
    return with_remarks(spill(table), [*remarks, ("conclusion", study.conclusion)])
