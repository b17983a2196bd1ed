"""One column's cells, with what a message needs to point at any of them."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import Self

from xl_capstaff.base.errors import InputError
from xl_capstaff.base.wording import quoted
from xl_capstaff.inputs.grid import UNCALCULATED, BadCell, Cell, locate


@dataclass(frozen=True)
class Column:
    """`name` is our word for it and `heading` the user's. `cells` have been through `clean`."""

    name: str
    heading: str
    cells: Sequence[Cell]
    rows: Sequence[int]
    source: str | None

    @property
    def label(self) -> str:
        return (
            self.name if self.heading.lower() in ("", self.name) else f"{self.name} ({quoted(self.heading)})"
        )

    def is_empty(self) -> bool:
        return self.cells.count(None) == len(self.cells)

    def locate(self, row: int) -> str:
        """To open an error: 'history.csv, row 7: agents'."""
        return f"{locate(self.source, row)}: {self.label}"

    def take(self, indices: Sequence[int], rows: Sequence[int]) -> Self:
        return replace(self, cells=[self.cells[index] for index in indices], rows=rows)

    def row_of(self, cell: Cell) -> int:
        """The first row that holds this value."""
        index = next(i for i, each in enumerate(self.cells) if type(each) is type(cell) and each == cell)
        return self.rows[index]

    def refusal(self, cell: Cell, problem: str, option: str = "") -> InputError:
        """An error at the first row that holds `cell`. An error cell is its own explanation."""
        where = self.locate(self.row_of(cell))
        if cell == UNCALCULATED:
            return InputError(f"{where} is {cell}. Open the file in Excel, save it, and try again.")
        if isinstance(cell, BadCell):
            return InputError(f"{where} shows {cell}. Correct that cell, or clear it.")
        return InputError(f"{where} is {'blank' if cell is None else quoted(cell)}, {problem}", option=option)
