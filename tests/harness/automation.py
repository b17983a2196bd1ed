"""An Excel that a program starts and drives, over the workbooks of `tests.harness.excel`."""

# ruff: noqa: N802, N803 - the names are Excel's

import contextlib
from pathlib import Path
from types import SimpleNamespace

from tests.excel.workbook import books
from tests.harness import com, vba
from tests.harness.excel import excel

_MACROS = "xl/vbaProject.bin"


class Automation:
    """`others` names the user's own workbooks in it. `prepare` is given each of ours as it opens."""

    Hwnd, Version, Visible = 1, "16.0", False

    def __init__(self, *, others=(), prepare=lambda book: None):
        self.books = dict.fromkeys(others)
        self.prepare = prepare
        self.has_quit = False

    @property
    def Workbooks(self):
        found = com.Collection(self.books, lambda name: self.books[name] and self.books[name].workbook)
        found.Open = self._open
        return found

    def Calculate(self):
        for book in filter(None, self.books.values()):
            book.workbook.Application.Calculate()

    def Quit(self):
        self.has_quit = True

    def _open(self, file, *options):
        path, closing = Path(file), contextlib.ExitStack()
        book = self.books[path.name] = closing.enter_context(excel(path))
        saved = path.with_stem("saved")
        self.prepare(book)

        def close(SaveChanges):
            assert not SaveChanges
            del self.books[path.name]
            closing.close()
            if saved.exists():
                # LibreOffice has saved the macros as the harness changed them.
                books.rewrite(saved, {_MACROS: books.parts(path)[_MACROS]})
                saved.replace(path)

        def run(macro):
            workbook, _, name = macro.rpartition("!")
            assert workbook == f"'{path.name}'"
            vba.run_macro(book, f"Capstaff.{name}")

        workbook = book.workbook
        workbook.Path, workbook.Close, workbook.Application.Run = str(path.parent), close, run
        workbook.Save = lambda: book.save_as(saved)
        return workbook


def started_by_xlwings(xlwings, monkeypatch, start):
    """`start` stands for asking Windows for a new Excel.Application."""
    monkeypatch.setattr(xlwings._xlwindows, "DispatchEx", lambda program: start())
    monkeypatch.setattr(xlwings._xlwindows, "COMRetryObjectWrapper", lambda wrapped: wrapped)
    windows = SimpleNamespace(GetWindowThreadProcessId=lambda window: (1, 1))
    monkeypatch.setattr(xlwings._xlwindows, "win32process", windows)
