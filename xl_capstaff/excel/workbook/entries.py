"""A history and its targets as rows for the input tabs. Rows that the reader left out stay in sight."""

from collections.abc import Iterator
from itertools import repeat

from xl_capstaff.base.history import History, Targets
from xl_capstaff.base.rows import DayRows, LeftOut
from xl_capstaff.base.tables import Value, plain


def history_rows(history: History, targets: Targets | None, note: str | None = None) -> list[list[Value]]:
    """Date, agents, resolved, target, queue, exclude and note; in the order of the source.

    A row that holds no more than one of the `targets` is left to their tab. On History it would stay behind,
    half filled, once the day was worked and pasted under it.
    """
    coming = {(date, target, queue) for date, target, queue, *_ in target_rows(targets) if date}
    days = zip(
        history.calendar(),
        *(column.tolist() for column in (history.agents, history.resolved, history.target)),
        _queues(history),
        repeat(None),
        repeat(note),
    )
    numbered = list(zip(history.rows.tolist(), map(list, days), strict=True))
    for row in history.left_out:
        is_bare = row.by_rule and row.agents is None and row.resolved is None
        if is_bare and (row.date, row.target, row.queue) in coming:
            continue
        flag = None if row.by_rule else "yes"
        cells = [row.date, row.agents, row.resolved, row.target, row.queue, flag, _note(row, history)]
        numbered.append((row.row, cells))
    return [cells for _, cells in sorted(numbered, key=lambda entry: entry[0])]


def target_rows(targets: Targets | None, note: str | None = None) -> list[list[Value]]:
    """Date, target, queue, exclude, note and available."""
    if targets is None:
        return []
    available = repeat(None) if targets.available is None else map(plain, targets.available)
    days = zip(
        targets.calendar(), targets.target.tolist(), _queues(targets), repeat(None), repeat(note), available
    )
    numbered = list(zip(targets.rows.tolist(), map(list, days), strict=True))
    for row in targets.left_out:
        flag = None if row.by_rule else "yes"
        numbered.append((row.row, [row.date, row.target, row.queue, flag, _note(row, targets), None]))
    return [cells for _, cells in sorted(numbered, key=lambda entry: entry[0])]


def _queues(days: DayRows) -> Iterator[str | None]:
    return repeat(None) if days.queues is None else iter(days.queues.tolist())


def _note(row: LeftOut, days: DayRows) -> str:
    return f"Row {row.row} of {days.source or 'the data'}: {row.reason}"
