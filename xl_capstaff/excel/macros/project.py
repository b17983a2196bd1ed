"""Putting our macros into a workbook or an add-in, and bringing them up to date."""

import io
import re
import tempfile
import zipfile
from collections.abc import Callable, Sequence
from pathlib import Path

from pyopenvba import ExcelFile, VBAModuleKind
from pyopenvba._new_project import document_header
from pyopenvba.exceptions import PyOpenVBAError

from xl_capstaff.base.errors import InputError
from xl_capstaff.excel.catalogue import FUNCTIONS
from xl_capstaff.excel.macros.wrappers import wrappers_module
from xl_capstaff.excel.macros.xlwings_parts import dictionary_module, launcher_module
from xl_capstaff.excel.template import template_folder

_CONTENT_TYPES = "[Content_Types].xml"
_PLAIN = b"application/vnd.openxmlformats-officedocument.spreadsheetml.sheet.main+xml"
_MACRO_ENABLED = b"application/vnd.ms-excel.sheet.macroEnabled.main+xml"
_WORKSHEET = "0{00020820-0000-0000-C000-000000000046}"


def add_macros(package: bytes, *, live: bool) -> bytes:
    """An .xlsx as an .xlsm with the Refresh macro and, if `live`, the cell functions."""

    def add(book: ExcelFile) -> None:
        book.add_vba_project()
        _put_workbook_modules(book, live=live)
        if live:
            # Written once: users may add their own events here, so an upgrade only adds to it.
            book.set_module("ThisWorkbook", _windows_lines(_ours("LiveWorkbook.cls")))

    return _edited(_macro_enabled(package), add)


def replace_macros(package: bytes, new_tabs: Sequence[str] = ()) -> bytes:
    """An .xlsm of ours with this release's modules. The user's own modules and sheet code stay.

    `new_tabs` are the code names of the tabs that an upgrade has just added.
    """

    def replace(book: ExcelFile) -> None:
        names = book.module_names()
        if "Capstaff" not in names:
            raise InputError("The workbook has lost its macros. Make a new one with capstaff new.")
        protection = book.vba_project().protection
        if protection is not None and protection.has_password:
            raise InputError(
                "The workbook's macros are locked with a password. Unlock them in Excel's Visual Basic "
                "editor (Tools, VBAProject Properties, Protection), save, and try again."
            )
        _put_workbook_modules(book, live="CapstaffFunctions" in names)
        for tab in new_tabs:
            _put_sheet_module(book, tab)
        if new_tabs and "CapstaffFunctions" in names and "ThisWorkbook" in names:
            _add_events(book)

    try:
        return _edited(package, replace)
    except PyOpenVBAError as error:
        raise InputError(
            f"The workbook's macros cannot be read ({error}). Save it again from Excel, and try again."
        ) from error


def build_add_in() -> bytes:
    """The .xlam that gives the cell functions to every workbook."""
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder, "add-in.xlam")
        with ExcelFile.create_new(path) as book:
            book.vba_project().delete_module("Module1")
            _put_launcher(book, private=True)
            _put_functions(book)
            book.set_module("ThisWorkbook", _windows_lines(_ours("AddIn.cls")))
            book.save()
        return path.read_bytes()


def _put_workbook_modules(book: ExcelFile, *, live: bool) -> None:
    _put_launcher(book, private=False)
    _put(book, "Capstaff", _ours("Capstaff.bas"))
    if live:
        _put_functions(book)


def _put_sheet_module(book: ExcelFile, name: str) -> None:
    """pyOpenVBA has no public way to add one, and would declare it as a class."""
    book._document_names.add(name.casefold())
    book.vba_project().add_module(name, document_header(name, _WORKSHEET), kind=VBAModuleKind.other)


def _add_events(book: ExcelFile) -> None:
    """Those of ours that the workbook does not handle already."""
    source = book.get_module("ThisWorkbook")
    events = re.finditer(r"(?s)Private Sub (\w+).*?End Sub\n", _ours("LiveWorkbook.cls"))
    missing = (_windows_lines(f"\n{each[0]}") for each in events if each[1].lower() not in source.lower())
    book.set_module("ThisWorkbook", source + "".join(missing))


def _put_launcher(book: ExcelFile, *, private: bool) -> None:
    _put(book, "xlwings", launcher_module(private=private))
    _put(book, "Dictionary", dictionary_module(), VBAModuleKind.other)
    _put(book, "CapstaffSetup", _ours("CapstaffSetup.bas"))


def _put_functions(book: ExcelFile) -> None:
    _put(book, "CapstaffCells", _ours("CapstaffCells.bas"))
    _put(book, "CapstaffFunctions", wrappers_module(FUNCTIONS))


def _put(book: ExcelFile, name: str, source: str, kind: VBAModuleKind = VBAModuleKind.standard) -> None:
    if name.casefold() in map(str.casefold, book.module_names()):
        book.set_module(name, _windows_lines(source))
    else:
        book.vba_project().add_module(name, _windows_lines(source), kind=kind)


def _ours(file: str) -> str:
    return (template_folder() / "vba" / file).read_text(encoding="ascii")


def _windows_lines(source: str) -> str:
    return source.replace("\n", "\r\n")


def _edited(package: bytes, edit: Callable[[ExcelFile], None]) -> bytes:
    """pyOpenVBA works on files only."""
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder, "workbook.xlsm")
        path.write_bytes(package)
        with ExcelFile(path) as book:
            edit(book)
            book.save()
        return path.read_bytes()


def _macro_enabled(package: bytes) -> bytes:
    result = io.BytesIO()
    with zipfile.ZipFile(io.BytesIO(package)) as source, zipfile.ZipFile(result, "w") as target:
        for part in source.infolist():
            content = source.read(part)
            if part.filename == _CONTENT_TYPES:
                content = content.replace(_PLAIN, _MACRO_ENABLED)
            target.writestr(part, content)
    return result.getvalue()
