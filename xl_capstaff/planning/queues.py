"""Doing the same work for each queue, so that one that fails does not stop the others."""

from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass
from typing import TypeAlias, TypeVar

import numpy as np

from xl_capstaff.base.errors import CapstaffError, InputError
from xl_capstaff.base.history import History, Targets
from xl_capstaff.base.notices import Notice, Progress, silent
from xl_capstaff.base.rows import DayRows, queue_key
from xl_capstaff.base.wording import listed, quoted
from xl_capstaff.estimation.fitting import FEWEST_DAYS

Result = TypeVar("Result")
Days = TypeVar("Days", bound=DayRows)
Pair: TypeAlias = tuple[str | None, History, Targets]

NO_TARGETS = Targets([])


@dataclass(frozen=True)
class Failure:
    """A queue with no result. `targets` are the days that it leaves unplanned."""

    queue: str | None
    error: CapstaffError
    history: History
    targets: Targets

    @property
    def message(self) -> str:
        return about(self.queue, str(self.error))


def about(queue: str | None, message: str) -> str:
    return message if queue is None else f"Queue {quoted(queue)}: {message}"


def naming_queues(notices: Sequence[tuple[str | None, Iterable[Notice]]]) -> tuple[Notice, ...]:
    """Each queue's notices in one list, where they name their queue if there are several."""
    return tuple(
        Notice(notice.code, about(queue if notices[1:] else None, notice.in_sheet), notice.option)
        for queue, own in notices
        for notice in own
    )


def for_each_queue(
    work: Callable[[str | None, History, Targets], Result], pairs: Iterable[Pair], progress: Progress = silent
) -> list[tuple[str | None, Result | Failure]]:
    queues = list(pairs)
    outcomes: list[Result | Failure] = []
    for queue, history, targets in queues:
        try:
            if queue is not None and not len(history) and not history.left_out:
                known = [quoted(name) for name, days, _ in queues if len(days)]
                raise InputError(f"The history has no such queue, only {listed(known)}. Check the spelling.")
            outcomes.append(work(queue, history, targets))
        except CapstaffError as error:
            outcomes.append(Failure(queue, _with_hint(error, queue, history, queues), history, targets))
        progress(len(outcomes), len(queues))
    return [(queue, outcome) for (queue, _, _), outcome in zip(queues, outcomes, strict=True)]


def _with_hint(
    error: CapstaffError, queue: str | None, history: History, queues: list[Pair]
) -> CapstaffError:
    """A queue with a day or two is often a slip for another."""
    if queue is None or not 0 < len(history) < FEWEST_DAYS:
        return error
    import difflib

    others = [name for name, days, _ in queues if name and len(days) >= FEWEST_DAYS]
    for meant in difflib.get_close_matches(queue, others, 1, 0.8):
        rows = history.name_days(np.arange(len(history)))
        return error.reworded(after=f"If {quoted(meant)} was meant, correct the queue on {rows}.")
    return error


def paired_by_queue(history: History, targets: Targets | None = None) -> list[Pair]:
    """Each queue's past and coming days. A queue that only one side has gets no days on the other."""
    past = history.by_queue()
    if targets is None or not len(targets):
        return [(name, days, NO_TARGETS) for name, days in past.items()]
    coming = targets.by_queue()
    if None in past or None in coming:
        if len(past) > 1 or len(coming) > 1:
            has, lacks, names = (
                ("history", "targets", past) if len(past) > 1 else ("targets", "history", coming)
            )
            raise InputError(
                f"There are several queues in the {has} ({listed([quoted(name) for name in names], 3)}) but "
                f"none in the {lacks}. Add a queue column to the {lacks}, to say whose each day is."
            )
        return [(next(iter(past)) or next(iter(coming)), history, targets)]
    unmatched = {queue_key(name): (name, days) for name, days in coming.items()}
    pairs = [
        (name, days, unmatched.pop(queue_key(name), (name, NO_TARGETS))[1]) for name, days in past.items()
    ]
    return pairs + [(name, History([], [], []), days) for name, days in unmatched.values()]


def days_of(queue: str, days: Days, noun: str) -> Days:
    """The rows of one queue. `noun` opens the message where it has none: "The history has"."""
    parts = days.by_queue()
    if None in parts:
        raise InputError(f"{noun} no queue column, so there is no queue {quoted(queue)}.")
    for name, part in parts.items():
        if queue_key(name) == queue_key(queue):
            return part
    raise InputError(f"{noun} no queue {quoted(queue)}, only {listed([quoted(name) for name in parts])}.")


def only_queue(history: History, targets: Targets | None = None) -> tuple[History, Targets]:
    """For work that is of one queue at a time. Targets of other queues are left out, with a warning."""
    if len(names := history.by_queue()) > 1:
        raise InputError(
            f"The history has several queues: {listed([quoted(name) for name in names])}.",
            "This takes one queue at a time, so name one in the queue argument.",
        )
    (queue, _, own), *others = paired_by_queue(history, targets)
    if not others:
        return history, own
    strangers = listed([quoted(name) for name, _, _ in others])
    if not len(own):
        raise InputError(f"The targets have no queue {quoted(queue)}, only {strangers}.")
    message = f"The history has only the queue {quoted(queue)}, so the targets of {strangers} were left out."
    return history, own.noting(Notice("other_queues", message))
