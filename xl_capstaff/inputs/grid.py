"""Cells as they stand in a range, a sheet or a file, before anything is made of them."""

import datetime as dt
import functools
import itertools
import re
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, replace
from decimal import Decimal
from typing import Self, TypeAlias

from xl_capstaff.base.notices import Notice


@dataclass(frozen=True)
class BadCell:
    """An error such as #N/A, or a formula with no stored value: neither a blank nor a number."""

    text: str

    def __str__(self) -> str:
        return self.text


Cell: TypeAlias = str | int | float | Decimal | bool | dt.date | dt.datetime | BadCell | None
Row: TypeAlias = Sequence[Cell]
NumberedRows: TypeAlias = Sequence[tuple[int, Row]]

UNCALCULATED = BadCell("a formula with no stored value")
_NOT_A_NUMBER = BadCell("NaN")

# Windows hands an error cell over as this number plus the code that a workbook stores for the error.
_COM_ERROR_BASE = -2_146_826_288
_ERROR_NAMES = {
    0: "#NULL!",
    7: "#DIV/0!",
    15: "#VALUE!",
    23: "#REF!",
    29: "#NAME?",
    36: "#NUM!",
    42: "#N/A",
    45: "#SPILL!",
    50: "#CALC!",
}
# Errors in any language of Excel, LibreOffice's numbered ones, and a column too narrow for its number.
_ERROR_TEXT = re.compile(r"#(N/?[ABDV]|GETTING_DATA|[^a-z\s]{3,14}[!?]|#+|CAPSTAFF:.*)|Err:\d{3}", re.DOTALL)
_INVISIBLE = " \x00\t\x1a\u00a0\u200b\u200e\u200f\u2060\ufeff"


@dataclass(frozen=True)
class Grid:
    """Rows of cells, which may differ in length. `first_row` is the number the user sees beside the first.

    `rows` can be gone through more than once; a file's rows are read afresh each time rather than held.
    `separator` and `code_page_assumed` are for a text file: they bear on how its numbers and names are read.
    A reshaped grid has the `numbers` that its rows had before, and the `steps` that were taken, in words.
    """

    rows: Iterable[Row]
    source: str | None = None
    first_row: int = 1
    date1904: bool = False
    separator: str | None = None
    code_page_assumed: bool = False
    sheet: str | None = None
    numbers: Sequence[int] | None = None
    steps: tuple[str, ...] = ()
    notices: tuple[Notice, ...] = ()

    def numbered_rows(self) -> Iterator[tuple[int, Row]]:
        return zip(self.numbers or itertools.count(self.first_row), self.rows, strict=False)

    def filled_rows(self) -> Iterator[tuple[int, Row]]:
        """The rows that hold anything, each with its number."""
        for number, row in self.numbered_rows():
            if row.count(None) < len(row) and (clean(row[0]) is not None or any(map(is_filled, row))):
                yield number, row

    def after(self, *steps: str) -> Self:
        return replace(self, steps=(*self.steps, *steps))

    def reshaped(self, rows: Iterable[tuple[int, Row]], *steps: str) -> Self:
        """With these rows in place of its own, each under its number."""
        numbered = list(rows)
        numbers = [number for number, _ in numbered]
        return replace(self.after(*steps), rows=[row for _, row in numbered], numbers=numbers)


def clean(cell: Cell) -> Cell:
    """Text trimmed, every kind of blank as None, and every kind of error as a `BadCell`."""
    if isinstance(cell, str):
        return _clean_text(cell)
    if isinstance(cell, int | float):
        if 0 <= cell - _COM_ERROR_BASE < 1000:
            return error_cell(int(cell) - _COM_ERROR_BASE)
        return cell if cell == cell else _NOT_A_NUMBER
    return _NOT_A_NUMBER if isinstance(cell, Decimal) and cell.is_nan() else cell


# Remembering also makes equal texts one object, so a long column of names takes little room.
@functools.lru_cache(maxsize=16_384)
def _clean_text(cell: str) -> Cell:
    text = cell.strip().strip(_INVISIBLE)
    if not text:
        return None
    return BadCell(text) if text[0] in "#E" and _ERROR_TEXT.fullmatch(text) else text


def error_cell(code: int) -> BadCell:
    return BadCell(_ERROR_NAMES.get(code, "an Excel error"))


def is_filled(cell: Cell) -> bool:
    return cell is not None and clean(cell) is not None


def filled_cells(row: Row) -> list[Cell]:
    return [cell for cell in map(clean, row) if cell is not None]


def cell_at(row: Row, position: int) -> Cell:
    return clean(row[position]) if position < len(row) else None


def column_letters(position: int) -> str:
    """'A' for 0, 'AA' for 26."""
    rest, last = divmod(position, 26)
    return (column_letters(rest - 1) if rest else "") + chr(ord("A") + last)


def locate(source: str | None, row: int) -> str:
    """Where a row is, to open an error: 'history.csv, row 7'."""
    return f"{source}, row {row}" if source else f"Row {row}"
