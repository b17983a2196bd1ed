import datetime as dt

import numpy as np
import pandas as pd
import pytest

import xl_capstaff as cs
from tests.estimation.made_up import changed, codes, message, truncated_days
from tests.samples import EXPECTED, history_of, real_data

MONTH, YEAR = history_of("month.csv"), history_of("year.csv")
REFERENCE = EXPECTED["month.csv"]["truncated"]["params"]
PRICES = {"revenue": 0.3, "penalty": 1.0, "agent_cost": 11}


def queues(**histories):
    columns = {
        name: np.concatenate([getattr(h, name) for h in histories.values()])
        for name in ("agents", "resolved", "target", "dates")
    }
    return cs.History(**columns, queues=[name for name, days in histories.items() for _ in range(len(days))])


def test_each_column_means_what_the_manual_says():
    targets = cs.Targets([4800, 0, 100], ["2026-04-02", "2026-04-03", "2026-04-04"])
    days, robust = cs.plan(MONTH, targets, "truncated", shrinkage="30%").to_frame(), cs.fit(MONTH, "robust")
    assert list(days) == ["date", "target", "floor", "cap", "agents", "chance", "robust_agents", "rostered"]
    assert days.date[0] == pd.Timestamp("2026-04-02")
    assert (days.floor.tolist(), days.cap.tolist()) == ([4320, 0, 90], [5280, 0, 110])
    assert days.agents.tolist() == cs.staff(targets, **REFERENCE).tolist()
    assert days.chance.tolist() == pytest.approx(robust.chance(days.agents, targets))
    assert days.robust_agents.tolist() == robust.staff(targets).tolist()
    assert days.rostered.tolist() == [-(-10 * agents // 7) for agents in days.agents]


def test_a_plan_fits_the_latest_90_days_unless_told_otherwise():
    assert cs.plan(YEAR, [4800], "truncated").fit.mu == cs.fit(YEAR.take(np.arange(275, 365))).mu
    assert [cs.plan(YEAR, [4800], window=window).fit.days_used for window in (30, "all")] == [30, 365]
    assert cs.plan(changed(YEAR, dates=None), [4800]).fit.days_used == 365


@pytest.mark.parametrize("file", ["weak.csv", "no_maximum.csv"])
def test_an_unsafe_fit_gives_way_to_the_robust_one(file):
    plan = cs.plan(history_of(file), [4800])
    (queue,) = plan.queues
    assert plan.fit.model == "robust"
    assert queue.agents == queue.robust_agents
    assert queue.chance >= 0.95
    assert "truncated model" in message(plan, "used_robust")


def test_a_plan_at_risk_says_how_many_more_agents_would_do():
    plan = cs.plan(cs.simulate_history(90, habit="stop"), [4800], "truncated")
    (queue,) = plan.queues
    assert queue.chance < 0.9
    assert f"{(queue.robust_agents - queue.agents).item()} more agents" in message(plan, "plan_at_risk")
    assert "choose the auto model" in message(plan, "plan_at_risk")


def test_a_sound_plan_has_no_warnings():
    assert cs.plan(YEAR, [4800, 0], window=None).warnings == ()


@pytest.mark.parametrize(
    ("code", "targets", "settings"),
    [
        ("plan_generous", [4800], {"model": "naive"}),
        ("unusual_target", [48000], {}),
        ("stale_history", cs.Targets([4800], ["2027-01-01"]), {}),
        ("low_service_level", [4800], {"service_level": "9.5"}),
        ("effects_unused", [4800], {"model": "truncated", "effects": "month", "history": YEAR}),
        ("loses_money", [4800], PRICES | {"revenue": 0.1}),
        (
            "unstaffed_days",
            [4800],
            {"objective": "profit", "revenue": 0.01, "penalty": 0.01, "agent_cost": 11},
        ),
    ],
)
def test_a_doubtful_plan_says_why(code, targets, settings):
    assert code in codes(cs.plan(targets=targets, **{"history": MONTH} | settings))


def test_a_plan_warns_of_a_shift_inside_its_window_only():
    stepped = truncated_days(150, lambda days: np.where(np.arange(150) < 100, 60, 48))
    assert "capacity_shift" in codes(cs.plan(stepped, [4800]))
    assert "capacity_shift" not in codes(cs.plan(stepped, [4800], window=50))


def test_a_plan_for_profit_shows_cost_and_profit():
    days = cs.plan(MONTH, [4800, 0], "truncated", objective="profit", **PRICES).to_frame()
    assert days.agents.tolist() == cs.staff_for_profit([4800, 0], **REFERENCE, **PRICES).tolist()
    assert days.cost.tolist() == (11 * days.agents).tolist()
    assert days.profit.tolist() == pytest.approx(
        cs.expected_profit(days.agents, [4800, 0], **REFERENCE, **PRICES), 1e-5
    )


def test_a_robust_plan_for_profit_is_the_best_over_all_that_mu_and_sigma_may_be():
    plan = cs.plan(MONTH, [4800], "robust", objective="profit", **PRICES)
    belief, teams = plan.fit.capacity, np.arange(80, 110)
    each = [
        [cs.expected_profit(n, 4800, mu, np.hypot(sigma, tau * mu * n**0.5), **PRICES) for n in teams]
        for mu, sigma, tau in zip(belief.mu, belief.sigma, belief.tau, strict=True)
    ]
    assert plan.queues[0].agents == teams[np.argmax(belief.weight @ each)]


def test_weekday_effects_reach_every_column():
    slow_mondays = truncated_days(90, lambda days: 58 - 8 * (np.arange(90) % 7 == 0), sigma=30)
    targets = cs.Targets([4800, 4800], ["2026-04-06", "2026-04-07"])
    monday, tuesday = cs.plan(slow_mondays, targets, effects="weekday").table.records()
    assert monday["agents"] > tuesday["agents"]
    assert monday["robust_agents"] > tuesday["robust_agents"]


def test_each_queue_has_its_own_fit_and_one_that_fails_does_not_stop_the_others():
    history = queues(Billing=MONTH, Sales=YEAR, New=MONTH.take(np.arange(3)), Old=MONTH)
    plan = cs.plan(history, cs.Targets([4800] * 4, queues=["sales", "New", "billing ", "Biling"]))
    days = plan.table.records()
    assert [day["queue"] for day in days] == ["Sales", "New", "Billing", "Biling"]
    alone = [cs.plan(own, [4800]).queues[0].agents.item() for own in (YEAR, MONTH)]
    assert [day["agents"] for day in days] == [alone[0], None, alone[1], None]
    short, misspelt = (failure.message for failure in plan.failures)
    assert short.startswith('Queue "New": The history has too few days')
    assert "no such queue" in misspelt
    assert '"Old"' in message(plan, "no_targets")


def test_a_slip_in_one_queues_rows_is_not_laid_at_anothers_door():
    targets = pd.DataFrame({"date": "2026-04-03", "target": [4800, 4900, 4800], "queue": ["Ab", "AB", "Cd"]})
    plan = cs.plan(queues(Ab=MONTH, Cd=MONTH), targets)
    slips = [{"merged_queues", "repeated_targets"} & set(codes(queue)) for queue in plan.queues]
    assert slips == [{"merged_queues", "repeated_targets"}, set()]


def test_a_week_under_a_misspelt_queue_is_said_to_be_missing_from_the_right_one():
    early, late = MONTH.take(np.arange(20)), MONTH.take(np.arange(20, 27))
    targets = cs.Targets([4800], queues=["Tier 1"])
    slip = cs.plan(queues(**{"Tier 1": early, "Teir 1": late}), targets)
    assert 'If "Tier 1" was meant' in message(slip, "no_targets")
    same_days = cs.plan(queues(**{"Tier 1": early, "Tier 2": early}), targets)
    assert "meant" not in message(same_days, "no_targets")


def test_targets_must_say_whose_they_are():
    with pytest.raises(cs.InputError, match="Add a queue column to the targets"):
        cs.plan(queues(a=MONTH, b=MONTH), [4800])
    with pytest.raises(cs.InputError, match="Add a queue column to the history"):
        cs.plan(MONTH, cs.Targets([1, 2], queues=["a", "b"]))


def test_where_no_day_can_be_planned_the_reason_is_raised():
    with pytest.raises(cs.NotIdentifiedError, match="too few days"):
        cs.plan(MONTH.take(np.arange(3)), [4800])
    with pytest.raises(cs.InputError, match="no days to plan"):
        cs.plan(MONTH)


def test_without_targets_the_days_not_yet_worked_are_planned():
    coming = {"agents": np.nan, "resolved": np.nan, "target": 4800}
    frame = pd.DataFrame({name: np.append(getattr(MONTH, name), last) for name, last in coming.items()})
    frame["date"] = np.append(MONTH.dates, np.datetime64("2026-04-02"))
    (day,) = cs.plan(frame, model="truncated").table.records()
    assert (day["date"], day["agents"]) == (dt.date(2026, 4, 2), cs.staff(4800, **REFERENCE))


@pytest.mark.parametrize(
    ("settings", "complaint"),
    [
        ({"window": -3}, "whole number of days"),
        ({"window": 2.5}, "whole number of days"),
        ({"objective": "speed"}, "service level or profit"),
        ({"objective": "profit", "revenue": 1}, "give the penalty and agent cost too"),
        ({"agent_cost": 0}, "above 0"),
        ({"working_days": 8}, "more than 7"),
        ({"lower": 1.2}, "above the cap"),
        ({"speedup_share": 0.2}, "speedup or all_or_nothing"),
    ],
)
def test_a_bad_setting_is_refused(settings, complaint):
    with pytest.raises(cs.InputError, match=complaint):
        cs.plan(MONTH, [4800], **settings)


def test_every_team_of_a_real_factory_gets_a_plan():
    history = cs.read_history(real_data("garment_sewing_teamday.csv"))
    teams = history.by_queue()
    plan = cs.plan(history, cs.Targets([np.median(days.target) for days in teams.values()], queues=teams))
    assert len(plan.queues) == len(teams) == 12
    for queue in plan.queues:
        assert 0.5 < queue.agents / np.median(queue.days.agents) < 2.5
