"""Laws that turn capacity into output, both as shares of the day's target.

Each law gives the density of a day's output as a sum of terms: something that depends on (mu, sigma), times a
loading that does not. Many laws share a term, so all of them together cost little more than one.
"""

import math
from collections.abc import Callable
from dataclasses import dataclass
from typing import Protocol, TypeAlias

import numpy as np
from scipy.special import log_ndtr

from xl_capstaff.base.amounts import Bools, Floats
from xl_capstaff.estimation.slowdown.outlook import Outlook

# Edges give by this share of themselves, so that output rounded to whole items still counts as on them.
SLACK = 0.0005
# Easing covers all but exp(-3), or 5%, of the way to the cap; the rest is one flat band.
_EASING_DEPTH = 3.0
# A redraw is never sharper than stopping on the cap, or days on the cap would seem to pin capacity down.
_SHARPEST = 250.0

# A function of the outlook, and the marks to call it with.
Term: TypeAlias = tuple[Callable[..., Floats], tuple[float, ...]]
Loadings: TypeAlias = dict[Term, Floats | Bools]

FLAT_OUT: Term = (lambda outlook: outlook.flat_out, ())


class Law(Protocol):
    def loadings(self, share: Floats) -> Loadings: ...

    def expected(self, outlook: Outlook) -> Floats: ...


@dataclass(frozen=True)
class Shape:
    """A density in x, which runs from 0 at a landing's start to 1 at its end, and its mean."""

    density: Callable[[Floats], Floats]
    mean: float


def beta(a: int, b: int) -> Shape:
    """The beta density, which leans toward the end where `a` > `b`."""
    scale = a * math.comb(a + b - 1, a)

    def density(x: Floats) -> Floats:
        return np.where(_inside(x), scale * x ** (a - 1) * (1 - x) ** (b - 1), 0)

    return Shape(density, a / (a + b))


FLAT = Shape(lambda x: np.where(_inside(x), 1.0, 0.0), 1 / 2)
TAIL = Shape(lambda x: np.exp(-abs(x)) * (x >= 0), 1)
BELL = Shape(lambda x: np.exp(-0.5 * x**2) / math.sqrt(2 * math.pi), 0)


@dataclass(frozen=True)
class FlatOut:
    """Output is capacity, cap or no cap."""

    def loadings(self, share: Floats) -> Loadings:
        return {FLAT_OUT: np.ones_like(share)}

    def expected(self, outlook: Outlook) -> Floats:
        return outlook.mean


@dataclass(frozen=True)
class Landing:
    """Where capacity passes `trigger`, output lands at `start` + x·`length`, with x drawn from `shape`."""

    trigger: float
    shape: Shape
    start: float
    length: float

    def loadings(self, share: Floats) -> Loadings:
        start, length = self._widened()
        landing = self.shape.density((share - start) / length) / abs(length)
        return {FLAT_OUT: _up_to(share, self.trigger), (Outlook.above, (self.trigger,)): landing}

    def expected(self, outlook: Outlook) -> Floats:
        landing = self.start + self.shape.mean * self.length
        return outlook.mean_below(self.trigger) + outlook.above(self.trigger) * landing

    def _widened(self) -> tuple[float, float]:
        slack = math.copysign(SLACK * self.start, self.length)
        return self.start - slack, self.length + 2 * slack


@dataclass(frozen=True)
class Redraw:
    """Where capacity passes the cap, output follows capacity's own law between `lowest` and the cap."""

    lowest: float
    cap: float

    def loadings(self, share: Floats) -> Loadings:
        under_cap = _up_to(share, self.cap)
        within = under_cap & (share >= self.lowest * (1 - SLACK))
        return {FLAT_OUT: under_cap, (_redrawn, (self.lowest, self.cap)): within}

    def expected(self, outlook: Outlook) -> Floats:
        uncapped = outlook.mean_below(self.cap)
        inside = uncapped - outlook.mean_below(self.lowest)
        chance = outlook.between(self.lowest, self.cap)
        # Where capacity is all but certain to pass the cap, a redraw lands on it.
        landing = np.where(chance > 1e-12, inside / chance, self.cap)
        return uncapped + outlook.above(self.cap) * landing


