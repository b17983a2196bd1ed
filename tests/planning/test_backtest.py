import datetime as dt

import numpy as np
import pytest
from scipy.stats import norm, ttest_ind

import xl_capstaff as cs
from tests.estimation.made_up import changed, codes, moving_history
from tests.samples import history_of
from xl_capstaff.planning.performance import improvement_pvalue

# 2 March to 29 June.
DAYS = history_of("year.csv").take(np.arange(120))
BACKTEST = cs.backtest(DAYS)


def rows(table):
    return {row["staffing"]: row for row in table.records()}


def test_estimates_fall_due_twice_a_month_or_as_asked():
    assert [f"{date:%d %b}" for date in BACKTEST.estimates.column("date")] == [
        "01 Apr",
        "16 Apr",
        "01 May",
        "16 May",
        "01 Jun",
        "16 Jun",
    ]
    assert np.diff(cs.reestimate(DAYS, every=7).column("date")).tolist() == [dt.timedelta(7)] * 14
    assert cs.reestimate(changed(DAYS, dates=None)).column("row") == [31, 46, 61, 76, 91, 106]


def test_each_day_is_staffed_as_a_plan_made_at_the_last_refit_would_have():
    earlier, day = DAYS.take(DAYS.dates < np.datetime64("2026-06-16")), BACKTEST.daily.records()[-1]
    for model in ("naive", "censored", "truncated", "robust"):
        assert (
            day[model] == cs.plan(earlier, cs.Targets([day["target"]], [day["date"]]), model).queues[0].agents
        )
    assert BACKTEST.estimates.column("mu")[-1] == cs.plan(earlier, [1]).fit.mu


def test_each_day_is_judged_by_the_capacity_that_the_team_had_then():
    history = moving_history(np.where(np.arange(120) < 75, 1, 0.7), sigma=30)
    backtest = cs.backtest(history, models=["robust"])
    days = backtest.daily.to_frame()
    rates = np.where(np.arange(120) < 75, 57, 0.7 * 57)[-len(days) :]
    truth = norm.sf(0.9 * days.target, rates * days.robust, 30 * days.robust**0.5).mean()
    assert truth < 0.9
    assert rows(backtest.performance)["robust"]["share_at_floor"] == pytest.approx(truth, abs=0.04)


def test_altering_later_days_changes_nothing_earlier():
    later = DAYS.dates >= np.datetime64("2026-05-20")
    other = cs.backtest(changed(DAYS, resolved=np.where(later, 0.7, 1) * DAYS.resolved))
    staffing = ["naive", "censored", "truncated", "robust"]
    before, after = (test.daily.select(staffing).rows for test in (BACKTEST, other))
    april_and_may = 61
    assert before[:april_and_may] == after[:april_and_may]
    assert before[april_and_may] != after[april_and_may]
    assert other.estimates.rows[:4] == BACKTEST.estimates.rows[:4]


def test_the_observed_row_follows_the_definitions_in_section_6():
    agents, resolved, target = (column[30:] for column in (DAYS.agents, DAYS.resolved, DAYS.target))
    mu = cs.fit(DAYS, "robust").mu_by_day()[0][30:]
    assert rows(BACKTEST.performance)["actual"] == pytest.approx(
        {
            "staffing": "actual",
            "basis": "observed",
            "days": 90,
            "mean_target": target.mean(),
            "target_variation": target.std(ddof=1) / target.mean(),
            "resolved": resolved.sum(),
            "share_at_floor": np.mean(resolved >= 0.9 * target),
            "shortfall": np.maximum(0.9 * target - resolved, 0).sum() / target.sum(),
            "load_factor": np.mean(target / (agents * mu)),
            "agent_days": agents.sum(),
        }
    )


def test_the_estimated_rows_are_near_the_truth_of_a_simulation():
    backtest = cs.backtest(cs.simulate_history(365, habit="stop"))
    days = backtest.daily.to_frame()
    for model in ("naive", "truncated", "robust"):
        row = rows(backtest.performance)[model]
        capacity = np.random.default_rng(0).normal(
            57 * days[model], 83.7 * days[model] ** 0.5, (200, len(days))
        )
        target = days.target.to_numpy()
        assert (row["basis"], row["agent_days"]) == ("estimated", days[model].sum())
        assert row["share_at_floor"] == pytest.approx(np.mean(capacity >= 0.9 * target), abs=0.04)
        output = np.where(capacity > 1.1 * target, 1.089 * target, capacity)
        assert row["resolved"] == pytest.approx(output.sum(axis=1).mean(), rel=0.015)


def test_the_t_test_gives_the_papers_figure():
    assert round(improvement_pvalue(49, 59, 56, 61), 3) == 0.075  # §6


def test_before_and_after_match_scipys_t_test():
    backtest = cs.backtest(DAYS, split="2026-05-01", models=["naive"])
    met = (DAYS.resolved >= 0.9 * DAYS.target).astype(float)
    assert backtest.pvalue == pytest.approx(ttest_ind(met[60:], met[:60], alternative="greater").pvalue)
    assert {name: row["days"] for name, row in rows(backtest.performance).items()} == dict.fromkeys(
        ["before", "after", "naive", "auto"], 60
    )


def test_a_backtest_of_few_days_says_so():
    assert "few_days" in codes(cs.backtest(history_of("month.csv")))
    assert "few_days" not in codes(BACKTEST)


def test_a_backtest_says_where_the_robust_model_stood_in():
    assert "used_robust" in codes(cs.backtest(cs.simulate_history(120, habit="stop", staffing="plan")))


@pytest.mark.parametrize(
    ("history", "options", "complaint"),
    [
        (history_of("month.csv").take(np.arange(25)), {}, "too short for a backtest"),
        (DAYS, {"split": "2030-01-01"}, "2 days on each side"),
        (DAYS, {"split": "May"}, "Write it like"),
        (changed(DAYS, dates=None), {"split": "2026-05-01"}, "date column"),
        (DAYS, {"every": 0}, "whole number of days"),
        (changed(DAYS, queues=["a", "b"] * 60), {}, "one queue at a time"),
    ],
)
def test_what_cannot_be_tested_is_refused(history, options, complaint):
    with pytest.raises(cs.CapstaffError, match=complaint):
        cs.backtest(history, **options)
