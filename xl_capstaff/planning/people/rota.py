"""The rota of every queue, and its tables."""

from collections.abc import Callable, Iterable
from dataclasses import dataclass
from functools import cached_property
from typing import TYPE_CHECKING

import numpy as np

from xl_capstaff.base.amounts import Ints
from xl_capstaff.base.errors import CapstaffError
from xl_capstaff.base.history import Targets
from xl_capstaff.base.notices import Notice, Progress, silent
from xl_capstaff.base.rows import queue_key
from xl_capstaff.base.tables import Column, Kind, Table
from xl_capstaff.base.wording import counted
from xl_capstaff.planning.available import cover_words
from xl_capstaff.planning.columns import COVER, DATE, QUEUE, ROSTERED
from xl_capstaff.planning.people.needs import Needs
from xl_capstaff.planning.people.queue_rota import QueueRota, people_phrase, queue_rota
from xl_capstaff.planning.plan import Plan
from xl_capstaff.planning.queue_plan import QueuePlan
from xl_capstaff.planning.queues import Failure, about, naming_queues
from xl_capstaff.planning.settings import Settings

if TYPE_CHECKING:
    import pandas as pd

ON_DUTY = Column("on_duty", "On duty", Kind.COUNT, "The people whom the rota has at work.", 9, "On duty")
DAY_COLUMNS = (
    DATE,
    ROSTERED,
    ON_DUTY,
    Column("spare", "Spare", Kind.COUNT, "On duty less Rostered.", width=8),
    Column("chance", "Chance", Kind.SHARE, "The chance that those on duty can reach the floor.", width=9),
    COVER,
)
PATTERN_COLUMNS = (
    Column("group", "Group", Kind.COUNT, width=8),
    Column("people", "People", Kind.COUNT, width=9, total="People"),
    Column("hours", "Works", Kind.TEXT, width=12),
    Column("days_off", "Days off", Kind.TEXT, width=40),
)
_BY_WEEK = "A stroke parts one week from the next. Weeks are counted from the first day."


@dataclass(frozen=True, eq=False, repr=False)
class Rota:
    """`outcomes` has the rota of each queue that has days to plan, or its failure. Queues share no people."""

    settings: Settings
    outcomes: tuple[QueueRota | Failure, ...]

    def __repr__(self) -> str:
        return f"<Rota of {people_phrase(self.people)} for {counted(len(self.on_duty), 'day')}>"

    @property
    def queues(self) -> list[QueueRota]:
        return [outcome for outcome in self.outcomes if isinstance(outcome, QueueRota)]

    @property
    def failures(self) -> list[Failure]:
        return [outcome for outcome in self.outcomes if isinstance(outcome, Failure)]

    @property
    def people(self) -> int:
        """Everyone employed, in all the queues that have a rota."""
        return sum(queue.people for queue in self.queues)

    def of(self, queue: str | None) -> QueueRota | None:
        """The rota of the `queue` with this name, if it has one."""
        return next((each for each in self.queues if queue_key(each.queue) == queue_key(queue)), None)

    @property
    def on_duty(self) -> Ints:
        """For each row of `table`."""
        return np.array(self.table.column(ON_DUTY.key), np.int64)

    @cached_property
    def table(self) -> Table:
        """A row for each day, in the order given."""
        table = self._joined("On duty", DAY_COLUMNS, days_table)
        order = np.argsort([row for queue in self.queues for row in queue.needs.days.rows], kind="stable")
        return Table(table.title, table.columns, (table.rows[index] for index in order))

    @cached_property
    def patterns(self) -> Table:
        """How many people take each pattern of days off."""
        return self._joined("Days off", PATTERN_COLUMNS, patterns_table)

    @property
    def by_group(self) -> Table:
        """The whole rota as one table: the days, with a column for the people that each group has on duty."""
        groups = range(1, max((len(queue.patterns) for queue in self.queues), default=0) + 1)
        columns = [Column(f"group_{number}", f"Group {number}", Kind.COUNT) for number in groups]

        def table_of(queue: QueueRota) -> Table:
            gap = [None] * (len(columns) - len(queue.patterns))
            rows = (
                [*row, *(each.people * each.works[day] for each in queue.patterns), *gap]
                for day, row in enumerate(days_table(queue).rows)
            )
            return Table("", (), rows)

        return self._joined("Rota", (*DAY_COLUMNS, *columns), table_of)

    def warnings_of(self, outcome: QueueRota | Failure) -> tuple[Notice, ...]:
        """The rota's own for one `outcome`, which do not name its queue."""
        if isinstance(outcome, Failure):
            return (Notice("no_rota", f"No rota. {outcome.error.in_sheet}", outcome.error.option),)
        team = {key for key in ("people", "part_timers") if self.settings.values[key]}
        if len(self.outcomes) == 1 or team <= self.settings.queues.of(outcome.queue).keys():
            return outcome.warnings
        message = "The general number of people or part-timers is each queue's, and is not shared out."
        return (*outcome.warnings, Notice("team_for_each", f"{message} Give each its own among its terms."))

    @property
    def warnings(self) -> tuple[Notice, ...]:
        """Every queue's, each naming its queue where there are several. The plan has its own."""
        return naming_queues([(each.queue, self.warnings_of(each)) for each in self.outcomes])

    def to_frame(self) -> "pd.DataFrame":
        """`table` as a pandas DataFrame."""
        return self.table.to_frame()

    def require_a_result(self) -> None:
        """Raise the reason where no queue has a rota."""
        if self.failures and not self.queues:
            first = self.failures[0]
            raise first.error.reworded(before=about(first.queue if self.outcomes[1:] else None, "").strip())

    def _joined(self, title: str, columns: Iterable[Column], table_of: Callable[[QueueRota], Table]) -> Table:
        tables = [(queue.queue, table_of(queue)) for queue in self.queues]
        notes = dict.fromkeys(note for _, table in tables for note in table.notes)
        table = Table(title, (QUEUE, *columns), ([name, *row] for name, t in tables for row in t.rows), notes)
        return table if any(each.queue for each in self.outcomes) else table.select(table.keys[1:])


