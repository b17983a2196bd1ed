"""Every way in which capacity may move from day to day, and how likely each is before we see a history."""

import math
from dataclasses import dataclass

import numpy as np
from scipy.special import ndtr

from xl_capstaff.base.amounts import Floats


@dataclass(frozen=True)
class Motion:
    """What happens to ln mu in a day.

    It gains `trend`, give or take `drift`. With chance `steps` it also gains `lean`, give or take `size`.
    With chance `returns` it goes back to a level at which it has been before.
    """

    prior: float
    trend: float = 0.0
    drift: float = 0.0
    steps: float = 0.0
    lean: float = 0.0
    size: float = 1.0
    returns: float = 0.0

    def kernel(self, spacing: float, count: int) -> Floats:
        """The chance of going from each of `count` even levels to each other, returns aside."""
        # A drift may be far smaller than the spacing, so it is a walk between neighbours, in short strides.
        pull = self.trend / spacing
        unrest = max((self.drift / spacing) ** 2, abs(pull))
        strides = max(math.ceil(3 * unrest), 1)
        up, down = (unrest + pull) / 2 / strides, (unrest - pull) / 2 / strides
        walk = up * np.eye(count, k=1) + down * np.eye(count, k=-1)
        walk += np.diag(1 - walk.sum(axis=1))
        edges = np.r_[-np.inf, np.arange(count - 1) + 0.5, np.inf] - np.arange(count)[:, None]
        step = np.diff(ndtr((edges * spacing - self.lean) / self.size)) if self.steps else 0.0
        kernel: Floats = (1 - self.steps) * np.linalg.matrix_power(walk, strides) + self.steps * step
        return kernel


STEADY = Motion(0.255)
MOTIONS = (
    STEADY,
    Motion(0.03, drift=0.008),
    Motion(0.17, trend=-0.003, drift=0.003),
    Motion(0.10, trend=0.004, drift=0.003),
    Motion(0.19, drift=0.002, steps=0.015, lean=0.09, size=0.24),
    # Poor spells that pass.
    Motion(0.15, steps=0.007, lean=-0.2, size=0.2, returns=0.1),
    # A restless team, as where the work keeps changing: it is set back often, and learns its way up again.
    Motion(0.105, trend=0.01, drift=0.04, steps=0.1, lean=-0.25, size=0.3, returns=0.05),
)
