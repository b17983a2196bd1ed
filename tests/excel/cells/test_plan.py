import datetime as dt

import pytest

import xl_capstaff as cs
from tests.harness.formulas import cells, columns, counted, formula, sheet_rows, two_queues
from tests.samples import REFERENCE, history_of
from xl_capstaff.estimation import fitting

MONTH = cells(sheet_rows("month.csv"))
FRIDAY, SATURDAY, SUNDAY = (dt.date(2026, 4, day) for day in (3, 4, 5))


def plan(*given, **named):
    """On the model of the reference estimates, unless another is named."""
    return formula("CAPSTAFF_PLAN", *given, **{"model": "truncated"} | named)


def remarks(table):
    extra = [index for index, heading in enumerate(table[0]) if heading.startswith("Warnings")]
    return " ".join(row[index] for index in extra for row in table[1:] if row[index])


@pytest.mark.parametrize("heading", [[], ["Target"]])
def test_a_row_for_each_row_of_the_targets(heading):
    table = plan(MONTH, cells([*heading, None, 4000, None, 0, 5000, None], top=9))
    assert columns(table)["Agents"] == ["", counted(4000), "", 0, counted(5000), ""]
    assert all(value == "" for row in (1, 3, 6) for value in table[row])


def test_one_target_a_row_of_them_and_a_whole_column():
    both = [counted(4000), "", counted(5000)]
    assert columns(plan(MONTH, 4000))["Agents"] == both[:1]
    assert columns(plan(MONTH, cells([[4000, None, 5000]])))["Agents"] == both
    assert columns(plan(MONTH, cells(["Target", 4000, None, 5000], whole_columns=True)))["Agents"] == both


def test_dates_come_back_as_dates_in_the_order_given():
    table = columns(plan(MONTH, cells([[SUNDAY, 5000], [SATURDAY, None], [FRIDAY, 4000]])))
    assert [day and day.date() for day in table["Date"]] == [SUNDAY, "", FRIDAY]
    assert table["Agents"] == [counted(5000), "", counted(4000)]


def test_service_level_and_shrinkage():
    table = columns(plan(MONTH, 4000, "80%", shrinkage=0.5))
    assert (table["Agents"], table["Rostered"]) == ([counted(4000, 0.8)], [2 * counted(4000, 0.8)])


@pytest.mark.parametrize(
    "options",
    [
        {},
        {"model": "auto"},
        {"window": "all"},
        {"model": "censored", "epsilon": 0.01},
        {"model": "double_truncated", "left": 0.4},
        {"effects": "weekday"},
        {"model": "all_or_nothing", "speedup_share": "100%"},
        {"objective": "profit", "revenue": 0.3, "penalty": 1, "agent_cost": 11},
    ],
    ids=str,
)
def test_every_option_gives_what_python_gives(options):
    dates, amounts = [dt.date(2027, 3, 2), dt.date(2027, 3, 3)], [4000, 9000]
    table = plan(
        cells(sheet_rows("year.csv")), cells([*map(list, zip(dates, amounts, strict=True))]), **options
    )
    wanted = cs.plan(
        history_of("year.csv"), cs.Targets(amounts, dates), **{"model": "truncated"} | options
    ).table
    assert table[0][: len(wanted.headings)] == wanted.headings
    assert [tuple(row[1 : len(wanted.headings)]) for row in table[1:]] == [row[1:] for row in wanted.rows]


def test_the_plan_says_which_days_it_used():
    assert "used 90 days" in remarks(plan(cells(sheet_rows("year.csv")), 4000))


@pytest.mark.parametrize("amounts", [[90_000], [4000, None, 90_000], [4000] * 20])
@pytest.mark.parametrize("file", ["weak.csv", "no_maximum.csv"])
def test_no_warning_is_hidden_or_cut_however_short_the_plan(file, amounts):
    table = plan(cells(sheet_rows(file)), cells(amounts))
    history = cs.read_history(REFERENCE / file)
    given = [(row, amount) for row, amount in enumerate(amounts, 1) if amount]
    targets = cs.Targets([amount for _, amount in given], rows=[row for row, _ in given])
    warnings = cs.plan(history, targets, "truncated").warnings
    assert "used_robust" in [notice.code for notice in warnings]
    assert all(notice.message in remarks(table) for notice in warnings)
    assert len(table) == len(amounts) + 1
    assert columns(table)["Agents"] == columns(table)["Robust agents"]


def test_a_plan_at_risk_says_so_before_anything_else():
    # Counting on all of a speed-up that the history hardly shows staffs too few.
    table = plan(MONTH, 4000, model="all_or_nothing", speedup_share=1)
    assert columns(table)["Chance"][0] < 0.92
    assert "short of the 95% asked for" in columns(table)["Warnings and notes on the whole plan"][0]


def test_a_plan_that_loses_money_says_so():
    table = plan(MONTH, 4000, objective="profit", revenue=0.01, penalty=1, agent_cost=11)
    assert "Every day loses money" in remarks(table)


def test_each_queue_has_its_own_fit_and_one_that_fails_is_marked():
    history = two_queues("weak.csv")
    targets = cells([["Queue", "Target"], [7, 4000], ["Chat", 4000], ["mail", 4000]])
    table = plan(history, targets)
    seven, chat, mail = columns(table)["Agents"]
    assert mail == counted(4000)
    assert [seven] == columns(plan(cells(sheet_rows("weak.csv")), 4000))["Agents"]
    assert chat.startswith("#CAPSTAFF: No plan")
    assert remarks(table).startswith('Warning: Queue "Chat": No plan. The history has no such queue')
    assert columns(plan(history, targets, queue="Mail"))["Agents"] == ["", "", mail]
    assert columns(plan(history, 4000, queue="Mail"))["Agents"] == [mail]
    assert "several queues" in plan(history, 4000)


@pytest.mark.parametrize(
    ("targets", "options", "message"),
    [
        (cells([4000, "#N/A"], top=3), {}, "Data, row 4: target shows #N/A"),
        (cells([None, None]), {}, "targets is empty"),
        (4000, {"model": "best"}, 'There is no model called "best"'),
        (4000, {"lower": 1.2}, "The floor (lower, 120%) is above the cap"),
        (4000, {"objective": "profit", "revenue": 1}, "To staff for profit, give the penalty and agent cost"),
    ],
)
def test_refusals(targets, options, message):
    assert plan(MONTH, targets, **options).startswith(f"#CAPSTAFF: {message}")


def test_plans_for_other_targets_and_service_levels_fit_nothing_again(monkeypatch):
    history = two_queues("year.csv")
    first = plan(history, cells([["Queue", "Target"], [7, 4000], ["Mail", 4000]]))
    monkeypatch.setattr(fitting, "_usable_days", None)
    again = plan(history, cells([["Queue", "Target"], [7, 5000], ["Mail", 5000]]), 0.99, shrinkage=0.3)
    assert all(a > b for a, b in zip(columns(again)["Agents"], columns(first)["Agents"], strict=True))
