import datetime as dt
import io
import struct
import zipfile

import openpyxl
import pytest
import xlsxwriter

from tests.harness import libreoffice
from tests.inputs.tables import BOOKS, DAYS, HEAD, days_of, march, reasons, with_column
from tests.inputs.writers import ods_row, record, with_ods_tables, write_book, write_text, write_zip
from xl_capstaff.base.errors import InputError
from xl_capstaff.inputs.formats.any_workbook import open_workbook
from xl_capstaff.inputs.formats.opening import opened
from xl_capstaff.inputs.grid import BadCell
from xl_capstaff.inputs.layout.sources import workbook_in
from xl_capstaff.inputs.read import read_history, read_targets

TABLE = [HEAD, *DAYS]
COMING = [["Date", "Target"], [march(6), 4800]]


@pytest.fixture(params=BOOKS)
def path(request, tmp_path):
    return tmp_path / f"book{request.param}"


@pytest.mark.parametrize("date1904", [False, True])
def test_every_format_in_both_date_systems(path, date1904):
    assert days_of(read_history(write_book(path, TABLE, date1904=date1904))) == DAYS


def rows_of(path, sheet):
    with opened(path) as stream, open_workbook(stream, path.name) as book:
        return list(book.grid(book.named(sheet)).rows)


def test_a_bare_serial_number_follows_the_workbooks_date_system(tmp_path):
    # Microsoft's note on date systems: the same day is 1,462 lower in the 1904 system.
    path = write_book(tmp_path / "mac.xlsx", with_column("date", [46095 - 1462]), date1904=True)
    assert read_history(path).calendar() == [march(14)]


@pytest.mark.parametrize("error", ["#N/A", "#DIV/0!"])
def test_an_error_cell_is_refused_by_row(path, error):
    write_book(path, with_column("resolved", [3522, 1234, 5583, BadCell(error)]))
    with pytest.raises(InputError, match=f"row 5: resolved shows {error}"):
        read_history(path)


def test_the_sheet_is_found_by_its_headings(path):
    write_book(
        path, {"Notes": [["Read me"]], "Old": TABLE[:3], "Data": TABLE, "Next": COMING}, hidden=["Old"]
    )
    assert days_of(read_history(path)) == DAYS
    assert read_targets(path).target.tolist() == [4800]


def test_two_sheets_that_could_be_meant_are_a_question(path):
    write_book(path, {"March": TABLE, "April": TABLE[:3]})
    with pytest.raises(InputError, match=r'"March" or "April".*--sheet'):
        read_history(path)
    assert len(read_history(path, sheet="april")) == 2
    with pytest.raises(InputError, match=r'no sheet called "May". It has "March" and "April"'):
        read_history(path, sheet="May")


def test_a_planning_workbook_needs_no_option(path):
    titled = [["History"], ["One row for each day."], []]
    write_book(
        path, {"Staffing": TABLE[:2], "History": titled + TABLE, "Targets": [["Targets"], [], *COMING]}
    )
    history = read_history(path)
    assert (days_of(history), history.locate(0)) == (DAYS, f"{path.name}, sheet History, row 5")
    assert read_targets(path).target.tolist() == [4800]
    with workbook_in(path) as book:
        assert (book.find("targets").name, book.find("Settings")) == ("Targets", None)
    assert len(rows_of(path, "History")) == 8


def test_the_content_decides_the_format_not_the_name(tmp_path):
    assert days_of(read_history(write_text(tmp_path / "text.xls", TABLE, "\t"))) == DAYS
    assert days_of(read_history(write_book(tmp_path / "a.xlsx", TABLE).rename(tmp_path / "a.csv"))) == DAYS


def with_openpyxl(path, rows, number_format=None):
    book = openpyxl.Workbook()
    for row in rows:
        book.active.append(row)
    if number_format:
        book.active["B2"].number_format = number_format
    book.save(path)
    return path


def with_xlsxwriter(path, rows):
    with xlsxwriter.Workbook(path, {"default_date_format": "yyyy-mm-dd"}) as book:
        sheet = book.add_worksheet()
        for number, row in enumerate(rows):
            sheet.write_row(number, 0, row)
    return path


@pytest.mark.parametrize("write", [with_openpyxl, with_xlsxwriter])
def test_a_formula_that_was_never_calculated_is_neither_blank_nor_zero(tmp_path, write):
    path = write(tmp_path / "book.xlsx", with_column("resolved", [3522, "=1200+34"]))
    with pytest.raises(InputError, match="row 3: resolved is a formula with no stored value"):
        read_history(path)


