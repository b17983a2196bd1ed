"""Whether capacity stepped up or down part-way through a history."""

import numpy as np

from xl_capstaff.base.contract import Contract
from xl_capstaff.base.history import History
from xl_capstaff.base.notices import Notice
from xl_capstaff.base.wording import rounded
from xl_capstaff.estimation.numerics.regression import regress_level
from xl_capstaff.estimation.numerics.scaling import scale_many
from xl_capstaff.estimation.numerics.truncated_normal import Band

_FEWEST_EACH_SIDE = 7
# Twice the gain in log-likelihood. The best of several cuts is tested, so this is well above the usual 3.84.
_CLEAR = 12.0
_SMALLEST_STEP = 0.05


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
        "capacity_shift",
        f"Capacity seems to have {'risen' if step > 0 else 'fallen'} around "
        f"{days.name_days(cuts[[best]])}{sizes}. The estimate blends the days before and after. If the "
        "change will last, shorten the window to start there.",
    )
