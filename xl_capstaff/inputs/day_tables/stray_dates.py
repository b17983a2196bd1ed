"""Dates whose year or month looks mistyped.

A plan counts its days back from the latest, so such a slip changes which days it uses.
"""

import numpy as np

from xl_capstaff.inputs.day_tables.days import Days

_LONG_GAP = np.timedelta64(60, "D")


def notice_stray_dates(days: Days) -> None:
    if days.dates is None or len(dates := np.unique(days.dates)) <= 2:
        return
    gaps = np.diff(dates)
    if gaps[-1] > _LONG_GAP:
        days.listing.notice(
            "stray_date",
            f"{days.name(days.dates == dates[-1])} is {gaps[-1].astype(int):,} days after every other day. "
            "Check its month and year.",
        )
    elif gaps.max() > _LONG_GAP and 357 < (dates[-1] - dates[0]).astype(int) < 366:
        early = days.dates <= dates[np.argmax(gaps > _LONG_GAP)]
        days.listing.notice(
            "stray_date",
            f"Check the year of {days.name(early)}: long before all the other days, but a year later they "
            "would follow on from the latest.",
        )
