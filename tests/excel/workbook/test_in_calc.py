"""The workbook's own formulas, and a refresh after the edits that only a spreadsheet program can make."""

import datetime as dt
import itertools
import math
from decimal import Decimal

import pytest

import xl_capstaff as cs
from tests.excel.storage.schema import faults_in
from tests.excel.workbook import books
from tests.excel.workbook.books import MONTH, TARGETS, agents_for, column, month_book, stored
from tests.harness import com, com_range
from tests.harness.excel import excel
from tests.harness.libreoffice import opened
from tests.samples import history_of
from xl_capstaff.excel.workbook.refresh import refresh_workbook

pytestmark = pytest.mark.libreoffice

PLANNED = [agents_for(target) for target in TARGETS]


def status(book):
    return " ".join(text for (text,) in book.read("Staffing", "A2:A4")).strip()


def get(book, name):
    return book.named(name).DataArray[0][0]


def put(book, name, value):
    cell = book.named(name)
    book.write(cell.Spreadsheet.Name, cell.AbsoluteName.partition(".")[2], value)


def sheet(book, name):
    return book.document.Sheets.getByName(name)


def test_the_what_if_formulas_agree_with_counting_and_with_python(tmp_path):
    robust = cs.fit(history_of("month.csv"), model="robust").capacity
    with opened(month_book(tmp_path)) as book:
        for level, lower, target in itertools.product(
            (0.3, 0.95, 99.9, "80%"), (0.9, 100), (1, 4321.5, 60_000)
        ):
            for name, value in (
                ("service_level", level),
                ("contract_floor", lower),
                ("what_if_target", target),
            ):
                put(book, name, value)
            share, floor = {99.9: 0.999, "80%": 0.8}.get(level, level), min(lower, 1)
            agents = agents_for(target, share, floor)
            assert get(book, "what_if_agents") == agents
            assert agents == cs.staff(target, **MONTH, service_level=level, contract=cs.Contract(lower))
            put(book, "what_if_team", agents + 0.5)
            expected = robust.chance(agents + 0.5, floor * target)
            assert get(book, "what_if_chance") == pytest.approx(expected, abs=0.005)
        put(book, "shrinkage", 0.3)
        assert get(book, "what_if_rostered") == math.ceil(agents * 10 / 7)
        for entry in (None, "lots", 0, -1):
            put(book, "what_if_target", entry)
            assert get(book, "what_if_agents") == get(book, "what_if_chance") == ""


def test_the_what_if_block_follows_the_queue_and_stored_results_are_the_calculated_ones(tmp_path):
    path = tmp_path / "plan.xlsx"
    books.new_workbook(path, *books.three_queues())
    with opened(path) as book:
        book.recalculate()
        saved = stored(path)
        for name in saved.defined_names:
            if name.startswith("what_if") or "status" in name or name.endswith("caption"):
                assert get(book, name) == pytest.approx(books.value(saved, name) or ""), name
        put(book, "what_if_queue", '="=double"')
        assert get(book, "what_if_mu") == pytest.approx(2 * MONTH["mu"])
        for queue in ("Short", "B*"):
            put(book, "what_if_queue", queue)
            assert (get(book, "what_if_showing"), get(book, "what_if_agents")) == ("No such queue", "")


def test_the_status_line_notices_any_edit_and_its_undoing(tmp_path):
    with opened(month_book(tmp_path)) as book:
        book.recalculate()
        first, second = (book.value("History", address) for address in ("C5", "C6"))
        edits = [
            ("History", {"C5": second, "C6": first}),
            ("History", {"C5": first + 0.001}),
            ("History", {"C5": str(int(first))}),
            ("History", {"C5": None}),
            ("History", {"C5": "=NA()"}),
            ("History", {"A5": dt.date(2020, 1, 1)}),
            ("History", {"F9": "yes"}),
            ("History", {"B4": "Resolved", "C4": "Agents"}),
            ("History", {"B500": 3}),
            ("History", {"H4": "hours"}),
            ("Targets", {"B7": None}),
            ("Targets", {"B9": 0}),
            ("Settings", {"B6": 0.95001}),
            ("Settings", {"B13": "robust"}),
            ("Settings", {"B19": 0}),
        ]
        for tab, entries in edits:
            assert status(book).startswith("Refreshed")
            before = {address: book.value(tab, address) for address in entries}
            for address, entry in entries.items():
                book.write(tab, address, entry)
            assert status(book).startswith("INPUTS HAVE CHANGED"), entries
            for address, entry in before.items():
                book.write(tab, address, None if entry == "" else entry)
        put(book, "what_if_target", 1)
        assert status(book).startswith("Refreshed")
        sheet(book, "History").Rows.removeByIndex(10, 1)
        assert status(book).startswith("INPUTS HAVE CHANGED")


