"""What a posterior says, in a planner's words."""

from collections import defaultdict

import numpy as np

from xl_capstaff.base.amounts import Bools
from xl_capstaff.base.contract import Contract
from xl_capstaff.base.history import History
from xl_capstaff.base.notices import Notice
from xl_capstaff.base.wording import rounded
from xl_capstaff.estimation.robust.posterior import Posterior
from xl_capstaff.estimation.slowdown.habits import Style

# Evidence is thin where the top of mu's interval is this many times its bottom.
_WIDE_INTERVAL = 1.5
# Or this many times a good day's rate: that far out, the prior ends the interval and not the history.
_FAR_BEYOND_SHOWN = 1.7
# With mu this many times a good day's rate, a habit outside the family may be passing for a faster team.
_BEYOND_SHOWN = 1.15
_TOO_STEADY = 0.02
# One style, or failing that two, with this share of the belief is stated as the habit.
_CLEAR = 0.6
# A habit can show only on days that came nearly to the target.
_NEARLY, _FEWEST_LIGHT_DAYS = 0.85, 3


def habit_in_words(posterior: Posterior, history: History, contract: Contract) -> str:
    if np.sum(history.resolved >= _NEARLY * min(contract.upper, 1) * history.target) < _FEWEST_LIGHT_DAYS:
        return "The history has too few light days to show how the team slows down."
    belief: dict[Style, float] = defaultdict(float)
    for habit, share in zip(posterior.likelihood.habits, posterior.habit_shares, strict=True):
        belief[habit.style] += share
    first, second, *_ = sorted(belief, key=belief.__getitem__, reverse=True)
    if belief[first] >= _CLEAR:
        return f"On light days the team {first.value}."
    if belief[first] + belief[second] >= _CLEAR:
        return f"On light days the team either {first.value}, or {second.value}."
    return "The history shows no one way in which the team slows down on light days."


def little_evidence(posterior: Posterior) -> Notice | None:
    low, high = posterior.interval("mu")
    if posterior.is_unbounded:
        return Notice(
            "little_evidence",
            "By the robust model, the history says little about what the team can do: no day shows it "
            f"working flat out. An agent can handle at least {rounded(low)} a day, and may manage far more. "
            "If the plan has fewer agents than you staff now, step down a few at a time and refresh as you "
            "go.",
        )
    if high < min(_WIDE_INTERVAL * low, _FAR_BEYOND_SHOWN * posterior.prior.good_rate):
        return None
    return Notice(
        "little_evidence",
        "By the robust model, the history says little about what the team can do: an agent may handle "
        f"anything from {rounded(low)} to {rounded(high)} a day, or more. The robust number allows for that "
        "and leans toward enough agents. More days would narrow it, above all busy days on which the team "
        "had to work flat out.",
    )


def seldom_shown(posterior: Posterior) -> Notice | None:
    mu, good = posterior.estimate("mu"), posterior.prior.good_rate
    if mu < _BEYOND_SHOWN * good:
        return None
    return Notice(
        "seldom_shown",
        f"By the robust model an agent can handle {rounded(mu)} a day, yet on nine days in ten agents "
        f"handled {rounded(good)} or less. That is right only if the team slows down on nearly every day. If "
        "the plan has fewer agents than you staff now, step down a few at a time and refresh as you go.",
    )


def too_steady(posterior: Posterior) -> Notice | None:
    variation = posterior.prior.variation(posterior.estimate("mu"), posterior.estimate("sigma"))
    if variation > _TOO_STEADY:
        return None
    return Notice(
        "too_steady",
        f"By the robust model, what the team can do varies by only {variation:.1%} from day to day, so its "
        "number has almost no margin for a poor day. Few teams are that steady. Check that resolved holds "
        "real counts, and that agents do not simply stop at a quota.",
    )


def set_aside(history: History, freak: Bools) -> Notice | None:
    if not freak.any():
        return None
    return Notice(
        "set_aside",
        f"The robust model reads {history.name_days(freak)} as an outage or a typing slip, not as what the "
        "team can do. Check the numbers. If such days are real and may come again, the chance shown is "
        "too high.",
    )
