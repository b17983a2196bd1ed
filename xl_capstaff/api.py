"""The door for scripts: each function loads what it is given, and hands it to `planning`."""

import datetime as dt
import os
from collections.abc import Iterable, Mapping, Sequence
from pathlib import Path
from typing import Any, TypedDict, Unpack, cast

from numpy.typing import ArrayLike

from xl_capstaff.base.contract import Contract
from xl_capstaff.base.errors import CapstaffError, InputError
from xl_capstaff.base.history import History, Targets
from xl_capstaff.base.keywords import Keyword, spelt_out
from xl_capstaff.base.notices import Progress, silent
from xl_capstaff.base.shares import Share
from xl_capstaff.base.tables import Table
from xl_capstaff.estimation.registry import MODELS
from xl_capstaff.estimation.result import Fit
from xl_capstaff.inputs.read_options import READING, Headings, ReadKeywords, Source
from xl_capstaff.loading.load import NO_HISTORY, HistorySource, TargetsSource, load
from xl_capstaff.loading.needed import load_needed
from xl_capstaff.loading.small_tables import TABLES, TermsSource
from xl_capstaff.planning.backtest import Backtest, run_backtest
from xl_capstaff.planning.compare import Comparison, run_comparison
from xl_capstaff.planning.estimate import fit_queue, fit_queues
from xl_capstaff.planning.people.rota import Rota, rota_of_numbers, rota_of_plan
from xl_capstaff.planning.plan import Plan, days_to_plan
from xl_capstaff.planning.reestimation import estimates_over_time
from xl_capstaff.planning.settings import (
    KEYWORDS,
    FitKeywords,
    PlanKeywords,
    RotaKeywords,
    SettingKeywords,
    Settings,
)
from xl_capstaff.report.write import TITLE, check_report_path, save_report

_OPTIONS = {
    "history": Keyword(
        "Past days: a `History`, a file or a DataFrame. A planning workbook brings its targets and settings."
    ),
    "targets": Keyword(
        "The days to plan: numbers, `Targets`, a file or a DataFrame. Without them, the workbook's Targets "
        "tab, or the history's last rows that have a target and no output."
    ),
    "settings": Keyword(
        "A `Settings`, in place of the usual ones or the workbook's. Keywords beside it win."
    ),
    "queue": Keyword("The one queue to use, where the history has several."),
    "every": Keyword("The days between estimates. Without it, they fall on each 1st and 16th."),
    "progress": Keyword("Called with the steps done and the steps in all."),
    **KEYWORDS,
    **READING,
    **TABLES,
}
_EVERY_DAY = _OPTIONS | {"window": Keyword("The latest calendar days to fit. Without it, all of them.")}
_ONE_MODEL = _EVERY_DAY | {"model": Keyword(f"One of {', '.join(MODELS)}.")}


class _Loading(ReadKeywords, total=False):
    settings: Settings | None
    queue: str | None
    queues: "TermsSource | None"


class _ForTargets(TypedDict, total=False):
    targets_sheet: str | None
    targets_columns: Headings | None


class _ForDays(_ForTargets, total=False):
    decisions: "Source | None"


class _ForFit(FitKeywords, _Loading): ...


class _ForPlan(PlanKeywords, _Loading, _ForDays): ...


class _ForReplay(SettingKeywords, _Loading): ...


class _ForCompare(_ForReplay, _ForTargets): ...


class _Everything(_ForReplay, _ForDays): ...


@spelt_out(_ONE_MODEL)
def fit(
    history: HistorySource,
    model: str | None = None,
    contract: Contract | None = None,
    **options: Unpack[_ForFit],
) -> Fit:
    """Estimate what an agent can handle a day, with the truncated model unless another is named.

    It never swaps the model: it raises `NotIdentifiedError` where the days cannot show what the model asks.

    Args:
        {options}

    >>> import xl_capstaff as cs
    >>> round(cs.fit(cs.sample_centre()[0]).mu, 1)
    57.0
    """
    inputs = load(history, takes_targets=False, model=model, contract=contract, **options)
    return fit_queue(inputs.history, inputs.fit_settings)


@spelt_out(_ONE_MODEL)
def fit_many(
    histories: "Iterable[History] | Mapping[str | None, History] | HistorySource",
    model: str | None = None,
    contract: Contract | None = None,
    **options: Unpack[_ForFit],
) -> list[Fit | CapstaffError]:
    """A fit for each history, or its error in its place. It is far quicker than a loop over `fit`.

    Args:
        histories: A list or dictionary of `History`. One history, file or DataFrame stands for its queues.
        {options}

    >>> import xl_capstaff as cs
    >>> [each.days_used for each in cs.fit_many([cs.simulate_history(31), cs.simulate_history(90)])]
    [31, 90]
    """
    if isinstance(histories, History | str | os.PathLike) or hasattr(histories, "columns"):
        inputs = load(
            cast(HistorySource, histories), takes_targets=False, model=model, contract=contract, **options
        )
        return fit_queues(inputs.history.by_queue().values(), inputs.fit_settings)
    each = list(histories.values() if isinstance(histories, Mapping) else histories)
    if not all(isinstance(history, History) for history in each):
        raise InputError("Each of several histories must be a History.", "Make them with read_history.")
    # Terms are checked against the queues that there are.
    names = [history.queue for history in each if history.queue] if "queues" in options else []
    known = Targets([0] * len(names), queues=names)
    return fit_queues(each, load(NO_HISTORY, known, model=model, contract=contract, **options).fit_settings)


