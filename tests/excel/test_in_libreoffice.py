"""The managers' workbooks from end to end: their own VBA, xlwings' Windows code, and our Python."""

import csv

import pytest

import xl_capstaff as cs
from tests.excel.workbook.books import PAPER
from tests.harness.bare import bare_workbook
from tests.harness.excel import excel
from tests.harness.formulas import counted, sheet_rows
from tests.harness.libreoffice import serial
from tests.samples import EXPECTED, history_of, real_data
from xl_capstaff.excel.new_workbook import new_workbook

pytestmark = pytest.mark.libreoffice

TARGETS = cs.Targets([4000, 5000], ["2026-04-02", "2026-04-03"])
FIRST_DAY = 5
# From direct numerical maximisation outside this package, leaving out the two days above the cap.
REAL_FIT = {"mu": 350.3015, "sigma": 547.8656}


def workbook(folder, history, targets=TARGETS, *, live=False):
    path = folder / "Ann's plan.xlsm"
    new_workbook(path, history, targets, PAPER, live=live)
    return path


def agents(book, days=2):
    rows = book.read("Staffing")
    top = next(number for number, row in enumerate(rows) if row[0] == "Date")
    return [row[rows[top].index("Agents")] for row in rows[top + 1 :][:days]]


def status(book):
    return " ".join(text for (text,) in book.read("Staffing", "A2:A4"))


def estimate(book, label):
    return next(row[row.index(label) + 1] for row in book.read("Estimation") if label in row)


def type_row(book, sheet, row, values):
    for column, value in zip("ABCD", values, strict=False):
        book.write(sheet, f"{column}{row}", value)


def test_the_button_plans_from_the_days_just_typed(tmp_path):
    history = history_of("month.csv")
    with excel(workbook(tmp_path, history.take(list(range(24))))) as book:
        assert agents(book) != [counted(4000), counted(5000)]
        for row, day in enumerate(sheet_rows("month.csv")[25:], FIRST_DAY + 24):
            type_row(book, "History", row, day)
        type_row(book, "Targets", FIRST_DAY + 2, ["2026-04-04", 7000])
        book.recalculate()
        assert status(book).startswith("INPUTS HAVE CHANGED")

        book.press("Staffing")
        assert book.messages == []
        assert agents(book, 3) == [counted(4000), counted(5000), counted(7000)]
        assert estimate(book, "mu") == pytest.approx(EXPECTED["month.csv"]["truncated"]["params"]["mu"])
        assert status(book).startswith("Refreshed")
        assert "31 days" in status(book)


def test_the_button_names_a_bad_row_and_recovers_when_it_is_mended(tmp_path):
    with excel(workbook(tmp_path, history_of("month.csv"))) as book:
        right = book.value("History", "C9")
        for wrong, message in (("lots", 'resolved is "lots"'), ("=NA()", "resolved shows #N/A")):
            book.write("History", "C9", wrong)
            book.press("Estimation")
            assert status(book).startswith("NOT REFRESHED. The numbers below are old.")
            assert f"History, row 9: {message}" in status(book)
            assert agents(book) == [counted(4000), counted(5000)]

        book.write("History", "C9", right)
        book.press("Staffing")
        assert status(book).startswith("Refreshed")
        assert book.messages == []


def test_the_button_on_a_computer_that_is_not_set_up_marks_the_numbers_as_old(tmp_path):
    with excel(workbook(tmp_path, history_of("month.csv")), set_up=False) as book:
        book.press("Staffing")
        assert status(book).startswith("NOT REFRESHED")
        assert "capstaff setup" in status(book)


def test_the_live_workbook_follows_a_target_a_setting_and_a_bad_row(tmp_path):
    with excel(workbook(tmp_path, history_of("month.csv"), live=True)) as book:
        assert agents(book) == [counted(4000), counted(5000)]
        book.write("Targets", f"B{FIRST_DAY}", 7000)
        assert agents(book) == [counted(7000), counted(5000)]
        book.named("service_level").Value = 0.8
        assert agents(book) == [counted(7000, 0.8), counted(5000, 0.8)]

        assert "History (2)" not in status(book)
        book.document.Sheets.insertNewByName("History (2)", 99)
        book.recalculate()
        assert "The tab History (2) is not read" in status(book)

        book.write("History", "C9", "=NA()")
        assert status(book).startswith("NO RESULTS")
        assert "History, row 9: resolved shows #N/A" in status(book)
        assert not any(isinstance(value, float) for value in agents(book))


def test_formulas_that_a_user_types_over_whole_columns(tmp_path):
    rows = sheet_rows("month.csv")
    formulas = {
        "F1:F1": "=CAPSTAFF_MU(A:D)",
        "F2:F2": '=CAPSTAFF_SIGMA(A:D,"truncated",90%,110%)',
        "G1:G2": "=CAPSTAFF_AGENTS(D2:D3,F1,F2)",
        "I1:M3": '=CAPSTAFF_PLAN(A:D,A1:D3,95%,"truncated")',
    }
    path = tmp_path / "own.xlsm"
    path.write_bytes(bare_workbook(rows=rows, formulas=formulas))
    with excel(path) as book:
        wanted = [counted(rows[1][3]), counted(rows[2][3])]
        assert book.read("Data", "G1:G2") == [wanted[:1], wanted[1:]]
        assert book.read("Data", "M1:M3") == [["Agents"], wanted[:1], wanted[1:]]
        assert book.value("Data", "I2") == serial(rows[1][0])


def test_the_live_workbook_on_real_data(tmp_path):
    file = real_data("garment_sewing_daily.csv")
    with file.open(encoding="utf-8", newline="") as stream:
        above = [
            day["date"]
            for day in csv.DictReader(stream)
            if float(day["resolved"]) > 1.1 * float(day["target"])
        ]
    targets = cs.Targets([200_000, 230_000], ["2015-03-12", "2015-03-14"])
    with excel(workbook(tmp_path, cs.read_history(file), targets, live=True)) as book:
        book.write("Targets", f"B{FIRST_DAY}", 260_000)
        assert estimate(book, "mu") == pytest.approx(REAL_FIT["mu"], abs=5e-5)
        assert estimate(book, "sigma") == pytest.approx(REAL_FIT["sigma"], abs=5e-5)
        assert agents(book) == [counted(target, fit=REAL_FIT) for target in (260_000, 230_000)]
        warnings = " ".join(str(row[0]).strip() for row in book.read("Estimation"))
        assert f"above the 110% cap on 2 days: {above[0]} (row 29) and {above[1]} (row 35)" in warnings
