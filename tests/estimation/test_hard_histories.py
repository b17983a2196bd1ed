"""A fit never gives a silent wrong number."""

import math

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

import xl_capstaff as cs
from tests.estimation import plain
from tests.estimation.made_up import changed, codes, message, with_day
from tests.samples import history_of
from xl_capstaff.estimation.registry import MODELS

MONTH = history_of("month.csv")


@pytest.mark.parametrize("free_days", [0, 1])
def test_nearly_every_day_censored(free_days):
    resolved = np.where(np.arange(31) < free_days, MONTH.resolved, 1.1 * MONTH.target)
    with pytest.raises(cs.NotIdentifiedError, match="too few busy days"):
        cs.fit(changed(MONTH, resolved=resolved), "censored")


def test_every_day_on_the_cap():
    with pytest.raises(cs.NotIdentifiedError, match="too few busy days"):
        cs.fit(changed(MONTH, resolved=1.1 * MONTH.target))


@pytest.mark.parametrize("model", MODELS)
def test_too_few_days(model):
    with pytest.raises(cs.NotIdentifiedError, match="too few days: 4 can be used"):
        cs.fit(MONTH.take(np.arange(4)), model)


def test_a_short_history_is_a_warning():
    assert "only 10 days" in message(cs.fit(MONTH.take(np.arange(10)), "naive"), "few_days")


@pytest.mark.parametrize("model", ["naive", "censored", "truncated"])
def test_no_spread(model):
    with pytest.raises(cs.NotIdentifiedError, match="exactly the same output per agent"):
        cs.fit(changed(MONTH, resolved=20.1 * MONTH.agents), model)


def test_a_day_far_in_the_tail_keeps_a_finite_likelihood():
    days = with_day(MONTH, 400, 105, 100)
    fit = cs.fit(days)
    assert fit.loglik == pytest.approx(plain.truncated(days, fit.mu, fit.sigma))
    assert fit.mu == pytest.approx(cs.fit(MONTH).mu, rel=0.02)


def test_days_above_the_cap_are_named_and_left_to_the_models_that_can_use_them():
    days = with_day(MONTH, 100, 5600, 5000)
    fit = cs.fit(days)
    assert (fit.days_used, fit.mu) == (31, cs.fit(MONTH).mu)
    assert "row 32" in message(fit, "above_cap")
    assert [cs.fit(days, model).days_used for model in ("naive", "censored")] == [32, 32]


def test_many_days_above_the_cap_put_the_cap_in_doubt():
    assert "cap may be wrong" in message(cs.fit(MONTH, "naive", cs.Contract(0.9, 1.0)), "above_cap")


def test_a_day_exactly_on_the_cap_is_not_above_it():
    fit = cs.fit(with_day(MONTH, 2, 115, 100), contract=cs.Contract(0.9, 1.15))
    assert fit.days_used == 32
    assert "above_cap" not in codes(fit)


@pytest.mark.parametrize(
    "day",
    [
        (100, 480, 4800),
        (100, 2000, 4800),
        (100, 0, 4800),
        (10, 4800, 4800),
        (100, 4800, 48000),
        (1000, 4800, 4800),
    ],
    ids=str,
)
def test_an_outage_or_a_slip_is_named_and_can_be_excluded(day):
    assert "row 32" in message(cs.fit(with_day(MONTH, *day), "naive"), "outlier")
    assert cs.fit(with_day(MONTH, *day, exclude=[False] * 31 + [True])).mu == cs.fit(MONTH).mu


def test_a_failed_fit_names_the_day_that_may_be_to_blame():
    with pytest.raises(cs.NotIdentifiedError, match="Far from all the other days: row 32"):
        cs.fit(with_day(history_of("weak.csv"), 100, 48, 4800))


@pytest.mark.parametrize("habit", ["redraw", "floor", "pace", "stop"])
@pytest.mark.parametrize("staffing", ["gut", "plan"])
def test_ordinary_months_rarely_have_an_outlier(habit, staffing):
    months = [cs.simulate_history(habit=habit, staffing=staffing, seed=seed) for seed in range(100)]
    assert sum("outlier" in codes(fit) for fit in cs.fit_many(months, "naive")) <= 3


def test_fit_many_gives_the_same_answers_with_errors_in_place():
    histories = [history_of(name) for name in ("month.csv", "no_maximum.csv", "year.csv", "weak.csv")]
    month, failed, year, weak, short = cs.fit_many([*histories, MONTH.take(np.arange(2))])
    for fit in (month, year, weak):
        alone = cs.fit(fit.days)
        assert (fit.params, fit.stderr) == (pytest.approx(alone.params), pytest.approx(alone.stderr))
        assert fit.warnings == alone.warnings
    assert [type(failed), type(short)] == [cs.NotIdentifiedError] * 2


def test_one_fit_of_several_queues_says_so():
    pooled = changed(MONTH, queues=["a", "b"] * 15 + ["a"])
    assert "pooled_queues" in codes(cs.fit(pooled))
    assert [fit.days_used for fit in cs.fit_many(pooled, "naive")] == [16, 15]


def test_an_unknown_model_lists_the_known():
    with pytest.raises(cs.InputError, match=r"trunkated.*naive, censored, truncated"):
        cs.fit(MONTH, "trunkated")


DAY = st.tuples(st.floats(0.5, 500), st.floats(0, 1.3).map(lambda share: round(share, 3)), st.floats(1, 1e5))


@given(st.lists(DAY, min_size=5, max_size=15), st.sampled_from(list(MODELS)))
def test_any_days_give_a_usable_fit_or_a_clear_error(days, model):
    agents, share, target = np.array(days).T
    (fit,) = cs.fit_many([cs.History(agents, share * target, target)], model)
    if not isinstance(fit, cs.NotIdentifiedError):
        assert math.isfinite(fit.loglik)
        assert fit.mu > 0
        assert fit.sigma > 0
        assert not fit.mu_interval[0] > fit.mu


def test_a_halved_day_is_named_where_days_vary_by_a_tenth():
    named = 0
    for seed in range(30):
        days = cs.simulate_history(90, mu=120, sigma=60, typical_target=3000, habit="pace", seed=seed)
        halved = changed(days, resolved=days.resolved / np.where(np.arange(90) == 40, 2, 1))
        named += any(w.code == "outlier" and "(row 41)" in w.message for w in cs.fit(halved).warnings)
    assert named >= 25


def test_all_or_nothing_finds_the_same_peak_without_trying_every_jump(monkeypatch):
    days = cs.simulate_history(400, habit="pace")
    quick = cs.fit(days, "all_or_nothing")
    monkeypatch.setattr("xl_capstaff.estimation.models.all_or_nothing._MOST_TRIED", 400)
    assert quick.params == pytest.approx(cs.fit(days, "all_or_nothing").params)


def test_a_lone_fit_and_a_batch_take_the_same_steps():
    months = [cs.simulate_history(seed=seed) for seed in range(20)]
    for month, together in zip(months, cs.fit_many(months), strict=True):
        alone = cs.fit(month)
        assert alone.params == pytest.approx(together.params, rel=1e-9)
        assert alone.stderr == pytest.approx(together.stderr, rel=1e-6)
        assert (alone.loglik, alone.is_weak) == (pytest.approx(together.loglik), together.is_weak)