@spelt_out(_OPTIONS)
def plan(
    history: HistorySource,
    targets: "TargetsSource | None" = None,
    model: str | None = None,
    service_level: Share | None = None,
    shrinkage: Share | None = None,
    **options: Unpack[_ForPlan],
) -> Plan:
    """How many agents each coming day needs.

    A queue that fails is in the plan's `failures` and `warnings`; where all do, this raises the reason.

    Args:
        {options}

    >>> import xl_capstaff as cs
    >>> cs.plan(cs.sample_centre()[0], [4800, 0], "truncated", shrinkage="30%").table.column("rostered")
    [145, 0]
    """
    inputs = load(history, targets, model=model, service_level=service_level, shrinkage=shrinkage, **options)
    days_to_plan(inputs.history, inputs.targets)
    made = inputs.plan()
    made.require_a_result()
    return made


@spelt_out(KEYWORDS)
def rota(
    needed: "Plan | ArrayLike", working_days: float | None = None, **options: Unpack[RotaKeywords]
) -> Rota:
    """The fewest people, and their days off, who cover every day; or the best days off for so many `people`.

    A week has 5 working days, with days off together and the same each week, unless the plan or a keyword
    says otherwise. Only a plan can tell each day's chance.

    Args:
        needed: A plan, whose Rostered is covered. Or the people needed on each day from a Monday on, where 0
            is a closed day. Or a Series or DataFrame of them, with dates.
        {options}

    >>> rota([17, 13, 15, 19, 14, 16, 11]).people
    23
    """
    changes: dict[str, Any] = {"working_days": working_days, **options}
    if isinstance(needed, Plan):
        made = rota_of_plan(needed, needed.settings.changed(**changes))
    else:
        made = rota_of_numbers(load_needed(needed), Settings(**changes))
    made.require_a_result()
    return made


@spelt_out(_EVERY_DAY)
def compare(
    history: HistorySource, targets: "TargetsSource | None" = None, **options: Unpack[_ForCompare]
) -> Comparison:
    """Every model fitted to one queue, and the agents that each would staff for `targets` or a typical day.

    Args:
        {options}

    >>> import xl_capstaff as cs
    >>> cs.compare(cs.sample_centre()[0]).models.column("model")[:3]
    ['naive', 'censored', 'truncated']
    """
    inputs = load(history, targets, **options)
    return run_comparison(inputs.history, inputs.targets, inputs.settings, every_day=inputs.every_day)


@spelt_out(_OPTIONS)
def backtest(
    history: HistorySource,
    *,
    models: Sequence[str] | None = None,
    every: int | None = None,
    split: dt.date | str | None = None,
    progress: Progress = silent,
    **options: Unpack[_ForReplay],
) -> Backtest:
    """Replay one queue's history: what each model would have staffed, knowing only the days before.

    Args:
        models: The models to run beside the plan's own.
        split: The first day of "after", to compare before and after.
        {options}

    >>> import xl_capstaff as cs
    >>> cs.backtest(cs.sample_centre()[0], models=["naive"]).performance.column("staffing")[:2]
    ['actual', 'naive']
    """
    inputs = load(history, takes_targets=False, **options)
    return run_backtest(
        inputs.history, inputs.settings, models=models, every=every, split=split, progress=progress
    )


@spelt_out(_OPTIONS)
def reestimate(history: HistorySource, *, every: int | None = None, **options: Unpack[_ForReplay]) -> Table:
    """One queue's estimates over time, each from earlier days only.

    Args:
        {options}

    >>> import xl_capstaff as cs
    >>> cs.reestimate(cs.sample_centre()[0]).column("days_used")
    [27, 42, 55, 70, 86]
    """
    inputs = load(history, takes_targets=False, **options)
    return estimates_over_time(inputs.history, inputs.settings, every)


@spelt_out(_OPTIONS)
def write_report(
    path: str | os.PathLike[str],
    history: HistorySource,
    targets: "TargetsSource | None" = None,
    *,
    overwrite: bool = False,
    title: str = TITLE,
    progress: Progress = silent,
    in_full: bool = False,
    **options: Unpack[_Everything],
) -> Plan:
    """Write a report of plain values and charts, and return the plan that it shows. It needs no targets.

    A queue that fails is listed in the report; where all do, this raises the reason and writes nothing.

    Args:
        path: The .xlsx file to write.
        overwrite: Whether to replace a file that is there.
        title: The heading of its first page.
        in_full: Whether each of very many queues still gets its backtest and its models side by side.
        {options}

    >>> import tempfile, xl_capstaff as cs
    >>> with tempfile.TemporaryDirectory() as folder:
    ...     cs.write_report(f"{folder}/report.xlsx", cs.sample_centre()[0], [4800], model="truncated")
    <Plan of 1 day: 101 agent-days>
    """
    sources = (history, targets, options.get("queues"), options.get("decisions"))
    check_report_path(Path(path), sources, overwrite=overwrite)
    inputs = load(history, targets, **options)
    return save_report(
        Path(path), inputs, overwrite=overwrite, title=title, in_full=in_full, progress=progress
    )
