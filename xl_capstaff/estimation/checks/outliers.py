"""Days so far from the rest that they are likely an outage or a typing slip."""

import numpy as np
from scipy.special import log_ndtr

from xl_capstaff.base.amounts import TOLERANCE, Floats
from xl_capstaff.base.contract import Contract
from xl_capstaff.base.history import History
from xl_capstaff.base.notices import Notice
from xl_capstaff.estimation.numerics.lattice import Accuracy
from xl_capstaff.estimation.slowdown.habits import Style
from xl_capstaff.estimation.slowdown.likelihood import Likelihood
from xl_capstaff.estimation.slowdown.prior import Prior, freak_odds
from xl_capstaff.estimation.slowdown.steady import steady_belief
from xl_capstaff.staffing.capacity import Capacity

# The chance that ordinary days include so poor a one, below which that day is named.
_FREAK = 0.015
# A short history leaves that chance so unsure that it comes out too high. So a day under this share of the
# next poorest is named at a higher chance, up to this many days, and ever less so beyond them.
_APART, _FREAK_IF_APART, _SHORT = 0.7, 0.2, 31
# A poor day is under these shares of the usual share of the target, and of the usual rate.
_POOR_SHARE, _POOR_RATE = 0.66, 0.8
_FEWEST_OTHERS, _WORTH_A_FIT = 4, 0.1
_ROUGH = Accuracy(depth=6, overlap=0.3)


def outlying_days(days: History, contract: Contract, usual: Capacity | None = None) -> Notice | None:
    """Knowing the `usual` capacity spares a fit where no day comes near to being odd."""
    if len(days) <= _FEWEST_OTHERS:
        return None
    rate, share = days.resolved / days.agents, days.resolved / days.target
    usual_rate, usual_share = np.median(rate), np.median(share)
    lead = (rate - usual_rate) * np.sqrt(days.agents)
    # Judged without a fit, since outliers inflate the fitted spread enough to hide in it.
    rate_score, share_score = _score(lead), _score(share - usual_share)
    too_fast = (rate_score > 5.5) & (rate > 1.2 * usual_rate)
    too_slow = (rate_score < -4.5) & (rate < usual_rate / 4)
    odd_target = (abs(share_score) > 5.5) & ((share < usual_share / 3) | (share > usual_share * 3))
    # A light day has a low rate and an understaffed day a low share of its target; an outage has both.
    poor = (share < _POOR_SHARE * usual_share) & (rate < _POOR_RATE * usual_rate)
    far = too_fast | ((too_slow | odd_target) & ~poor) | (poor & (share < usual_share / 8))
    poor &= ~far
    if usual:
        poor &= len(days) * (1 - usual.chance(days.agents, days.resolved)) < _WORTH_A_FIT
    if poor.any():
        worst = np.arange(len(days)) == np.where(poor, lead, np.inf).argmin()
        others = ~(far | worst | (poor & (share_score < -7)))
        if np.count_nonzero(days.resolved[others]) >= _FEWEST_OTHERS:
            chance = len(days) * _chance_so_poor(days.take(poor), days.take(others), contract)
            apart = share[poor] < _APART * share[others].min()
            far[poor] = chance < _FREAK + apart * _FREAK_IF_APART * min(_SHORT / len(days), 1) ** 2
    if not far.any():
        return None
    return Notice(
        "outlier",
        f"Far from all the other days: {days.name_days(far)}. One such day can move the whole estimate. "
        "Correct a typing slip; for an outage, type yes in an exclude column to leave the day out. "
        "Keep a day that was simply bad.",
    )


def _score(deviation: Floats) -> Floats:
    """In standard deviations, by the 90th percentile: the median is tiny when days pile up at the cap."""
    size = np.sort(abs(deviation))
    gauge = size[min(int(0.9 * len(size)), len(size) - 2)] / 1.645
    score: Floats = deviation / max(gauge, TOLERANCE * size[-1], np.finfo(float).tiny)
    return score


def _chance_so_poor(days: History, others: History, contract: Contract) -> Floats:
    """The chance of each day's output or less, for a team like that of the `others`."""
    prior, likelihood = Prior.for_history(others, contract), Likelihood(others, contract, freak_odds(others))
    belief, shares = steady_belief(likelihood, prior, _ROUGH)
    redraws = shares @ [habit.style is Style.DRIFTS for habit in likelihood.habits]
    mu, team = np.exp(belief.level), days.agents[:, None]
    mean, spread = mu * team, prior.sigma(mu, belief.variation) * np.sqrt(team)
    so_poor, capped = (
        log_ndtr((mark[:, None] - mean) / spread) for mark in (days.resolved, contract.cap(days.target))
    )
    chance: Floats = (
        (1 - redraws) * np.exp(so_poor) + redraws * np.exp(np.minimum(so_poor - capped, 0))
    ) @ belief.weight
    return chance
