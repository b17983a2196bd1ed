"""The rota as scripts, the command and the cell give it. tests/rostering checks that it is the best."""

import datetime as dt
import json
import subprocess
import sys

import pandas as pd
import pytest

import xl_capstaff as cs
from tests.harness.formulas import cells, columns, formula, sheet_rows
from tests.samples import REFERENCE, history_of
from xl_capstaff.cli.main import main

# Winston's post office, which needs 23.
WEEK = [17, 13, 15, 19, 14, 16, 11]
MONTH = history_of("month.csv")
WEDNESDAY = dt.date(2026, 4, 1)
DATES = [WEDNESDAY + dt.timedelta(day) for day in range(7)]
TARGETS = [500, 700, 450, 400, 0, 600, 550]


def codes(result):
    return [notice.code for notice in result.warnings]


@pytest.fixture(scope="module")
def plan():
    return cs.plan(MONTH, cs.Targets(TARGETS, DATES), shrinkage=0.2)


def test_it_says_who_loses_a_day_to_a_closed_sunday():
    needed = [39, 35, 38, 34, 38, 31, 0]
    rota = cs.rota(needed)
    short = sum(people for _, people, _, off in rota.patterns.rows if len(off.split()) > 2)
    assert f"For {short} full-timers, a closed day comes on top" in rota.patterns.notes[-1]
    apart = cs.rota(needed, days_off="apart")
    assert apart.people == sum(needed) / 5 < rota.people
    for other in (apart, cs.rota(WEEK), cs.rota([9] * 5 + [0, 0]), cs.rota([9, 0, 9])):
        assert "closed day" not in " ".join(other.patterns.notes)


def test_the_patterns_add_up_to_those_on_duty():
    rota = cs.rota(WEEK)
    off = [
        sum(people for _, people, _, days in rota.patterns.rows if day in days)
        for day in ("Mon", "Tue", "Wed", "Thu", "Fri", "Sat", "Sun")
    ]
    assert [23 - people for people in off] == rota.on_duty.tolist() == rota.to_frame().on_duty.tolist()
    assert "Sun Mon" in rota.patterns.column("days_off")


def test_dates_in_any_order_place_the_days_and_a_missing_one_is_off():
    rota = cs.rota(pd.Series([4, 5, 3, 5, 5], pd.to_datetime([DATES[day] for day in (6, 0, 1, 2, 5)])))
    assert rota.patterns.rows == ((1, 5, "full-time", "Sat Sun"),)
    assert rota.table.column("spare") == [1, 0, 2, 0, 0]
    assert codes(rota) == []
    assert codes(cs.rota(WEEK[:3])) == ["rota_gaps"]


def test_a_plan_brings_its_own_week_and_a_keyword_wins():
    plan = cs.plan(MONTH, [4000] * 7, working_days=7)
    (agents,) = set(plan.table.column("agents"))
    assert (cs.rota(plan).people, cs.rota(plan, 1).people) == (agents, 7 * agents)


def test_a_short_team_is_told_what_would_keep_the_promise(plan):
    fewest = cs.rota(plan).people
    (short,) = cs.rota(plan, people=fewest - 2).queues
    lacking = sum(max(a - b, 0) for a, b in zip(plan.queues[0].rostered, short.on_duty, strict=True))
    assert (short.people, short.more_people, short.overtime_days) == (fewest - 2, 2, lacking)
    assert f"2 more people, or {lacking} days of overtime" in short.warnings[0].message
    as_available = cs.plan(MONTH, cs.Targets(TARGETS, DATES, available=short.on_duty), shrinkage=0.2)
    assert short.chance == pytest.approx(as_available.table.column("available_chance"))
    assert short.on_duty[4] == 0


@pytest.mark.parametrize("extra", [0, 3, 300])
def test_a_team_that_is_large_enough_covers_every_day(plan, extra):
    rota = cs.rota(plan, people=cs.rota(plan).people + extra)
    assert min(rota.table.column("spare")) >= 0
    assert "team_short" not in codes(rota)


def test_a_far_smaller_team_gives_days_up_unless_told_to_spread():
    plan = cs.plan(MONTH, [6000] * 7)
    people = plan.table.column("agents")[0] - 5
    most, spread = (cs.rota(plan, people=people, shortage=aim) for aim in ("most days", "spread"))
    assert "days_given_up" in codes(most)
    assert "Overtime cannot" in most.warnings[0].message
    assert spread.on_duty.max() - spread.on_duty.min() <= 1
    assert most.queues[0].expected_days > spread.queues[0].expected_days