def test_an_ods_formula_with_no_stored_value(tmp_path):
    row = ods_row([80, 4000, None]).replace(
        "<table:table-cell/>", '<table:table-cell table:formula="of:=1"/>'
    )
    path = with_ods_tables(
        tmp_path / "a.ods", f'<table:table table:name="A">{ods_row(HEAD[1:])}{row}</table:table>'
    )
    with pytest.raises(InputError, match="row 2: target is a formula with no stored value"):
        read_history(path)


def test_hours_formatted_as_a_time_do_not_pass_for_a_number(tmp_path):
    path = with_openpyxl(tmp_path / "book.xlsx", with_column("agents", [25.5]), "[h]:mm")
    with pytest.raises(InputError, match='agents is "612:00:00"'):
        read_history(path)


def test_each_kind_of_xlsb_cell(tmp_path):
    style = bytes(4)
    cells = [
        record(0, struct.pack("<I13x", 0)),
        record(6, bytes(4) + style + struct.pack("<I", 1) + b"a\0"),
        record(13, style + struct.pack("<i", 3050 << 2 | 3)),
        record(13, style + struct.pack("<d", 1.5)[4:]),
        record(9, struct.pack("<I", 4) + style + struct.pack("<d", 2.25)),
        record(11, struct.pack("<I", 5) + style + b"\x17"),
        record(15, style + b"\x01"),
        record(146, b""),
    ]
    with zipfile.ZipFile(write_book(tmp_path / "a.xlsb", [])) as package:
        parts = {name: package.read(name) for name in package.namelist()}
    path = write_zip(tmp_path / "a.xlsb", parts | {"xl/rId2.bin": b"".join(cells)})
    assert rows_of(path, "Sheet1") == [["a", 30.5, 1.5, None, 2.25, BadCell("#REF!"), True]]


@pytest.mark.posix
def test_a_workbook_with_a_password_says_so(tmp_path):
    from msoffcrypto.format.ooxml import OOXMLFile  # Its cryptography needs a DLL that Wine 8 lacks.

    plain = write_book(tmp_path / "plain.xlsx", TABLE)
    with (tmp_path / "locked.xlsx").open("wb") as locked:
        OOXMLFile(io.BytesIO(plain.read_bytes())).encrypt("secret", locked)
    with pytest.raises(InputError, match=r"locked.xlsx is protected by a password"):
        read_history(tmp_path / "locked.xlsx")


def test_a_zip_that_is_no_workbook(tmp_path):
    with pytest.raises(InputError, match="unpack it"):
        read_history(write_zip(tmp_path / "export.zip", {"history.csv": "agents"}))


@pytest.mark.libreoffice
@pytest.mark.parametrize(
    ("suffix", "form"), [(".xlsx", "Calc MS Excel 2007 XML"), (".xls", "MS Excel 97"), (".ods", "calc8")]
)
def test_files_as_libreoffice_saves_them(tmp_path, suffix, form):
    formulas = [
        [dt.date(2026, 3, 1), 80, '=""', 4000],
        *with_column("resolved", [3522, "=1200+34", 5583, 4870])[1:],
    ]
    book = openpyxl.load_workbook(with_openpyxl(tmp_path / "source.xlsx", [HEAD, *formulas]))
    book.copy_worksheet(book.active)["C6"] = "=1/0"
    book.save(tmp_path / "source.xlsx")
    saved, locked = tmp_path / f"saved{suffix}", tmp_path / f"locked{suffix}"
    with libreoffice.opened(tmp_path / "source.xlsx") as opened:
        opened.recalculate()
        for target, secret in ((saved, {}), (locked, {"Password": "secret"})):
            opened.document.storeToURL(
                target.as_uri(), libreoffice.office().properties(FilterName=form, **secret)
            )

    history = read_history(saved, sheet="Sheet")
    assert (days_of(history), reasons(history)) == (DAYS, {2: "resolved is blank"})
    with pytest.raises(InputError, match="row 6: resolved shows #"):
        read_history(saved, sheet="Sheet Copy")
    # LibreOffice ignores this way of giving a password for xlsx, which has its own test above.
    if suffix != ".xlsx":
        with pytest.raises(InputError, match="protected by a password"):
            read_history(locked)
