"""The plan for every queue, and its table."""

import datetime as dt
from collections import Counter
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import cached_property, partial
from typing import TYPE_CHECKING

import numpy as np

from xl_capstaff.base.errors import InputError
from xl_capstaff.base.history import History, Targets
from xl_capstaff.base.notices import Notice, Progress, silent
from xl_capstaff.base.tables import Column, Table
from xl_capstaff.base.wording import counted, joined, listed, quoted
from xl_capstaff.estimation.checks.track_record import TrackRecord
from xl_capstaff.estimation.result import Fit
from xl_capstaff.planning.columns import CAP, DATE, FLOOR, QUEUE, RESULTS, ROBUST_AGENTS, TARGET
from xl_capstaff.planning.decisions import Decision
from xl_capstaff.planning.estimate import Estimate, estimate
from xl_capstaff.planning.queue_plan import QueuePlan, plan_queue
from xl_capstaff.planning.queues import Failure, about, for_each_queue, naming_queues, paired_by_queue
from xl_capstaff.planning.settings import Settings

if TYPE_CHECKING:
    import pandas as pd


@dataclass(frozen=True, eq=False, repr=False)
class Plan:
    """`outcomes` has each queue's plan, or its failure. A history without queues is one queue, named None."""

    settings: Settings
    outcomes: tuple[QueuePlan | Failure, ...]

    def __repr__(self) -> str:
        days, agents = sum(len(q.agents) for q in self.queues), sum(int(q.agents.sum()) for q in self.queues)
        return f"<Plan of {counted(days, 'day')}: {agents} agent-days>"

    @property
    def queues(self) -> list[QueuePlan]:
        return [outcome for outcome in self.outcomes if isinstance(outcome, QueuePlan)]

    @property
    def failures(self) -> list[Failure]:
        return [outcome for outcome in self.outcomes if isinstance(outcome, Failure)]

    @property
    def has_queues(self) -> bool:
        return self.outcomes[0].queue is not None

    def agrees_on(self, *keys: str) -> bool:
        """Whether the queues that have a plan all have the general value of these settings."""
        general = self.settings.values
        owns = (self.settings.queues.of(queue.queue) for queue in self.queues)
        return all(own.get(key, general[key]) == general[key] for own in owns for key in keys)

    @property
    def unit(self) -> str:
        """What the work of all the queues is called."""
        units = {queue.settings.unit for queue in self.queues}
        return units.pop() if len(units) == 1 else "items"

    @property
    def fit(self) -> Fit:
        """The fit used, in a plan of one queue."""
        if len(self.outcomes) > 1 or self.failures:
            raise InputError("This plan has no single fit. Each of its queues has its own.")
        return self.queues[0].fit

    @property
    def track_record(self) -> TrackRecord:
        """How often past days were expected to reach the floor, and did, in a plan of one queue."""
        if len(self.outcomes) > 1 or self.failures:
            raise InputError("This plan has no single track record. Each of its queues has its own.")
        return self.queues[0].track_record

    def warnings_of(self, outcome: QueuePlan | Failure) -> tuple[Notice, ...]:
        """Those of one `outcome`, which do not name its queue."""
        if isinstance(outcome, Failure):
            return (Notice("queue_failed", f"No plan. {outcome.error.in_sheet}", outcome.error.option),)
        if len(outcome.targets) or not self._has_targets:
            return outcome.warnings
        message = joined("It has no targets, so no days are planned.", self._slip_for_another(outcome))
        return (Notice("no_targets", message), *outcome.warnings)

    def _slip_for_another(self, stray: QueuePlan) -> str | None:
        """A week pasted under a misspelt name is missing from the queue that was meant."""
        import difflib

        dates = set(stray.history.calendar())
        others = [
            each.queue
            for each in self.queues
            if each.queue and len(each.targets) and dates.isdisjoint(each.history.calendar())
        ]
        for meant in difflib.get_close_matches(stray.queue or "", others, 1, 0.8):
            rows = stray.history.name_days(np.arange(len(stray.history)))
            return f"If {quoted(meant)} was meant, its plan lacks these days: correct the queue on {rows}."
        return None

    @property
    def warnings(self) -> tuple[Notice, ...]:
        """Every queue's warnings and failures, each naming its queue where there are several."""
        return naming_queues([(each.queue, self.warnings_of(each)) for each in self.outcomes])

    @property
    def notes(self) -> tuple[str, ...]:
        """When and why `auto` corrected the paper's number. Nothing needs doing about it."""
        several = len(self.outcomes) > 1
        return tuple(about(q.queue if several else None, q.correction) for q in self.queues if q.correction)

    @property
    def out_of_sight(self) -> tuple[str, ...]:
        """The keys of the columns that scripts get and a manager is spared."""
        return (ROBUST_AGENTS.key,) if all(queue.estimate.is_checked for queue in self.queues) else ()

    def in_sight(self, table: Table) -> Table:
        """A `table` of this plan as people are shown it."""
        return table.select(key for key in table.keys if key not in self.out_of_sight)

    @cached_property
    def table(self) -> Table:
        """A row for each target, in the order given. A failed queue's rows have no agents."""
        tables = [self.table_of(outcome) for outcome in self.outcomes]
        named = [
            [o.queue, *row] for o, table in zip(self.outcomes, tables, strict=True) for row in table.rows
        ]
        order = np.argsort(np.concatenate([o.targets.rows for o in self.outcomes]), kind="stable")
        table = Table("Staffing", (QUEUE, *tables[0].columns), (named[i] for i in order), [self._note])
        return table if self.has_queues else table.select(tables[0].keys)

    def table_of(self, outcome: QueuePlan | Failure) -> Table:
        """The days of one `outcome`, with each optional column that any queue fills."""
        settings, target = self.settings.for_queue(outcome.queue), outcome.targets.target
        filled = (getattr(outcome, column.key, None) for column in self._results)
        values = [[None] * len(target) if each is None else each for each in filled]
        bounds = _tidy(settings.contract.floor(target)), _tidy(settings.contract.cap(target))
        rows = zip(outcome.targets.calendar(), target, *bounds, *values, strict=True)
        return Table("Staffing", (DATE, TARGET, FLOOR, CAP, *self._results), rows, [self._note])

    @cached_property
    def weeks(self) -> float:
        """From the first day planned to the last, counting the days of the week on which the centre works.

        Without dates, each of a queue's targets is a day, and a week has seven.
        """
        planned = [each.targets for each in self.outcomes if each.targets.dates is not None]
        dates = [date for targets in planned for date in targets.calendar() if date]
        if not dates:
            return max(len(each.targets) for each in self.outcomes) / 7
        past = Counter(date.weekday() for queue in self.queues for date in queue.days.calendar() if date)
        # One Saturday's overtime does not make a six-day week.
        worked = {day for day, count in past.items() if 4 * count >= max(past.values())} or set(range(7))
        worked |= {date.weekday() for t in planned for date in t.take(t.target > 0).calendar() if date}
        mask = [day in worked for day in range(7)]
        return max(int(np.busday_count(min(dates), max(dates) + dt.timedelta(1), mask)), 1) / len(worked)

    def to_frame(self) -> "pd.DataFrame":
        """`table` as a pandas DataFrame."""
        return self.table.to_frame()

    def require_a_result(self) -> None:
        """Raise the reason where no day could be planned."""
        if not self.failures or any(len(queue.targets) or not self._has_targets for queue in self.queues):
            return
        first, *others = self.failures
        if len(self.outcomes) == 1:
            raise first.error
        also = f"No plan for {listed([quoted(other.queue) for other in others])} either." if others else ""
        raise first.error.reworded(before=about(first.queue, "").strip(), after=also)

    @property
    def _note(self) -> str:
        if self.out_of_sight:
            return (
                "Chance is the chance that the capacity of Agents reaches the floor. "
                "Rostered is Agents after shrinkage."
            )
        return (
            "Chance is the chance that the capacity of Agents reaches the floor, as the robust model judges "
            "it. Robust agents is that model's own number. Rostered is Agents after shrinkage."
        )

    @cached_property
    def _results(self) -> list[Column]:
        return [
            c for c in RESULTS if not c.optional or any(getattr(q, c.key) is not None for q in self.queues)
        ]

    @cached_property
    def _has_targets(self) -> bool:
        return any(len(outcome.targets) for outcome in self.outcomes)


def make_plan(
    history: History,
    targets: Targets | None,
    settings: Settings,
    progress: Progress = silent,
    estimator: Callable[[History, Settings], Estimate] = estimate,
    decisions: Sequence[Decision] = (),
) -> Plan:
    """Without `targets`, plan the history's days that have no output yet; there may be none.

    A caller who plans from the same days again and again can pass an `estimator` that remembers.
    """
    pairs = paired_by_queue(history, history.upcoming if targets is None else targets)
    work = partial(plan_queue, settings=settings, estimator=estimator, decisions=decisions)
    outcomes = for_each_queue(work, pairs, progress)
    return Plan(settings, tuple(outcome for _, outcome in outcomes))


def days_to_plan(history: History, targets: Targets | None) -> Targets:
    """For a caller who has no use for a plan without days."""
    days = history.upcoming if targets is None else targets
    if days is None or not len(days):
        raise InputError(
            "There are no days to plan. Give the targets, or add rows to the end of the history that have a "
            "target and no output yet."
        )
    return days


def _tidy(amounts: np.ndarray) -> list[float]:
    """110% of 100 is 110, not 110.00000000000001."""
    return [float(f"{amount:.15g}") for amount in amounts.tolist()]
