"""An upgrade gives a format-1 workbook all that a new one has, and moves nothing of the user's."""

import re

import olefile
import openpyxl
import pytest
from openpyxl.chart import BarChart, Reference
from openpyxl.workbook.defined_name import DefinedName
from openpyxl.worksheet.table import Table
from pyopenvba import ExcelFile

import xl_capstaff as cs
from tests.excel.storage.schema import faults_in
from tests.excel.workbook import books, quick
from tests.excel.workbook.books import FIRST_DAY, TARGETS, agents_for, column, edited, month_book, stored
from tests.excel.workbook.quick import get, put
from tests.excel.workbook.test_in_calc import rearrange
from tests.harness.excel import excel
from tests.harness.libreoffice import opened
from tests.harness.validator import validator_errors
from tests.released.format_1 import FORMS, format_1_book
from xl_capstaff.excel.upgrade import upgrade_workbook
from xl_capstaff.excel.workbook.names import UNUSED
from xl_capstaff.excel.workbook.refresh import refresh_workbook
from xl_capstaff.loading.load import load

PLANNED = [agents_for(target) for target in TARGETS]


def upgraded(path):
    """What the user is told."""
    remarks = []
    upgrade_workbook(path, remarks.append)
    assert faults_in(path) == []
    return " ".join(remarks)


def charts_in(path):
    return sum(bool(re.fullmatch(r"xl/charts/chart\d+\.xml", name)) for name in books.parts(path))


@pytest.mark.parametrize("name", FORMS)
def test_it_gains_every_name_tab_and_chart_of_a_new_workbook_and_nothing_moves(release, tmp_path, name):
    path = format_1_book(release, name, tmp_path)
    content, before = path.read_bytes(), stored(path)
    new = month_book(tmp_path, f"new{path.suffix}", live="live" in name)
    assert "New, after your tabs: Quick plan." in upgraded(path)
    after, fresh = stored(path), stored(new)
    assert path.with_stem(f"{path.stem} backup 1").read_bytes() == content
    assert {each for each in fresh.defined_names if not each.startswith(UNUSED)} <= set(after.defined_names)
    assert after.sheetnames[: len(before.sheetnames)] == before.sheetnames
    assert {(tab.title, tab.sheet_state) for tab in fresh} <= {(tab.title, tab.sheet_state) for tab in after}
    assert charts_in(path) == charts_in(new)
    for each, defined in before.defined_names.items():
        if each.startswith(("plan_", "weeks_", "what_if_")):
            assert after.defined_names[each].attr_text == defined.attr_text
    assert [row[0].value for row in after["Staffing"]["F6:F9"]] == PLANNED
    for each in ("capstaff_format", "what_if_agents", "what_if_rostered"):
        assert books.value(after, each) == books.value(fresh, each)
    assert after["Staffing"]["G6"].value == pytest.approx(fresh["Staffing"]["G6"].value)
    assert load(path).settings == books.PAPER
    assert after["Targets"].tables["Targets"].column_names == fresh["Targets"].tables["Targets"].column_names
    # A second upgrade has nothing to add.
    assert upgraded(path) == ""
    assert stored(path).sheetnames == after.sheetnames


@pytest.mark.parametrize("name", ["button.xlsm", "live.xlsm"])
def test_each_new_tab_has_its_module_and_the_users_code_stays(release, tmp_path, name):
    path = format_1_book(release, name, tmp_path)
    with ExcelFile(path) as book:
        book.vba_project().add_module("Sheet9", "Sub Hello()\r\nEnd Sub\r\n")
        book.set_module("ThisWorkbook", book.get_module("ThisWorkbook") + "' Mine\r\n")
        book.save()
    upgraded(path)
    code_names = [tab.sheet_properties.codeName for tab in stored(path) if tab.title != "Mine"]
    with olefile.OleFileIO(books.parts(path)["xl/vbaProject.bin"]) as project:
        documents = re.findall(r"Document=(\w+)/", project.openstream("PROJECT").read().decode("ascii"))
    assert sorted(documents) == sorted([*code_names, "ThisWorkbook"])
    with ExcelFile(path) as book:
        assert "Hello" in book.get_module("Sheet9")
        assert "' Mine" in book.get_module("ThisWorkbook")
        assert book.get_module("ThisWorkbook").count("Sub Workbook_") == 2 * ("live" in name)


