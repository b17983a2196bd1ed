"""Following capacity through time: a forward filter over (motion, kind of habit, variation, level).

Each day the weights spread along ln mu as their motion says, and are multiplied by that day's likelihood.
Habits of one kind share a weight, and the shares within each kind are learnt on the way. The filter works
in single precision, which doubles its speed and is far finer than its grid.
"""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property, lru_cache

import numpy as np

from xl_capstaff.base.amounts import Floats
from xl_capstaff.base.contract import Contract
from xl_capstaff.estimation.robust.motions import Motion
from xl_capstaff.estimation.slowdown.habits import Style, habits_under
from xl_capstaff.estimation.slowdown.laws import landing_short
from xl_capstaff.estimation.slowdown.likelihood import BLEND_PRIOR, LEARNING_DECAY, SINGLE, Likelihood
from xl_capstaff.estimation.slowdown.prior import Prior, unshown

# Styles that read a day alike. The last kind of habit, not listed, is a blend of all.
_KINDS = (
    {Style.DRIFTS},
    {Style.COASTS, Style.RECOILS},
    {Style.PACES, Style.EASES},
    {Style.STOPS, Style.AIMS, Style.VARIES, Style.OVERSHOOTS, Style.IGNORES},
)
# No weight falls below this, so that none underflows and any may recover.
_LEAST = 1e-15
# Within a kind, shares are learnt almost as if the team kept to one habit, but none dies out.
_ONE_HABIT, _REVIVAL = 0.98, 1e-6
# Today's mu is doubted beyond this many times the best rate ever shown.
_ROOM = 1.25
# When mu moves, sigma may stay as it was or move in step. It is taken to move as mu to this power.
SIGMA_FOLLOWS = 0.5
_BLOCK, _LONGEST_GAP = 32, 365


@dataclass(frozen=True)
class Mesh:
    """Even `levels` of ln mu, and falling values of the daily variation at the `middle` level."""

    levels: Floats
    variations: Floats
    middle: float

    def variation_at(self, level: Floats, variation: Floats | float) -> Floats:
        return variation * np.exp((SIGMA_FOLLOWS - 1) * (level - self.middle))

    @property
    def spacing(self) -> float:
        return float(self.levels[1] - self.levels[0])


class Moves:
    """The chance of going from level to level between one day of the history and the next, by motion."""

    def __init__(self, motions: Sequence[Motion], mesh: Mesh, gaps: list[int]) -> None:
        self.motions, self._gaps = motions, gaps
        daily = np.array([motion.kernel(mesh.spacing, len(mesh.levels)) for motion in motions])
        stays = 1 - np.array([motion.returns for motion in motions])[:, None, None]
        self._over = {
            gap: (_single(np.linalg.matrix_power(daily, gap) * stays**gap), _single(1 - stays**gap))
            for gap in set(gaps)
        }

    def onto(self, day: int, usual: Floats) -> Floats:
        kernel, returned = self._over[self._gaps[day]]
        return kernel + returned * usual


@dataclass(frozen=True)
class Course:
    """What the filter found.

    `today` is the weight of each (motion, variation, level) after the last day, and `so_far` that of each
    (motion, level) after every day. `usual` is each level's average weight over the days before each day,
    and last over all. `foreseen` is the chance that each day's output would reach the floor, before it came.
    """

    mesh: Mesh
    moves: Moves
    today: Floats
    so_far: Floats
    usual: Floats
    foreseen: Floats
    habit_shares: Floats

    @cached_property
    def hindsight(self) -> Floats:
        """Days × motions × levels, given the whole history."""
        smoothed = self.so_far.copy()
        rows, columns = smoothed[:, :, None], smoothed[..., None]
        for day in range(len(smoothed) - 1, 0, -1):
            kernel = self.moves.onto(day, self.usual[day])
            columns[day - 1] *= kernel @ (rows[day] / (rows[day - 1] @ kernel + _LEAST)).swapaxes(1, 2)
        return smoothed.astype(np.float64)