@pytest.mark.parametrize(
    ("needed", "options", "message"),
    [
        ([3, 2.5], {}, "Row 2: 2.5 people are needed, but people come whole"),
        ([3, -1], {}, "Row 2: needed is -1, and it cannot be negative"),
        ([3, None], {}, "Row 2: needed is missing"),
        ([], {}, "no days"),
        ("targets.csv", {}, "needed must be a plan, or a list"),
        (pd.DataFrame({"target": WEEK}), {}, "These are targets"),
        (pd.DataFrame({"date": DATES[:1] * 2, "needed": [1, 2]}), {}, "share a date"),
        (WEEK, {"people": 20.5}, "People must be a whole number of people, 1 or more"),
        (WEEK, {"people": -3}, "People must be a whole number"),
        (WEEK, {"people": 2, "part_timers": 3}, "A team of 2 cannot have 3 part-timers"),
        (WEEK, {"working_days": 4.5}, "whole number of working days"),
        (WEEK, {"working_days": 8}, "cannot be more than 7"),
        (WEEK, {"working_days": 3, "part_timers": 1}, "must be fewer than a full-timer's 3"),
        (WEEK, {"most_in_a_row": 4}, "Nobody can work 5 days a week"),
    ],
)
def test_what_cannot_be_done_is_refused(needed, options, message):
    with pytest.raises(cs.InputError, match=message):
        cs.rota(needed, **options)


@pytest.mark.parametrize("options", [{}, {"days_off": "apart"}, {"people": 5}])
def test_nobody_is_on_duty_when_every_day_is_closed(options):
    rota = cs.rota([0] * 7, **options)
    assert (rota.people, rota.on_duty.tolist()) == (options.get("people", 0), [0] * 7)


@pytest.mark.parametrize("options", [{}, {"people": 25}, {"days_off": "apart", "part_timers": 4}])
def test_the_command_and_the_cell_give_the_same(plan, options, tmp_path, capfd):
    rota, targets = (
        cs.rota(plan, **options),
        [["date", "target"], *map(list, zip(DATES, TARGETS, strict=True))],
    )
    pd.DataFrame(targets).to_csv(tmp_path / "t.csv", header=False, index=False)
    flags = [f"--{key.replace('_', '-')}={value}" for key, value in options.items()]
    files = map(str, [REFERENCE / "month.csv", tmp_path / "t.csv", "-o", tmp_path / "r.csv"])
    assert main(["rota", *files, "--shrinkage=20", "--json", *flags]) == 0
    (record,) = json.loads(capfd.readouterr().out)
    assert record["people"] == sum(each["people"] for each in record["patterns"]) == rota.people
    assert [day["chance"] for day in record["days"]] == pytest.approx(rota.table.column("chance"))
    assert pd.read_csv(tmp_path / "r.csv").filter(like="group_").sum(axis=1).tolist() == rota.on_duty.tolist()

    given = {"history": cells(sheet_rows("month.csv")), "targets": cells(targets), "shrinkage": 0.2}
    days = formula("CAPSTAFF_ROTA", "", table="days", **given, **options)
    assert columns(days)["On duty"] == [day["on_duty"] for day in record["days"]] == rota.on_duty.tolist()


@pytest.mark.parametrize(
    "needed",
    [
        WEEK,
        [WEEK],
        ["Rostered", *WEEK, None],
        [list(day) for day in zip(DATES, WEEK, strict=True)],
        [["Date", "Target", "Rostered"], *([date, 900, n] for date, n in zip(DATES, WEEK, strict=True))],
    ],
)
def test_the_cell_reads_the_people_needed_however_they_lie(needed):
    assert formula("CAPSTAFF_ROTA", cells(needed), table="people") == 23
    assert ["Total", 23] in [row[:2] for row in formula("CAPSTAFF_ROTA", cells(needed))]


@pytest.mark.parametrize(
    ("needed", "options", "message"),
    [
        ([3, None, 4], {}, "row 2: needed is blank"),
        ([3, "#N/A"], {}, "#N/A"),
        ([3, 4.5], {}, "people come whole"),
        (WEEK, {"shrinkage": 0.3}, "shrinkage is for a plan"),
        ([None], {}, "Give either"),
    ],
)
def test_the_cell_refuses_in_words(needed, options, message):
    assert message in formula("CAPSTAFF_ROTA", cells(needed), **options)


def test_the_solver_is_imported_only_for_a_rule_that_needs_it():
    script = (
        "import sys, xl_capstaff as cs; plan = cs.plan(*cs.sample_centre()); cs.rota(plan);"
        "assert 'scipy.optimize' not in sys.modules; cs.rota(plan, days_off='apart');"
        "assert 'scipy.optimize' in sys.modules"
    )
    subprocess.run([sys.executable, "-c", script], check=True)