@dataclass(frozen=True)
class Easing:
    """Past `start`, extra capacity yields less and less: the gap to the cap shrinks exponentially."""

    start: float
    cap: float

    def loadings(self, share: Floats) -> Loadings:
        room, last_gap = self.cap - self.start, math.exp(-_EASING_DEPTH)
        gap = (self.cap - share) / room
        on_the_way = (gap < 1) & (gap > last_gap)
        arrived = (gap <= last_gap) & _up_to(share, self.cap)
        return {
            FLAT_OUT: gap >= 1,
            (_eased, (self.start, self.cap)): on_the_way / np.maximum(gap, last_gap),
            (Outlook.above, (self.start + _EASING_DEPTH * room,)): arrived
            / (last_gap * room + SLACK * self.cap),
        }

    def expected(self, outlook: Outlook) -> Floats:
        room = self.cap - self.start
        z, steepness = outlook.z(self.start), outlook.spread / room
        gap: Floats = np.exp(z * steepness + steepness**2 / 2 + log_ndtr(-z - steepness))
        return outlook.mean_below(self.start) + outlook.above(self.start) * self.cap - room * gap


@dataclass(frozen=True)
class Recoil:
    """Output ends below the cap by `ratio` of what capacity could have passed it by.

    A day that would so end under `lowest` lands anywhere in the lower half of the way from there to the cap.
    """

    ratio: float
    lowest: float
    cap: float

    def loadings(self, share: Floats) -> Loadings:
        depth = (self.cap - share) / (self.cap - self.lowest)
        return {
            FLAT_OUT: _up_to(share, self.cap),
            (_recoiled, (self.ratio, self.cap)): _inside(depth) / self.ratio,
            (Outlook.above, (self._farthest,)): _inside(2 * depth - 1) * 2 / (self.cap - self.lowest),
        }

    def expected(self, outlook: Outlook) -> Floats:
        def excess(mark: float) -> Floats:
            return outlook.mean - outlook.mean_below(mark) - mark * outlook.above(mark)

        recoiled = outlook.mean - (1 + self.ratio) * excess(self.cap) + self.ratio * excess(self._farthest)
        return recoiled + outlook.above(self._farthest) * (self.cap - self.lowest) / 4

    @property
    def _farthest(self) -> float:
        return self.cap + (self.cap - self.lowest) / self.ratio


@dataclass(frozen=True)
class Either:
    """Follows `other` on a share `often` of days, and `usual` on the rest."""

    usual: Law
    other: Law
    often: float

    def loadings(self, share: Floats) -> Loadings:
        both: Loadings = {}
        for law, days in ((self.usual, 1 - self.often), (self.other, self.often)):
            for term, loading in law.loadings(share).items():
                both[term] = np.add(both.get(term, 0.0), days * loading)
        return both

    def expected(self, outlook: Outlook) -> Floats:
        return (1 - self.often) * self.usual.expected(outlook) + self.often * self.other.expected(outlook)


def landing_short(law: Law, floor: float) -> tuple[float, float]:
    """The share of light days that end under `floor`: a fixed part, and a part redrawn below the cap."""
    if isinstance(law, Landing):
        # From a start on the floor itself, only a bell or a landing that runs downward falls short.
        x = np.arange(-5.995, 10, 0.01)
        return float(law.shape.density(x) @ (law.start + x * law.length < floor)) / 100, 0.0
    if isinstance(law, Either):
        fixed, redrawn = np.average(
            [landing_short(law.usual, floor), landing_short(law.other, floor)],
            axis=0,
            weights=[1 - law.often, law.often],
        )
        return fixed, redrawn
    return 0.0, float(isinstance(law, Redraw) and law.lowest < floor)


def _inside(x: Floats) -> Bools:
    return (x >= 0) & (x <= 1)


def _up_to(share: Floats, edge: float) -> Bools:
    return share <= edge * (1 + SLACK)


def _redrawn(outlook: Outlook, lowest: float, cap: float) -> Floats:
    return outlook.above(cap) * np.minimum(outlook.flat_out / outlook.between(lowest, cap), _SHARPEST)


def _recoiled(outlook: Outlook, ratio: float, cap: float) -> Floats:
    return outlook.density(cap + (cap - outlook.share) / ratio)


def _eased(outlook: Outlook, start: float, cap: float) -> Floats:
    """The density of the capacity that easing would have turned into the day's output."""
    gap = np.maximum((cap - outlook.share) / (cap - start), math.exp(-_EASING_DEPTH))
    return outlook.density(start - (cap - start) * np.log(gap))
