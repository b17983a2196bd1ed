"""Warnings about the days themselves, whichever model is fitted to them."""

import numpy as np

from xl_capstaff.base.contract import BAND_EXAMPLE, Contract
from xl_capstaff.base.history import History
from xl_capstaff.base.notices import Notice
from xl_capstaff.base.wording import counted, listed, percent, rounded
from xl_capstaff.estimation.checks.outliers import outlying_days
from xl_capstaff.estimation.numerics.regression import regress_level
from xl_capstaff.estimation.numerics.scaling import scale_many
from xl_capstaff.estimation.numerics.truncated_normal import Band
from xl_capstaff.staffing.capacity import Capacity

ABOVE_CAP, CAPACITY_SHIFT = "above the cap", "capacity_shift"
_FEW_DAYS = 14
_MANY_ABOVE_CAP = 0.1
_FEWEST_EACH_SIDE = 7
# Twice the gain in log-likelihood. The best of several cuts is tested, so this is well above the usual 3.84.
_CLEAR = 12.0
_SMALLEST_STEP = 0.05


def diagnose(days: History, contract: Contract, followed: Capacity | None = None) -> list[Notice]:
    """A model that follows time tells of any change itself. It passes the usual capacity as `followed`."""
    checks = (
        _unusual_contract(contract),
        above_cap(days, contract),
        outlying_days(days, contract, followed),
        None if followed else capacity_shift(days, contract),
        _few_days(days),
        _stops_at_target(days, contract),
    )
    return [notice for notice in checks if notice]


def above_cap(days: History, contract: Contract) -> Notice | None:
    dropped = [row for row in days.left_out if row.reason == ABOVE_CAP]
    kept = contract.exceeds_cap(days.resolved, days.target)
    if dropped:
        count, fate = len(dropped), "This model cannot explain such days, so it leaves them out."
        names = listed([f"{day.date} (row {day.row})" if day.date else f"row {day.row}" for day in dropped])
    elif kept.any():
        count, fate, names = (
            int(kept.sum()),
            "Only the naive, censored and robust models use them.",
            days.name_days(kept),
        )
    else:
        return None
    message = (
        f"Output was above the {percent(contract.upper)} cap on {counted(count, 'day')}: {names}. {fate}"
    )
    if count > _MANY_ABOVE_CAP * (len(days) + len(dropped)):
        message += " With so many, the cap may be wrong or not enforced: check it against the contract."
    return Notice("above_cap", message)


def _unusual_contract(contract: Contract) -> Notice | None:
    if contract.lower >= 0.5 and contract.upper <= 2:
        return None
    return Notice(
        "unusual_contract",
        f"Check the floor and the cap, which are {percent(contract.lower)} and {percent(contract.upper)} of "
        f"the target. {BAND_EXAMPLE}",
    )


def _few_days(days: History) -> Notice | None:
    if len(days) >= _FEW_DAYS:
        return None
    return Notice("few_days", f"The estimate rests on only {len(days)} days. A month or more is much safer.")


def _stops_at_target(days: History, contract: Contract) -> Notice | None:
    share = days.resolved / days.target
    on_target = int((abs(share - 1) <= 0.01).sum())
    if contract.upper <= 1.02 or on_target < max(0.5 * len(days), 5):
        return None
    return Notice(
        "stops_at_target",
        f"Output was within 1% of the target on {on_target} of {len(days)} days, so the team seems to stop "
        "at the target rather than at the cap. Only the robust model allows for that.",
    )


def capacity_shift(history: History, contract: Contract) -> Notice | None:
    days = history.take(~contract.exceeds_cap(history.resolved, history.target))
    if len(days) < 3 * _FEWEST_EACH_SIDE or not (scaled := scale_many([days])).varies[0]:
        return None
    band = Band(contract.upper)
    cuts = np.linspace(_FEWEST_EACH_SIDE, len(days) - _FEWEST_EACH_SIDE, 9).round().astype(int)
    stepped = regress_level(scaled, band, [np.arange(len(days)) >= cuts[:, None]])
    best = stepped.highest()
    before, step, _ = stepped.values[best]
    gain = 2 * (stepped.loglik[best] - regress_level(scaled, band).loglik[0])
    if not (stepped.found[best] and gain > _CLEAR and abs(step) > _SMALLEST_STEP * before):
        return None
    # A side with no busy days has a rate that is only known to be high.
    sizes = f", from about {rounded(before)} to {rounded(before + step)}" if abs(step) < 0.5 * before else ""
    return Notice(
        CAPACITY_SHIFT,
        f"Capacity seems to have {'risen' if step > 0 else 'fallen'} around "
        f"{days.name_days(cuts[[best]])}{sizes}. The estimate blends the days before and after. If the "
        "change will last, shorten the window to start there, or plan with dates and the auto model, which "
        "follows it.",
    )
