"""An argument as Excel hands it over."""

import hashlib
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Any, Self

from xl_capstaff.inputs.formats.areas import LAST_ROW
from xl_capstaff.inputs.grid import Grid, Row, clean, is_filled


@dataclass(frozen=True, eq=False)
class Cells:
    """Rows of values. `first_row` and `sheet` say where they are, unless the formula calculated them.

    A whole column is `open_ended`, and has lost the blank rows at its end. Of a range that `is_scattered`
    over several blocks, Excel gives only the first. Equal content makes equal `Cells`, to be a cache's key.
    """

    rows: Sequence[Row]
    first_row: int = 1
    sheet: str | None = None
    open_ended: bool = False
    is_scattered: bool = False

    @classmethod
    def to_last_filled(cls, rows: Sequence[Row], first_row: int = 1, sheet: str | None = None) -> Self:
        height = len(rows)
        while height > 1 and not any(map(is_filled, rows[height - 1])):
            height -= 1
        return cls(rows[:height], first_row, sheet, open_ended=True)

    @property
    def width(self) -> int:
        return len(self.rows[0])

    @property
    def is_single(self) -> bool:
        return len(self.rows) == 1 and self.width == 1

    @property
    def is_empty(self) -> bool:
        return self.is_single and clean(self.rows[0][0]) is None

    def grid(self, name: str) -> Grid:
        """For the reader. Rows that are on no sheet are counted from 1, in the argument called `name`."""
        # Of a blank range, the reader would say that the whole sheet is empty.
        sheet = self.sheet if any(is_filled(cell) for row in self.rows for cell in row) else None
        return Grid(self.rows, sheet or name, self.first_row)

    @cached_property
    def _fingerprint(self) -> bytes:
        # repr keeps TRUE apart from 1, which equality does not.
        return hashlib.blake2b(repr((self.rows, self.first_row, self.sheet)).encode()).digest()

    def __hash__(self) -> int:
        return hash(self._fingerprint)

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Cells) and self._fingerprint == other._fingerprint


def as_cells(value: Any) -> Cells:
    """A flat list is a column."""
    if isinstance(value, Cells):
        return value
    if not isinstance(value, list | tuple):
        return Cells([[value]])
    rows = [row if isinstance(row, list | tuple) else [row] for row in value] or [[None]]
    return Cells.to_last_filled(rows) if len(rows) == LAST_ROW else Cells(rows)
