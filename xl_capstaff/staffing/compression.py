"""A capacity that differs by day, as few enough points for a spreadsheet's formulas to sum over."""

from dataclasses import replace
from functools import cache
from itertools import pairwise

import numpy as np
from scipy.special import ndtr, ndtri

from xl_capstaff.base.amounts import Bools, Floats
from xl_capstaff.staffing.capacity import Capacity

# The service levels at which the agents are held to the errors below.
LOWEST_LEVEL, HIGHEST_LEVEL = 0.1, 0.999
# The error allowed, in agents and in any chance. Leaving out days and leaving out points each get a share.
_AGENTS, _CHANCE = 0.9, 0.004
_FOR_DAYS, _FOR_POINTS = 0.6, 0.25
# The trials: teams as multiples of the usual one, and floors from far above what they do to far below.
_TEAMS = np.array([0.1, 0.4, 1.2, 3.5])[:, None]
_REACH = np.linspace(-0.75, 1, 36)
_FARTHEST_LOG = 2.5
_MOST_ROUNDS = 150


def outline(capacity: Capacity, days: int, usual_team: float) -> dict[int, Capacity]:
    """Some of the `days` of `capacity`, in order, each with few points.

    The chance on a day between two of them is theirs, weighted by nearness. Days and points are chosen by
    trial, so a larger team gets more of both.
    """
    teams = np.maximum(_TEAMS * usual_team, 1)
    floors = _trial_floors(capacity.on(0), teams)
    trial = cache(lambda day: _Trial(capacity.on(day), teams, floors))

    def between(first: int, last: int) -> list[int]:
        middle = (first + last) // 2
        if middle == first:
            return []
        share = (middle - first) / (last - first)
        guess = (1 - share) * trial(first).chance + share * trial(last).chance
        if trial(middle).error(guess) <= _FOR_DAYS:
            return []
        return [*between(first, middle), middle, *between(middle, last)]

    # Doubt grows fastest at first, where a trial of the middle day alone would miss it.
    ends = sorted({0, min(1, days - 1), (days - 1) // 6, days - 1})
    kept = sorted([*ends, *(day for pair in pairwise(ends) for day in between(*pair))])
    outlined, weight = {}, np.zeros(len(capacity.on(0).weight))
    for day in kept:
        weight = trial(day).few_weights(start=weight)
        outlined[day] = Capacity(*_columns(replace(capacity.on(day), weight=weight))[:, weight > 0])
    return outlined


def _trial_floors(capacity: Capacity, teams: Floats) -> Floats:
    """Closest together around what each team usually does, where the chance changes fastest."""
    means, spreads = capacity.of_team(teams)
    level = capacity.average(np.log(means))
    width = np.exp(capacity.average(np.log(np.hypot(spreads / means, np.log(means) - level[..., None]))))
    floors: Floats = np.exp(level - width * np.sinh(_REACH * np.arcsinh(_FARTHEST_LOG / width)))
    return floors


class _Trial:
    """What one day's capacity says of some teams and floors, to judge a stand-in by."""

    def __init__(self, capacity: Capacity, teams: Floats, floors: Floats) -> None:
        self._weight = capacity.weight
        means, spreads = capacity.of_team(teams)
        at_points = ndtr((means - floors[..., None]) / spreads)
        chance = capacity.average(at_points)
        # One more agent does about as much as a floor that is lower by one agent's share.
        score = ndtri(np.clip(chance, 1e-12, 1 - 1e-12))
        slope = np.gradient(score, axis=1) / -np.gradient(np.log(floors), axis=1)
        per_agent = slope * np.exp(-(score**2) / 2) / np.sqrt(2 * np.pi) / teams
        is_asked = (chance > LOWEST_LEVEL / 2) & (chance < 1 - (1 - HIGHEST_LEVEL) / 4)
        allowed = np.where(is_asked, np.clip(_AGENTS * per_agent, 1e-9, _CHANCE), _CHANCE)
        self.chance, self._allowed = chance.ravel(), allowed.ravel()
        self._at_points = at_points.reshape(chance.size, -1)

    def error(self, chance: Floats) -> float:
        """The worst, as a share of what is allowed."""
        return float(np.max(abs(chance - self.chance) / self._allowed))

    def few_weights(self, start: Floats) -> Floats:
        """Weights, nearly all 0, that say the same. `start` is a guess, such as an earlier day's.

        This is Lawson and Hanson's non-negative least squares, stopped as soon as it is close enough. It fits
        the chance of a miss, with a heavy last row that holds the weights' sum at 1.
        """
        heavy = 1 / self._allowed.min()
        misses = np.vstack([(1 - self._at_points) / self._allowed[:, None], np.full(len(start), heavy)])
        wanted = np.append((1 - self.chance) / self._allowed, heavy)
        weight, used = start, start > 0
        for _ in range(_MOST_ROUNDS):
            weight = _best_weights(misses, wanted, weight, used)
            used = weight > 0
            if used.any() and self.error(self._at_points @ weight / weight.sum()) <= _FOR_POINTS:
                return weight / float(weight.sum())
            basis = np.linalg.qr(misses[:, used])[0]
            novelty = np.linalg.norm(misses - basis @ (basis.T @ misses), axis=0)
            gain = (wanted - misses @ weight) @ misses / (novelty + 1e-6)
            used[np.argmax(np.where(used, -np.inf, gain))] = True
        return self._weight


def _best_weights(columns: Floats, wanted: Floats, weight: Floats, used: Bools) -> Floats:
    """From `weight` towards the best fit by the `used` columns, dropping each whose weight falls to 0."""
    used = used.copy()
    while True:
        best = np.zeros_like(weight)
        best[used] = np.linalg.lstsq(columns[:, used], wanted, rcond=None)[0]
        negative = np.flatnonzero(best < 0)
        if not len(negative):
            return best
        steps = weight[negative] / (weight[negative] - best[negative])
        weight = weight + steps.min() * (best - weight)
        used[negative[steps.argmin()]] = False


def _columns(capacity: Capacity) -> Floats:
    return np.array(np.broadcast_arrays(capacity.mu, capacity.sigma, capacity.weight, capacity.tau))
