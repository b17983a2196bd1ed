"""Capacity estimated again and again from earlier days only, as the paper's vendor did (§6)."""

import datetime as dt
from dataclasses import dataclass

import numpy as np

from xl_capstaff.base.amounts import Ints
from xl_capstaff.base.errors import NotIdentifiedError
from xl_capstaff.base.history import History
from xl_capstaff.base.notices import Progress, silent
from xl_capstaff.base.tables import Column, Kind, Table
from xl_capstaff.planning.estimate import Fitter, fitter_of, safe_fit
from xl_capstaff.planning.queues import only_queue
from xl_capstaff.planning.setting_rules import as_days
from xl_capstaff.planning.settings import Settings

WARM_UP_DAYS = 20
_UNDATED_STEP = 15
_COLUMNS = (
    Column("date", "Estimated on", Kind.DATE),
    Column("row", "Before row", Kind.COUNT),
    Column("model", "Model", Kind.TEXT),
    Column("mu", "Capacity (mu)", Kind.ESTIMATE),
    Column("low", "95% from", Kind.ESTIMATE),
    Column("high", "95% to", Kind.ESTIMATE),
    Column("sigma", "Spread (sigma)", Kind.ESTIMATE),
    Column("plain_average", "Plain average", Kind.ESTIMATE),
    Column("days_used", "Days used", Kind.COUNT),
)


@dataclass(frozen=True, eq=False)
class Refit:
    """An estimate falls due on `date`. It rests on `earlier`, and serves the history's days at `served`."""

    date: dt.date | None
    history: History
    window: int | None
    served: Ints

    @property
    def earlier(self) -> History:
        dates, start, end = self.history.dates, 0, self.served[0]
        if dates is not None and self.window is not None:
            start = int(np.searchsorted(dates, dates[end - 1] - np.timedelta64(self.window, "D"), "right"))
        return self.history.take(np.arange(start, end))

    def row(self, settings: Settings, fitter: Fitter) -> list[object]:
        """Its row of `over_time_table`, given a `fitter` of the `earlier` days."""
        days, when = self.earlier, (self.date, self.history.rows[self.served[0]])
        average = days.resolved.sum() / days.agents.sum()
        try:
            fit, _ = safe_fit(days, settings, fitter)
        except NotIdentifiedError:
            return [*when, "no estimate", None, None, None, None, average, len(days)]
        return [*when, fit.model, fit.mu, *fit.mu_interval, fit.sigma, average, fit.days_used]


def refits(history: History, window: int | None, every: int | None = None) -> list[Refit]:
    """On the 1st and the 16th of each month, or `every` so many days. Without dates, a row is a day."""
    only_queue(history)
    step = None if every is None else as_days(every, "time between estimates")
    if len(history) <= WARM_UP_DAYS:
        return []
    dates = history.dates
    if dates is None:
        due = np.arange(len(history)) // (step or _UNDATED_STEP)
    elif step:
        due = dates - (dates - dates[0]) % np.timedelta64(step, "D")
    else:
        first = dates.astype("datetime64[M]").astype("datetime64[D]")
        sixteenth = first + np.timedelta64(15, "D")
        due = np.where(dates >= sixteenth, sixteenth, first)
    starts = np.unique(due, return_index=True)[1]
    return [
        Refit(None if dates is None else due[start].item(), history, window, np.arange(start, end))
        for start, end in zip(starts, [*starts[1:], len(history)], strict=True)
        if start >= WARM_UP_DAYS
    ]


def estimates_over_time(
    history: History,
    settings: Settings,
    every: int | None = None,
    *,
    latest: int | None = None,
    progress: Progress = silent,
) -> Table:
    """What a plan would have estimated at each refit, or at the `latest` few. There may be none."""
    settings = settings.for_queue(history.queue)
    due = refits(history, settings.window, every)[-(latest or 0) :]
    rows = []
    for refit in due:
        rows.append(refit.row(settings, fitter_of(refit.earlier)))
        progress(len(rows), len(due))
    return over_time_table(rows)


def over_time_table(rows: list[list[object]]) -> Table:
    return Table("Estimates over time", _COLUMNS, rows, ["Each estimate uses only the days before its date."])
