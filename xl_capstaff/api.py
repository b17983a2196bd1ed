"""Planning from a script: takes files, DataFrames or lists, and hands them to `planning`."""

import datetime as dt
import os
from collections.abc import Sequence
from typing import Any

import numpy as np

from xl_capstaff.base.history import History
from xl_capstaff.base.progress import Progress, silent
from xl_capstaff.base.shares import Share
from xl_capstaff.base.tables import Table
from xl_capstaff.base.targets import Targets
from xl_capstaff.inputs.layout.sources import Source
from xl_capstaff.inputs.read import history_from_source, targets_beside, targets_from_source
from xl_capstaff.inputs.read_options import ReadOptions
from xl_capstaff.own_inputs import own_inputs
from xl_capstaff.planning.backtest import Backtest, run_backtest
from xl_capstaff.planning.compare import Comparison, run_comparison
from xl_capstaff.planning.plan import Plan, days_to_plan, make_plan
from xl_capstaff.planning.queues import NO_TARGETS
from xl_capstaff.planning.reestimation import estimates_over_time
from xl_capstaff.planning.settings import Settings

_READING = ("sheet", "columns", "date_order", "decimal", "encoding", "shift_hours")


def plan(
    history: "History | Source",
    targets: Any = None,
    model: str | None = None,
    service_level: Share | None = None,
    shrinkage: Share | None = None,
    **settings: Any,
) -> Plan:
    """The agents for each of `targets`: numbers, `Targets`, a file or a DataFrame.

    Without them, it plans the history's last rows that have a target and no output. The defaults are the
    truncated model, 95% and no shrinkage, unless `history` is a planning workbook with settings of its own.
    `settings` are the other arguments of `Settings.checked`, such as `contract` and `window`, and those of
    `read_history`.

    A queue that fails is in the plan's `failures` and `warnings`; where all do, this raises the reason.
    """
    chosen = {"model": model, "service_level": service_level, "shrinkage": shrinkage}
    past, coming, checked = gather(
        history, targets, **{k: v for k, v in chosen.items() if v is not None}, **settings
    )
    made = make_plan(past, days_to_plan(past, coming), checked)
    made.require_a_result()
    return made


def compare(
    history: "History | Source", targets: Any = None, *, window: int | None = None, **settings: Any
) -> Comparison:
    """Every model fitted to all the days of one queue, and the agents that each would staff."""
    past, coming, checked = gather(history, targets, window=window, **settings)
    return run_comparison(past.latest(checked.window), coming, checked)


def backtest(
    history: "History | Source",
    *,
    models: Sequence[str] | None = None,
    every: int | None = None,
    split: dt.date | str | None = None,
    progress: Progress = silent,
    **settings: Any,
) -> Backtest:
    """Replay one queue's history, estimating twice a month, or `every` so many days, from earlier days only.

    With `split`, the first day of "after", it also compares before and after.
    """
    past, _, checked = gather(history, NO_TARGETS, **settings)
    return run_backtest(past, checked, models=models, every=every, split=split, progress=progress)


def reestimate(history: "History | Source", *, every: int | None = None, **settings: Any) -> Table:
    """The estimates over time: twice a month, or `every` so many days, from earlier days only."""
    past, _, checked = gather(history, NO_TARGETS, **settings)
    return estimates_over_time(past, checked, every)


def gather(
    history: "History | Source", targets: Any, **settings: Any
) -> tuple[History, Targets | None, Settings]:
    """What is given here wins over a planning workbook's own targets and settings."""
    reading = {name: settings.pop(name) for name in _READING if name in settings}
    options = ReadOptions(**reading)
    own = None if reading.keys() & {"sheet", "columns"} else own_inputs(history)
    past, coming, base = own or (_as_history(history, options), None, Settings())
    options = options.for_other_file(None, None)
    if targets is not None:
        coming = _as_targets(targets, options)
    elif not own and not isinstance(history, History):
        coming = targets_beside(history, past, options)
    return past, coming, base.changed(**settings)


def _as_history(history: "History | Source", options: ReadOptions) -> History:
    return history if isinstance(history, History) else history_from_source(history, options)


def _as_targets(targets: Any, options: ReadOptions) -> Targets:
    if isinstance(targets, Targets):
        return targets
    if hasattr(targets, "to_frame") and hasattr(targets, "index") and targets.index.dtype.kind not in "iu":
        targets = targets.to_frame("target")  # A Series, whose index may hold the dates.
    if isinstance(targets, str | os.PathLike) or hasattr(targets, "columns"):
        return targets_from_source(targets, options)
    return Targets([targets] if np.isscalar(targets) else targets)
