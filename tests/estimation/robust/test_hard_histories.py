"""Where a history says little or misleads, the robust model answers sensibly and says so."""

import tracemalloc

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import xl_capstaff as cs
from tests.estimation.made_up import changed, codes, message, with_day
from tests.samples import history_of, real_data

MONTH = history_of("month.csv")
USUAL = cs.fit(changed(MONTH, dates=None), "robust").staff(4800)


def robust(history):
    return cs.fit(history, "robust")


def test_an_ordinary_month_has_no_warning():
    assert not robust(MONTH).notices


@pytest.mark.parametrize("file", ["weak.csv", "no_maximum.csv"])
def test_it_answers_where_the_truncated_model_cannot(file):
    fit = robust(history_of(file))
    # Both were simulated with mu = 57 and sigma = 83.7, which need 100 agents.
    assert fit.mu_interval[0] < 57 < fit.mu_interval[1]
    assert 90 <= fit.staff(4800) <= 110


def test_a_weak_history_is_called_so():
    assert "says little" in message(robust(history_of("weak.csv")), "little_evidence")


@pytest.mark.parametrize("file", ["month.csv", "year.csv"])
@pytest.mark.parametrize(("share", "words"), [(1.1, "near the cap"), (1, "near the target"), (0.9, "floor")])
def test_a_team_that_was_never_stretched_is_not_trusted_beyond_its_best_day(file, share, words):
    days = changed(history_of(file), resolved=share * history_of(file).target)
    fit = robust(days)
    assert "little_evidence" in codes(fit)
    assert words in fit.habit
    best_rate = (max(share, 1.1 * (share != 1)) * days.target / days.agents).max()
    assert 0.9 * 4800 / best_rate <= fit.staff(4800) <= 4800 / np.median(days.target / days.agents)


def test_a_habit_that_passes_for_a_faster_team_is_flagged():
    def in_whole_batches(day, _):
        return day.landing_at(np.floor(day.cap / 100) * 100)

    # The rare year on which this habit misleads the model: the simulated mu is 57.
    fit = robust(cs.simulate_history(365, habit=in_whole_batches, staffing="plan", seed=13))
    assert fit.mu > 63
    assert "step down a few at a time" in message(fit, "seldom_shown")
    assert "seldom_shown" not in codes(robust(history_of("year.csv")))


def test_no_spread():
    fit = robust(changed(MONTH, resolved=40 * MONTH.agents))
    assert fit.mu == pytest.approx(40, rel=0.005)
    assert 0.9 * 4800 / 40 < fit.staff(4800) <= 112
    assert "not simply stop at a quota" in message(fit, "too_steady")


def test_a_few_equal_top_rates_are_not_taken_for_a_steady_team():
    random = np.random.default_rng(1)
    rate = np.r_[np.full(6, 60.0), random.uniform(52, 58, 6), np.full(19, 45.0)]
    days = cs.History(np.full(31, 50), 50 * rate, np.full(31, 50 * 45))
    assert robust(days).sigma > 0.02 * 60 * np.sqrt(50)


def test_a_truly_steady_team_is_recognised():
    fit = robust(cs.simulate_history(90, mu=57, sigma=10, habit="stop"))
    assert fit.sigma == pytest.approx(10, rel=0.25)


def test_five_days_err_toward_enough_staff():
    fit = robust(MONTH.take(np.arange(5)))
    assert cs.staff(4800, 57, 83.7) < fit.staff(4800) < 2 * USUAL
    assert "few_days" in codes(fit)


def test_days_above_the_cap_count():
    days = MONTH
    for resolved in (6900, 7000, 7200, 7400):
        days = with_day(days, 100, resolved, 5000)
    fit = robust(days)
    assert fit.days_used == 35
    assert fit.mu > robust(changed(MONTH, dates=None)).mu + 0.5
    assert "set_aside" not in codes(fit)


def test_without_light_days_no_habit_is_claimed():
    assert "too few light days" in robust(changed(MONTH, target=3 * MONTH.target)).habit


@pytest.mark.parametrize(
    ("agents", "resolved"), [(100, 0), (100, 450), (100, 45_000), (10, 4500), (100, 1e12)]
)
def test_a_slip_is_named_and_does_not_move_the_staffing(agents, resolved):
    fit = robust(with_day(MONTH, agents, resolved, 4800))
    assert "row 32" in message(fit, "set_aside")
    assert fit.staff(4800) == pytest.approx(USUAL, abs=1)


@pytest.mark.parametrize("outages", [2, 5, 15, 30])
def test_outages_are_named_and_give_no_absurd_staffing(outages):
    fit = robust(changed(MONTH, resolved=np.where(np.arange(31) < outages, 0, MONTH.resolved)))
    assert "chance shown is too high" in message(fit, "set_aside")
    assert 0.9 * USUAL < fit.staff(4800) < 1.5 * USUAL


def test_several_poor_days_are_capacity_and_not_slips():
    fit = robust(changed(MONTH, resolved=np.where(np.arange(31) % 8 == 3, 0.4, 1) * MONTH.resolved))
    assert "set_aside" not in codes(fit)
    assert fit.staff(4800) > 1.1 * USUAL


def test_memory_grows_no_faster_than_the_days():
    peaks = []
    for days in (300, 3000):
        history = cs.simulate_history(days, habit="pace")
        tracemalloc.start()
        robust(history)
        peaks.append(tracemalloc.get_traced_memory()[1])
        tracemalloc.stop()
    assert peaks[1] < 12 * peaks[0]


@settings(max_examples=60, deadline=None, derandomize=True)
@given(
    st.lists(
        st.tuples(st.floats(0.1, 1e4), st.integers(0, 10**6), st.floats(1, 1e6)), min_size=5, max_size=20
    ),
    st.floats(0.01, 5),
    st.floats(1, 2),
)
def test_any_history_gets_a_finite_answer(days, lower, width):
    history = cs.History(*zip(*days, (1, 1, 1), strict=True))
    fit = cs.fit(history, "robust", cs.Contract(lower, lower * width))
    assert np.isfinite([fit.mu, fit.sigma, fit.loglik, *fit.stderr.values(), *fit.expected_output()]).all()
    assert 0 < fit.mu_interval[0] <= fit.mu <= fit.mu_interval[1]
    assert 0 <= fit.chance(10, 100) <= 1


def test_every_real_team_gets_a_believable_number():
    teams = cs.read_history(real_data("garment_sewing_teamday.csv")).by_queue().values()
    assert len(teams) == 12
    for days in teams:
        fit = robust(days)
        ratio = fit.staff(days.target).sum() / days.agents.sum()
        assert 0.8 < ratio < 1.8
        # A team that often missed the floor needs more agents than it had, once a good spell may be over.
        later = cs.Targets(days.target, np.full(len(days), days.dates[-1] + 7))
        often_missed = fit.contract.reaches_floor(days.resolved, days.target).mean() <= 0.9
        assert fit.staff(later).sum() > days.agents.sum() or not often_missed
