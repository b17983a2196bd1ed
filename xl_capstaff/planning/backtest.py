"""Each model's staffing, from earlier days only, beside what was really staffed (§5.3 and §6)."""

import datetime as dt
import math
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from xl_capstaff.base.amounts import Bools, Ints, as_dates
from xl_capstaff.base.errors import InputError, NotIdentifiedError
from xl_capstaff.base.history import History, Targets
from xl_capstaff.base.notices import Notice, Progress, silent
from xl_capstaff.base.tables import Column, Kind, Table
from xl_capstaff.base.wording import counted, shown
from xl_capstaff.estimation.checks.outliers import outlying_days
from xl_capstaff.estimation.result import Fit
from xl_capstaff.planning.columns import DATE, ROW, TARGET
from xl_capstaff.planning.estimate import (
    ROBUST,
    Fitter,
    estimate,
    fitter_of,
    robust_fit,
    safe_fit,
    with_model,
)
from xl_capstaff.planning.performance import (
    Judge,
    Performance,
    estimated,
    improvement_pvalue,
    observed,
    performance_table,
)
from xl_capstaff.planning.reestimation import WARM_UP_DAYS, over_time_table, refits
from xl_capstaff.planning.setting_rules import AUTO
from xl_capstaff.planning.settings import Settings

USUAL_MODELS = ("naive", "censored", "truncated", ROBUST)
_UNPLANNED = -1


@dataclass(frozen=True, repr=False)
class Backtest:
    """`daily` is Figure 6 and `performance` Table 3. `pvalue` tests before against after, given a date."""

    daily: Table
    performance: Table
    pvalue: float | None
    conclusion: str
    warnings: tuple[Notice, ...]
    estimates: Table

    def __repr__(self) -> str:
        return f"<Backtest of {counted(len(self.daily.rows), 'day')}. {self.conclusion}>"


def run_backtest(
    history: History,
    settings: Settings,
    *,
    models: Sequence[str] | None = None,
    every: int | None = None,
    split: dt.date | str | None = None,
    progress: Progress = silent,
    hindsight: Fit | None = None,
) -> Backtest:
    """`split` is the first day of "after". `models` are run as a plan would run them, the chosen one too.

    A caller who has the robust fit of the whole history can pass it as `hindsight`.
    """
    settings = settings.for_queue(history.queue)
    after = None if split is None else _from_date(history, split)
    runs = {
        run.model: run
        for run in (with_model(settings, m) for m in (*(models or USUAL_MODELS), settings.model))
    }
    staffing, estimates, warnings = _replay(history, settings, every, runs, progress)
    tested = np.all([agents != _UNPLANNED for agents in staffing.values()], axis=0)
    if after is None and not tested.any():
        raise NotIdentifiedError(
            f"The history is too short for a backtest. It needs {WARM_UP_DAYS} days to estimate from, and "
            "then days to try the estimate on, from the next date on which one falls due. Two months will do."
        )

    if 0 < tested.sum() < WARM_UP_DAYS:
        message = (
            f"Only {counted(int(tested.sum()), 'day')} could be tested, which is too few to judge a model by."
        )
        warnings.append(Notice("few_days", message))
    periods = {"actual": tested} if after is None else {"before": ~after, "after": after}
    whole = (lambda _: hindsight) if hindsight else fitter_of(history)
    rows = []
    for name, days in periods.items():
        judge = _judge(days, history, settings, whole)
        rows.append(observed(name, history.take(days), settings.contract, judge and judge.on(days)))
    compared = tested if after is None else tested & after
    if judge and compared.any():
        past, then = history.take(compared), judge.on(compared)
        rows += [estimated(model, past, agents[compared], then) for model, agents in staffing.items()]

    pvalue = None if after is None else improvement_pvalue(*_met(rows[0]), *_met(rows[1]))
    return Backtest(
        _daily_table(history.take(tested), {model: agents[tested] for model, agents in staffing.items()}),
        performance_table(rows),
        pvalue,
        _conclusion(rows, settings.model, pvalue),
        (*filter(None, (outlying_days(history, settings.contract), *warnings)), *history.notices),
        estimates,
    )


