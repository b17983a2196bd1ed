"""The rota that is worth most, where each slot's worth depends only on how many are on duty in it."""

from collections.abc import Iterable
from dataclasses import dataclass

import numpy as np

from xl_capstaff.base.amounts import Bools, Floats, Ints
from xl_capstaff.rostering.program import Solution
from xl_capstaff.rostering.rota_program import RotaProgram

_NEARBY = 6
# Trying more numbers of people than this takes seconds, and seldom finds a better rota.
_MOST_LEVELS, _MOST_IF_EXACT = 250, 5000


@dataclass(frozen=True)
class Found:
    """Another rota may be worth up to `doubt` more."""

    solution: Solution
    doubt: float


def most_worth(
    rota: RotaProgram, worth: Floats, start: Solution, deadline: float, slack: float, *, exact: bool
) -> Found:
    """`worth[slot, n]` is that of n on duty. A rota within `slack` of the best counts as the best.

    Under the least concave curve over each slot's worth the search is quick, and its result limits what any
    rota can be worth. Only where a slot then falls short of its curve is more needed.
    """
    slots = np.arange(len(worth))

    def each(solution: Solution) -> Floats:
        return worth[slots, rota.on_duty_in(solution)]

    def better(*solutions: Solution | None) -> Solution:
        return max(filter(None, solutions), key=lambda solution: float(each(solution).sum()))

    curves, tops = np.array([_concave_over(row) for row in worth]), worth.max(axis=1)
    best, most = start, float(tops.sum())
    if quick := _along_curves(rota, curves, deadline):
        best, most = better(quick, best), min(most, -quick.bound)
    if most - each(best).sum() > slack:
        # A chance is concave only above one half. So try holding every slot there, then giving the worst up.
        upper = np.array([_upper_part(row) for row in worth])
        for given_up in (tops < 0, each(best) < tops / 2):
            best = better(best, _along_curves(rota, upper * ~given_up[:, None], deadline))
        hopeful = curves - worth <= most - each(best).sum() + slack
        hopeful &= np.diff(np.maximum.accumulate(worth, axis=1), prepend=-np.inf) > 0
        is_small = hopeful.sum() <= (_MOST_IF_EXACT if exact else _MOST_LEVELS)
        if is_small and (tried := _among_levels(rota, worth, hopeful, deadline)):
            best, most = better(best, tried), min(most, -tried.bound)
    doubt = most - float(each(best).sum())
    return Found(best, doubt if doubt > slack else 0.0)


def _concave_over(worth: Floats) -> Floats:
    corners: list[tuple[int, float]] = []
    for x, y in enumerate(worth.tolist()):
        while len(corners) > 1:
            (x0, y0), (x1, y1) = corners[-2:]
            if (y1 - y0) * (x - x0) > (y - y0) * (x1 - x0):
                break
            corners.pop()
        corners.append((x, y))
    xs, ys = zip(*corners, strict=True)
    curve: Floats = np.interp(np.arange(len(worth)), xs, ys)
    return curve


def _upper_part(worth: Floats) -> Floats:
    """The concave curve from half-way up, run on downwards in a straight line."""
    half = min(int(np.argmax(worth >= worth.max() / 2)), len(worth) - 2)
    upper = _concave_over(worth[half:])
    return np.concatenate([upper[0] + (upper[1] - upper[0]) * np.arange(-half, 0), upper])


def _along_curves(rota: RotaProgram, curves: Floats, deadline: float) -> Solution | None:
    """Close in with fractions of people and long steps, so that a large team takes no longer than a small."""
    team = curves.shape[1] - 1
    centres, step = np.full(len(curves), team // 2, np.int64), team // (2 * _NEARBY)
    while step:
        near = np.clip(centres[:, None] + step * np.arange(-_NEARBY, _NEARBY + 1), 0, team)
        corners = [np.unique([0, *row, team]) for row in near.tolist()]
        rough = _in_pieces(rota, zip(corners, map(np.take, curves, corners), strict=True), deadline, False)
        if rough is None:
            return None
        centres, step = rota.on_duty_in(rough), step // 4
    found, reach = None, _NEARBY
    while True:
        pieces = (_exact_near(*each, reach) for each in zip(curves, centres.tolist(), strict=True))
        if (solution := _in_pieces(rota, pieces, deadline, True)) is None:
            return found
        if (abs(rota.on_duty_in(solution) - centres) <= reach + 1).all():
            return solution
        found, reach = solution, 2 * reach


def _exact_near(curve: Floats, centre: int, reach: int) -> tuple[Ints, Floats]:
    """Corners and heights. Further out it runs straight on, and so is never below the curve."""
    team = len(curve) - 1
    low, high = max(centre - reach, 1) - 1, min(centre + reach, team - 1) + 1
    corners = np.unique([0, *range(low + 1, high), team])
    heights = curve[corners]
    heights[0] = curve[low] - low * (curve[low + 1] - curve[low])
    heights[-1] = curve[high] + (team - high) * (curve[high] - curve[high - 1])
    return corners, heights


def _in_pieces(
    rota: RotaProgram, curves: Iterable[tuple[Ints, Floats]], deadline: float, whole: bool
) -> Solution | None:
    program, costs, base = rota.program.copy(), dict[int, float](), 0.0
    for on_duty, (corners, heights) in zip(rota.on_duty, curves, strict=True):
        pieces = [program.variable(0, length) for length in np.diff(corners).tolist()]
        program.require_sum(pieces, on_duty)
        costs |= zip(pieces, (-np.diff(heights) / np.diff(corners)).tolist(), strict=True)
        base += heights[0]
    costs[program.variable(1, 1)] = -base
    return program.minimise(costs, deadline, whole=whole)


def _among_levels(rota: RotaProgram, worth: Floats, hopeful: Bools, deadline: float) -> Solution | None:
    """Each slot counts as one of its `hopeful` numbers of people, and has at least that many."""
    program, costs = rota.program.copy(), dict[int, float]()
    for slot, on_duty in enumerate(rota.on_duty):
        chosen = {program.variable(0, 1, whole=True): n for n in np.flatnonzero(hopeful[slot]).tolist()}
        program.require(dict.fromkeys(chosen, 1.0), 1, 1)
        program.require({**chosen, on_duty: -1.0}, high=0)
        costs |= {choice: -worth[slot, n] for choice, n in chosen.items()}
    return program.minimise(costs, deadline)
