"""Days so far from the rest that they are likely an outage or a typing slip."""

import math

import numpy as np
from scipy.special import stdtrit

from xl_capstaff.base.amounts import TOLERANCE, Bools, Floats
from xl_capstaff.base.contract import Contract
from xl_capstaff.base.history import History
from xl_capstaff.base.notices import Notice

# The chance that ordinary busy days include so bad a one, below which that day is named.
_FREAK = 0.01
_FEWEST_OTHERS = 4


def outlying_days(days: History, contract: Contract) -> Notice | None:
    far = _far_at_a_glance(days) | _worst_if_freak(days, contract)
    if not far.any():
        return None
    return Notice(
        "outlier",
        f"Far from all the other days: {days.name_days(far)}. One such day can move the whole estimate. "
        "Correct a typing slip; for an outage, type yes in an exclude column to leave the day out. "
        "Keep a day that was simply bad.",
    )


def _far_at_a_glance(days: History) -> Bools:
    """Judged without a fit, since outliers inflate the fitted spread enough to hide in it."""
    rate, share = days.resolved / days.agents, days.resolved / days.target
    usual_rate, usual_share = np.median(rate), np.median(share)
    rate_score = _score((rate - usual_rate) * np.sqrt(days.agents))
    share_score = _score(share - usual_share)
    # A light day has a low rate and an understaffed day a low share of its target; an outage has both.
    slump = (share_score < -7) & (share < 0.55 * usual_share)
    collapse = (share_score < -3.5) & (share < 0.45 * usual_share)
    outage = (rate_score < -2) & (slump | collapse)
    too_fast = (rate_score > 5.5) & (rate > 1.2 * usual_rate)
    too_slow = (rate_score < -4.5) & (rate < usual_rate / 4)
    odd_target = (abs(share_score) > 5.5) & ((share < usual_share / 3) | (share > usual_share * 3))
    far: Bools = outage | too_fast | too_slow | odd_target
    return far


def _score(deviation: Floats) -> Floats:
    """In standard deviations, by the 90th percentile: the median is tiny when days pile up at the cap."""
    size = np.sort(abs(deviation))
    gauge = size[min(int(0.9 * len(size)), len(size) - 2)] / 1.645
    score: Floats = deviation / max(gauge, TOLERANCE * size[-1], np.finfo(float).tiny)
    return score


def _worst_if_freak(days: History, contract: Contract) -> Bools:
    """A partial outage can pass for an understaffed day, until it is set beside the other busy days."""
    rate, share, root = days.resolved / days.agents, days.resolved / days.target, np.sqrt(days.agents)
    lag = np.where(share < 0.6 * np.median(share), (np.median(rate) - rate) * root, 0)
    worst: Bools = (np.arange(len(days)) == lag.argmax()) & (lag > 0)
    busy = ~worst & (share < 0.9 * contract.upper)
    count = np.count_nonzero(busy)
    if count < _FEWEST_OTHERS:
        return np.zeros_like(worst)
    residual = (rate - np.average(rate[busy], weights=days.agents[busy])) * root
    spread = math.sqrt(np.sum(residual[busy] ** 2) / (count - 1) * (1 + 1 / count))
    freak: Bools = residual < stdtrit(count - 1, _FREAK / count) * spread
    return worst & freak