def rota_of_plan(plan: Plan, settings: Settings | None = None, progress: Progress = silent) -> Rota:
    """Covers Rostered, by the plan's own `settings` unless others are given."""
    settings = settings or plan.settings
    planned = [outcome for outcome in plan.outcomes if len(outcome.targets)]
    outcomes: list[QueueRota | Failure] = []
    for each in planned:
        outcomes.append(_attempt(each, settings) if isinstance(each, QueuePlan) else each)
        progress(len(outcomes), len(planned))
    return Rota(settings, tuple(outcomes))


def rota_of_numbers(needed: Targets, settings: Settings) -> Rota:
    """`needed` holds numbers of people in place of targets."""
    queues = needed.by_queue().items()
    rotas = (queue_rota(name, Needs.typed(days), settings.for_queue(name)) for name, days in queues)
    return Rota(settings, tuple(rotas))


def days_table(rota: QueueRota) -> Table:
    days, rostered = rota.needs.days, rota.needs.rostered
    spare, chance = rota.on_duty - rostered, [None] * len(days) if rota.chance is None else rota.chance
    words = [None] * len(days) if rota.settings.people is None else cover_words(spare.tolist())
    rows = zip(days.calendar(), rostered, rota.on_duty, spare, chance, words, strict=True)
    return Table("On duty", DAY_COLUMNS, rows)


def patterns_table(rota: QueueRota) -> Table:
    rows = (
        [number, each.people, "part-time" if each.part_time else "full-time", each.label]
        for number, each in enumerate(rota.patterns, 1)
    )
    notes = [_BY_WEEK] if any(each.days_off[1:] for each in rota.patterns) else []
    notes += [] if rota.needs.first_day else ["There are no dates, so the first day is taken as a Monday."]
    notes += [about(rota.queue, short)] if (short := rota.short_weeks) else []
    return Table("Days off", PATTERN_COLUMNS, rows, notes)


def _attempt(plan: QueuePlan, settings: Settings) -> QueueRota | Failure:
    try:
        return queue_rota(
            plan.queue, Needs(plan.targets, plan.rostered, plan), settings.for_queue(plan.queue)
        )
    except CapstaffError as error:
        return Failure(plan.queue, error, plan.history, plan.targets)
