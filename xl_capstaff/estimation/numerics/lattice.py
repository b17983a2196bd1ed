"""Quadrature in two dimensions, on an even lattice that spreads to wherever a density lies and follows it in.

Equal weights on an even lattice integrate a smooth density almost exactly once the spacing is near its width,
and assume nothing of its shape: ours can be a bent ridge, or have several peaks.
"""

from collections.abc import Callable
from dataclasses import dataclass
from typing import TypeAlias

import numpy as np

from xl_capstaff.base.amounts import Bools, Floats, Ints

# Takes the two coordinates of n points. Gives the log density (n) and values to carry along (any number × n).
Integrand: TypeAlias = Callable[[Floats, Floats], tuple[Floats, Floats]]

# A point is one integer, x·_ROW + y, counted in steps that can be halved _HALVINGS times.
_ROW, _HALVINGS = 2**32, 16
_SMALL_BATCH, _VISITS_PER_POINT = 30, 8


@dataclass(frozen=True)
class Accuracy:
    """Follow the log density to `depth` below its peak, and refine until neighbours correlate by `overlap`.

    For a normal density an overlap of 0.6 is a spacing of 1.4 standard deviations. Refining stops once
    `most_points` matter, and spreading once several times as many have been visited.
    """

    depth: float = 7.0
    overlap: float = 0.6
    most_points: int = 1500


@dataclass(frozen=True)
class Axis:
    """The first lattice has `count` points `step` apart from `first`. It never spreads beyond `limits`."""

    first: float
    step: float
    count: int
    limits: tuple[float, float]

    def at(self, ticks: Ints) -> Floats:
        place: Floats = self.first + ticks * (self.step / 2**_HALVINGS)
        return place

    def holds(self, ticks: Ints) -> Bools:
        place = self.at(ticks)
        return (place >= self.limits[0]) & (place <= self.limits[1])


@dataclass(frozen=True)
class Nodes:
    """The points that matter, their weights, which sum to 1, and the integrand's values at each."""

    x: Floats
    y: Floats
    weight: Floats
    values: Floats


def integrate(integrand: Integrand, x: Axis, y: Axis, accuracy: Accuracy) -> Nodes:
    steps = [_ROW << _HALVINGS, 1 << _HALVINGS]
    wanted = np.add.outer(_run(0, x.count) * steps[0], _run(0, y.count) * steps[1]).ravel()
    points, log, values = wanted[:0], np.empty(0), []

    def unvisited(near: Ints, reach: int) -> Ints:
        moves = np.add.outer(*(step * _run(-reach, reach + 1) for step in steps))
        new = set(np.add.outer(near, moves).ravel().tolist()).difference(points.tolist())
        found = np.array(sorted(new), dtype=np.int64)
        across, up = _ticks(found)
        return found[x.holds(across) & y.holds(up)]

    while len(wanted) and len(points) < _VISITS_PER_POINT * accuracy.most_points:
        across, up = _ticks(wanted)
        new_log, new_values = integrand(x.at(across), y.at(up))
        points, log = np.concatenate([points, wanted]), np.concatenate([log, new_log])
        values.append(new_values)

        order = np.argsort(points)
        kept = order[log[order] > log.max() - accuracy.depth]
        weight = np.exp(log[kept] - log.max())
        # On a slope the weights fall steeply at any spacing, so climb to the peak before refining.
        at_peak = not len(unvisited(points[[log.argmax()]], reach=1))
        for axis, finest in enumerate((_ROW, 1)):
            can_halve = at_peak and steps[axis] > finest and len(kept) < accuracy.most_points
            if can_halve and _overlap(points[kept], weight, steps[axis]) < accuracy.overlap:
                steps[axis] //= 2
        wanted = unvisited(points[kept], reach=1)
        if len(wanted) < _SMALL_BATCH and len(kept) > _SMALL_BATCH:
            # A tail is creeping outward. Each call has a fixed cost, so stride ahead of it.
            wanted = unvisited(wanted, reach=3)
    across, up = _ticks(points[kept])
    return Nodes(x.at(across), y.at(up), weight / weight.sum(), np.hstack(values)[:, kept])


def _run(start: int, stop: int) -> Ints:
    """NumPy's default integer may have only 32 bits."""
    return np.arange(start, stop, dtype=np.int64)


def _ticks(points: Ints) -> tuple[Ints, Ints]:
    across = (points + _ROW // 2) // _ROW
    return across, points - across * _ROW


def _overlap(points: Ints, weight: Floats, step: int) -> float:
    """The correlation between the weight at a point and at the next, for points in rising order."""
    following = np.minimum(np.searchsorted(points, points + step), len(points) - 1)
    return float(
        weight @ np.where(points[following] == points + step, weight[following], 0) / (weight @ weight)
    )
