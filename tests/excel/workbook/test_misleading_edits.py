"""Edits after which a careless refresh would damage something, or show old numbers as new."""

import errno
import os

import openpyxl
import pytest
from openpyxl.workbook.defined_name import DefinedName
from openpyxl.worksheet.formula import ArrayFormula
from openpyxl.worksheet.table import Table

import xl_capstaff as cs
from tests.excel.workbook import books
from tests.excel.workbook.books import TARGETS, agents_for, column, edited, month_book, set_targets, stored
from xl_capstaff.excel.upgrade import upgrade_workbook
from xl_capstaff.excel.workbook.refresh import refresh_workbook

LONG = [3000 + 100 * day for day in range(10)]


@pytest.fixture
def path(tmp_path):
    return month_book(tmp_path)


def entries(path):
    """All that the visible tabs hold, but for the text of array formulas."""
    tabs = [sheet for sheet in openpyxl.load_workbook(path) if sheet.sheet_state == "visible"]
    return [[getattr(value, "ref", value) for row in sheet.values for value in row] for sheet in tabs]


def assert_refused(path, message):
    before = entries(path)
    with pytest.raises(cs.InputError, match=message):
        refresh_workbook(path)
    assert entries(path) == before
    assert books.value(stored(path), "capstaff_failure")


def assert_planned(path, targets):
    refresh_workbook(path)
    assert column(stored(path), "plan_agents") == [agents_for(target) for target in targets]


@pytest.mark.parametrize(
    ("tab", "move", "where", "message"),
    [
        ("Staffing", "insert_cols", 7, 'Staffing, cell G5 should hold the heading "Chance"'),
        ("Staffing", "delete_cols", 5, 'Staffing, cell E5 should hold the heading "Cap"'),
        # The status line lands in A5, where it passes for a reworded heading.
        ("Staffing", "insert_rows", 1, 'Staffing, cell B5 should hold the heading "Queue"'),
        ("Staffing", "insert_rows", 20, "Staffing, cell Y33 should hold"),
        ("Estimation", "insert_cols", 2, "Estimation, cell C28 should hold"),
        ("Estimation", "delete_rows", 28, "headings of the list of warnings have been deleted"),
        ("Settings", "insert_rows", 19, "Settings, row 20 is read as Penalty, but is labelled Revenue"),
        ("Settings", "delete_rows", 9, "Settings, row 9 is read as Floor, but is labelled Cap"),
    ],
)
def test_cells_that_a_script_moved_without_their_names(path, tab, move, where, message):
    with edited(path) as book:
        getattr(book[tab], move)(where)
    assert_refused(path, message)


def test_headings_and_labels_may_be_reworded(path):
    with edited(path) as book:
        book["Staffing"]["F5"], book["Settings"]["A6"] = "Mitarbeiter", "Servicegrad"
    assert_planned(path, TARGETS)


@pytest.mark.parametrize("tab", ["Estimation", "History", "Settings"])
def test_a_tab_that_a_script_renamed_without_its_names(path, tab):
    with edited(path) as book:
        book[tab].title = "Other"
    assert_refused(path, f'The tab "{tab}" was renamed or deleted by a program')
    assert books.status(stored(path)).startswith("NOT REFRESHED")


def test_the_advice_for_a_deleted_history_tab_works(path):
    with edited(path) as book:
        book["History"].title = "Days"
        book.defined_names["capstaff_history"] = DefinedName("capstaff_history", attr_text="#REF!")
    assert_refused(path, "a tab of any name, and point capstaff_history at any cell there")
    with edited(path) as book:
        book.defined_names["capstaff_history"].attr_text = "Days!$B$2"
    assert_planned(path, TARGETS)
    assert stored(path).defined_names["capstaff_history"].attr_text == "Days!$A$1:$XFD$1048576"


def test_a_tab_whose_name_differs_by_a_space_is_not_read(path):
    with edited(path) as book:
        draft = book.create_sheet("Targets ", 0)
        draft["A1"], draft["A2"] = "Target", 1234
    assert_planned(path, TARGETS)


def test_a_filter_on_the_plan_stops_the_refresh_until_it_is_cleared(path):
    with edited(path) as book:
        book["Staffing"].auto_filter.ref = "A5:K9"
        book["Staffing"].auto_filter.add_filter_column(2, ["4000", "5000", "7000"])
        book["Staffing"].row_dimensions[8].hidden = True
    assert_refused(path, "Staffing, cells A5:K9 are filtered")
    with edited(path) as book:
        book["Staffing"].auto_filter.filterColumn = []
    assert_planned(path, TARGETS)


def test_a_table_over_the_plan_must_take_in_all_its_rows(path):
    with edited(path) as book:
        book["Staffing"].add_table(Table(displayName="Mine", ref="A5:I9"))
    assert_planned(path, TARGETS)
    set_targets(path, LONG)
    assert_refused(path, "your Table Mine, and the results need rows 6 to 15")
    with edited(path) as book:
        table = book["Staffing"].tables["Mine"]
        table.ref = table.autoFilter.ref = "A5:I19"
    assert_planned(path, LONG)


def test_the_headings_of_a_table_are_never_written_over(path):
    with edited(path) as book:
        book["Estimation"].add_table(Table(displayName="Mine", ref="C29:I99"))
    assert_refused(path, "your Table Mine")


def test_an_array_that_reaches_into_the_plan_is_the_users(path):
    set_targets(path, LONG)
    with edited(path) as book:
        book["Staffing"]["B12"] = ArrayFormula("B12:C12", '=""')
    assert_refused(path, "Staffing, cell C12 holds something of yours")


def test_a_formula_on_a_hidden_tab_is_not_dropped_from_under_the_calculation_chain(path):
    with edited(path) as book:
        below = books.named_cells(book, "capstaff_agents_chart")[-1].offset(1)
        below.value = "=1+1"
    set_targets(path, LONG)
    with pytest.raises(cs.InputError, match=f"Workings, cell {below.coordinate} holds"):
        refresh_workbook(path)
    assert openpyxl.load_workbook(path)["Workings"][below.coordinate].value == "=1+1"


def test_an_upgrade_does_not_claim_to_have_replaced_macros_that_are_gone(tmp_path):
    path = month_book(tmp_path, "plan.xlsm")
    book = openpyxl.load_workbook(path)
    book.save(path)
    with pytest.raises(cs.InputError, match="has lost its macros"):
        upgrade_workbook(path)
    book.save(tmp_path / "plain.xlsx")
    assert upgrade_workbook(tmp_path / "plain.xlsx").exists()


def test_an_upgrade_that_fills_the_disk_leaves_only_the_old_file(path, monkeypatch):
    def sync(_):
        if any(path.parent.glob("*backup*")):
            raise OSError(errno.ENOSPC, "full")

    before = path.read_bytes()
    monkeypatch.setattr(os, "fsync", sync)
    with pytest.raises(cs.InputError, match="the disk is full"):
        upgrade_workbook(path)
    assert [file.read_bytes() for file in path.parent.iterdir()] == [before]
