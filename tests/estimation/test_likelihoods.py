"""Each model against the plain version of it in plain.py, and against numerical derivatives."""

from functools import partial

import numpy as np
import pytest
from scipy.optimize import minimize_scalar
from scipy.stats import chi2, norm, truncnorm

import xl_capstaff as cs
from tests.estimation import plain
from tests.estimation.made_up import truncated_days
from tests.samples import history_of
from xl_capstaff.estimation.models import censored, refined
from xl_capstaff.estimation.models.speedup_surface import SpeedupSurface
from xl_capstaff.estimation.numerics import truncated_normal
from xl_capstaff.estimation.numerics.regression import design_for
from xl_capstaff.estimation.numerics.scaling import scale
from xl_capstaff.estimation.numerics.tails import below, between

MONTH = history_of("month.csv")
HURRIED = truncated_days(60, lambda days: plain.speedup_rates(days, 55, 56), seed=3)
MODELS = ["naive", "censored", "truncated", "refined", "speedup", "all_or_nothing", "double_truncated"]


@pytest.mark.parametrize("model", MODELS)
@pytest.mark.parametrize("days", [MONTH, HURRIED], ids=["month", "hurried"])
def test_the_loglik_is_the_plain_one_and_no_search_beats_it(model, days):
    fit, loglik = cs.fit(days, model), partial(getattr(plain, model), days)
    assert fit.loglik == pytest.approx(loglik(**fit.params), abs=1e-7)
    if model == "refined":
        best = max(plain.highest(partial(loglik, landing=y), [(55, 80)]) for y in (0.9, 0.95, 1.0, 1.09))
    else:
        extra = {"speedup": [30], "all_or_nothing": [1.1]}.get(model, [])
        best = plain.highest(loglik, [(mu, 80, *extra) for mu in ((45, 52, 60) if extra else (50,))])
    assert fit.loglik >= best - 1e-6


@pytest.mark.parametrize("model", ["naive", "censored", "truncated", "speedup", "double_truncated"])
def test_standard_errors_match_a_numerical_hessian(model):
    fit = cs.fit(HURRIED, model)
    expected = plain.standard_errors(partial(getattr(plain, model), HURRIED), list(fit.params.values()))
    assert list(fit.stderr.values()) == pytest.approx(expected, rel=1e-3)


def test_refined_rules_out_no_landing_point_that_fits_better():
    days = cs.simulate_history(120, habit="floor")
    share = days.resolved / days.target
    rivals = share[(share > 0.9) & (share < 1)]
    best = max(plain.highest(partial(plain.refined, days, landing=y), [(57, 84)]) for y in rivals[::2])
    assert cs.fit(days, "refined").loglik >= best - 1e-6


def test_refined_standard_errors_hold_the_landing_point_fixed():
    fit = cs.fit(MONTH, "refined")
    loglik = partial(plain.refined, MONTH, landing=fit.params["landing"])
    expected = plain.standard_errors(loglik, [fit.mu, fit.sigma])
    assert [fit.stderr["mu"], fit.stderr["sigma"]] == pytest.approx(expected, rel=1e-3)


@pytest.mark.parametrize("model", ["naive", "censored", "truncated", "double_truncated"])
def test_the_profile_falls_by_the_chi_square_point_at_both_ends_of_the_interval(model):
    fit, loglik = cs.fit(MONTH, model), partial(getattr(plain, model), MONTH)
    for end in fit.mu_interval:
        best = minimize_scalar(lambda sigma, end=end: -loglik(end, sigma), bounds=(30, 300), method="bounded")
        assert 2 * (fit.loglik + best.fun) == pytest.approx(chi2.ppf(0.95, 1), abs=1e-4)


def test_r2_compares_output_with_expected_output():
    def r2(expected):
        return 1 - np.mean((MONTH.resolved - expected) ** 2) / np.var(MONTH.resolved)

    cap, root = 1.1 * MONTH.target, np.sqrt(MONTH.agents)
    fit = cs.fit(MONTH)
    mean, spread = fit.mu * MONTH.agents, fit.sigma * root
    assert fit.r2 == pytest.approx(r2(truncnorm.mean(-np.inf, (cap - mean) / spread, mean, spread)))
    fit = cs.fit(MONTH, "censored")
    draws = fit.mu * MONTH.agents + fit.sigma * root * norm.ppf((np.arange(20_000)[:, None] + 0.5) / 20_000)
    assert fit.r2 == pytest.approx(r2(np.minimum(draws, cap).mean(axis=0)), rel=1e-4)
    fit = cs.fit(MONTH, "naive")
    assert fit.r2 == pytest.approx(r2(fit.mu * MONTH.agents))


def surfaces():
    scaled, share = scale(MONTH), MONTH.resolved / MONTH.target
    design, cap = design_for(scaled, scaled.mu, [1.0]), scaled.bound(1.1)
    days = {"design": design, "output": scaled.output}
    needed = 0.9 * MONTH.target / MONTH.agents
    hurrying = SpeedupSurface(scaled, cs.Contract(), needed, np.ones((1, len(MONTH))))
    return {
        "truncated": (partial(truncated_normal.likelihood, **days, high=cap), [0.7, 1.3]),
        "double": (partial(truncated_normal.likelihood, **days, high=cap, low=scaled.bound(0.7)), [0.7, 1.3]),
        "censored": (
            partial(censored.likelihood, design=design - 0.3, free=(share < 1.05)[None]),
            [0.7, 1.3],
        ),
        "refined": (
            partial(
                refined.likelihood, **days, cap=cap, landing=scaled.bound(0.95), landed=(share > 0.95)[None]
            ),
            [0.7, 1.3],
        ),
        "speedup": (partial(hurrying.likelihood, rounding=0.01), [6.0, 4.0, 1.3]),
    }


@pytest.mark.parametrize("name", list(surfaces()))
def test_derivatives_match_differences(name):
    likelihood, point = surfaces()[name]
    _, gradient, information = likelihood(np.array([point]))
    for index, step in enumerate(1e-5 * np.eye(len(point))):
        up, down = likelihood(np.array([point + step])), likelihood(np.array([point - step]))
        assert gradient[0, index] == pytest.approx((up[0] - down[0])[0] / 2e-5, rel=1e-6)
        assert information[0, index] == pytest.approx((down[1] - up[1])[0] / 2e-5, rel=1e-5)


@pytest.mark.parametrize(("low", "high"), [(-np.inf, 2.0), (-np.inf, -3.0), (-1.0, 0.5), (2.0, 3.0)])
def test_moments_match_scipy(low, high):
    law = below(np.array([high])) if np.isinf(low) else between(np.array([low]), np.array([high]))
    mean, variance, skew, kurtosis = truncnorm.stats(low, high, moments="mvsk")
    expected = [mean, variance, skew * variance**1.5, kurtosis * variance**2]
    assert np.ravel(law[1:]) == pytest.approx(expected, rel=1e-6)


@pytest.mark.parametrize("cut", [-11.9, -12.1, -40.0, -1e4])
def test_moments_stay_accurate_far_in_the_tail(cut):
    """Against Gauss-Laguerre quadrature of the gap below the cut."""
    nodes, weights = np.polynomial.laguerre.laggauss(60)
    gap = nodes / -cut
    weights = weights * np.exp(-gap * gap / 2)
    centred = np.average(gap, weights=weights) - gap
    second, third, fourth = (np.average(centred**power, weights=weights) for power in (2, 3, 4))
    assert np.ravel(below(np.array([cut]))[2:]) == pytest.approx(
        [second, third, fourth - 3 * second**2], rel=1e-5
    )
