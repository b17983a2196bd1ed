import subprocess
import sys

import pytest

from tests.inputs.tables import DAYS, HEAD, codes, days_of
from tests.inputs.writers import write_text
from tests.samples import REFERENCE, ROOT
from xl_capstaff.base.csv_output import write_csv
from xl_capstaff.base.errors import InputError
from xl_capstaff.base.tables import Column, Kind, Table
from xl_capstaff.inputs.read import read_history


@pytest.fixture
def path(tmp_path):
    return tmp_path / "history.csv"


def in_queue(name):
    return [[*HEAD, "queue"], *([*day, name] for day in DAYS)]


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-16-be", "utf-32", "cp1252"])
def test_encodings_are_recognised(path, encoding):
    history = read_history(write_text(path, in_queue("Réclamations"), encoding=encoding))
    assert (days_of(history), history.queues[0]) == (DAYS, "Réclamations")


@pytest.mark.parametrize(("name", "encoding"), [("Жалобы", "cp1251"), ("請求　窓口", "cp932")])
def test_another_code_page_gives_the_right_numbers_and_a_warning_about_names(path, name, encoding):
    history = read_history(write_text(path, in_queue(name), encoding=encoding))
    assert (days_of(history), codes(history)) == (DAYS, ["assumed_encoding"])
    told = read_history(path, encoding=encoding)
    assert (told.queues[0].split(), codes(told)) == (name.split(), [])


def test_a_windows_row_pasted_into_utf8_stays_in_its_queue(path):
    write_text(path, in_queue("Café"))
    path.write_bytes(path.read_bytes() + "2026-03-06,80,4000,4100,Café".encode("cp1252"))
    assert read_history(path).queues.tolist() == ["Café"] * 5


@pytest.mark.parametrize("encoding", ["klingon", "hex", "ascii"])
def test_a_wrong_encoding_is_named(path, encoding):
    with pytest.raises(InputError, match=encoding):
        read_history(write_text(path, in_queue("Café")), encoding=encoding)


def test_excels_separator_line_and_a_title_full_of_commas(path):
    write_text(path, [["North, South, East, West, all days"], HEAD, *DAYS], ";")
    assert days_of(read_history(path)) == DAYS
    path.write_bytes(b"sep=;\r\n" + path.read_bytes())
    assert days_of(read_history(path)) == DAYS


def test_an_open_quote_cannot_swallow_the_rows_below(path):
    path.write_text('agents,resolved,target,note\n80,4000,4100,"late\n81,4001,4101,\n')
    with pytest.raises(InputError, match=r"history.csv, row 2: a double quote"):
        read_history(path)


@pytest.mark.parametrize("name", ["=SUM(A1)", "+44 line", "-misc", "@home", "'quoted'"])
def test_names_that_we_wrote_read_back_the_same(path, name):
    headings, *rows = in_queue(name)
    write_csv(Table("History", [Column(key, key, Kind.TEXT) for key in headings], rows), path)
    assert read_history(path).queues.tolist() == [name] * 4


@pytest.mark.parametrize(
    ("content", "message"),
    [
        (b"", "is empty"),
        (b"date,agents,resolved,target\n", "headings but no days"),
        (b"%PDF-1.7\n", "neither a CSV file nor a workbook"),
        (b"<html><table></table></html>", "web page"),
        (b"PK\x03\x04 and no more", "is damaged"),
        ("agents".encode("utf-16")[:-1], "cut short"),
    ],
)
def test_a_file_that_holds_no_table_says_what_it_is(path, content, message):
    path.write_bytes(content)
    with pytest.raises(InputError, match=message):
        read_history(path)


def test_a_missing_file_and_a_folder(path):
    with pytest.raises(InputError, match="There is no file called"):
        read_history(path)
    with pytest.raises(InputError, match="is a folder"):
        read_history(path.parent)


def test_reading_a_csv_loads_no_heavy_library():
    script = (
        "import sys; from xl_capstaff.inputs.read import read_history; read_history(sys.argv[1]); "
        "print({'pandas', 'openpyxl', 'xlrd', 'xl_capstaff.inputs.formats.any_workbook'} & set(sys.modules))"
    )
    command = [sys.executable, "-c", script, REFERENCE / "month.csv"]
    assert subprocess.check_output(command, cwd=ROOT, text=True).strip() == "set()"
