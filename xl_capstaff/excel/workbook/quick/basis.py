"""What a refresh leaves in the workbook for ordinary formulas to staff from."""

from collections.abc import Iterator

import numpy as np

from xl_capstaff.base.history import Targets
from xl_capstaff.base.tables import Value
from xl_capstaff.excel.workbook.layout import BASIS
from xl_capstaff.planning.plan import Plan
from xl_capstaff.planning.queue_plan import QueuePlan
from xl_capstaff.staffing.capacity import Capacity
from xl_capstaff.staffing.compression import outline

# No estimate changes with the date beyond this many days after the history, but for the weekday.
FARTHEST = 180
# A point's key counts queues, series and days ahead in these steps. Series 0 is for a day without a date.
# Weekday effects need one for each weekday, from Monday as 1; otherwise every date is in series 1.
PER_QUEUE, PER_SERIES, DAY_ZERO = 10_000, 1000, 100

_UNDATED = Targets([1])


def basis_rows(plan: Plan) -> list[list[Value]]:
    """A row for each queue. One that has no plan has only its name."""
    records = (
        {"key": each.queue and "".join(each.queue.split())}
        | (_basis(each, number) if isinstance(each, QueuePlan) else {})
        for number, each in enumerate(plan.outcomes, 1)
    )
    return [[record.get(column.key) for column in BASIS.columns] for record in records]


def point_rows(plan: Plan) -> list[list[Value]]:
    """Key, weight, mu, sigma and tau of the robust model's points, in the order of their keys."""
    return [
        [number * PER_QUEUE + key, *map(float, point)]
        for number, queue in enumerate(plan.outcomes, 1)
        if isinstance(queue, QueuePlan)
        for key, capacity in sorted(_outlines(queue), key=lambda entry: entry[0])
        for point in zip(capacity.weight, capacity.mu, capacity.sigma, capacity.tau, strict=True)
    ]


def _basis(queue: QueuePlan, number: int) -> dict[str, Value]:
    estimate, days = queue.estimate, queue.estimate.robust.days
    is_named = not estimate.is_checked and estimate.fit is not estimate.robust
    record: dict[str, Value] = {
        "number": number,
        "last_day": days.calendar()[-1],
        "stride": _stride(queue),
        "by_month": int(queue.settings.options.effects in ("month", "both")),
        "is_robust": int(not is_named),
        "least": float(queue.days.target.min()),
        "most": float(queue.days.target.max()),
    }
    if paper := estimate.fit if is_named else estimate.trusted:
        week = [_UNDATED] * 7 if days.dates is None else [_on(day) for day in _week_after(days.dates[-1])]
        rates = (paper.capacity_for(day).mu.item() for day in (_UNDATED, *week))
        record |= {f"mu_{weekday}": rate for weekday, rate in enumerate(rates)}
        record["sigma"] = paper.capacity.sigma.item()
    return record


def _stride(queue: QueuePlan) -> int:
    """The days between one date of a series and the next; 0 where dates make no difference."""
    if queue.days.dates is None:
        return 0
    return 7 if queue.settings.options.effects in ("weekday", "both") else 1


def _outlines(queue: QueuePlan) -> Iterator[tuple[int, Capacity]]:
    estimate, team, stride = queue.estimate, float(queue.days.agents.mean()), _stride(queue)
    yield DAY_ZERO, outline(estimate.robust_capacity(_UNDATED), 1, team)[0]
    if (dates := estimate.robust.days.dates) is None:
        return
    for first in range(1 - stride, 1):
        ahead = np.arange(first, FARTHEST + stride, stride)
        coming = Targets(np.ones(len(ahead)), dates[-1] + ahead.astype("timedelta64[D]"))
        series = 1 if stride == 1 else coming.dates[0].item().isoweekday()  # type: ignore[index]
        for day, capacity in outline(estimate.robust_capacity(coming), len(ahead), team).items():
            yield series * PER_SERIES + DAY_ZERO + int(ahead[day]), capacity


def _week_after(last: np.datetime64) -> list[np.datetime64]:
    """From Monday to Sunday."""
    monday = np.busday_offset(last, 1, roll="forward", weekmask="Mon")
    return [monday + np.timedelta64(day, "D") for day in range(7)]


def _on(day: np.datetime64) -> Targets:
    return Targets([1], np.array([day]))
