"""From belief about today's capacity to a few weighted points for any day ahead."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from xl_capstaff.base.amounts import Floats
from xl_capstaff.estimation.robust.following import Course
from xl_capstaff.estimation.slowdown.steady import Points

# Doubt stops growing this many days ahead, and a fall is carried on for this many. A rise is not counted on.
_FARTHEST, _TREND_LASTS = 180, 30
# A team that has been steady may still drift by this much a day from now on.
_LEAST_DRIFT = 0.002
# Levels are pooled between these quantiles, most finely where a miss would come from.
_QUANTILES = np.array([0.02, 0.12, 0.45, 0.85])
_NEGLIGIBLE = 2e-5
# A normal law as three narrower ones: their centres, their weights and their share of its variance.
_CENTRES, _WEIGHTS, _WITHIN = np.array([-1.5, 0, 1.5]), np.array([1, 4, 1]) / 6, 0.25


@dataclass(frozen=True)
class Forecast:
    """`steady` is the belief if capacity has never moved, already weighted by the chance of that."""

    steady: Points
    course: Course

    def ahead(self, days: Floats) -> Points:
        """A row of points for each of `days`, which count from the history's last."""
        days = np.clip(days, 1, _FARTHEST)[:, None]
        steady = self.steady._replace(doubt=_LEAST_DRIFT**2 * days)
        moving = Points.joined(*self._moving(days))
        variation = self.course.mesh.variation_at(moving.level, moving.variation)
        points = Points.joined(steady, moving._replace(variation=variation))
        kept = points.weight.max(axis=0) > 0
        level, doubt, variation, weight = (column[:, kept] for column in points)
        return Points(level, doubt, variation, weight / weight.sum(axis=1, keepdims=True))

    @cached_property
    def _today(self) -> tuple[Points, Floats, Points, Floats]:
        """Today's points and each motion's part in them, the usual level's, and each motion's variation."""
        motions, mesh, today = self.course.moves.motions[1:], self.course.mesh, self.course.today[1:]
        mass = today.sum(axis=(1, 2))
        variation = today.sum(axis=2) @ mesh.variations / mass
        typical = np.average(variation, weights=mass * [motion.returns for motion in motions], keepdims=True)
        back, _ = _pooled(self.course.usual[-1].astype(np.float64)[None, None], mesh.levels, typical)
        return *_pooled(today, mesh.levels, mesh.variations), back, variation

    def _moving(self, days: Floats) -> tuple[Points, Points, Points]:
        """Capacity may have carried on from today, gone back to its usual level, or taken a step."""
        motions, mesh, today = self.course.moves.motions[1:], self.course.mesh, self.course.today[1:]
        trend, drift, steps, lean, size, returns = (
            np.array([getattr(motion, name) for motion in motions])
            for name in ("trend", "drift", "steps", "lean", "size", "returns")
        )
        # These are days × motions. A return wipes out the moves before it.
        unbroken = ((1 - steps) * (1 - returns)) ** days
        returned = (1 - unbroken) * returns / np.maximum(steps + returns, 1e-12)
        lasting = np.where(returns > 0, (1 - (1 - returns) ** days) / np.maximum(returns, 1e-12), days)
        wander, fall = drift**2 * lasting, np.minimum(trend, 0) * np.minimum(days, _TREND_LASTS)

        pools, by_motion, back, variation = self._today
        weight = unbroken @ by_motion
        shift, spread = ((unbroken * each) @ by_motion / weight for each in (fall, wander))
        carried_on = Points(pools.level + shift, pools.doubt + spread, pools.variation, weight)

        mass, usual = today.sum(axis=(1, 2)), self.course.usual[-1].astype(np.float64)
        gone_back = back._replace(weight=back.weight * (returned @ mass)[:, None])

        kept = (1 - returns) ** days
        start = kept[..., None] * (today.sum(axis=1) / mass[:, None]) + (1 - kept[..., None]) * usual
        level = start @ mesh.levels
        doubt = np.einsum("dml,dml->dm", start, (mesh.levels - level[..., None]) ** 2)
        count = 1 + steps * (lasting - 1) / 2
        level, doubt = level + lean, doubt + wander + count * size**2
        stepped = Points(
            (level[..., None] + np.sqrt(doubt)[..., None] * _CENTRES),
            _WITHIN * doubt[..., None],
            variation[:, None],
            (np.where(steps > 0, 1 - unbroken - returned, 0) * mass)[..., None] * _WEIGHTS,
        )
        flat = (column.reshape(len(days), -1) for column in np.broadcast_arrays(*stepped))
        return carried_on, gone_back, Points(*flat)


def _pooled(weights: Floats, levels: Floats, variations: Floats) -> tuple[Points, Floats]:
    """Weights by (motion, variation, level) as a few points for each variation, and each motion's part."""
    cells = weights.sum(axis=0)
    rank = (cells.cumsum(axis=1) - cells / 2) / cells.sum(axis=1, keepdims=True)
    member = np.searchsorted(_QUANTILES, rank)[..., None] == np.arange(len(_QUANTILES) + 1)
    by_motion = np.einsum("mvl,vlp->mvp", weights, member)
    mass, first, second = (np.einsum("vl,vlp->vp", cells * levels**power, member) for power in range(3))
    kept = mass > _NEGLIGIBLE
    level = first[kept] / mass[kept]
    doubt = np.maximum(second[kept] / mass[kept] - level**2, 0)
    return Points(level, doubt, variations[kept.nonzero()[0]], mass[kept]), by_motion[:, kept]
