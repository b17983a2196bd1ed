"""Excel's COM objects, as pywin32 presents them to xlwings, over a document that is open in LibreOffice.

Only the members that our code reaches are here. Each keeps Excel's habits, the awkward ones too.
"""

# ruff: noqa: N802 - the names are Excel's

import contextlib
import functools
from types import SimpleNamespace
from urllib.parse import urlparse
from urllib.request import url2pathname

import openpyxl

from tests.harness.com_range import Range
from tests.harness.windows import ComError

AUTOMATIC, MANUAL = -4105, -4135


def _last_cells(path):
    """The last row and column that the file lists for each sheet, filled or not."""
    with contextlib.closing(openpyxl.load_workbook(path, read_only=True)) as saved:
        return {sheet.title: (sheet.max_row or 1, sheet.max_column or 1) for sheet in saved.worksheets}


class Collection:
    """Members by name, in any case, or by position from 1."""

    def __init__(self, names, member):
        self.names, self.member = list(names), member
        self.Count = len(self.names)

    def __iter__(self):
        return map(self.member, self.names)

    def __call__(self, key):
        for position, name in enumerate(self.names, 1):
            if key == position or str(key).casefold() == name.casefold():
                return self.member(name)
        raise ComError(f"no member {key}")

    Item = __call__


class Application:
    Hwnd, Version = 1, "16.0"

    def __init__(self, workbook):
        self.ActiveWorkbook = workbook
        self.Workbooks = Collection([workbook.Name], lambda _: workbook)
        self.ScreenUpdating = self.EnableEvents = self.DisplayAlerts = self.Interactive = True
        self.StatusBar = False
        self.WorksheetFunction = SimpleNamespace(CountA=Range.count_filled)

    @property
    def Calculation(self):
        return AUTOMATIC if self.ActiveWorkbook.document.isAutomaticCalculationEnabled() else MANUAL

    @Calculation.setter
    def Calculation(self, mode):
        self.ActiveWorkbook.document.enableAutomaticCalculation(mode == AUTOMATIC)

    def Calculate(self):
        self.ActiveWorkbook.release_formulas()
        self.ActiveWorkbook.document.calculate()


class Workbook:
    def __init__(self, book):
        self.book, self.document = book, book.document
        self.Name = self.FullName = self.document.Title
        self.Date1904 = self.document.NullDate.Year == 1904
        self.Application = Application(self)
        self._holding = False
        # Each question to LibreOffice takes a millisecond, and a refresh asks these a thousand times.
        self.page_called = self.document.Sheets.getByName
        self.format_type = functools.cache(lambda key: self.document.NumberFormats.getByKey(key).Type)
        self.formatted_to = _last_cells(url2pathname(urlparse(self.document.URL).path))

    @property
    def Worksheets(self):
        return Collection(self.book.sheet_names, lambda name: Worksheet(self, name))

    @property
    def Names(self):
        return Collection(self.document.NamedRanges.ElementNames, lambda name: Name(self, name))

    def hold_formulas(self):
        """LibreOffice takes seconds to compile every formula again whenever a name changes."""
        if not self._holding:
            self.document.NamedRanges.addActionLock()
            self._holding = True

    def release_formulas(self):
        if self._holding:
            self.document.NamedRanges.removeActionLock()
            self._holding = False

    def range_of(self, cells):
        """A UNO range as Excel's."""
        at = cells.RangeAddress
        sheet = Worksheet(self, cells.Spreadsheet.Name)
        return Range(sheet, at.StartRow + 1, at.StartColumn + 1, at.EndRow + 1, at.EndColumn + 1)


class Worksheet:
    def __init__(self, workbook, name):
        self.Parent, self.Application, self.Name = workbook, workbook.Application, name

    @property
    def page(self):
        """Never kept: LibreOffice's sheet object is itself a range, which deleting cells can cut short."""
        return self.Parent.page_called(self.Name)

    def Cells(self, row, column):
        return Range(self, row, column, row, column)

    def Range(self, first, last=None):
        if last is None:
            return self.Parent.range_of(self.page.getCellRangeByName(first))
        return Range(self, first.Row, first.Column, last.last_row, last.last_column)

    @property
    def UsedRange(self):
        """Unlike LibreOffice's used area, it takes in every cell that was ever given a format."""
        cursor = self.page.createCursor()
        cursor.gotoStartOfUsedArea(False)
        cursor.gotoEndOfUsedArea(True)
        used = self.Parent.range_of(cursor)
        row, column = self.Parent.formatted_to.get(self.Name, (1, 1))
        return Range(self, used.Row, used.Column, max(row, used.last_row), max(column, used.last_column))

    @property
    def Visible(self):
        return -1 if self.page.IsVisible else 0

    @Visible.setter
    def Visible(self, shown):
        self.page.IsVisible = bool(shown)

    @property
    def ProtectContents(self):
        return self.page.isProtected()

    @property
    def ListObjects(self):
        tables, index = self.Parent.document.DatabaseRanges, self.page.RangeAddress.Sheet
        names = [name for name in tables.ElementNames if tables.getByName(name).DataArea.Sheet == index]
        return Collection(names, lambda name: ListObject(self, name))


class Name:
    def __init__(self, workbook, name):
        self.Parent, self.Name = workbook, name
        self.defined = workbook.document.NamedRanges.getByName(name)

    @property
    def RefersToRange(self):
        cells = self.defined.ReferredCells
        if cells is None:
            raise ComError(f"{self.Name} is not a range")
        return self.Parent.range_of(cells)

    @property
    def RefersTo(self):
        if "#REF!" in self.defined.Content:
            return "=#REF!"
        if self.defined.ReferredCells is None:
            return f"={self.defined.Content}"
        cells = self.RefersToRange
        sheet = cells.Worksheet.Name.replace("'", "''")
        return f"='{sheet}'!{cells.Address}"

    @RefersTo.setter
    def RefersTo(self, formula):
        self.Parent.hold_formulas()
        self.defined.Content = "$" + formula.removeprefix("=").replace("!", ".")


class ListObject:
    ShowHeaders = True

    def __init__(self, sheet, name):
        self.Parent, self.Name = sheet, name
        self.table = sheet.Parent.document.DatabaseRanges.getByName(name)
        self.ShowTotals = self.table.TotalsRow

    @property
    def Range(self):
        return self.Parent.Parent.range_of(self.table.ReferredCells)

    @property
    def HeaderRowRange(self):
        whole = self.Range
        return Range(self.Parent, whole.Row, whole.Column, whole.Row, whole.last_column)

    @property
    def DataBodyRange(self):
        whole = self.Range
        return Range(
            self.Parent, whole.Row + 1, whole.Column, whole.last_row - self.ShowTotals, whole.last_column
        )

    @property
    def ListRows(self):
        return SimpleNamespace(Count=self.DataBodyRange.Rows.Count)

    def Resize(self, cells):
        if cells.Row != self.Range.Row or cells.Rows.Count < 2:
            raise ComError("a table keeps its header row, and one row below it")
        self.table.DataArea = cells.cells.RangeAddress
