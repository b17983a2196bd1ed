"""The team you have. The plan itself is the yardstick, and for the paper's model a count by hand."""

import datetime as dt
import json

import numpy as np
import pytest

import xl_capstaff as cs
from tests.harness.formulas import counted
from tests.samples import REFERENCE, history_of
from xl_capstaff.cli.main import main

MONTH = history_of("month.csv")
DATES = [dt.date(2026, 4, 3) + dt.timedelta(day) for day in range(5)]
TARGETS = [4000, 6100, 0, 2500, 5000]


def plan_with(available, targets=TARGETS, history=MONTH, **settings):
    return cs.plan(history, cs.Targets(targets, DATES, available=available), **settings)


@pytest.mark.parametrize("shrinkage", [0, 0.3, 0.07])
@pytest.mark.parametrize(
    ("file", "settings"),
    [
        ("month.csv", {}),
        ("month.csv", {"model": "truncated", "service_level": 0.8}),
        ("weak.csv", {"lower": 0.95}),
        ("year.csv", {"effects": "weekday"}),
    ],
)
def test_it_agrees_with_the_plan(file, settings, shrinkage):
    settings = {"history": history_of(file), "shrinkage": shrinkage, **settings}
    rostered = plan_with(None, **settings).queues[0].rostered
    enough = plan_with(rostered, **settings).table
    assert enough.column("gap") == [0] * 5
    assert enough.column("available_chance") == pytest.approx(enough.column("chance"))
    safe = np.array(enough.column("safe_target"))
    assert (safe >= TARGETS).all()
    assert (plan_with(None, safe, **settings).queues[0].rostered <= rostered).all()
    assert (plan_with(None, safe + 1, **settings).queues[0].rostered > rostered).all()

    short = plan_with(np.maximum(rostered - 1, 0), **settings).table
    assert short.column("cover") == ["SHORT by 1", "SHORT by 1", "Enough", "SHORT by 1", "SHORT by 1"]
    assert (np.array(short.column("safe_target")) < TARGETS).tolist() == [True, True, False, True, True]


def test_the_safe_target_of_the_papers_model_is_the_last_that_a_count_allows():
    safe = plan_with([85] * 5, model="truncated", shrinkage="30%").table.column("safe_target")[0]
    assert counted(safe) <= 59 < counted(safe + 1)


def test_unknown_days_stay_blank_and_nobody_can_do_nothing():
    plan = plan_with([None, 0, 3, None, None])
    days = plan.table.select(["available", "gap", "available_chance", "safe_target", "cover"]).rows
    assert days[0] == (None,) * 5
    assert days[1][2:4] == (0, 0)
    assert days[2][:3] == (3, 3, 1)
    assert "on 1 of 2 days" in plan.warnings[0].message
    assert "gap" not in plan_with([None] * 5).table.keys


def test_work_counted_in_large_units_keeps_its_decimals():
    tonnes = cs.History(MONTH.agents, MONTH.resolved / 1000, MONTH.target / 1000, MONTH.dates)
    safe = plan_with([85] * 5, np.array(TARGETS) / 1000, tonnes).table.column("safe_target")[0]
    assert safe == pytest.approx(plan_with([85] * 5).table.column("safe_target")[0] / 1000, abs=0.011)


def test_short_days_are_totalled_by_week_and_spare_people_do_not_cancel_them(tmp_path, capsys):
    available = [counted(4000) - 3, counted(6100) + 50, 0, "", counted(5000) - 1]
    lines = [",".join(map(str, row)) for row in zip(DATES, TARGETS, available, strict=True)]
    (tmp_path / "t.csv").write_text("\n".join(["date,target,available", *lines]), encoding="utf-8")
    assert (
        main(["plan", str(REFERENCE / "month.csv"), str(tmp_path / "t.csv"), "--model=truncated", "--json"])
        == 0
    )
    (record,) = json.loads(capsys.readouterr().out)
    assert [(week["short_days"], week["short_by"]) for week in record["weeks"]] == [(1, 3), (1, 1)]
    assert [day["gap"] for day in record["days"]] == [-3, 50, 0, None, -1]
