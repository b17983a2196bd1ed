"""The functions that set the models beside each other, and beside what really happened."""

import datetime as dt
from collections.abc import Sequence
from functools import partial
from typing import Any

from xl_capstaff.base.errors import InputError
from xl_capstaff.base.history import History
from xl_capstaff.base.tables import Table
from xl_capstaff.base.targets import Targets
from xl_capstaff.base.wording import listed, quoted
from xl_capstaff.excel.cells.arguments import Meaning
from xl_capstaff.excel.cells.choices import (
    MODEL_OPTIONS,
    PLANNING_WINDOW,
    PROFIT_OPTIONS,
    one_queue,
    own_days,
    settings_for_fit,
    settings_from,
)
from xl_capstaff.excel.cells.function import cell_function
from xl_capstaff.excel.cells.ranges import Cells
from xl_capstaff.excel.cells.remembering import remembered, targets_in
from xl_capstaff.excel.cells.single_values import one_date, one_value
from xl_capstaff.excel.cells.spills import Spill, spill, with_remarks
from xl_capstaff.planning.backtest import Backtest, run_backtest
from xl_capstaff.planning.compare import Comparison, run_comparison
from xl_capstaff.planning.queues import paired_by_queue
from xl_capstaff.planning.settings import Settings

_backtest_of = remembered(run_backtest)


def _table_among(*names: str) -> Meaning:
    choices = listed([f'"{name}"' for name in names], joiner="or")
    return Meaning(f"Which table: {choices}. The first if left out.", partial(_one_of, names, choices))


def _one_of(names: Sequence[str], choices: str, cells: Cells, name: str) -> str:
    value = one_value(cells, name)
    if str(value).lower() not in names:
        raise InputError(f"{name} must be {choices}, not {quoted(value)}.")
    return str(value).lower()


@cell_function(
    *("lower", "upper", "service_level", "targets", "table", "window", "queue", "epsilon", "left"),
    *PROFIT_OPTIONS,
    targets=Meaning(
        "The coming days that each model should staff. One typical day of the history if left out.",
        lambda cells, _: targets_in(cells),
        is_range=True,
    ),
    table=_table_among("models", "sensitivity"),
)
def capstaff_compare(
    history: History,
    *,
    targets: Targets | None = None,
    table: str = "models",
    queue: str | None = None,
    **choices: Any,
) -> Spill:
    """All the models side by side: their estimates, the agents that each would staff, and what to do."""
    settings = settings_for_fit(**choices)
    comparison = _comparison_of(one_queue(history, queue), targets, settings)
    return _shown(getattr(comparison, table), comparison)


@cell_function(
    *("model", "lower", "upper", "service_level", "window", "split", "every", "table", "queue"),
    *(*MODEL_OPTIONS, "speedup_share", *PROFIT_OPTIONS),
    window=PLANNING_WINDOW,
    split=Meaning("A date, to compare the days before it with the days from it on.", one_date),
    every=Meaning("The days between one estimate and the next. On each 1st and 16th if left out."),
    table=_table_among("performance", "daily", "estimates"),
)
def capstaff_backtest(
    history: History,
    *,
    split: dt.date | None = None,
    every: int | None = None,
    table: str = "performance",
    queue: str | None = None,
    **choices: Any,
) -> Spill:
    """What each model would have staffed, from earlier days only, beside what was really staffed."""
    backtest = _backtest_of(one_queue(history, queue), settings_from(**choices), every=every, split=split)
    if table == "performance":
        return _shown(backtest.performance, backtest)
    # These two are for charts, which sentences below them would spoil.
    return spill(getattr(backtest, table))


@remembered
def _comparison_of(history: History, targets: Targets | None, settings: Settings) -> Comparison:
    if targets is not None:
        # Pairing refuses several queues' targets for a history that names none.
        ((_, _, targets),) = paired_by_queue(history, own_days(targets, next(iter(history.by_queue()))))
    return run_comparison(history.latest(settings.window), targets, settings)


def _shown(table: Table, study: Comparison | Backtest) -> Spill:
    remarks = [("note", note) for note in table.notes]
    remarks += [("warning", notice.message) for notice in study.warnings]
    return with_remarks(spill(table), [*remarks, ("conclusion", study.conclusion)])
