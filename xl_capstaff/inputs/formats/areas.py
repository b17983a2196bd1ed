"""Rectangles of a workbook's cells, as defined names point at them, and the values that they store."""

import datetime as dt
import re
from collections.abc import Sequence
from dataclasses import dataclass, replace
from decimal import Decimal
from typing import TypeAlias

from xl_capstaff.inputs.grid import BadCell, Cell, column_letters

# A cell as a workbook holds it: a date is a number.
Stored: TypeAlias = str | float | bool | BadCell | None
Rows: TypeAlias = Sequence[Sequence[Stored]]

LAST_ROW, LAST_COLUMN = 1_048_576, 16_384

_CELL, _COLUMN, _ROW = r"\$?[A-Z]{1,3}\$?\d+", r"\$?[A-Z]{1,3}", r"\$?\d+"
# Patterns for the two halves of a reference.
SHEET = r"(?:'(?:[^']|'')+'|[\w.]+)"
ADDRESS = rf"(?:{_CELL}(?::{_CELL})?|{_COLUMN}:{_COLUMN}|{_ROW}:{_ROW})"
_REFERENCE = re.compile(rf"=?({SHEET})!({ADDRESS})")
_CORNER = re.compile(r"\$?([A-Z]*)\$?(\d*)")


@dataclass(frozen=True)
class Area:
    """A rectangle of cells. Rows and columns count from 1."""

    sheet: str
    top: int
    left: int
    height: int = 1
    width: int = 1

    @classmethod
    def at(cls, sheet: str, address: str) -> "Area":
        """From an address such as B2, $A$1:$C$9, A:C or 4:4."""
        first, _, last = address.upper().partition(":")
        (left, top), (right, bottom) = (_CORNER.findall(corner)[0] for corner in (first, last or first))
        rows = sorted((int(top or 1), int(bottom or LAST_ROW)))
        columns = sorted((column_number(left) or 1, column_number(right) or LAST_COLUMN))
        return cls(sheet, rows[0], columns[0], rows[1] - rows[0] + 1, columns[1] - columns[0] + 1)

    @classmethod
    def named_by(cls, formula: str) -> "Area | None":
        """The area that a formula names, if that is all it does."""
        found = _REFERENCE.fullmatch(formula.strip())
        return cls.at(unquoted(found[1]), found[2]) if found else None

    @property
    def bottom(self) -> int:
        return self.top + self.height - 1

    @property
    def right(self) -> int:
        return self.left + self.width - 1

    @property
    def address(self) -> str:
        """Such as B2:C9."""
        return self._absolute.replace("$", "")

    @property
    def reference(self) -> str:
        """As a formula on any sheet would name it."""
        plain = re.fullmatch(r"[A-Za-z]{4,}", self.sheet)
        sheet = self.sheet if plain else "'" + self.sheet.replace("'", "''") + "'"
        return f"{sheet}!{self._absolute}"

    @property
    def body(self) -> "Area":
        """All but the first row."""
        return replace(self, top=self.top + 1, height=self.height - 1)

    def with_height(self, height: int) -> "Area":
        return replace(self, height=height)

    def cell(self, down: int = 0, across: int = 0) -> "Area":
        return Area(self.sheet, self.top + down, self.left + across)

    def overlaps(self, other: "Area") -> bool:
        return (
            self.sheet == other.sheet
            and max(self.top, other.top) <= min(self.bottom, other.bottom)
            and max(self.left, other.left) <= min(self.right, other.right)
        )

    def cells_within(self, other: "Area") -> list["Area"]:
        """Each of these cells that is also in `other`."""
        if not self.overlaps(other):
            return []
        rows = range(max(self.top, other.top), min(self.bottom, other.bottom) + 1)
        columns = range(max(self.left, other.left), min(self.right, other.right) + 1)
        return [Area(self.sheet, row, column) for row in rows for column in columns]

    def __str__(self) -> str:
        """For a message."""
        return f"{self.sheet}, {'cell' if self.height == self.width == 1 else 'cells'} {self.address}"

    @property
    def _absolute(self) -> str:
        first = f"${column_letters(self.left - 1)}${self.top}"
        last = f"${column_letters(self.right - 1)}${self.bottom}"
        return first if first == last else f"{first}:{last}"


def unquoted(sheet: str) -> str:
    return sheet[1:-1].replace("''", "'") if sheet.startswith("'") else sheet


def column_number(letters: str) -> int:
    """1 for A, 27 for AA, and 0 for no letters."""
    number = 0
    for letter in letters:
        number = number * 26 + ord(letter) - ord("A") + 1
    return number


def as_stored(value: Cell, *, date1904: bool = False) -> Stored:
    if isinstance(value, Decimal):
        return float(value)
    if not isinstance(value, dt.date):
        return None if value == "" else value
    moment = value if isinstance(value, dt.datetime) else dt.datetime.combine(value, dt.time())
    start = dt.datetime(1904, 1, 1) if date1904 else dt.datetime(1899, 12, 30)
    return (moment.replace(tzinfo=None) - start) / dt.timedelta(days=1)


def padded(rows: Rows, height: int, width: int) -> list[list[Stored]]:
    """`rows` with blanks added below and to the right."""
    filled = [[*row, *[None] * (width - len(row))] for row in rows]
    return filled + [[None] * width for _ in range(height - len(rows))]
