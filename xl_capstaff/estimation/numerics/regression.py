"""Truncated fits in which each day's rate is a known part plus a linear combination of columns."""

from collections.abc import Callable, Sequence
from typing import NamedTuple, TypeAlias

import numpy as np

from xl_capstaff.base.amounts import Bools, Floats
from xl_capstaff.estimation.numerics.newton import Peak, climb
from xl_capstaff.estimation.numerics.scaling import Scaled
from xl_capstaff.estimation.numerics.truncated_normal import Band, likelihood

Predictor: TypeAlias = float | Floats | Bools

# Days × problems in one batch: enough to hide Python's overhead, few enough to stay in the processor's cache.
BATCH_CELLS = 20_000
# Capacity usually lies about this many spreads above the plain average; starting there saves two steps.
USUAL_GAIN = 1.25


class Solutions(NamedTuple):
    """One row a problem, in real units. `values` holds the columns' coefficients, then sigma."""

    values: Floats
    covariance: Floats
    loglik: Floats
    found: Bools

    @property
    def stderr(self) -> Floats:
        variance = self.covariance.diagonal(axis1=1, axis2=2)
        return np.sqrt(np.where(variance > 0, variance, np.nan))

    def named(self, names: Sequence[str]) -> tuple[dict[str, float], dict[str, float]]:
        """The first problem's values and standard errors."""
        values, errors = self.values[0].tolist(), self.stderr[0].tolist()
        return dict(zip(names, values, strict=True)), dict(zip(names, errors, strict=True))

    def highest(self) -> int:
        return int(np.argmax(np.nan_to_num(self.loglik, nan=-np.inf)))

    def row(self, index: int) -> "Solutions":
        return Solutions(*(field[index : index + 1] for field in self))  # type: ignore[arg-type]


def regress(
    scaled: Scaled, band: Band, known: float | Floats, columns: Sequence[Predictor], first: float = 0.0
) -> Solutions:
    """Fit rate = known + Σ coefficient × column. A leading axis on any argument makes a batch.

    The climb starts with the first coefficient at `first`, in scaled units.
    """
    design = design_for(scaled, known, columns)
    data = [
        scaled.output,
        scaled.bound(band.upper),
        *([] if band.left is None else [scaled.bound(band.left)]),
    ]
    start = naive_start(design)
    start[:, 0] += first
    peak = climb(likelihood, start, design, *for_each_problem(design, data))
    return in_real_units(peak, scaled)


def regress_level(scaled: Scaled, band: Band, columns: Sequence[Predictor] = ()) -> Solutions:
    """Fit rate = mu + Σ coefficient × column; mu is the first value."""
    solutions = regress(scaled, band, scaled.mu, [1.0, *columns], USUAL_GAIN)
    solutions.values[:, :1] += scaled.mu
    return solutions


def in_batches(solve: Callable[[Floats], Solutions], candidates: Floats, days: int) -> Solutions:
    """Solve one problem a candidate, in bounded memory. `solve` is given a column of candidates."""
    size = max(1, BATCH_CELLS // days)
    parts = [solve(candidates[start : start + size, None]) for start in range(0, len(candidates), size)]
    return Solutions(*map(np.concatenate, zip(*parts, strict=True)))


def design_for(scaled: Scaled, known: float | Floats, columns: Sequence[Predictor]) -> Floats:
    """Problems × parameters × days. The known part comes last: it is multiplied by the precision."""
    rows = [*(column * scaled.leverage for column in columns), scaled.mean_at(known)]
    design = np.empty((max(map(len, rows)), len(rows), scaled.leverage.shape[1]))
    for index, row in enumerate(rows):
        design[:, index] = row
    return design


def for_each_problem(design: Floats, data: list[Floats]) -> list[Floats]:
    return [days if len(days) == len(design) else days.repeat(len(design), axis=0) for days in data]


def naive_start(design: Floats) -> Floats:
    start = np.zeros(design.shape[:2])
    start[:, -1] = 1
    return start


def in_real_units(peak: Peak, scaled: Scaled) -> Solutions:
    """At a peak the information transforms exactly, so this gives the observed information in real units."""
    precision = peak.point[:, -1:]
    per_step = scaled.rate_unit / precision
    values = peak.point * per_step
    values[:, -1:] = scaled.sigma / np.sqrt(precision)
    jacobian = per_step[..., None] * np.eye(values.shape[1])
    jacobian[:, :, -1] = -values / precision
    jacobian[:, -1, -1] /= 2
    with np.errstate(all="ignore"):  # Where there is no peak, the covariance may be anything.
        covariance = jacobian @ peak.covariance @ jacobian.swapaxes(1, 2)
    return Solutions(values, covariance, peak.loglik - np.add.reduce(scaled.log_spread, axis=1), peak.found)
