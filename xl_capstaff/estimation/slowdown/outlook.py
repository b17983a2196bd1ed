"""Capacity's law on each day at each candidate (mu, sigma), as a share of that day's target."""

import math

import numpy as np
from scipy.special import ndtr

from xl_capstaff.base.amounts import Floats

# Further out than this, densities are held level so that products of them cannot underflow.
_FARTHEST_Z = 9.0
_NEVER = 1e-15
# A fit takes half a million normal probabilities. Interpolating a table is five times as fast as `ndtr`.
_TABLE_STEPS = 1024
_TABLE_END = _FARTHEST_Z * _TABLE_STEPS
_TABLE = ndtr(np.arange(-_TABLE_END, _TABLE_END + 2) / _TABLE_STEPS)
_VALUES, _SLOPES = _TABLE.astype(np.float32), np.diff(_TABLE).astype(np.float32)


class Outlook:
    """Arrays have a row for each day and a column for each candidate. `share` is the day's output."""

    def __init__(self, share: Floats, mean: Floats, spread: Floats) -> None:
        self.share, self.mean, self.spread = share, mean, spread
        self._peak = 1 / math.sqrt(2 * math.pi) / spread
        self._above: dict[float, Floats] = {}
        self._below: dict[float, Floats] = {-math.inf: np.zeros_like(mean)}
        # The likelihood of the day's output if it was capacity itself. An output of 0 hides anything less.
        self.flat_out = self.density(share)
        if not share.all():
            self.flat_out = np.where(share > 0, self.flat_out, self.below(0) + _NEVER)

    def z(self, mark: Floats | float) -> Floats:
        return (mark - self.mean) / self.spread

    def density(self, mark: Floats | float) -> Floats:
        return np.exp(-0.5 * np.minimum(np.square(self.z(mark)), _FARTHEST_Z**2)) * self._peak

    def below(self, mark: float) -> Floats:
        if mark not in self._below:
            self._below[mark] = _normal_below(self.z(mark))
        return self._below[mark]

    def above(self, mark: float) -> Floats:
        if mark not in self._above:
            self._above[mark] = 1 - self.below(mark)
        return self._above[mark]

    def between(self, low: float, high: float) -> Floats:
        """Never 0, so that it can divide."""
        return np.maximum(self.below(high) - self.below(low), _NEVER)

    def mean_below(self, mark: float) -> Floats:
        """E[capacity, counted only where it is below `mark`]."""
        return self.mean * self.below(mark) - self.spread**2 * self.density(mark)


def _normal_below(z: Floats) -> Floats:
    place = z.clip(-_FARTHEST_Z, _FARTHEST_Z)
    place *= _TABLE_STEPS
    place += _TABLE_END
    whole = np.floor(place)
    index = whole.astype(np.intp)
    place -= whole
    place *= _SLOPES.take(index, mode="clip")
    place += _VALUES.take(index, mode="clip")
    return place
