"""Days that appear more than once: copies, or queues under a heading that we do not know."""

from collections import Counter

import numpy as np

from xl_capstaff.base.amounts import Bools
from xl_capstaff.base.errors import InputError
from xl_capstaff.base.wording import counted
from xl_capstaff.inputs.day_tables.days import Days
from xl_capstaff.inputs.grid import cell_at
from xl_capstaff.inputs.layout.agent_column import are_agent_numbers
from xl_capstaff.inputs.read_options import ReadOptions

_MOST_COLUMNS = 30


def without_copies(days: Days) -> Days:
    """A row that repeats another's date, queue and numbers counts once. Undated rows can match by chance."""
    if days.dates is None:
        return days
    numbers = zip(*(np.nan_to_num(values, nan=-1).tolist() for values in days.amounts.values()), strict=True)
    firsts: dict[object, int] = {}
    rows = enumerate(zip(days.labels(), numbers, strict=True))
    copies = np.array([firsts.setdefault(row, index) != index for index, row in rows], bool)
    if copies.any():
        days.listing.notice(
            "copied_rows",
            f"Left out {counted(int(copies.sum()), 'row')} with the same date and numbers as an earlier one: "
            f"{days.name(copies)}.",
            queues=days.queues_of(copies),
        )
    return days.without(copies, "copy of an earlier row")


def repeated(days: Days) -> Bools:
    """The rows that share their date and queue with another."""
    if days.dates is None:
        return np.zeros(len(days.rows), bool)
    keys = (
        np.unique(days.dates, return_inverse=True)[1].astype(np.int64) * len(days.rows) + days.queue_numbers()
    )
    _, which, counts = np.unique(keys, return_inverse=True, return_counts=True)
    return np.asarray(counts[which] > 1)


def refuse_intervals(days: Days) -> None:
    """Agents in each half hour cannot be added up to the day's, nor can each half hour pass for a day."""
    if 2 * repeated(days).sum() > len(days.rows) and len(set(days.cells("date"))) > 1.5 * len(
        set(days.calendar())
    ):
        raise InputError(
            f"{days.listing.grid.source or 'The history'} has several rows for each date, at different "
            "times.",
            "Add them up into one row a day, with the agents who worked that day.",
        )


def refuse_agent_numbers(days: Days) -> None:
    """Under a heading such as "Agents", a row for each agent holds who it was, which is never a headcount."""
    keys, column = days.labels(), days.listing.columns.get("agents")
    if column is None or days.dates is None or 4 * len(set(keys)) > len(keys):
        return
    if are_agent_numbers(keys, days.amounts["agents"].tolist()):
        raise InputError(
            f"{days.listing.grid.source or 'The history'} has many rows for each date, and {column.label} "
            "seems to hold each agent's own number.",
            'If so, head that column "Agent ID". If the rows are parts of one day, add them up into one row '
            "a day.",
        )


def refuse_unnamed_queues(days: Days, options: ReadOptions) -> None:
    """Where most dates repeat and a spare column tells their rows apart, one fit would mix unlike teams."""
    header = days.listing.header
    if days.queues is not None or "queue" in options.headings or 2 * repeated(days).sum() <= len(days.rows):
        return
    dates = days.calendar()
    most_a_day, rows = max(Counter(dates).values()), days.whole_rows()
    labels = {p: [cell_at(row, p) for row in rows] for p in days.listing.spare_positions()[:_MOST_COLUMNS]}
    for position, cells in labels.items():
        few_names = len(set(cells)) <= min(2 * most_a_day, len(cells) / 2)
        if few_names and len(set(zip(dates, cells, strict=True))) > 0.9 * len(cells):
            raise InputError(
                f"{days.listing.grid.source or f'The {header.form.noun}'} has several rows for each date, "
                f"which {header.describe(position)} tells apart. If those are queues, head that column "
                '"queue". If they are parts of one day, add them up into one row a day.',
                option=f'For queues, you can also give {header.form.column_option} queue="its heading".',
            )
