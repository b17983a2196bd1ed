"""Parameters come back from data simulated with them."""

import numpy as np
import pytest
from scipy.stats import chi2, norm

import xl_capstaff as cs
from tests.estimation import plain
from tests.estimation.made_up import changed, codes, message, truncated_days
from tests.samples import history_of
from xl_capstaff.estimation.checks.diagnostics import capacity_shift


def covers(fit, truth):
    """Within 3 standard errors."""
    return all(abs(fit.params[name] - value) < 3 * fit.stderr[name] for name, value in truth.items())


def test_the_profile_interval_covers_95_times_in_100():
    fits = cs.fit_many(truncated_days(60, lambda days: 57, seed=seed) for seed in range(200))
    # 3 standard errors of a share of 200.
    assert np.mean([fit.mu_interval[0] < 57 < fit.mu_interval[1] for fit in fits]) == pytest.approx(
        0.95, abs=0.046
    )


def test_censored_recovers_a_team_that_stops_on_the_cap():
    days = cs.simulate_history(1000, habit=lambda day, random: day.landing_at(day.cap))
    assert covers(cs.fit(days, "censored", epsilon=0.001), {"mu": 57, "sigma": 83.7})


def test_refined_recovers_its_landing_point():
    days = cs.simulate_history(
        300, habit=lambda day, random: day.landing_at(day.redrawn_above(day.target, random))
    )
    fit = cs.fit(days, "refined")
    assert covers(fit, {"mu": 57, "sigma": 83.7})
    assert fit.params["landing"] == pytest.approx(1.0, abs=0.01)


def test_double_truncated_recovers_a_team_that_never_falls_far():
    days = cs.simulate_history(1000, habit=lambda day, random: day.redrawn_above(0.8 * day.target, random))
    assert covers(cs.fit(days, "double_truncated", left=0.799), {"mu": 57, "sigma": 83.7})


HURRIED = truncated_days(400, lambda days: plain.speedup_rates(days, 55, 56), sigma=30)


def test_speedup_recovers_gamma_and_staffs_on_the_base_rate():
    fit = cs.fit(HURRIED, "speedup")
    assert covers(fit, {"mu": 55, "sigma": 30, "gamma": 56})
    assert not fit.warnings
    assert fit.staff([4800]) == cs.staff([4800], fit.mu, fit.sigma)


def test_counting_on_a_share_of_the_speedup():
    fit = cs.fit(HURRIED, "speedup", speedup_share="20%")
    assert fit.staff([4800]) == cs.staff([4800], fit.mu + 0.2 * fit.params["gamma"], fit.sigma)
    assert "speedup_beyond_data" not in codes(fit)
    assert "speedup_beyond_data" in codes(cs.fit(HURRIED, "speedup", speedup_share=0.5))
    fit.params.update(mu=55, gamma=56)
    assert round(fit.staffing_rate) == 66  # The paper's 55 + 56 × 0.2, in §5.4.


def test_all_or_nothing_recovers_theta_and_tests_it_against_one():
    fit = cs.fit(
        truncated_days(200, lambda days: plain.all_or_nothing_rates(days, 55, 1.15), 40), "all_or_nothing"
    )
    assert covers(fit, {"mu": 55, "sigma": 40, "theta": 1.15})
    z = (fit.params["theta"] - 1) / fit.stderr["theta"]
    assert fit.pvalues["theta"] == pytest.approx(2 * norm.sf(z), rel=1e-9, abs=0)


@pytest.mark.parametrize("model", ["speedup", "all_or_nothing"])
def test_a_speedup_needs_an_understaffed_day(model):
    days = truncated_days(200, lambda days: 57, seed=1)
    with pytest.raises(cs.NotIdentifiedError, match="understaffed day"):
        cs.fit(days.take(0.9 * days.target / days.agents < 53), model)


def slow_mondays(days):
    return 58 - 7 * (np.arange(len(days.agents)) % 7 == 0)


@pytest.mark.parametrize("model", ["truncated", "speedup"])
def test_weekday_effects_are_recovered_and_used_in_staffing(model):
    gamma = 56 * (model == "speedup")
    days = truncated_days(350, lambda days: plain.speedup_rates(days, slow_mondays(days), gamma), sigma=30)
    fit = cs.fit(days, model, effects="weekday")
    assert covers(fit, {"mu": 57, "monday": -6, "sunday": 1, "sigma": 30})
    assert fit.pvalues["monday"] < 0.001
    monday, tuesday = fit.staff(cs.Targets([4800, 4800], ["2027-01-04", "2027-01-05"]))
    assert monday == cs.staff(4800, fit.mu + fit.params["monday"], fit.sigma) > tuesday


def test_a_group_is_tested_by_its_likelihood_ratio():
    days = truncated_days(85, lambda days: 57)
    fit = cs.fit(days, effects="month")
    rates = fit.mu + np.array([fit.params[str(date)[:7]] for date in days.dates])
    statistic = 2 * (plain.truncated(days, rates, fit.sigma) - cs.fit(days).loglik)
    (test,) = fit.group_tests
    assert (test.statistic, test.pvalue) == pytest.approx((statistic, chi2.sf(statistic, 2)))
    assert "could be chance" in message(fit, "effects_unclear")


def test_effects_need_dates_and_a_model_that_has_them():
    month = history_of("month.csv")
    with pytest.raises(cs.InputError, match="date column"):
        cs.fit(changed(month, dates=None), effects="weekday")
    with pytest.raises(cs.InputError, match="truncated, speedup or robust"):
        cs.fit(month, "naive", effects="both")


def test_a_step_in_capacity_is_noticed_and_steady_capacity_is_not():
    stepped = truncated_days(90, lambda days: np.where(np.arange(90) < 45, 60, 48))
    assert "fallen around 2026-02-19" in capacity_shift(stepped, cs.Contract()).message
    alarms = [capacity_shift(cs.simulate_history(90, seed=seed), cs.Contract()) for seed in range(100)]
    assert sum(map(bool, alarms)) <= 2
