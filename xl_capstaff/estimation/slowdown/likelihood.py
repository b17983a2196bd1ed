"""The likelihood of a history given (mu, sigma), averaged over how the team may slow down.

Either the team keeps to one habit, which is an exact sum over the habits, or it blends them in unknown
shares. The blend is integrated by predictive recursion: start from equal shares, predict each day from the
shares so far, then credit that day to the habits that explain it.
"""

import copy
from collections.abc import Iterator
from dataclasses import dataclass
from typing import Any, Self

import numpy as np

from xl_capstaff.base.amounts import Bools, Floats, Ints
from xl_capstaff.base.contract import Contract
from xl_capstaff.base.history import History
from xl_capstaff.estimation.slowdown.habits import habits_under
from xl_capstaff.estimation.slowdown.laws import Term
from xl_capstaff.estimation.slowdown.outlook import Outlook

BLEND_PRIOR = 0.08
# The n-th day moves the blend's shares by about n to the minus this. Under 1, a poor start wears off.
LEARNING_DECAY = 2 / 3
# Even a team with one habit follows some other on this share of days.
_STRAY = 0.005
# With this floor under every day's density, a block of days multiplies together without underflow.
_LEAST_DENSITY, _BLOCK = 1e-15, 8
# Arrays of about this size are large enough to be worth a call, and small enough for the processor's cache.
_CELLS = 16_000
# It stands in for double precision, so it is not given a type of its own.
SINGLE: Any = np.float32
_GOLDEN_RATIO = (1 + 5**0.5) / 2


@dataclass(frozen=True)
class Evidence:
    """For each candidate (mu, sigma): the log-likelihood, and a column with each habit's share of days."""

    log: Floats
    habit_shares: Floats


class Likelihood:
    """Densities are of output as a share of the target. A freak day says nothing of capacity.

    A day's density under each habit is `loading` (days × habits × terms) times `terms`.
    """

    def __init__(self, history: History, contract: Contract, freak_odds: Floats) -> None:
        self.history, self.contract, self.habits = history, contract, habits_under(contract)
        self._prior = np.array([habit.prior for habit in self.habits])
        share = history.resolved / history.target
        self._order = _spread_order(share, history.agents)
        self._share = share[:, None]
        self._team = (history.agents / history.target)[:, None]
        self._root = (np.sqrt(history.agents) / history.target)[:, None]

        loadings = [habit.law.loadings(share) for habit in self.habits]
        self._terms: list[Term] = list(dict.fromkeys(term for law in loadings for term in law))
        column = {term: index for index, term in enumerate(self._terms)}
        # The last term is a constant, for freak days.
        loading = np.zeros((len(share), len(self.habits), len(self._terms) + 1))
        for habit, law in enumerate(loadings):
            for term, values in law.items():
                loading[:, habit, column[term]] = values
        self.loading = (1 - _STRAY) * loading + _STRAY * (self._prior @ loading)[:, None]
        freak = freak_odds * contract.upper / np.maximum(share, contract.upper) ** 2
        self._freak = np.maximum(freak, _LEAST_DENSITY)
        self.loading[:, :, -1] = self._freak[:, None]

    def scaled(self, mean: Floats, spread: Floats) -> Self:
        """The same days, with each one's capacity multiplied in its mean and in its spread."""
        other = copy.copy(self)
        other._team, other._root = self._team * mean[:, None], self._root * spread[:, None]
        return other

    def __call__(self, mu: Floats, sigma: Floats) -> Evidence:
        steady, blend = np.zeros((len(self.habits), len(mu))), np.zeros(len(mu))
        # Each column of `credit` sums to `credited`.
        credit, credited = np.ones_like(steady), float(len(self.habits))
        every_habit, seen = np.ones(len(self.habits)), 0
        for densities in self._blocks(mu, sigma):
            steady += np.log(densities.prod(axis=0))
            totals, scale = np.empty((len(densities), len(mu))), 1.0
            for density, total in zip(densities, totals, strict=True):
                seen += 1
                gain = credited / ((seen + 2) ** LEARNING_DECAY - 1)
                density *= credit
                density *= gain / np.dot(every_habit, density, out=total)
                credit += density
                scale, credited = scale * credited, credited + gain
            blend += np.log(totals.prod(axis=0) / scale)

        top = np.maximum(steady.max(axis=0), blend)
        weight = (1 - BLEND_PRIOR) * self._prior[:, None] * np.exp(steady - top)
        weight += BLEND_PRIOR * np.exp(blend - top) / credited * credit
        total = weight.sum(axis=0)
        return Evidence(top + np.log(total), weight / total)

    def each_day(self, mu: Floats, sigma: Floats, habit_shares: Floats) -> Floats:
        """Days × candidates: the density under a known blend of habits. Candidates may differ by day."""
        terms = self.terms(self.outlook(slice(None), mu, sigma))
        density: Floats = np.einsum("dt,dtc->dc", habit_shares @ self.loading, terms)
        return density

    def freak_days(self, density: Floats) -> Bools:
        """The days that are more likely freaks than not, given the density of each."""
        freak: Bools = self._freak > density / 2
        return freak

    def expected_share(self, mu: Floats, sigma: Floats, habit_shares: Floats) -> Floats:
        """Each day's expected output as a share of its target, given its mu and sigma."""
        outlook = Outlook(self._share, self._team * mu[:, None], self._root * sigma[:, None])
        return np.hstack([habit.law.expected(outlook) for habit in self.habits]) @ habit_shares

    def outlook(self, days: slice | Ints, mu: Floats, sigma: Floats) -> Outlook:
        """In single precision, which is twice as fast."""
        shares = (self._share[days], self._team[days] * mu, self._root[days] * sigma)
        return Outlook(*(each.astype(SINGLE) for each in shares))

    def terms(self, outlook: Outlook, *more: Floats) -> Floats:
        """Days × terms × candidates, with any `more` terms after ours."""
        days, candidates = outlook.flat_out.shape
        terms = np.empty((days, len(self._terms) + 1 + len(more), candidates), SINGLE)
        for index, (function, marks) in enumerate(self._terms):
            terms[:, index] = function(outlook, *marks)
        for index, values in enumerate((1, *more), len(self._terms)):
            terms[:, index] = values
        return terms

    def _blocks(self, mu: Floats, sigma: Floats) -> Iterator[Floats]:
        """Days × habits × candidates, a few days at a time in the recursion's order."""
        at_once = _BLOCK * max(_CELLS // (_BLOCK * len(mu)), 1)
        for first in range(0, len(self._order), at_once):
            days = self._order[first : first + at_once]
            loading, terms = self.loading[days], self.terms(self.outlook(days, mu, sigma))
            for start in range(0, len(days), _BLOCK):
                yield loading[start : start + _BLOCK] @ terms[start : start + _BLOCK].astype(np.float64)


def _spread_order(share: Floats, agents: Floats) -> Ints:
    """The recursion depends on the order of the days, so fix one in which every stretch is a fair sample."""
    ranked = np.lexsort((agents, np.round(share, 9)))
    return ranked[np.argsort((np.arange(len(share)) * _GOLDEN_RATIO + 0.5) % 1)]
