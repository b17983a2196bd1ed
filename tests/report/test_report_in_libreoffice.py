"""The report as another spreadsheet program reads it, beside the cell functions and the button."""

import shutil
import subprocess

import openpyxl
import pytest

import xl_capstaff as cs
from tests.harness.excel import excel
from tests.harness.formulas import cells, formula, sheet_rows
from tests.harness.libreoffice import opened
from tests.report.reading import queues, table_in, table_of
from tests.samples import history_of
from xl_capstaff.excel.new_workbook import new_workbook

pytestmark = pytest.mark.libreoffice

COLUMNS = ("Target", "Floor", "Cap", "Agents", "Chance", "Rostered")


@pytest.mark.parametrize("file", ["month.csv", "weak.csv"])
def test_the_cells_the_button_and_the_report_agree(tmp_path, file):
    made, saved, report = (tmp_path / name for name in ("made.xlsm", "saved.xlsx", "report.xlsx"))
    targets = cs.Targets([4000, 5000, 1], ["2026-04-02", "2026-04-03", "2026-04-04"])
    new_workbook(made, history_of(file), targets, cs.Settings.checked(service_level=0.9, shrinkage=0.3))
    with excel(made) as book:
        # Only the button can know of this target.
        book.write("Targets", "B7", 7000)
        book.press("Staffing")
        button = table_in(book.read("Staffing"), *COLUMNS)
        book.save_as(saved)
    cs.write_report(report, saved)
    reported = table_of(openpyxl.load_workbook(report)["Staffing"], *COLUMNS)
    # With their dates, since a day further ahead carries more doubt.
    dated = [list(day) for day in zip(targets.calendar(), [4000, 5000, 7000], strict=True)]
    spilled = formula(
        "CAPSTAFF_PLAN", cells(sheet_rows(file)), cells(dated), service_level=0.9, shrinkage=0.3
    )
    in_cells = {heading: values for heading, *values in zip(*spilled, strict=True)}
    assert reported["Target"] == [4000, 5000, 7000]
    for heading in COLUMNS:
        assert reported[heading] == pytest.approx(button[heading], rel=1e-12)
        assert reported[heading] == pytest.approx(in_cells[heading], rel=1e-12)


def test_awkward_names_are_shown_as_typed_and_their_charts_find_their_cells(tmp_path):
    names = ["=1+1", "-2", "@x", "_x0041_", 'A, B\'s: "C"']
    cs.write_report(tmp_path / "r.xlsx", queues(dict.fromkeys(names, 12)))
    with opened(tmp_path / "r.xlsx") as book:
        book.recalculate()
        assert sorted(table_in(book.read("Queues"), "Capacity")["Queue"]) == sorted(names)
        tabs = book.sheet_names[-1 - len(names) : -1]
        for tab in tabs:
            sheet = book.document.Sheets.getByName(tab)
            assert {area.Sheet for area in sheet.Charts.getByIndex(0).Ranges} == {sheet.RangeAddress.Sheet}


@pytest.mark.skipif(not shutil.which("pdftotext"), reason="needs pdftotext")
def test_it_prints_one_page_wide_with_the_summary_on_one_page(sample_report, tmp_path):
    for sheet in openpyxl.load_workbook(sample_report):
        assert sheet.sheet_properties.pageSetUpPr.fitToPage
        assert sheet.page_setup.fitToWidth == 1
    with opened(sample_report) as book:
        book.save_as(tmp_path / "report.pdf")
    printed = subprocess.run(["pdftotext", tmp_path / "report.pdf", "-"], capture_output=True, check=True)
    pages = printed.stdout.decode().split("\f")
    assert "What the words mean" in pages[0]
    assert pages[1].startswith("Staffing")
    assert not any("###" in page for page in pages)
