"""Quick plan's formulas against a plan from Python, and against counting from the reference estimates."""

import datetime as dt
import math
import re

import numpy as np
import openpyxl
import pytest

import xl_capstaff as cs
from tests.excel.workbook import books
from tests.excel.workbook.books import agents_for, month_book, stored
from tests.excel.workbook.quick import (
    FIRST_ROW,
    LAST_DAY,
    TAB,
    coming_days,
    get,
    lines,
    put,
    results,
    simulated,
    typed,
)
from tests.harness.excel import excel
from tests.harness.libreoffice import opened
from tests.samples import history_of
from xl_capstaff.estimation.registry import MODELS
from xl_capstaff.excel.new_workbook import new_workbook
from xl_capstaff.excel.workbook.refresh import refresh_workbook
from xl_capstaff.planning.plan import make_plan

NEXT_DAY = LAST_DAY + dt.timedelta(1)
CASES = {
    "weak": (lambda: history_of("weak.csv"), {}),
    "no peak": (lambda: history_of("no_maximum.csv"), {"model": "truncated"}),
    "trusted": (lambda: history_of("year.csv"), {"window": "all"}),
    "four agents": (lambda: simulated(4, 0.2), {}),
    "thousands": (lambda: simulated(2500, 0.05), {}),
    "a drop": (lambda: simulated(300, 0.08, drop=0.2), {"lower": 0.8}),
    "weekdays": (lambda: simulated(100, 0.08, mondays=-0.2), {"effects": "weekday"}),
    "both": (lambda: simulated(100, 0.08, mondays=0.1), {"effects": "both", "model": "truncated"}),
} | {model: (lambda: history_of("month.csv"), {"model": model}) for model in MODELS}


def made(folder, history, settings, name="plan.xlsx", **more):
    """The workbook, and a way to plan other days from the very estimate that it holds."""
    plan = new_workbook(
        folder / name, history, books.targets_of([4000]), cs.Settings(**settings), **more
    ).plan
    (queue,) = plan.queues

    def planned(targets, **changes):
        again = make_plan(
            history, targets, plan.settings.changed(**changes), estimator=lambda *_: queue.estimate
        )
        return again.queues[0]

    return folder / name, planned


def assert_like_the_plan(rows, plan, shrinkage):
    agents = np.array([row[0] for row in rows])
    assert abs(agents - plan.agents).max() <= 1
    floors = plan.settings.contract.floor(plan.targets.target)
    chance = plan.estimate.robust_capacity(plan.targets).chance(agents, floors)
    assert [row[1] for row in rows] == pytest.approx(chance, abs=0.005)
    assert [row[2] for row in rows] == [math.ceil(round(each / (1 - shrinkage), 6)) for each in agents]


@pytest.mark.libreoffice
@pytest.mark.parametrize("case", CASES)
def test_it_is_within_one_agent_of_the_plan_as_the_settings_change(tmp_path, case):
    history, settings = CASES[case][0](), CASES[case][1]
    path, planned = made(tmp_path, history, settings)
    dates, amounts = (each[2 * (case == "both") :] for each in coming_days(history, 28))
    with opened(path) as book:
        typed(book, list(zip(dates, amounts, strict=True)))
        for level, lower, shrinkage in [(0.95, 0.9, 0), (0.3, 1, 0.3), (0.837, 0.75, 0.1), (0.995, 0.9, 0)]:
            for name, value in {
                "service_level": level,
                "contract_floor": lower,
                "shrinkage": shrinkage,
            }.items():
                put(book, name, value)
            plan = planned(cs.Targets(amounts, dates), service_level=level, lower=lower)
            assert_like_the_plan(results(book, len(dates)), plan, shrinkage)
        undated = planned(cs.Targets(amounts), service_level=level, lower=lower)
        assert_like_the_plan(typed(book, [(None, amount) for amount in amounts]), undated, shrinkage)
        put(book, "what_if_target", amounts[0])
        assert get(book, "what_if_agents") == results(book, 1)[0][0]


