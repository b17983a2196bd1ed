"""The team you have, the rota, each queue's terms and a planner's own entries, in the workbook."""

import datetime as dt

import pytest

import xl_capstaff as cs
from tests.excel.workbook import books
from tests.excel.workbook.books import FIRST_DAY, MONTH, TARGETS, agents_for, column, edited, stored
from tests.harness.excel import excel
from xl_capstaff.cli.main import main
from xl_capstaff.excel.workbook.refresh import refresh_workbook
from xl_capstaff.planning.decisions import Decision
from xl_capstaff.planning.queue_terms import QueueTerms

PLANNED = [agents_for(target) for target in TARGETS]
OPTIONAL = ("Rota", "Queues", "Decisions")


@pytest.fixture
def path(tmp_path):
    return books.month_book(tmp_path)


def showing(book):
    return [tab for tab in OPTIONAL if book[tab].sheet_state == "visible"]


def is_shown(book, name):
    cell = books.named_cells(book, name)[0]
    spans = cell.parent.column_dimensions.values()
    return not any(span.hidden and span.min <= cell.column <= span.max for span in spans)


def move_on_a_day(book):
    for day in range(len(TARGETS)):
        book["Targets"].cell(books.INPUT_ROW + day, 1, FIRST_DAY + dt.timedelta(day + 1))


def test_someone_who_wants_none_of_it_sees_none_of_it(path):
    book = stored(path)
    assert showing(book) == []
    new = ("plan_gap", "plan_cover", "plan_note", "weeks_short_days", "brief_queue", "brief_warnings")
    assert not any(is_shown(book, name) for name in new)
    assert sum(column(book, "rota_patterns_people")) == max(PLANNED)


def test_the_people_available_bring_their_columns(path):
    with edited(path) as book:
        book["Targets"]["F5"], book["Targets"]["F6"] = PLANNED[0] + 2, PLANNED[1] - 3
    refresh_workbook(path)
    book = stored(path)
    assert column(book, "plan_gap") == [2, -3, None, None]
    assert column(book, "plan_cover") == ["Enough", "SHORT by 3", None, None]
    assert (column(book, "weeks_short_days"), column(book, "weeks_short_by")) == ([1], [3])
    assert all(is_shown(book, name) for name in ("plan_safe_target", "weeks_short_days"))
    assert "Too few people are available on 1 of 2 days" in books.status(book)


def test_a_rule_for_the_rota_shows_its_tab_and_an_impossible_one_costs_no_plan(path):
    with edited(path) as book:
        books.named_cells(book, "rota_people")[0].value = 100
    refresh_workbook(path)
    book = stored(path)
    assert showing(book) == ["Rota"]
    assert column(book, "rota_days_on_duty") == cs.rota(cs.plan(path)).on_duty.tolist() == [100, 100, 0, 100]
    assert f"takes {max(PLANNED) - 100} more people" in books.text_of(book["Rota"])
    with edited(path) as book:
        books.named_cells(book, "working_days")[0].value = 4.5
    refresh_workbook(path)
    book = stored(path)
    assert column(book, "plan_agents") == PLANNED
    assert column(book, "rota_days_on_duty") == [None]
    assert "A rota needs a whole number of working days" in books.text_of(book["Rota"])


def test_several_queues_open_with_a_line_each_and_take_their_terms(tmp_path):
    books.new_workbook(path := tmp_path / "plan.xlsx", *books.three_queues())
    with edited(path) as book:
        assert showing(book) == ["Queues"]
        book["Queues"]["A5"], book["Queues"]["B5"], book["Queues"]["C5"] = "billing", 0.8, 0.95
    refresh_workbook(path)
    book, billing = stored(path), agents_for(4000, 0.8, 0.95)
    assert column(book, "brief_queue") == ["Billing", "=Double", "Short"]
    assert column(book, "brief_agents") == column(book, "plan_agents") == [billing, PLANNED[0], "no plan"]
    assert column(book, "brief_mu")[0] == pytest.approx(MONTH["mu"])
    assert is_shown(book, "brief_mu")
    with edited(path) as book:
        book["Queues"]["A5"] = "Biling"
    with pytest.raises(cs.InputError, match=r'Queues, row 5: .* Did you mean "Billing"'):
        refresh_workbook(path)