def rearrange(book):
    """What a manager might do in a month."""
    staffing = sheet(book, "Staffing")
    staffing.Columns.removeByIndex(4, 1)
    staffing.Columns.insertByIndex(3, 1)
    staffing.Rows.insertByIndex(4, 2)
    book.write("Staffing", "D8", "my column")
    settings = sheet(book, "Settings")
    settings.Rows.removeByIndex(book.named("epsilon").RangeAddress.StartRow, 1)
    settings.Rows.insertByIndex(0, 3)
    put(book, "service_level", 0.8)
    put(book, "agent_cost", 10)
    sheet(book, "History").Columns.insertByIndex(0, 1)
    sheet(book, "History").Rows.insertByIndex(0, 1)
    for address, entry in {"J5": "Handle time", "J6": "=TIME(0;5;30)", "J7": "=1/0", "H8": "007"}.items():
        book.write("History", address, entry)
    sheet(book, "History").Name = "Ann's days"
    book.write("Targets", "A9", dt.date(2026, 4, 6))
    book.write("Targets", "B9", "=B8+500")


def assert_rearranged_and_refreshed(book):
    agents = [agents_for(target, 0.8) for target in (*TARGETS, 7500)]
    assert [row[0] for row in book.named("plan_agents").DataArray] == ["Agents", *agents]
    assert book.named("plan_cost").DataArray[1][0] == 10 * agents[0]
    assert book.named("plan_cost").Columns.IsVisible
    assert book.value("Staffing", "D8") == "my column"
    assert status(book).startswith("Refreshed")
    (chart,) = map(sheet(book, "Staffing").Charts.getByIndex, range(sheet(book, "Staffing").Charts.Count))
    assert {cells.EndRow - cells.StartRow + 1 for cells in chart.Ranges} == {5}


@pytest.mark.parametrize("name", ["plan.xlsx", "plan.xlsm"])
def test_the_command_after_rearranging_and_saving_in_libreoffice(tmp_path, name):
    path = tmp_path / f"saved {name}"
    with opened(month_book(tmp_path, name)) as book:
        rearrange(book)
        book.save_as(path)
    for _ in range(2):
        refresh_workbook(path)
    assert faults_in(path) == []
    with opened(path) as book:
        book.recalculate()
        assert_rearranged_and_refreshed(book)


def test_the_button_after_rearranging_and_after_a_protected_tab_cut_it_short(tmp_path):
    with excel(month_book(tmp_path, "plan.xlsm")) as book:
        rearrange(book)
        sheet(book, "Estimation").protect("")
        book.press("Staffing")
        assert "did not finish" in status(book)
        assert "unprotect" in status(book)
        sheet(book, "Estimation").unprotect("")
        book.press("Estimation")
        assert book.messages == []
        assert_rearranged_and_refreshed(book)


def test_a_row_inserted_in_the_plan_is_safe_once_typed_in(tmp_path):
    empty, typed, headless = (tmp_path / f"{name}.xlsx" for name in ("empty", "typed", "headless"))
    with opened(month_book(tmp_path)) as book:
        sheet(book, "Staffing").Rows.insertByIndex(7, 1)
        book.save_as(empty)
        book.write("Staffing", "A8", "Easter")
        book.save_as(typed)
        sheet(book, "Staffing").Rows.removeByIndex(4, 1)
        book.save_as(headless)
    refresh_workbook(empty)
    assert column(stored(empty), "plan_agents") == PLANNED
    with pytest.raises(cs.InputError, match="cell A8 holds something of yours"):
        refresh_workbook(typed)
    with pytest.raises(cs.InputError, match="headings of the plan have been deleted"):
        refresh_workbook(headless)


def test_a_live_workbook_without_its_macros_says_so(tmp_path):
    with opened(month_book(tmp_path, "live.xlsm", live=True)) as book:
        assert status(book).startswith("NO RESULTS")
        assert "macros enabled" in status(book)


def test_the_live_formulas_reach_the_last_filled_row_wherever_it_is(tmp_path):
    with opened(month_book(tmp_path, "live.xlsm", live=True)) as book:
        book.write("About", "D1", '=ROWS(history_cells)&" by "&COLUMNS(history_cells)')
        steps = [(None, None, "35 by 7"), ("C40", "=NA()", "40 by 7"), ("I4", "exclude", "40 by 9")]
        for address, entry, size in [*steps, ("B9000", 1, "1048576 by 26")]:
            if address:
                book.write("History", address, entry)
            assert book.value("About", "D1") == size