@pytest.mark.validator
def test_the_users_own_tabs_cells_and_charts_are_not_taken_for_ours(release, tmp_path):
    path = format_1_book(release, "plain.xlsx", tmp_path)
    with edited(path) as book:
        queues = book.create_sheet("queues")
        for row in (["Queue", "Service level"], ["Billing", 0.5]):
            queues.append(row)
        queues.add_table(Table(displayName="Mine", ref="A1:B2"))
        book.create_sheet("Quick plan")["A1"] = "=SUM(Staffing!AC:AC)+Settings!B40"
        book["Targets"]["F5"] = "my remark"
        book["Staffing"]["O24"] = "=what_if_agents+2"
        chart = BarChart()
        chart.add_data(Reference(book["Staffing"], 6, 6, 6, 9))
        book["Estimation"].add_chart(chart, "N3")
    faults = len(validator_errors(path))
    said = upgraded(path)
    assert 'You had a tab called "Queues", so ours is "Queues 2"' in said
    assert "To use Available, add a column" in said
    assert "You had changed Staffing, cell O24" in said
    # openpyxl's own fonts are out of order.
    assert len(validator_errors(path)) == faults
    book = openpyxl.load_workbook(path)
    assert (book["Staffing"]["O24"].value, book["Targets"]["F5"].value) == ("=what_if_agents+2", "my remark")
    assert books.named_cells(book, "plan_gap")[0].column > 29
    assert books.named_cells(book, "rota_people")[0].row > 40
    assert book["Quick plan 2"]["A1"].value.startswith("Quick plan")
    assert column(stored(path), "plan_agents") == PLANNED
    assert stored(path)["Staffing"]["O24"].value is None


def test_a_name_of_the_users_that_format_2_needs_is_theirs_and_stops_the_upgrade(release, tmp_path):
    path = format_1_book(release, "plain.xlsx", tmp_path)
    with edited(path) as book:
        for name in ("Rota_People", "plan_gap"):
            book.defined_names[name] = DefinedName(name, attr_text="Mine!$A$1")
    refresh_workbook(path)
    assert stored(path)["Mine"]["A1"].value == "My total"
    content = path.read_bytes()
    with pytest.raises(cs.InputError, match=r'"plan_gap" and "rota_people"\. Rename yours'):
        upgrade_workbook(path)
    assert [file.read_bytes() for file in tmp_path.iterdir()] == [content]


@pytest.mark.parametrize("name", ["plain.xlsx", "live.xlsm"])
def test_inputs_that_give_no_plan_do_not_stop_it(release, tmp_path, name):
    path = format_1_book(release, name, tmp_path)
    with edited(path) as book:
        book["Settings"]["B6"] = "high"
    assert "could not be brought up to date. Settings, row 6" in upgraded(path)
    assert books.value(stored(path), "capstaff_format") == 2
    assert books.value(stored(path), "what_if_agents") is None


@pytest.mark.libreoffice
@pytest.mark.validator
def test_after_rearranging_and_saving_in_libreoffice(release, tmp_path):
    path = tmp_path / "saved.xlsx"
    with opened(format_1_book(release, "plain.xlsx", tmp_path)) as book:
        rearrange(book)
        book.document.Sheets.getByName("Staffing").Name = "Ann's plan"
        book.document.Sheets.removeByName("Estimation")
        book.save_as(path)
    faults = len(validator_errors(path))
    assert "You had changed" not in upgraded(path)
    assert len(validator_errors(path)) <= faults
    agents = [agents_for(target, 0.8) for target in (*TARGETS, 7500)]
    with opened(path) as book:
        book.recalculate()
        assert get(book, "capstaff_status").startswith("Refreshed")
        assert [row[0] for row in book.named("plan_agents").DataArray] == ["Agents", *agents]
        assert book.value("Mine", "B1") == sum(agents[:4])
        assert book.value("Ann's plan", "D8") == "my column"
        assert quick.typed(book, [(FIRST_DAY, 4000)])[0][0] == agents[0]
        put(book, "rota_people", 120)
        assert get(book, "capstaff_status").startswith("INPUTS HAVE CHANGED")


@pytest.mark.libreoffice
@pytest.mark.parametrize("name", ["button.xlsm", "live.xlsm"])
def test_the_new_tabs_and_columns_work_through_its_macros(release, tmp_path, name):
    path = format_1_book(release, name, tmp_path)
    upgraded(path)
    headings = [cell.value for cell in stored(path)["Staffing"][5]]
    with excel(path) as book:
        book.write("Targets", "F5", 80)
        book.write("Decisions", "A5", FIRST_DAY)
        book.write("Decisions", "C5", 111)
        if name == "button.xlsm":
            book.press("Staffing")
        book.recalculate()
        day = dict(zip(reversed(headings), reversed(book.read("Staffing")[5]), strict=False))
        assert book.messages == []
        assert (book.value("Staffing", "F6"), day["Gap"]) == (111, 80 - 111)
        assert book.value("Staffing", "Q34") == book.value("Mine", "B1") == 111 + sum(PLANNED[1:])
        assert book.value("Rota", "A2").startswith(("Refreshed", "Up to date"))
        assert quick.typed(book, [(FIRST_DAY, 4000)])[0][0] == PLANNED[0]
        put(book, "what_if_target", 7000)
        assert get(book, "what_if_agents") == PLANNED[3]


def test_a_strict_file_is_refused(release, tmp_path):
    path = format_1_book(release, "plain.xlsx", tmp_path)
    usual, strict = (
        "schemas.openxmlformats.org/spreadsheetml/2006/main",
        "purl.oclc.org/ooxml/spreadsheetml/main",
    )
    books.replace_in(path, "xl/workbook.xml", usual, strict)
    with pytest.raises(cs.InputError, match="Save it as an ordinary workbook"):
        upgrade_workbook(path)
