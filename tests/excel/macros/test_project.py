"""What is inside the files, as olevba reads them: it shares no code with the library that writes them."""

import io
import re
import zipfile

import pytest
from oletools.olevba import VBA_Parser
from pyopenvba import ExcelFile

from tests.harness.bare import bare_workbook
from tests.samples import ROOT
from xl_capstaff.base.errors import CapstaffError, InputError
from xl_capstaff.excel.catalogue import FUNCTIONS
from xl_capstaff.excel.macros import xlwings_parts
from xl_capstaff.excel.macros.project import build_add_in, replace_macros

LAUNCHER = {"ThisWorkbook", "Sheet1", "xlwings", "Dictionary", "CapstaffSetup"}
CELLS = {"CapstaffCells", "CapstaffFunctions"}


def modules(package):
    parser = VBA_Parser("workbook.xlsm", data=package)
    return {name.rpartition(".")[0]: code for _, _, name, code in parser.extract_macros()}


def edited(tmp_path, package, edit):
    path = tmp_path / "edited.xlsm"
    path.write_bytes(package)
    with ExcelFile(path) as book:
        edit(book)
        book.save()
    return path.read_bytes()


def parts(package):
    with zipfile.ZipFile(io.BytesIO(package)) as archive:
        return {name: archive.read(name) for name in archive.namelist()}


@pytest.fixture(scope="module")
def live():
    return bare_workbook()


def test_each_kind_of_file_has_its_modules(live):
    assert modules(bare_workbook(live=False)).keys() == LAUNCHER | {"Capstaff"}
    assert modules(live).keys() == LAUNCHER | CELLS | {"Capstaff"}
    assert modules(build_add_in()).keys() == LAUNCHER | CELLS


@pytest.mark.parametrize("name", ["Capstaff", "CapstaffCells", "CapstaffSetup"])
def test_our_source_comes_out_as_it_went_in(live, name):
    source = (ROOT / "workbook_template" / "vba" / f"{name}.bas").read_text(encoding="ascii")
    assert modules(live)[name] == source.replace("\n", "\r\n")


def test_every_function_has_a_wrapper_that_passes_each_argument(live):
    calls = re.findall(
        r'CallUDF\("xl_capstaff.udfs", "(\w+)", Array\((.*?)\)', modules(live)["CapstaffFunctions"]
    )
    assert calls == [(f.name, ", ".join(a.name for a in f.arguments)) for f in FUNCTIONS]


def test_the_source_is_within_the_limits_of_vba(live):
    for code in modules(live).values():
        assert code.isascii()
        assert max(map(len, code.splitlines())) <= 1023
        assert not re.search(r"(?:.* _\r\n){25}", code)


def test_the_content_types_say_what_each_file_is(live):
    assert b"sheet.macroEnabled.main+xml" in parts(live)["[Content_Types].xml"]
    assert b"addin.macroEnabled.main+xml" in parts(build_add_in())["[Content_Types].xml"]


def test_the_launcher_keeps_the_licence_and_reads_only_our_settings(live):
    launcher = modules(live)["xlwings"]
    assert "Zoomer Analytics" in launcher
    assert 'PROJECT_NAME As String = "capstaff"' in launcher
    assert "ActiveWorkbook" not in launcher


def test_an_xlwings_whose_macros_have_changed_is_refused(monkeypatch):
    monkeypatch.setattr(xlwings_parts, "_vba", lambda name: "Sub RunPython()")
    with pytest.raises(CapstaffError, match="not ones we know"):
        bare_workbook()


def test_an_upgrade_renews_our_modules_and_keeps_everything_else(tmp_path, live):
    def age(book):
        book.set_module("Capstaff", "Sub CapstaffRefresh()\r\nEnd Sub\r\n")
        book.set_module("CapstaffFunctions", "' old\r\n")
        book.set_module("ThisWorkbook", "Private Sub Workbook_Open()\r\n    Mine\r\nEnd Sub\r\n")
        book.vba_project().add_module("Theirs", "Sub Mine()\r\nEnd Sub\r\n")

    old = edited(tmp_path, live, age)
    new = replace_macros(old)
    users = {name: modules(old)[name] for name in ("Theirs", "ThisWorkbook")}
    assert modules(new) == modules(live) | users
    assert {name for name, part in parts(new).items() if part != parts(old)[name]} == {"xl/vbaProject.bin"}


def test_an_upgrade_adds_no_cell_functions_to_a_button_workbook():
    assert not CELLS & modules(replace_macros(bare_workbook(live=False))).keys()


def test_an_upgrade_refuses_a_workbook_without_our_macros(tmp_path, live):
    stripped = edited(tmp_path, live, lambda book: book.vba_project().delete_module("Capstaff"))
    with pytest.raises(InputError, match="lost its macros"):
        replace_macros(stripped)


@pytest.mark.parametrize("content", [None, b"", b"not a project"])
def test_an_upgrade_explains_a_missing_or_damaged_project(live, content):
    damaged = io.BytesIO()
    with zipfile.ZipFile(damaged, "w") as archive:
        for name, part in (parts(live) | {"xl/vbaProject.bin": content}).items():
            if part is not None:
                archive.writestr(name, part)
    with pytest.raises(InputError, match="macros"):
        replace_macros(damaged.getvalue())


def test_no_function_has_more_arguments_than_application_run_can_pass_to_the_add_in():
    assert max(len(function.arguments) for function in FUNCTIONS) <= 30
