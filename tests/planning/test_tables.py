import datetime as dt

import numpy as np
import pytest

import xl_capstaff as cs
from tests.samples import EXPECTED, history_of
from xl_capstaff.planning import sentences
from xl_capstaff.planning.tables.estimates import estimates_table
from xl_capstaff.planning.tables.past_days import rows_table, share_table
from xl_capstaff.planning.tables.profit_table import economics_table
from xl_capstaff.planning.tables.totals import full_time_equivalents, service_level_table, weekly_table

MONTH = history_of("month.csv")
TRUNCATED, NAIVE = (EXPECTED["month.csv"][model]["params"] for model in ("truncated", "naive"))
AGENTS = int(cs.staff(4800, **TRUNCATED))
MONDAY = np.datetime64("2026-04-06")


def planned(days, history=MONTH, **settings):
    return cs.plan(history, cs.Targets([4800] * len(days), MONDAY + np.array(days)), "truncated", **settings)


def test_each_estimate_follows_its_label():
    rows = {label: estimate for label, estimate, *_ in estimates_table(cs.fit(MONTH)).rows}
    assert list(rows) == ["mu", "sigma", "loglik", "r2", "days_used"]
    assert (rows["mu"], rows["days_used"]) == (pytest.approx(TRUNCATED["mu"]), 31)


def test_weeks_start_on_monday():
    weeks = weekly_table(planned([7, -1, 0, 6])).select(["week", "days", "agents"]).rows
    mondays = [dt.date(2026, 3, 30), dt.date(2026, 4, 6), dt.date(2026, 4, 13)]
    assert weeks == tuple(
        (monday, days, days * AGENTS) for monday, days in zip(mondays, (1, 2, 1), strict=True)
    )


def test_full_time_equivalents_follow_the_days_that_the_centre_works():
    plan = planned(range(14))
    assert full_time_equivalents(plan, plan.queues[0]) == pytest.approx(AGENTS * 7 / 5)
    plan = planned(range(5), MONTH.take(np.is_busday(MONTH.dates)), working_days=4)
    assert full_time_equivalents(plan, plan.queues[0]) == pytest.approx(plan.queues[0].agents[0] * 5 / 4)


@pytest.mark.parametrize("days", [[0, 1, 2], [3, 4, 7, 8], [0, 1, 2, 3, 4, 7]])
def test_a_weekday_centre_needs_its_daily_agents_in_any_part_of_a_week(days):
    one_saturday = np.is_busday(MONTH.dates) | (np.arange(31) == 5)
    plan = planned(days, MONTH.take(one_saturday))
    assert full_time_equivalents(plan, plan.queues[0]) == pytest.approx(plan.queues[0].agents[0])


def test_a_queue_with_few_days_is_spread_over_the_whole_plan():
    history = cs.History(
        *(np.tile(column, 2) for column in (MONTH.agents, MONTH.resolved, MONTH.target, MONTH.dates)),
        queues=np.repeat(["a", "b"], 31),
    )
    plan = cs.plan(history, cs.Targets([4800] * 8, MONDAY + np.arange(8) % 7, queues="aaaaaaab"), "truncated")
    assert [full_time_equivalents(plan, queue) for queue in plan.queues] == pytest.approx(
        [AGENTS * 7 / 5, AGENTS / 5]
    )


def test_other_service_levels():
    (day,) = service_level_table(planned([0]).queues[0]).records()
    assert [day[f"agents_{level}"] for level in (80, 99)] == [
        cs.staff(4800, **TRUNCATED, service_level=level) for level in (80, 99)
    ]


def test_a_day_on_the_cap_is_in_the_bar_that_ends_there():
    days = cs.History([1] * 4, [110, 106, 105, 111], [100] * 4)
    assert share_table(days).rows == (("100%–105%", 1), ("105%–110%", 2), ("110%–115%", 1))


def test_every_row_has_a_fate():
    fates = rows_table(planned([0], window=30).fit.days).column("fate")
    assert fates == ["left out: before the latest 30 days", *["used"] * 30]


def test_economics_need_prices():
    assert economics_table(planned([0]).queues[0]) is None
    (row,) = economics_table(planned([0], revenue=0.3, penalty=1, agent_cost=11).queues[0]).records()
    assert row["loss"] == pytest.approx(1 - row["profit"] / row["best_profit"])
    assert row["lowest_penalty"] < row["highest_penalty"]


def test_the_plain_average_is_priced():
    extra = cs.staff(4800, **NAIVE) - AGENTS
    sentence = sentences.plain_average_sentence(planned([0], agent_cost=10, unit="chats").queues[0])
    assert sentence == (
        f"The plain average says 46.3 chats an agent a day. Staffing on it would take {extra} agent-days "
        f"more than this plan (+{extra / AGENTS:.0%}), and cost {extra}0.00 more."
    )


def test_a_weak_fit_is_not_stated_as_a_capacity():
    sentence = sentences.capacity_sentence(cs.fit(history_of("weak.csv")))
    assert "cannot show" in sentence
    assert "137" not in sentence