def test_a_decision_stays_with_its_day_while_the_dates_move_on(path, tmp_path):
    with edited(path) as book:
        for across, value in enumerate([FIRST_DAY + dt.timedelta(1), None, 150, "=Audit"], 1):
            book["Decisions"].cell(5, across, value).data_type = (
                "s" if across == 4 else "d" if across == 1 else "n"
            )
    refresh_workbook(path)
    assert column(stored(path), "plan_agents") == [PLANNED[0], 150, *PLANNED[2:]]
    with edited(path) as book:
        move_on_a_day(book)
    assert not refresh_workbook(path).alerts
    assert main(["new", str(tmp_path / "again.xlsx"), "--history", str(path)]) == 0
    for book in (stored(path), stored(tmp_path / "again.xlsx")):
        assert column(book, "plan_agents") == [150, *PLANNED[1:]]
        assert column(book, "plan_note")[0] == f"You chose 150; the advice was {PLANNED[0]}. =Audit"
        assert showing(book) == ["Decisions"]


def test_a_refresh_says_what_it_replaced_and_what_it_left_beside_another_day(path):
    with edited(path) as book:
        sheet = book["Staffing"]
        sheet["F7"], sheet["R6"], sheet["Q8"], sheet["BA9"], sheet["R7"] = (
            120,
            "Ann is off",
            "Shut",
            5,
            "=F7*2",
        )
        move_on_a_day(book)
    replaced, left = refresh_workbook(path).alerts
    assert "120 in Staffing!F7 for 3 Apr." in replaced
    assert '"Ann is off" in Staffing!R6 was beside 2 Apr and is now beside 3 Apr' in left
    assert [cell in left for cell in ("Q8", "BA9", "R7", "F7")] == [True, True, False, False]
    book = stored(path)
    assert "120 in Staffing!F7" in books.status(book)
    assert "Ann is off" in books.text_of(book["Estimation"])
    assert showing(book) == ["Decisions"]
    assert not refresh_workbook(path).alerts


def test_sorting_the_plan_replaces_nothing(path):
    with edited(path) as book:
        rows = list(book["Staffing"].iter_rows(6, 9, 1, 9))
        for cells, values in zip(rows, [[cell.value for cell in row] for row in reversed(rows)], strict=True):
            for cell, value in zip(cells, values, strict=True):
                cell.value = value
    assert not refresh_workbook(path).alerts


@pytest.mark.libreoffice
@pytest.mark.parametrize("live", [False, True], ids=["button", "live"])
def test_the_button_and_the_live_formulas_follow_all_three_inputs(tmp_path, live):
    history = books.three_queues()[0].by_queue()["Billing"]
    targets = books.targets_of([4000, 5000], available=[60, None])
    settings = books.PAPER.changed(queues=QueueTerms.from_mapping({"Billing": {"shrinkage": 0.0}}))
    decisions = [Decision(FIRST_DAY + dt.timedelta(1), None, 50, None, "")]
    books.new_workbook(tmp_path / "plan.xlsm", history, targets, settings, live, decisions=decisions)
    with excel(tmp_path / "plan.xlsm") as book:
        book.document.Sheets.getByName("Queues").IsVisible = False
        book.write("Queues", "B5", 0.8)
        if not live:
            assert book.value("Staffing", "A2").startswith("INPUTS HAVE CHANGED")
            book.write("Staffing", "F7", 55)
            book.press("Staffing")
            assert "55 in Staffing!F7 for 3 Apr" in book.value("Staffing", "A3")
            assert book.document.Sheets.getByName("Queues").IsVisible
        billing = agents_for(4000, 0.8)
        assert book.value("Staffing", "A2").startswith(("Refreshed", "Up to date"))
        assert book.read("Staffing", "F6:F7") == book.read("Rota", "E6:E7") == [[billing], [50]]
        assert book.value("Staffing", "P6") == f"SHORT by {billing - 60}"