def test_a_second_engine_agrees(tmp_path):
    import formulas

    path, planned = made(tmp_path, simulated(30, 0.15), {"shrinkage": 0.3})
    dates, amounts = [LAST_DAY + dt.timedelta(days) for days in (5, 43)], [4000, 7000]
    with books.edited(path) as book:
        for row, entries in enumerate([*zip(dates, amounts, strict=True), (None, "lots")], FIRST_ROW):
            book[TAB].cell(row, 1).value, book[TAB].cell(row, 2).value = entries
        # This engine would load every cell that a range covers.
        book[TAB].delete_rows(FIRST_ROW + 3, 1000)
        for name in book.defined_names.values():
            name.attr_text = name.attr_text.replace("$XFD$1048576", "$AN$12")
        for cell in (cell for row in book[TAB].rows for cell in row if isinstance(cell.value, str)):
            cell.value = cell.value.replace("$5000", "$9")
    cells = f"'{path.parent.as_posix()}/[{path.name}]{TAB}'!E{FIRST_ROW}:J{FIRST_ROW + 2}"
    solution = formulas.ExcelModel().from_ranges(cells).finish(complete=False).calculate()
    found = {str(key).rpartition("!")[2]: value for key, value in solution.items() if TAB.upper() in str(key)}
    *rows, refused = ([found[f"{c}{FIRST_ROW + down}"].value.item() for c in "EFGHIJ"] for down in range(3))
    assert_like_the_plan(rows, planned(cs.Targets(amounts, dates)), 0.3)
    assert refused == [""] * 5 + ["The target must be a number above 0."]


def test_its_functions_are_classic_and_none_is_volatile(tmp_path):
    sheet = openpyxl.load_workbook(month_book(tmp_path))[TAB]
    texts = (getattr(cell, "text", cell) for row in sheet.values for cell in row)
    formulas = (re.sub('"[^"]*"', "", text) for text in texts if str(text).startswith("="))
    # All in Excel 2007, and none on Microsoft's list of volatile functions.
    classic = (
        "ABS AND COUNT COUNTIF IF IFERROR INDEX INT ISERROR ISNUMBER ISREF LEFT LEN MATCH MAX MIN MOD N "
        "NORMSDIST NORMSINV NOT OR ROUNDUP ROW ROWS SQRT SUBSTITUTE SUMPRODUCT TRIM WEEKDAY"
    )
    assert {name for text in formulas for name in re.findall(r"([\w.]+)\(", text)} == set(classic.split())


@pytest.mark.libreoffice
def test_bad_entries_get_a_message_and_no_number(tmp_path):
    bad = {
        (None, None): "",
        (NEXT_DAY, None): "Type a target",
        (NEXT_DAY, "4000"): "must be a number",
        (NEXT_DAY, -1): "must be a number",
        (NEXT_DAY, 0): "closed day",
        (NEXT_DAY, 1e300): "Too many agents",
        ("2026-04-02", 4000): "real date",
        (0, 4000): "real date",
        (-5, 4000): "real date",
        (1e9, 4000): "real date",
    }
    with opened(month_book(tmp_path)) as book:
        for (*numbers, note), message in zip(typed(book, list(bad)), bad.values(), strict=True):
            assert (numbers, message in note) == ([""] * 5, True)
        book.write(TAB, f"B{FIRST_ROW}", "=1/0")
        assert results(book, 1) == [[""] * 5 + ["The target must be a number above 0."]]
        for agents, *_, gap, chance, note in typed(book, [(None, 4000, None, n) for n in ("x", -1, 0, 2.5)]):
            assert (agents, gap, chance) == (agents_for(4000), "", "")
            assert note == "Available must be a whole number above 0."
        for name, value, message in [
            ("shrinkage", 1, "Check the shrinkage"),
            ("contract_floor", None, "Check the floor"),
            ("service_level", "high", "Check the service level"),
            ("objective", "Profit", "cannot staff for profit"),
        ]:
            put(book, name, value)
            ((*numbers, note),) = results(book, 1)
            assert (numbers, message in note) == ([""] * 5, True)
            assert (get(book, "what_if_agents"), get(book, "what_if_note")) == ("", note)


@pytest.mark.libreoffice
def test_the_people_available_and_the_queues(tmp_path):
    history, targets, paper = books.three_queues()
    plan = new_workbook(tmp_path / "plan.xlsx", history, targets, paper.changed(shrinkage=0.3)).plan
    rows = [(NEXT_DAY, 4000, " billing", 100), (NEXT_DAY, 8000, "=Double", 200)]
    rows += [(NEXT_DAY, 4000, queue) for queue in (None, "B*", "Short")]
    with opened(tmp_path / "plan.xlsx") as book:
        short, ample, *refused = typed(book, rows)
    needed = math.ceil(agents_for(4000) / 0.7)
    assert [short[index] for index in (0, 2, 3, 5)] == [
        agents_for(4000),
        needed,
        100 - needed,
        f"Short by {needed - 100}.",
    ]
    assert short[4] == pytest.approx(plan.queues[0].estimate.robust.chance(70, 4000), abs=0.005)
    assert (ample[0], ample[3], ample[5]) == (agents_for(4000), 200 - needed, "")
    assert [row[5] for row in refused] == [
        "Type the queue.",
        "No such queue.",
        "No estimate: see the Staffing tab.",
    ]
    assert {cell for row in refused for cell in row[:5]} == {""}


