"""COMPARE and BACKTEST."""

import datetime as dt

import pytest

from tests.harness.formulas import cells, columns, formula, sheet_rows, two_queues
from tests.harness.libreoffice import serial
from tests.samples import EXPECTED
from xl_capstaff.estimation.registry import MODELS

MONTH = cells(sheet_rows("month.csv"))
SPRING = sheet_rows("year.csv")[:76]
SPLIT = dt.date(2026, 4, 16)


def test_compare_has_every_model_and_ends_with_advice():
    table = formula("CAPSTAFF_COMPARE", MONTH)
    mu = {model: value for model, value, *_ in table}
    assert MODELS.keys() <= mu.keys()
    for model in ("naive", "censored", "truncated"):
        assert mu[model] == pytest.approx(EXPECTED["month.csv"][model]["params"]["mu"], rel=1e-6)
    assert table[-1][0] == "conclusion"


def test_compare_staffs_the_targets_of_the_chosen_queue_as_a_plan_does():
    history, targets = two_queues("weak.csv"), cells([["Queue", "Target"], ["Mail", 4000], [7, 9000]])
    table = columns(formula("CAPSTAFF_COMPARE", history, service_level=0.9, targets=targets, queue="mail"))
    agents = dict(zip(table["Model"], table["Agents"], strict=True))
    assert [agents["truncated"]] == columns(formula("CAPSTAFF_PLAN", MONTH, 4000, 0.9, model="truncated"))[
        "Agents"
    ]
    assert "several queues" in formula("CAPSTAFF_COMPARE", history)
    assert "several queues" in formula("CAPSTAFF_COMPARE", MONTH, targets=targets)


def test_the_other_table_and_one_that_does_not_exist():
    assert {"epsilon", "left"} <= set(
        columns(formula("CAPSTAFF_COMPARE", MONTH, table="Sensitivity"))["Option"]
    )
    assert '"models" or "sensitivity"' in formula("CAPSTAFF_COMPARE", MONTH, table="fits")


@pytest.mark.parametrize("split", [cells(SPLIT), serial(SPLIT), "2026-04-16"])
def test_backtest_before_and_after_a_date_in_any_form(split):
    table = formula("CAPSTAFF_BACKTEST", cells(SPRING), split=split)
    before = sum(agents for date, agents, *_ in SPRING[1:] if date < SPLIT)
    after = sum(agents for date, agents, *_ in SPRING[1:] if date >= SPLIT)
    assert columns(table)["Agent-days"][:2] == [before, after]
    assert "t-test" in table[-1][-1]


def test_a_date_that_could_be_two_is_refused():
    assert "split must be a date" in formula("CAPSTAFF_BACKTEST", cells(SPRING), split="04/05/2026")


def test_each_day_is_staffed_as_a_plan_made_from_the_days_before():
    daily = columns(formula("CAPSTAFF_BACKTEST", cells(SPRING), table="daily"))
    day = [date.date() for date in daily["Date"]].index(SPLIT)
    earlier = cells([SPRING[0], *(row for row in SPRING[1:] if row[0] < SPLIT)])
    assert [daily["Truncated"][day]] == columns(
        formula("CAPSTAFF_PLAN", earlier, daily["Target"][day], model="truncated")
    )["Agents"]


def test_estimates_fall_due_as_often_as_asked():
    dates = columns(formula("CAPSTAFF_BACKTEST", cells(SPRING), every=25, table="estimates"))["Estimated on"]
    assert [date.date() for date in dates] == [SPRING[26][0], SPRING[51][0]]
