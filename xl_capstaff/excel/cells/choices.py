"""From a formula's optional arguments to the settings and the queues that they choose."""

from collections.abc import Mapping
from dataclasses import replace
from typing import Any, TypeVar

from xl_capstaff.base.contract import STANDARD_CONTRACT, Contract
from xl_capstaff.base.errors import InputError
from xl_capstaff.base.history import History
from xl_capstaff.base.rows import DayRows, queue_key
from xl_capstaff.base.shares import Share
from xl_capstaff.base.wording import listed, quoted
from xl_capstaff.excel.cells.arguments import MEANINGS
from xl_capstaff.excel.cells.remembering import remembered
from xl_capstaff.planning.settings import Settings

Days = TypeVar("Days", bound=DayRows)

MODEL_OPTIONS = ("epsilon", "left", "effects")
PROFIT_OPTIONS = ("objective", "revenue", "penalty", "agent_cost")
PLANNING_WINDOW = replace(
    MEANINGS["window"],
    help=f'Fit only this many of the latest calendar days, or "all". {Settings.window} if left out.',
)


def settings_from(
    lower: Share = STANDARD_CONTRACT.lower, upper: Share = STANDARD_CONTRACT.upper, **others: Any
) -> Settings:
    return Settings.checked(contract=Contract(lower, upper), **others)


def settings_for_fit(window: float | str | None = None, **others: Any) -> Settings:
    """Unlike a plan, a fit uses every day unless it is given a window."""
    return settings_from(window=window, **others)


def chosen_queues(history: History, queue: str | None) -> Mapping[str | None, History]:
    """The queue asked for, or all of them. Each is the same object at every call."""
    queues = _by_queue(history)
    if queue is None:
        return queues
    if None in queues:
        raise InputError(f"The history has no queue column, so it has no queue {quoted(queue)}.")
    chosen = _named(queues, queue)
    if not chosen:
        raise InputError(f"The history has no queue {quoted(queue)}, only {_names(queues)}.")
    return chosen


def one_queue(history: History, queue: str | None) -> History:
    queues = chosen_queues(history, queue)
    if len(queues) > 1:
        raise InputError(f"The history has several queues: {_names(queues)}. Name one in the queue argument.")
    return next(iter(queues.values()))


def _named(queues: Mapping[str | None, Days], queue: str | None) -> dict[str | None, Days]:
    return {name: days for name, days in queues.items() if queue_key(name) == queue_key(queue)}


def own_days(days: Days, queue: str | None) -> Days:
    """Those of one queue, where the days say whose they are."""
    if queue is None or days.queues is None:
        return days
    own = _named(days.by_queue(), queue)
    if not own:
        raise InputError(f"The targets have no queue {quoted(queue)}, only {_names(days.by_queue())}.")
    return next(iter(own.values()))


@remembered
def _by_queue(history: History) -> dict[str | None, History]:
    return history.by_queue()


def _names(queues: Mapping[str | None, DayRows]) -> str:
    return listed([quoted(name) for name in queues])
