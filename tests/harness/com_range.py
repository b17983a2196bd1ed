"""Excel's Range, over cells in LibreOffice."""

# ruff: noqa: N802, N803 - the names are Excel's

import datetime as dt
import re
from types import SimpleNamespace

from openpyxl.utils import get_column_letter

from tests.harness.libreoffice import DAY_ZERO, serial
from tests.harness.windows import ERRORS, ComError, RangeType, com_time

# com.sun.star.util.NumberFormat, com.sun.star.sheet.CellFlags and Excel's shift directions.
_DATE, _LOGICAL = 2, 1024
_CONTENTS, _FORMATS = 1 | 2 | 4 | 16, 32 | 64 | 256
_UP, _DOWN = -4162, -4121
# A digit's width in hundredths of a millimetre.
_CHARACTER = 195
_READS_AS_NUMBER = re.compile(r"[+-]?\d+(\.\d+)?")


class Range(RangeType):
    Areas = SimpleNamespace(Count=1)

    def __init__(self, sheet, row, column, last_row, last_column):
        self.Worksheet, self.Row, self.Column = sheet, row, column
        self.last_row, self.last_column = last_row, last_column
        self.Rows = SimpleNamespace(Count=last_row - row + 1)
        self.Columns = SimpleNamespace(Count=last_column - column + 1)
        self.Count = self.Rows.Count * self.Columns.Count

    def __call__(self, row, column):
        return self.Worksheet.Cells(self.Row + row - 1, self.Column + column - 1)

    @property
    def cells(self):
        """The UNO range."""
        corners = self.Column - 1, self.Row - 1, self.last_column - 1, self.last_row - 1
        return self.Worksheet.page.getCellRangeByPosition(*corners)

    @property
    def Address(self):
        first = f"${get_column_letter(self.Column)}${self.Row}"
        return first if self.Count == 1 else f"{first}:${get_column_letter(self.last_column)}${self.last_row}"

    @property
    def EntireRow(self):
        return Range(self.Worksheet, self.Row, 1, self.last_row, self.Worksheet.page.Columns.Count)

    @property
    def Value(self):
        """The number format decides whether a number is a date or a truth value."""
        cells = self.cells
        rows = [list(row) for row in cells.DataArray]
        for i, row in enumerate(rows):
            for j, value in enumerate(row):
                if value is None:
                    row[j] = ERRORS.get(cells.getCellByPosition(j, i).String, ERRORS["#VALUE!"])
                elif value == "":
                    row[j] = None
        for i, j, kind in self._dates_and_truth_values():
            if isinstance(number := rows[i][j], float):
                rows[i][j] = com_time(DAY_ZERO + dt.timedelta(number)) if kind & _DATE else bool(number)
        return self._shaped(rows)

    @Value.setter
    def Value(self, values):
        """Text is taken as if typed, unless the cell is formatted as text."""
        rows, cells = self._spread(values), self._unlocked()
        typed = {
            (j, i): _with_semicolons(value)
            for i, row in enumerate(rows)
            for j, value in enumerate(row)
            if _is_entry(value) and self(i + 1, j + 1).NumberFormat != "@"
        }
        cells.DataArray = [
            ["" if value is None or (j, i) in typed else _stored(value) for j, value in enumerate(row)]
            for i, row in enumerate(rows)
        ]
        for position, formula in typed.items():
            cells.getCellByPosition(*position).Formula = formula

    @property
    def Formula(self):
        return self._shaped(self.cells.FormulaArray)

    Formula = Formula.setter(Value.fset)

    @property
    def NumberFormat(self):
        return self._formats.getByKey(self.cells.NumberFormat).FormatString

    @NumberFormat.setter
    def NumberFormat(self, code):
        english = self.Worksheet.Parent.book.office.struct("lang.Locale", Language="en", Country="US")
        self._unlocked().NumberFormat = self._formats.addNewConverted(code, english, english)
        ends, sheet = self.Worksheet.Parent.formatted_to, self.Worksheet.Name
        ends[sheet] = tuple(map(max, ends.get(sheet, (1, 1)), (self.last_row, self.last_column)))

    @property
    def ColumnWidth(self):
        columns = self.cells.Columns
        return columns.Width / _CHARACTER if columns.IsVisible else 0

    @ColumnWidth.setter
    def ColumnWidth(self, characters):
        columns = self._unlocked().Columns
        columns.IsVisible = characters > 0
        if characters:
            columns.Width = round(characters * _CHARACTER)

    def count_filled(self):
        """COUNTA, which counts hidden rows and formulas that give no text too."""
        blocks = self.cells.queryContentCells(_CONTENTS).RangeAddresses
        return float(
            sum((at.EndRow - at.StartRow + 1) * (at.EndColumn - at.StartColumn + 1) for at in blocks)
        )

    def ClearContents(self):
        self._unlocked().clearContents(_CONTENTS)

    def Clear(self):
        self._unlocked().clearContents(_CONTENTS | _FORMATS)

    def Insert(self, Shift=None, CopyOrigin=None):
        self.Worksheet.Parent.release_formulas()
        mode = self._enum("CellInsertMode", "DOWN" if Shift in (None, _DOWN) else "RIGHT")
        self.Worksheet.page.insertCells(self._unlocked().RangeAddress, mode)

    def Delete(self, Shift=None):
        self.Worksheet.Parent.release_formulas()
        mode = self._enum("CellDeleteMode", "UP" if Shift in (None, _UP) else "LEFT")
        self.Worksheet.page.removeRange(self._unlocked().RangeAddress, mode)

    @property
    def _formats(self):
        return self.Worksheet.Parent.document.NumberFormats

    def _enum(self, kind, name):
        return self.Worksheet.Parent.book.office.root.enum(f"com.sun.star.sheet.{kind}", name)

    def _unlocked(self):
        cells = self.cells
        if self.Worksheet.ProtectContents and cells.CellProtection.IsLocked:
            raise ComError("The cell or chart you're trying to change is on a protected sheet.")
        return cells

    def _dates_and_truth_values(self):
        groups = self.cells.UniqueCellFormatRanges
        for group in map(groups.getByIndex, range(groups.Count)):
            kind = self.Worksheet.Parent.format_type(group.NumberFormat)
            for at in group.RangeAddresses if kind & (_DATE | _LOGICAL) else ():
                columns = range(at.StartColumn + 1 - self.Column, at.EndColumn + 2 - self.Column)
                for i in range(at.StartRow + 1 - self.Row, at.EndRow + 2 - self.Row):
                    yield from ((i, j, kind) for j in columns)

    def _shaped(self, rows):
        return rows[0][0] if self.Count == 1 else tuple(map(tuple, rows))

    def _spread(self, values):
        if isinstance(values, list | tuple):
            return values
        return [[values] * self.Columns.Count] * self.Rows.Count


def _is_entry(value):
    return isinstance(value, str) and (value.startswith("=") or _READS_AS_NUMBER.fullmatch(value))


def _stored(value):
    if isinstance(value, dt.date):
        return serial(value)
    if isinstance(value, str):
        return value.removeprefix("'")
    return float(value)


def _with_semicolons(formula):
    """Excel's grammar as UNO's, outside quoted text."""
    parts = formula.split('"')
    parts[::2] = [part.replace(",", ";").replace("!", ".") for part in parts[::2]]
    return '"'.join(parts)
