"""The truncated model (equation 7), the paper's choice: a day that would pass the cap lands below it."""

from collections import defaultdict
from collections.abc import Sequence

import numpy as np

from xl_capstaff.base.amounts import Bools, Floats
from xl_capstaff.base.contract import Contract
from xl_capstaff.base.errors import NotIdentifiedError
from xl_capstaff.base.history import History
from xl_capstaff.base.notices import Notice
from xl_capstaff.estimation.fit_options import FitOptions
from xl_capstaff.estimation.numerics.lone_climb import lone_climb
from xl_capstaff.estimation.numerics.profile import PROFILE_DROP, profile_interval
from xl_capstaff.estimation.numerics.regression import BATCH_CELLS, regress, regress_level
from xl_capstaff.estimation.numerics.scaling import NO_SPREAD, Scaled, scale, scale_many
from xl_capstaff.estimation.numerics.truncated_normal import Band, expected_output
from xl_capstaff.estimation.result import WEAK_FIT, Fit, Interval

_REMEDY = "Use the robust model, or add days on which the team was stretched and ended well below the cap."
NO_PEAK = "The history has too few busy days to show what the team can do: any capacity would fit.", _REMEDY
WEAK = Notice(
    WEAK_FIT,
    "Do not staff from this estimate. The history has too few busy days to pin capacity down, and a much "
    f"higher or lower figure fits almost as well. {_REMEDY}",
)


class TruncatedFit(Fit):
    model = "truncated"

    @property
    def band(self) -> Band:
        return Band(self.contract.upper)

    def expected_output(self) -> Floats:
        return expected_output(self.mu, self.sigma, self.days.agents, self.days.target, self.band)

    def interval(self, name: str) -> Interval:
        if name != "mu":
            return super().interval(name)
        scaled = scale(self.days)
        return profile_interval(
            lambda rates: regress(scaled, self.band, rates, []).loglik,
            self.mu,
            self.stderr["mu"],
            self.loglik,
        )


def is_vague(rate: float, stderr: float) -> bool:
    """The test of a weak fit for the models that have no profile interval."""
    return not stderr < 0.25 * rate


def fit_truncated(days: History, contract: Contract, options: FitOptions) -> Fit:
    (outcome,) = _fit_batch([days], contract)
    if isinstance(outcome, NotIdentifiedError):
        raise outcome
    return outcome


def fit_truncated_many(histories: Sequence[History], contract: Contract) -> list[Fit | NotIdentifiedError]:
    """The same fits as one by one, climbing histories of equal length together."""
    by_length = defaultdict(list)
    for position, history in enumerate(histories):
        by_length[len(history)].append(position)
    outcomes: dict[int, Fit | NotIdentifiedError] = {}
    for length, positions in by_length.items():
        size = max(1, BATCH_CELLS // length)
        for start in range(0, len(positions), size):
            batch = positions[start : start + size]
            outcomes.update(zip(batch, _fit_batch([histories[p] for p in batch], contract), strict=True))
    return [outcomes[position] for position in range(len(histories))]


def _fit_batch(histories: Sequence[History], contract: Contract) -> list[Fit | NotIdentifiedError]:
    scaled = scale_many(histories)
    has_peak, limit = _limit_of_large_mu(scaled, contract)
    solvable = has_peak & scaled.varies
    if len(histories) == 1 and solvable[0] and (alone := lone_climb(scaled, contract.upper)):
        return [_fit(histories[0], contract, *alone, float(limit[0]))]
    fits: dict[int, Fit] = {}
    if count := np.count_nonzero(solvable):
        chosen = scaled if count == len(histories) else Scaled(*(field[solvable] for field in scaled))  # type: ignore[arg-type]
        solutions = regress_level(chosen, Band(contract.upper))
        columns = (solutions.values, solutions.stderr, solutions.loglik, limit[solvable])
        each = zip(*(c.tolist() for c in (solvable.nonzero()[0], solutions.found, *columns)), strict=True)
        fits = {index: _fit(histories[index], contract, *rest) for index, found, *rest in each if found}
    return [
        fits.get(index) or NotIdentifiedError(*(NO_PEAK if varies else NO_SPREAD))
        for index, varies in enumerate(scaled.varies.tolist())
    ]


def _fit(
    days: History,
    contract: Contract,
    values: Sequence[float],
    errors: Sequence[float],
    loglik: float,
    limit: float,
) -> Fit:
    params, stderr = {"mu": values[0], "sigma": values[1]}, {"mu": errors[0], "sigma": errors[1]}
    return TruncatedFit(
        days, contract, params, stderr, loglik, (WEAK,) if loglik - limit < PROFILE_DROP else ()
    )


def _limit_of_large_mu(scaled: Scaled, contract: Contract) -> tuple[Bools, Floats]:
    """Whether a peak exists, and the best log-likelihood as mu grows without bound.

    In that limit the gap below the cap is exponential, with the mean gap g. A peak exists exactly when the
    likelihood rises on leaving the limit: Σ Y²/N < Σ ((cap − g)² + g²) / N.
    """
    days = scaled.output.shape[1]
    spread, cap = np.exp(scaled.log_spread), scaled.bound(contract.upper)
    mean_gap = np.add.reduce((cap - scaled.output) * spread, axis=1, keepdims=True) / days
    gap = mean_gap / spread
    has_peak = np.add.reduce((cap - gap) ** 2 + gap * gap - scaled.output**2, axis=1) > 0
    limit = -days * (np.log(np.maximum(mean_gap[:, 0], 1e-300)) + 1)
    return has_peak & (np.add.reduce(gap, axis=1) > 1e-6), limit