def test_the_live_tables_and_totals_follow_the_queue_the_model_and_the_service_level(tmp_path):
    books.new_workbook(tmp_path / "live.xlsm", *books.three_queues(), live=True)
    with excel(tmp_path / "live.xlsm") as book:
        book.recalculate()
        assert book.read("Estimation", "D44:E44") == [["mu", pytest.approx(MONTH["mu"])]]
        put(book, "charted_queue", '="=Double"')
        assert book.value("Estimation", "E44") == pytest.approx(2 * MONTH["mu"])
        put(book, "service_level", 0.8)
        assert book.value("Staffing", "F6") == book.value("Staffing", "AC34") == agents_for(4000, 0.8)
        put(book, "model", "naive")
        assert book.value("Estimation", "E44") == pytest.approx(2 * get(book, "what_if_mu"))
        assert get(book, "what_if_mu") < MONTH["mu"]


def test_formulas_that_give_blanks_beyond_the_days_are_not_taken_for_edits(tmp_path):
    path = tmp_path / "saved.xlsx"
    with opened(month_book(tmp_path)) as book:
        book.write("History", "D50", '=IF(A50="";"";4000)')
        book.write("Targets", "H6", '=IF(B6>9000;"busy";"")')
        book.save_as(path)
    refresh_workbook(path)
    with opened(path) as book:
        book.recalculate()
        assert status(book).startswith("Refreshed")
        book.write("History", "D50", 4000)
        assert status(book).startswith("INPUTS HAVE CHANGED")


def test_a_copy_of_a_result_tab_says_that_it_is_one_wherever_the_tabs_are_moved(tmp_path):
    path = tmp_path / "saved.xlsx"
    with opened(month_book(tmp_path)) as book:
        book.document.Sheets.copyByName("Staffing", "Week 14", 0)
        book.document.Sheets.moveByName("Estimation", 5)
        book.write("Targets", "B5", 4500)
        book.save_as(path)
    refresh_workbook(path)
    with opened(path) as book:
        for place in (0, 4):
            book.document.Sheets.moveByName("Staffing", place)
            book.recalculate()
            assert book.value("Week 14", "A2").startswith("A COPY")
            assert (book.value("Week 14", "F6"), book.value("Staffing", "F6")) == (
                PLANNED[0],
                agents_for(4500),
            )
            assert status(book).startswith("Refreshed")
            assert book.value("Estimation", "A2").startswith("Refreshed")


def test_the_button_leaves_a_copied_tab_alone_when_excel_gives_its_names_for_ours(tmp_path, monkeypatch):
    """In Excel, a name that is local to the first or the active sheet can hide the workbook's."""
    find = com.Name.__init__

    def find_local_first(name, workbook, key):
        find(name, workbook, key)
        local = workbook.document.Sheets.getByIndex(0).NamedRanges
        if local.hasByName(key):
            name.Name, name.defined = f"'Week 14'!{key}", local.getByName(key)

    monkeypatch.setattr(com.Name, "__init__", find_local_first)
    with excel(month_book(tmp_path, "plan.xlsm")) as book:
        book.document.Sheets.copyByName("Staffing", "Week 14", 0)
        assert sheet(book, "Week 14").NamedRanges.hasByName("plan_agents")
        book.write("Targets", "B5", 4500)
        book.press("Staffing")
        assert 'The tab "Week 14" is a copy' in status(book)
        book.document.Sheets.moveByName("Week 14", 7)
        book.press("Staffing")
        assert (book.value("Week 14", "F6"), book.value("Staffing", "F6")) == (PLANNED[0], agents_for(4500))


def test_the_button_reads_money_unrounded(tmp_path, monkeypatch):
    """Range.Value gives a cell formatted as money as COM's Currency, which has four decimals."""
    exact, cost = com_range.Range.Value, 25_000 / 220

    def as_currency(value):
        if isinstance(value, tuple):
            return tuple(map(as_currency, value))
        return Decimal("113.6364") if value == cost else value

    monkeypatch.setattr(com_range.Range, "Value2", exact, raising=False)
    monkeypatch.setattr(com_range.Range, "Value", exact.getter(lambda cells: as_currency(exact.fget(cells))))
    with excel(month_book(tmp_path, "plan.xlsm")) as book:
        put(book, "agent_cost", "=25000/220")
        book.write("History", "H5", "=25000/220")
        book.press("Staffing")
        assert status(book).startswith("Refreshed")
        assert book.named("plan_cost").DataArray[1][0] == pytest.approx(cost * PLANNED[0], rel=1e-12)
