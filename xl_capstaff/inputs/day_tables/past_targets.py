"""Targets from another table, for a history that has none of its own."""

import contextlib
from collections.abc import Callable, Collection

import numpy as np

from xl_capstaff.base.amounts import Floats
from xl_capstaff.base.errors import InputError
from xl_capstaff.base.history import History, Targets
from xl_capstaff.base.rows import queue_key
from xl_capstaff.inputs.day_tables.days import Days
from xl_capstaff.inputs.layout.header_refusals import MissingColumnsError


class NoPastTargetsError(InputError):
    """The targets are not those that the history lacks."""


def joined_if_lacking(
    read: Callable[[Targets | None], History], targets: Callable[[], Targets | None]
) -> tuple[History, bool]:
    """The history, and whether it took its targets from the table of the days to plan."""
    outcome: History | MissingColumnsError
    try:
        outcome = read(None)
        lacks = not len(outcome) and any(row.reason == "target is blank" for row in outcome.left_out)
    except MissingColumnsError as error:
        outcome, lacks = error, list(error.missing) == ["target"] and not error.looks_like_tickets
    if lacks and (found := targets()) is not None:
        with contextlib.suppress(NoPastTargetsError):
            return read(found), True
    if isinstance(outcome, MissingColumnsError):
        raise outcome
    return outcome, False


def targets_for(days: Days, targets: Targets) -> Floats:
    """Each row's target, by its date and queue; NaN where there is none."""
    history, source = days.listing.grid.source or "The history", targets.source or "the targets"
    if not np.isnan(days.amounts.get("target", np.nan)).all():
        raise NoPastTargetsError(
            f"{history} has targets of its own, as well as those in {source}.", "Keep one of the two."
        )
    if days.dates is None or targets.dates is None:
        raise NoPastTargetsError(f"{history} and {source} both need dates, to be joined.", "Add them.")
    keys = [(date, queue_key(queue)) for date, queue in days.labels()]
    queues = [None] * len(targets) if targets.queues is None else [*map(queue_key, targets.queues)]
    theirs = list(zip(targets.calendar(), queues, strict=True))
    if days.queues is None or targets.queues is None:
        if _has_several_queues(keys) or _has_several_queues(theirs):
            raise InputError(
                f"Only one of {history} and {source} has queues.", "Give both a queue column, or neither."
            )
        keys, theirs = [(date, None) for date, _ in keys], [(date, None) for date, _ in theirs]
    known: dict[object, float] = {}
    for index, (key, target) in enumerate(zip(theirs, targets.target.tolist(), strict=True)):
        if known.setdefault(key, target) != target:
            raise InputError(
                f"{targets.locate(index)}: {key[0]} has a target already.", "Keep one for each day and queue."
            )
    if known.keys().isdisjoint(keys):
        raise NoPastTargetsError(
            f"No day of {history} has a target in {source}.", "Give targets for the same days and queues."
        )
    days.listing.did(f"The targets come from {source}.")
    days.listing.notices += targets.notices
    return np.array([known.get(key, np.nan) for key in keys])


def later_targets(days: Days, targets: Targets) -> Targets | None:
    """Those after the last day with output."""
    worked = days.amounts["resolved"] > 0
    if days.dates is None or targets.dates is None or not worked.any():
        return None
    later = targets.dates > days.dates[worked].max()
    return targets.take(later) if later.any() else None


def _has_several_queues(keys: Collection[tuple[object, str | None]]) -> bool:
    return len({queue for _, queue in keys}) > 1
