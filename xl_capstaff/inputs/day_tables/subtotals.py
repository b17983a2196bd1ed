"""Totals that pass for days: they have no label, or a date and a queue like any other row."""

import math
from dataclasses import replace

import numpy as np

from xl_capstaff.base.amounts import Bools, Floats
from xl_capstaff.base.wording import quoted
from xl_capstaff.inputs.day_tables.days import Days
from xl_capstaff.inputs.day_tables.repeats import repeated
from xl_capstaff.inputs.grid import Cell, cell_at
from xl_capstaff.inputs.values.labels import is_total_name, says_total

# With smaller numbers, one row can be the sum of others by chance.
_SMALLEST_SUM = 20


def without_subtotals(days: Days) -> Days:
    return _without_sums_of_days(_without_sum_of_queues(_without_last_total(days)))


def _without_last_total(days: Days) -> Days:
    """AutoSum leaves a last row with no date and no label, that adds up or averages those above."""
    if days.dates is not None:
        possible = len(days.rows) > 2 and bool(np.isnat(days.dates[-1]))
    else:
        # Among a few undated rows, one can be the sum of the others by chance.
        possible = len(days.rows) > (3 if len(days.amounts) > 1 else 5)
    if not possible:
        return days
    columns = [
        (v[-1], above) for v in days.amounts.values() if v[-1] > 0 and len(above := v[:-1][v[:-1] >= 0])
    ]
    sums = sum(math.isclose(last, above.sum(), rel_tol=1e-4) for last, above in columns)
    means = sum(math.isclose(last, above.mean(), rel_tol=1e-3) for last, above in columns)
    # An ordinary day can be average too, so an average must also stand apart from the days.
    apart = days.dates is not None or (days.rows[-1] > days.rows[-2] + 1 and len(columns) > 1)
    # A total of output and targets often stands beside an average of agents.
    if sums < max(1, len(columns) - 1) and not (apart and means == len(columns) > 0):
        return days
    days.listing.notice(
        "total_row", f"Row {days.rows[-1]} is the total or average of the rows above it, so it was left out."
    )
    return days.without(np.arange(len(days.rows)) == len(days.rows) - 1, "total", by_rule=False)


def _summed(days: Days) -> list[Floats]:
    """The columns that a total adds up. It may average the agents."""
    names: list[str] = [name for name in ("resolved", "target") if name in days.amounts] or ["agents"]
    return [np.nan_to_num(days.amounts[name]) for name in names]


def _without_sum_of_queues(days: Days) -> Days:
    """A queue such as "Whole centre" has half of everything, on every day."""
    if days.dates is None or days.queues is None or (queues := days.queue_numbers()).max() < 2:
        return days
    values, dates = _summed(days)[0], np.unique(days.dates, return_inverse=True)[1]
    largest = queues == np.argmax(np.bincount(queues, values))
    is_half = np.isclose(2 * values, np.bincount(dates, values)[dates], rtol=1e-4)[largest & (values > 0)]
    # Targets are round and often constant, so on their own they prove nothing unless they vary.
    if len(set(values[largest])) < 3 or not is_half.all():
        return days
    days.listing.notice(
        "total_queue",
        f"The rows of {quoted(days.queues[largest][0])} were left out: on every day they are the total of "
        "the other queues.",
    )
    # Left out under its own name, it would be reported as a queue that has no days.
    replace(days, queues=None).without(largest, "total", by_rule=False)
    return days.take(~largest)


def _without_sums_of_days(days: Days) -> Days:
    """A week's total that stands next to its days, under the date on which it starts or ends."""
    queues, columns, shares_date = days.queue_numbers(), _summed(days), repeated(days)
    order = np.argsort(queues, kind="stable")
    is_sum = np.zeros(len(order), bool)
    if shares_date.any() and (spare := days.listing.spare_positions()):
        is_labelled = [any(_is_total_label(cell_at(row, p)) for p in spare) for row in days.whole_rows()]
        is_sum = shares_date & is_labelled
    for own in np.split(order, np.flatnonzero(np.diff(queues[order])) + 1):
        for run in (own, own[::-1]):
            is_sum[run] |= _adds_up_those_above([values[run] for values in columns], shares_date[run])
    if is_sum.any():
        days.listing.notice(
            "total_row", f"Left out as the total of the days next to it: {days.name(is_sum)}."
        )
    return days.without(is_sum, "total", by_rule=False)


def _is_total_label(cell: Cell) -> bool:
    return is_total_name(cell) or (says_total(cell) and " " not in str(cell))


def _adds_up_those_above(columns: list[Floats], repeats: Bools) -> Bools:
    """Under a date of its own, it takes two columns and four days to be sure."""
    before = [np.cumsum(values) - values for values in columns]
    start = np.searchsorted(before[0], before[0] - columns[0] * (1 + 1e-9))
    agree = [
        np.isclose(each - each[start], values, rtol=1e-9)
        for each, values in zip(before, columns, strict=True)
    ]
    fewest = np.where(repeats, 2, 4 if len(columns) > 1 else np.inf)
    is_long = np.arange(len(start)) - start >= fewest
    return np.asarray(np.all(agree, axis=0) & is_long & (columns[0] >= _SMALLEST_SUM))