def follow(likelihood: Likelihood, prior: Prior, mesh: Mesh, motions: Sequence[Motion]) -> Course:
    dates, count = likelihood.history.dates, len(likelihood.history)
    gaps = np.zeros(count) if dates is None else np.diff(dates, prepend=dates[0]).astype(np.int64)
    moves = Moves(motions, mesh, np.minimum(gaps, _LONGEST_GAP).astype(int).tolist())
    shares, kind_prior, short = _kinds(likelihood.contract)
    mu = np.tile(np.exp(mesh.levels), (len(mesh.variations), 1))
    variation = mesh.variation_at(mesh.levels, mesh.variations[:, None])
    sigma = prior.sigma(mu, variation)
    start = prior.log_density(mu, sigma)
    start = np.exp(start - start.max()) * -np.gradient(np.log(mesh.variations))[:, None]
    start = np.multiply.outer(np.outer([motion.prior for motion in motions], kind_prior), start)
    start[:, 0] *= prior.redraw_odds(mu, sigma)

    state = _single(start / start.sum()).reshape(len(motions), -1, len(mesh.levels))
    so_far = np.empty((count, *state.shape[::2]), SINGLE)
    usual = np.empty((count + 1, len(mesh.levels)), SINGLE)
    usual[0] = state.sum(axis=(0, 1))
    every_motion, every_row = (np.ones(size, SINGLE) for size in state.shape[:2])
    gain, foreseen = np.full((len(shares), 1), _ONE_HABIT, SINGLE), np.empty(count)
    revival = _REVIVAL * shares
    for day, (loading, terms) in enumerate(_days(likelihood, mu.ravel(), sigma.ravel())):
        state = state @ moves.onto(day, usual[day])
        by_kind = (every_motion @ state.reshape(len(motions), -1)).reshape(len(shares), -1)
        expected = by_kind @ terms.T
        foreseen[day] = 1 - np.vdot(shares @ short, expected[:, -3:])

        credit = shares * (expected[:, :-3] @ loading.T)
        explained = credit.sum(axis=1, keepdims=True)
        density = (shares @ loading / explained.sum()) @ terms[:-3]
        state *= density.reshape(state.shape[1:])
        state += _LEAST
        gain[-1] = (day + 3) ** -LEARNING_DECAY
        shares = shares + gain * (credit / explained - shares) + revival

        so_far[day] = every_row @ state
        usual[day + 1] = usual[day] + (every_motion @ so_far[day] - usual[day]) / (day + 1)
    final = state.astype(np.float64).reshape(len(motions), len(shares), *mu.shape)
    # Light days hide a rise and show a fall, so unchecked the weights would creep above anything ever shown.
    best = (likelihood.history.resolved / likelihood.history.agents).max()
    final[1:] *= np.exp(-0.5 * unshown(mu / (_ROOM * best), variation) ** 2) + _LEAST
    final /= final.sum()
    so_far[-1] = final.sum(axis=(1, 2))
    habit_shares = final.sum(axis=(0, 2, 3)) @ shares
    return Course(mesh, moves, final.sum(axis=1), so_far, usual, foreseen.clip(0, 1), habit_shares)


def _days(likelihood: Likelihood, mu: Floats, sigma: Floats) -> Iterator[tuple[Floats, Floats]]:
    """Each day's loading and terms. Three more terms follow: the ways of ending short of the floor."""
    floor, cap = likelihood.contract.lower, likelihood.contract.upper
    for first in range(0, len(likelihood.history), _BLOCK):
        days = slice(first, first + _BLOCK)
        outlook = likelihood.outlook(days, mu, sigma)
        unable, light = outlook.below(floor), outlook.above(cap)
        terms = likelihood.terms(outlook, unable, light, light * unable / outlook.between(-np.inf, cap))
        yield from zip(
            likelihood.loading[days].astype(SINGLE), np.maximum(terms, _LEAST, out=terms), strict=True
        )


@lru_cache(maxsize=32)
def _kinds(contract: Contract) -> tuple[Floats, Floats, Floats]:
    """The habits' first shares of each kind, the kinds' prior, and each habit's ways of ending short."""
    habits = habits_under(contract)
    weights = np.array([[habit.prior * (habit.style in kind) for habit in habits] for kind in _KINDS])
    weights = np.vstack([(1 - BLEND_PRIOR) * weights, np.full(len(habits), BLEND_PRIOR / len(habits))])
    short = np.array([[1, *landing_short(habit.law, contract.lower)] for habit in habits])
    return _single(weights / weights.sum(axis=1, keepdims=True)), weights.sum(axis=1), _single(short)


def _single(values: Floats) -> Floats:
    """Without the tiniest numbers, on which processors slow to a crawl."""
    return np.where(values > _LEAST, values, 0).astype(SINGLE)
