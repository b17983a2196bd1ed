"""Days that appear more than once."""

from collections import Counter

import numpy as np

from xl_capstaff.base.amounts import Bools
from xl_capstaff.base.wording import counted
from xl_capstaff.inputs.day_tables.days import Days


def without_copies(days: Days) -> Days:
    """A row that repeats another's date, queue and numbers counts once. Undated rows can match by chance."""
    if days.dates is None:
        return days
    numbers = zip(*(np.nan_to_num(values, nan=-1).tolist() for values in days.amounts.values()), strict=True)
    firsts: dict[object, int] = {}
    rows = enumerate(zip(days.keys(), numbers, strict=True))
    copies = np.array([firsts.setdefault(row, index) != index for index, row in rows], bool)
    if copies.any():
        days.listing.notice(
            "copied_rows",
            f"Left out {counted(int(copies.sum()), 'row')} with the same date and numbers as an earlier one: "
            f"{days.name(copies)}.",
        )
    return days.without(copies, "copy of an earlier row")


def repeated(days: Days) -> Bools:
    """The rows that share their date and queue with another."""
    if days.dates is None:
        return np.zeros(len(days.rows), bool)
    keys = days.keys()
    counts = Counter(keys)
    return np.array([counts[key] > 1 for key in keys], bool)
