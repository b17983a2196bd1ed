"""What the model takes for granted about capacity. All of it is in ratios, so it has no unit of work."""

import math
from dataclasses import dataclass
from typing import Self, TypeVar

import numpy as np

from xl_capstaff.base.amounts import Floats
from xl_capstaff.base.contract import Contract
from xl_capstaff.base.history import History

Amount = TypeVar("Amount", float, Floats)

# Variation is the standard deviation of the usual team's daily capacity, as a share of its mean. We expect
# 18%, give or take a factor of five (two standard deviations): on the high side, to err toward enough staff.
_USUAL_VARIATION, _VARIATION_SPREAD = 0.18, 0.8
# A few days with the same top rate would make a false peak, at a perfectly steady team that slows down on
# all the rest. Days outside the paid band are mostly worked flat out, so variation is at least half the
# scatter of their rates, held between these two.
_LEAST_VARIATION = (0.01, 0.06)
# Below that least value, belief falls away over this distance in ln variation.
_STEADIER_SPREAD = 0.15
# Mu at twice an agent's usual output is 2 to this power times less likely than mu equal to it.
_DOUBT = 2.5
# Above an agent's rate on a good day, doubt grows as a normal tail in ln mu. Its spread is this plus the
# variation, since an erratic team must be staffed further from what it can do.
_GOOD_DAY, _UNSHOWN_SPREAD = 0.9, 0.1
# An erratic team that is staffed with a sound margin, of so many variations, and may finish anywhere below
# the cap, usually shows far less than it can do. Where staffing follows a plan, belief in such a team
# starts lower by the handicap, and grows as mu to the power of the trust over this range of ln(mu / usual).
_SOUND_MARGIN, _HIDDEN, _TRUST, _HANDICAP = 2.2, (0.25, 0.5), 17.0, 0.4
# Staffing surely follows a plan, or surely does not, where ln(target / agents) scatters by this much.
_PLANNED = (0.11, 0.18)

# The share of days that say nothing of capacity, such as typing slips.
_FREAK, _DAYS_PER_POOR_FREAK = 0.001, 50
# Output under this share of the usual is an outage, which no number of agents would have mended.
_OUTAGE, _OUTAGE_ODDS, _MANY_OUTAGES = 0.15, 0.005, 0.1


@dataclass(frozen=True)
class Prior:
    """Rates are output for each agent."""

    usual_rate: float
    good_rate: float
    usual_team: float
    least_variation: float
    planned: float

    @classmethod
    def for_history(cls, history: History, contract: Contract) -> Self:
        resolved, target = history.resolved, history.target
        rates, worked = resolved / history.agents, resolved > 0
        usual, good = (_quantile(rates[worked], share) for share in (0.5, _GOOD_DAY))
        outside = contract.exceeds_cap(resolved, target) | ~contract.reaches_floor(resolved, target)
        flat_out = rates[outside & (rates > _OUTAGE * usual)]
        scatter = np.log(flat_out).std() if len(flat_out) else 0.0
        planned = float(np.interp(np.log(target / history.agents).std(), _PLANNED, (1, 0)))
        least = np.clip(scatter / 2, *_LEAST_VARIATION)
        return cls(usual, good, _quantile(history.agents, 0.5), least, planned)

    def variation(self, mu: Amount, sigma: Amount) -> Amount:
        return sigma / (mu * math.sqrt(self.usual_team))

    def sigma(self, mu: Amount, variation: Amount) -> Amount:
        return mu * variation * math.sqrt(self.usual_team)

    def redraw_odds(self, mu: Floats, sigma: Floats) -> Floats:
        """How much likelier than `log_density` says each point is, for a team that may finish anywhere."""
        margin = np.minimum(_SOUND_MARGIN * self.variation(mu, sigma), _HIDDEN[1])
        hidden = np.maximum(np.minimum(np.log(mu / self.usual_rate), margin) - _HIDDEN[0], 0)
        odds: Floats = np.exp(self.planned * (_TRUST * hidden - _HANDICAP))
        return odds

    def log_density(self, mu: Floats, sigma: Floats) -> Floats:
        """In (ln mu, ln sigma), up to a constant."""
        variation = self.variation(mu, sigma)
        surprise = np.log(variation / _USUAL_VARIATION) / _VARIATION_SPREAD
        steadier = np.minimum(np.log(variation / self.least_variation), 0) / _STEADIER_SPREAD
        doubt: Floats = _DOUBT * abs(np.log(mu / self.usual_rate))
        return -doubt - (surprise**2 + unshown(mu / self.good_rate, variation) ** 2 + steadier**2) / 2


def unshown(ratio: Floats, variation: Floats) -> Floats:
    """How doubtful a mu is, in standard deviations, that is `ratio` times a rate that the team has shown."""
    return np.maximum(np.log(ratio), 0) / (_UNSHOWN_SPREAD + variation)


def freak_odds(history: History) -> Floats:
    """How readily the model explains each day away as an outage or a typing slip.

    Explaining away a poor day lowers the staffing, so outages aside, only the poorest day in fifty may be.
    """
    worked = history.resolved > 0
    rate, share = history.resolved / history.agents, history.resolved / history.target
    rate, share = rate / _quantile(rate[worked], 0.5), share / _quantile(share[worked], 0.5)
    # A light day has a low rate and an understaffed day a low share of its target; a poor day has both.
    showing = np.round(np.maximum(rate, share), 9)
    poorest = showing < np.sort(showing)[math.ceil(len(history) / _DAYS_PER_POOR_FREAK)]
    outage = showing < _OUTAGE
    outage_odds = outage.sum() / (~outage).sum()
    return np.where(
        outage,
        outage_odds if outage_odds > _MANY_OUTAGES else _OUTAGE_ODDS,
        _FREAK * (poorest | (showing >= 1)),
    )


def _quantile(values: Floats, share: float) -> float:
    """One of the values themselves, at a tenth of the cost of `np.quantile`."""
    return float(np.sort(values)[int(share * (len(values) - 1))])