@pytest.mark.libreoffice
def test_each_queue_follows_its_own_terms_as_they_are_typed(tmp_path):
    new_workbook(tmp_path / "plan.xlsx", *books.three_queues())
    with opened(tmp_path / "plan.xlsx") as book:
        typed(book, [(NEXT_DAY, 4000, "Billing"), (NEXT_DAY, 8000, "=Double")])
        book.cells("Queues", "A6:E6").DataArray = [["billing ", 80, "", "", 0.3]]
        put(book, "contract_floor", 0.85)
        own, general = agents_for(4000, 0.8, 0.85), agents_for(4000, 0.95, 0.85)
        expected = [[own, math.ceil(own / 0.7)], [general, general]]
        assert [row[0:3:2] for row in results(book, 2)] == expected
        book.document.Sheets.getByName("Queues").Columns.insertByIndex(0, 2)
        book.write("Queues", "D4", "service_level (%)")
        assert [row[0:3:2] for row in results(book, 2)] == expected
        assert get(book, "what_if_agents") == agents_for(get(book, "what_if_target"), 0.8, 0.85)
        book.write("Queues", "K6", "profit")
        assert [row[0] for row in results(book, 2)] == ["", general]
        book.document.Sheets.removeByName("Queues")
        assert [row[0] for row in results(book, 2)] == [general, general]


@pytest.mark.libreoffice
def test_it_says_how_old_the_estimate_is_and_what_has_changed(tmp_path):
    last = history_of("month.csv").calendar()[-1]
    with opened(month_book(tmp_path)) as book:
        assert re.match(f"Refreshed .* to {last}", lines(book)[0])
        typed(book, [(last + dt.timedelta(60), 4000)])
        assert lines(book)[1] == "By your last day the estimate is 60 days old."
        ((*_, note),) = typed(book, [(last + dt.timedelta(61), 4000)])
        assert (lines(book)[1][:6], note) == ("STALE.", "The estimate is old by then.")
        before = lines(book)[2]
        put(book, "service_level", 0.9)
        book.write("Targets", "B5", 1)
        assert lines(book)[2] == before
        put(book, "contract_floor", 0.8)
        assert lines(book)[2].startswith("The floor or a queue's terms have changed")
        book.write("History", "C9", 1)
        assert lines(book)[2].startswith("THE HISTORY OR THE MODEL HAS CHANGED")


@pytest.mark.libreoffice
def test_entries_may_be_cut_rows_deleted_and_the_tab_copied(tmp_path):
    with opened(month_book(tmp_path)) as book:
        typed(book, [(None, 3000), (None, 4000), (None, 5000)])
        sheet = book.document.Sheets.getByName(TAB)
        sheet.moveRange(book.cells(TAB, "B8").CellAddress, book.cells(TAB, "B9").RangeAddress)
        sheet.Rows.removeByIndex(FIRST_ROW - 1, 1)
        assert [row[0] for row in results(book, 2)] == [agents_for(5000), ""]
        book.document.Sheets.copyByName(TAB, "May", 9)
        assert typed(book, [(None, 7000)], "May")[0][0] == agents_for(7000)
        assert results(book, 1)[0][0] == agents_for(5000)


def test_a_refresh_leaves_no_stale_result(tmp_path):
    path = month_book(tmp_path)
    part = "xl/worksheets/sheet3.xml"
    old = re.sub(rb'(<c r="E7"[^>]*><f>[^<]*</f>)', rb"\1<v>999</v>", books.parts(path)[part])
    books.rewrite(path, {part: old})
    assert stored(path)[TAB]["E7"].value == 999
    refresh_workbook(path)
    assert stored(path)[TAB]["E7"].value is None
    assert stored(path)[TAB]["A2"].value.startswith("Refreshed")


@pytest.mark.libreoffice
@pytest.mark.parametrize("live", [False, True])
def test_it_follows_the_button_and_the_live_formulas(tmp_path, live):
    path, planned = made(tmp_path, history_of("weak.csv"), {}, "plan.xlsm", live=live)
    saved = stored(path)
    with excel(path) as book:
        for name in saved.defined_names:
            if name.startswith("what_if") or name in ("quick_plan_status", "quick_plan_warning"):
                assert get(book, name) == pytest.approx(books.value(saved, name) or ""), name
        put(book, "what_if_target", 6100)
        assert get(book, "what_if_agents") == pytest.approx(planned(cs.Targets([6100])).agents[0], abs=1)
        before = typed(book, [(NEXT_DAY, 4000)])[0][0]
        put(book, "model", "naive")
        if not live:
            book.press("Staffing")
        book.recalculate()
        assert lines(book)[0].endswith("with the naive model.")
        plan = cs.plan(history_of("weak.csv"), [4000], model="naive")
        assert results(book, 1)[0][0] == plan.queues[0].agents[0] != before
