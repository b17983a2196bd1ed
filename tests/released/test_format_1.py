"""A workbook of the first release refreshes, whole. Agents are counted from the reference estimates."""

import re

import openpyxl
import pytest

import xl_capstaff as cs
from tests.excel.storage.schema import faults_in
from tests.excel.workbook import books
from tests.excel.workbook.books import MONTH, TARGETS, agents_for, column, stored
from tests.harness.excel import excel
from tests.released.format_1 import FORMS, OWN_CELLS, OWN_FORMULA, format_1_book
from xl_capstaff.cli.main import main
from xl_capstaff.loading.planning_workbook import FORMAT_1_NAMES

PLANNED = [agents_for(target) for target in TARGETS]


def assert_own_cells_kept(path):
    book = openpyxl.load_workbook(path)
    own = OWN_CELLS | dict([OWN_FORMULA])
    assert {(tab, address): book[tab][address].value for tab, address in own} == own


def test_its_names_are_all_known(release, tmp_path):
    forms = [stored(format_1_book(release, name, tmp_path)) for name in FORMS]
    assert {name for book in forms for name in book.defined_names} == FORMAT_1_NAMES


@pytest.mark.parametrize("name", ["plain.xlsx", "button.xlsm"])
def test_the_command_refreshes_it_as_it_is(release, tmp_path, name):
    path = format_1_book(release, name, tmp_path)
    books.replace_in(path, "xl/worksheets/sheet4.xml", "<v>4000</v>", "<v>4500</v>")
    before = books.parts(path)
    for _ in range(2):
        assert main(["refresh", str(path)]) == 0
    book, after = stored(path), books.parts(path)
    assert column(book, "plan_agents") == [agents_for(4500), *PLANNED[1:]]
    assert sum(column(book, "weeks_agents")) == sum(column(book, "plan_agents"))
    assert books.estimates(book)["mu"] == pytest.approx(MONTH["mu"])
    assert books.status(book).startswith("Refreshed")
    assert books.value(book, "capstaff_format") == 1
    assert after.keys() == before.keys()
    assert after.get("xl/vbaProject.bin") == before.get("xl/vbaProject.bin")
    assert faults_in(path) == []
    assert_own_cells_kept(path)


@pytest.mark.parametrize("name", FORMS)
def test_it_plans_as_a_source_and_upgrades_whole(release, tmp_path, name):
    path = format_1_book(release, name, tmp_path)
    assert cs.plan(path).table.column("agents") == PLANNED
    assert main(["upgrade", str(path)]) == 0
    assert cs.plan(path).table.column("agents") == PLANNED
    assert faults_in(path) == []
    assert_own_cells_kept(path)


@pytest.mark.libreoffice
@pytest.mark.parametrize("name", ["button.xlsm", "live.xlsm"])
def test_its_own_macros_and_formulas_still_reach_python(release, tmp_path, name):
    with excel(format_1_book(release, name, tmp_path)) as book:
        book.write("Targets", "B5", 4500)
        book.write("Settings", "B6", 0.8)
        if name == "button.xlsm":
            book.press("Staffing")
        book.recalculate()
        agents = [agents_for(target, 0.8) for target in (4500, *TARGETS[1:])]
        assert book.messages == []
        assert book.value("Staffing", "A2").startswith(("Refreshed", "Up to date"))
        assert [row[0] for row in book.read("Staffing", "F6:F9")] == agents
        assert book.value("Staffing", "Q34") == book.value("Mine", "B1") == sum(agents)
        assert book.named("what_if_mu").DataArray[0][0] == pytest.approx(MONTH["mu"])
        assert book.value("Staffing", "W3") == OWN_CELLS["Staffing", "W3"]


def test_auto_never_hides_the_column_under_the_button(release, tmp_path):
    path = format_1_book(release, "button.xlsm", tmp_path)
    books.replace_in(path, "xl/sharedStrings.xml", ">truncated<", ">auto<")
    for command, headings in (("refresh", ["Robust agents", "Rostered"]), ("upgrade", ["Agents", "Chance"])):
        assert main([command, str(path)]) == 0
        anchor = re.search(rb"<x:Anchor>(.*?)<", books.parts(path)["xl/drawings/vmlDrawing1.vml"])[1]
        first, _, _, _, last, *_ = map(int, anchor.split(b","))
        staffing = stored(path)["Staffing"]
        assert [cell.value for cell in staffing[5][first : last + 1]] == headings
        assert staffing.column_dimensions["H"].hidden == (command == "upgrade")
