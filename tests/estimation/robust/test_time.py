"""The robust model on capacity that moves. The truth is always that of the simulation."""

import datetime as dt
import re

import numpy as np
import pytest
from scipy.stats import norm

import xl_capstaff as cs
from tests.estimation.made_up import changed, codes, message, moving_history

AGE = np.arange(89, -1, -1)
STEADY, DROPPED = np.ones(90), np.where(AGE < 21, 0.85, 1)
COURSES = {
    "steady": (STEADY, 0.94, 1.05),
    "falls": (0.85 + 0.15 * AGE / 89, 0.92, 1.03),
    "dropped": (DROPPED, 0.915, 1.03),
    "jumped": (np.where(AGE < 28, 1.2, 1), 0.94, 1.12),
}


def robust(history, **options):
    return cs.fit(history, "robust", **options)


def ahead(history, days, target=4800):
    return cs.Targets([target] * len(days), history.dates[-1] + np.array(days))


@pytest.mark.parametrize(("pace", "least", "most"), COURSES.values(), ids=COURSES)
def test_the_promise_is_kept_without_waste(pace, least, most):
    """The bounds leave room for the error of 30 histories; benchmarks/moving.py has the figures."""
    agents = np.array([robust(moving_history(pace, seed=seed)).staff(4800) for seed in range(30)])
    assert cs.chance(agents, 4800, 57 * pace[-1], 83.7).mean() >= least
    assert agents.mean() <= most * cs.staff(4800, 57 * pace[-1], 83.7)


@pytest.mark.parametrize("centre", [{"sigma": 10}, {"sigma": 150, "typical_target": 200_000}], ids=str)
@pytest.mark.parametrize("now", [0.7, 0.9, 1, 1.15])
def test_very_steady_and_very_large_teams(centre, now):
    fit = robust(moving_history(np.where(AGE < 30, now, 1), **centre))
    target = centre.get("typical_target", 4800)
    assert fit.mu == pytest.approx(57 * now, rel=0.025)
    assert fit.staff(target) == pytest.approx(cs.staff(target, 57 * now, centre["sigma"]), rel=0.06)


def test_a_step_is_told_with_its_size_and_date_and_lies_inside_the_band():
    history = moving_history(DROPPED, sigma=25)
    fit = robust(history)
    size, day = re.match(r"Capacity fell by about (\d+)% around (.*?),", fit.movement).groups()
    assert int(size) == pytest.approx(15, abs=3)
    assert abs(dt.datetime.strptime(day, "%d %B %Y").date() - history.dates[69].item()).days <= 3
    assert message(fit, "capacity_shift").startswith(fit.movement)
    mu, low, high = fit.mu_by_day()
    assert np.mean((low < 57 * DROPPED) & (high > 57 * DROPPED)) > 0.9
    assert (mu[-1], low[-1], high[-1]) == pytest.approx((fit.mu, *fit.mu_interval), rel=0.005)


def test_a_slope_and_a_spell_are_told_as_such():
    assert "little by little" in robust(moving_history(COURSES["falls"][0], sigma=25)).movement
    spell = robust(moving_history(np.where((AGE < 35) & (AGE >= 25), 0.7, 1), sigma=25))
    assert "and came back around" in spell.movement
    assert spell.staff(4800) == pytest.approx(cs.staff(4800, 57, 25), rel=0.06)


def test_steady_capacity_is_seldom_said_to_have_moved_or_to_be_off_its_record():
    fits = [robust(cs.simulate_history(90, habit="redraw" if s < 15 else "pace", seed=s)) for s in range(30)]
    assert sum(bool({"capacity_shift", "track_record"} & set(codes(fit))) for fit in fits) <= 1
    # A team that redraws misses the floor on some light days too, and the record allows for that.
    records = [fit.track_record for fit in fits[:15]]
    assert sum(r.expected for r in records) == pytest.approx(sum(r.reached for r in records), rel=0.04)


def test_a_day_further_ahead_carries_more_doubt_and_one_without_a_date_is_the_next():
    history = moving_history(STEADY)
    fit = robust(history)
    chance = fit.chance(105, ahead(history, [1, 7, 30, 90]))
    assert (np.diff(chance) < 0).all()
    assert fit.chance(105, 4800) == pytest.approx(chance[0])


def test_a_history_without_dates_stays_steady():
    history = moving_history(DROPPED, sigma=25)
    fit = robust(changed(history, dates=None))
    assert fit.movement is None
    assert fit.mu > 1.08 * robust(history).mu
    assert np.ptp(fit.chance(105, ahead(history, [1, 90]))) == 0


@pytest.mark.parametrize(
    "days",
    [np.busday_offset("2026-01-05", np.arange(90)), np.arange(90) // 2, np.arange(90) + 4000 * (AGE < 21)],
    ids=["closed weekends", "repeated dates", "a gap of years"],
)
def test_any_calendar(days):
    history = changed(moving_history(DROPPED, sigma=25), dates=days.astype("datetime64[D]"))
    assert robust(history).mu == pytest.approx(0.85 * 57, rel=0.04)


def test_a_shared_shock_is_learnt_where_team_sizes_vary():
    fit = robust(moving_history(np.ones(365), shock=0.15, sigma=20))
    agents = fit.staff(15_000)
    assert norm.sf(13_500, 57 * agents, np.hypot(20 * agents**0.5, 0.15 * 57 * agents)) > 0.925


def test_weekday_effects_and_a_step_together():
    history = moving_history(DROPPED * np.where(np.arange(90) % 7 == 0, 0.8, 1), sigma=25)
    fit = robust(history, effects="weekday")
    monday, tuesday = fit.staff(ahead(history, [2, 3]))
    truth = [int(cs.staff(4800, 57 * 0.85 * pace, 25)) for pace in (0.8, 1)]
    assert [monday, tuesday] == pytest.approx(truth, rel=0.05)
    assert fit.group_tests[0].pvalue < 0.001


def test_the_track_record_is_what_fits_of_the_earlier_days_would_have_said():
    history = moving_history(DROPPED)
    record = robust(history).track_record
    assert (record.days, record.reached) == (70, np.sum(history.resolved[20:] >= 0.9 * history.target[20:]))
    for day in range(20, 90, 7):
        chance = robust(history.take(np.arange(day))).chance(history.agents[day], history.target[day])
        assert record.chances[day - 20] == pytest.approx(chance, abs=0.06)


def test_a_record_that_is_clearly_off_is_warned_of():
    # Of 70 days at 95%, 9 or more miss with a chance of 0.8%, and 10 or more with 0.2% (scipy.stats.binom).
    near, off = (cs.TrackRecord(np.full(70, 0.95), np.arange(70) >= misses) for misses in (9, 10))
    assert near.warning is None
    assert "reached on 60. The chances in the plan may be too high" in off.warning.message
    outages = moving_history(np.where(np.arange(90) % 5 == 0, 0.01, 1), sigma=25, staffing="plan")
    assert "track_record" in codes(cs.plan(outages, [4800]))


def test_days_that_all_end_on_the_cap_put_no_upper_end_on_capacity():
    agents = np.resize([22, 25, 20, 16, 18], 42)
    fit = robust(cs.History(agents, 44 * agents, 40 * agents, np.arange(42).astype("datetime64[D]")))
    assert fit.mu_interval[0] > 43
    assert fit.mu_interval[1] == np.inf
    assert "no day shows it working flat out" in message(fit, "little_evidence")
