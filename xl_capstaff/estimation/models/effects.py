"""Weekday and month effects (§5.4): the truncated and speed-up models with mu shifted by the calendar."""

import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import TypeAlias

import numpy as np
from scipy.special import chdtrc

from xl_capstaff.base.amounts import Dates, Floats
from xl_capstaff.base.contract import Contract
from xl_capstaff.base.errors import NotIdentifiedError
from xl_capstaff.base.history import History
from xl_capstaff.base.notices import Notice
from xl_capstaff.estimation.calendar import Factor, factors_of
from xl_capstaff.estimation.fit_options import FitOptions
from xl_capstaff.estimation.models.speedup import SpeedupFit, fit_speedup
from xl_capstaff.estimation.models.speedup_surface import SpeedupSurface
from xl_capstaff.estimation.models.truncated import is_vague
from xl_capstaff.estimation.models.understaffing import needed_rate
from xl_capstaff.estimation.numerics.regression import Solutions, regress_level
from xl_capstaff.estimation.numerics.scaling import scale
from xl_capstaff.estimation.numerics.truncated_normal import Band, expected_output
from xl_capstaff.estimation.result import WEAK_FIT, Fit, GroupTest

Solver: TypeAlias = Callable[[Sequence[Factor]], Solutions]

_REMEDY = "Use a longer history, or turn the effects off."


@dataclass(frozen=True, eq=False, repr=False)
class EffectsFit(Fit):
    """mu is the average rate, and each weekday or month in `params` is a shift from it."""

    model = "truncated"

    factors: tuple[Factor, ...]
    tests: tuple[GroupTest, ...]

    @property
    def group_tests(self) -> tuple[GroupTest, ...]:
        return self.tests

    def shifts(self, dates: Dates | None) -> Floats | None:
        if dates is None:
            return None
        each = [
            np.array([self.params[label] for label in f.labels]) @ f.indicators(dates) for f in self.factors
        ]
        return np.array(each).sum(axis=0)  # type: ignore[no-any-return]

    def expected_output(self) -> Floats:
        rates = self.mu + np.asarray(self.shifts(self.days.dates))
        return expected_output(
            rates, self.sigma, self.days.agents, self.days.target, Band(self.contract.upper)
        )


@dataclass(frozen=True, eq=False, repr=False)
class SpeedupEffectsFit(SpeedupFit, EffectsFit):
    pass


def fit_truncated_effects(days: History, contract: Contract, options: FitOptions) -> Fit:
    factors, scaled = factors_of(days.dates, options.effects), scale(days)

    def solve(chosen: Sequence[Factor]) -> Solutions:
        return regress_level(scaled, Band(contract.upper), list(_columns(days, chosen)[1:]))

    params, stderr, loglik, tests = _estimate(solve, factors, [])
    notices = _review(params, stderr, factors, tests)
    return EffectsFit(days, contract, params, stderr, loglik, notices, factors, tests)


def fit_speedup_effects(days: History, contract: Contract, options: FitOptions) -> Fit:
    steady, plain = fit_truncated_effects(days, contract, options), fit_speedup(days, contract, options)
    factors, scaled, needed = (
        factors_of(days.dates, options.effects),
        scale(days),
        needed_rate(days, contract),
    )

    def solve(chosen: Sequence[Factor]) -> Solutions:
        columns = _columns(days, chosen)
        mu, *shifts, sigma = regress_level(scaled, Band(contract.upper), list(columns[1:])).values[0]
        # Start from both simpler models, so that the result is as good as either, and from between them.
        starts = [[plain.mu, *np.zeros(len(shifts)), plain.params["gamma"], plain.sigma]]
        starts += [[mu * drop, *shifts, mu * gain, sigma] for drop in (1, 0.9, 0.8) for gain in (0, 0.5, 1)]
        return SpeedupSurface(scaled, contract, needed, columns).best_from(np.array(starts))

    params, stderr, loglik, tests = _estimate(solve, factors, ["gamma"])
    notices = _review(params, stderr, factors, tests)
    fit = SpeedupEffectsFit(
        days, contract, params, stderr, loglik, notices, factors, tests, options.speedup_share
    )
    return fit.reviewed(steady)


def _columns(days: History, factors: Sequence[Factor]) -> Floats:
    assert days.dates is not None
    columns = np.vstack([np.ones(len(days)), *(f.contrasts.T @ f.indicators(days.dates) for f in factors)])
    if np.linalg.matrix_rank(columns) < len(columns):
        raise NotIdentifiedError("The history cannot tell weekdays and months apart.", _REMEDY)
    return columns


def _estimate(
    solve: Solver, factors: tuple[Factor, ...], extras: list[str]
) -> tuple[dict[str, float], dict[str, float], float, tuple[GroupTest, ...]]:
    """Every level's effect with its standard error, and a test of each group."""
    full = solve(factors)
    if not full.found[0]:
        raise NotIdentifiedError("The history has too few busy days to estimate each effect.", _REMEDY)
    loglik, basis = full.loglik.item(), np.eye(full.values.shape[1])
    combinations = {"mu": basis[0], "sigma": basis[-1]} | dict.fromkeys(extras, basis[-2])
    first, tests = 1, []
    for factor in factors:
        free = len(factor.labels) - 1
        combinations |= zip(factor.labels, factor.contrasts @ basis[first : first + free], strict=True)
        first += free
        without = solve([other for other in factors if other is not factor])
        statistic = max(2 * (loglik - without.loglik.item()), 0.0)
        tests.append(GroupTest(factor.name, statistic, free, float(chdtrc(free, statistic))))
    weights = np.array(list(combinations.values()))
    combined = full._replace(values=full.values @ weights.T, covariance=weights @ full.covariance @ weights.T)
    return *combined.named(list(combinations)), loglik, tuple(tests)


def _review(
    params: dict[str, float],
    stderr: dict[str, float],
    factors: tuple[Factor, ...],
    tests: tuple[GroupTest, ...],
) -> tuple[Notice, ...]:
    slowest = params["mu"] + sum(min(params[label] for label in factor.labels) for factor in factors)
    errors = [math.hypot(stderr["mu"], stderr[label]) for factor in factors for label in factor.labels]
    if any(is_vague(slowest, error) for error in errors):
        message = (
            f"Do not staff from this estimate: some weekdays or months have too few busy days. {_REMEDY}"
        )
        return (Notice(WEAK_FIT, message),)
    return tuple(
        Notice(
            "effects_unclear",
            f"The differences by {test.name} could be chance (p = {test.pvalue:.2f}). A plan without them is "
            "steadier.",
        )
        for test in tests
        if test.pvalue > 0.05
    )