def _from_date(history: History, split: dt.date | str) -> Bools:
    (date,) = as_dates([split], lambda _: "The split")
    if history.dates is None:
        raise InputError("To compare before and after a date, the history needs a date column.")
    after: Bools = history.dates >= date
    if min(after.sum(), (~after).sum()) < 2:
        raise InputError(
            f"To compare before and after {date}, the history needs at least 2 days on each side."
        )
    return after


def _replay(
    history: History, chosen: Settings, every: int | None, runs: dict[str, Settings], progress: Progress
) -> tuple[dict[str, Ints], Table, list[Notice]]:
    due, estimates = refits(history, chosen.window, every), []
    staffing = {model: np.full(len(history), _UNPLANNED) for model in runs}
    swaps, skipped = dict.fromkeys(runs, 0), np.zeros(len(history), dtype=bool)
    for done, refit in enumerate(due, 1):
        served = history.take(refit.served)
        targets = Targets(served.target, served.dates)
        earlier = refit.earlier
        fitter = fitter_of(earlier)
        estimates.append(refit.row(chosen, fitter))
        try:
            for model, settings in runs.items():
                if model == AUTO:
                    staffing[model][refit.served] = estimate(earlier, settings, fitter).staff(
                        targets, settings
                    )
                    continue
                fit, used_robust = safe_fit(earlier, settings, fitter)
                staffing[model][refit.served] = settings.staff(fit.capacity_for(targets), targets.target)
                swaps[model] += used_robust is not None
        except NotIdentifiedError:
            skipped[refit.served] = True
        progress(done, len(due))
    notices = [
        Notice(
            "used_robust",
            f"The {model} model gave no safe estimate at {count} of {counted(len(due), 'refit')}. "
            "Its staffing there is the robust model's, as in a plan.",
        )
        for model, count in swaps.items()
        if count
    ]
    if skipped.any():
        message = f"Not tested, since the days before gave no estimate: {history.name_days(skipped)}."
        notices.append(Notice("days_not_tested", message))
    return staffing, over_time_table(estimates), notices


def _judge(days: Bools, history: History, settings: Settings, whole: Fitter) -> Judge | None:
    """For every day of the history. Without dates capacity cannot be followed, so `days` judge themselves."""
    alone = history.dates is None and days.sum() >= WARM_UP_DAYS
    try:
        fit = robust_fit(fitter_of(history.take(days)) if alone else whole, settings)
    except NotIdentifiedError:
        return None
    return Judge(fit.capacity if alone else fit.capacity_then(), fit.contract)


def _daily_table(days: History, staffing: dict[str, Ints]) -> Table:
    values = {
        DATE: days.calendar(),
        ROW: days.rows,
        TARGET: days.target,
        Column("resolved", "Resolved", Kind.AMOUNT): days.resolved,
        Column("actual", "Actual agents", Kind.AMOUNT): days.agents,
    } | {Column(model, model.capitalize().replace("_", " "), Kind.COUNT): n for model, n in staffing.items()}
    note = "Each model's agents come from an estimate made before the day, from earlier days only."
    return Table("Staffing by day", values, zip(*values.values(), strict=True), [note])


def _met(period: Performance) -> tuple[int, int]:
    return round(period.share_at_floor * period.days), period.days


def _conclusion(rows: list[Performance], model: str, pvalue: float | None) -> str:
    if pvalue is not None:
        before, after = rows[:2]
        change = (
            f"The floor was reached on {shown(before.share_at_floor, '.0%')} of days before and "
            f"{shown(after.share_at_floor, '.0%')} after."
        )
        if math.isnan(pvalue):
            return f"{change} With no variation on either side, there is nothing to test."
        verdict = "a clear rise" if pvalue < 0.05 else "a clear fall" if pvalue > 0.95 else "within chance"
        return f"{change} That is {verdict} (one-sided t-test of a rise, p = {shown(pvalue, '.3f')})."
    actual = rows[0]
    sentence = (
        f"Over {counted(actual.days, 'day')}, {shown(actual.agent_days, ',.0f')} agent-days reached the "
        f"floor on {shown(actual.share_at_floor, '.0%')} of days."
    )
    for row in rows[1:]:
        if row.staffing == model:
            extra = row.agent_days / actual.agent_days - 1
            sentence += (
                f" The {model} model would have staffed {shown(row.agent_days, ',.0f')} "
                f"({shown(extra, '+z.0%')}), for an estimated {shown(row.share_at_floor, '.0%')}."
            )
    return sentence
