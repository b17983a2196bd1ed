"""What a refresh needs of a workbook, whether it is open in Excel or saved in a file."""

from typing import Protocol

from xl_capstaff.inputs.formats.areas import Area, Rows, Stored
from xl_capstaff.loading.planning_workbook import NamedCells

# 1 January 2000 as a number, which tells how the workbook counts its days.
MILLENNIUM = "capstaff_millennium"


class Book(NamedCells, Protocol):
    """Reading may not see what was written before it, so a refresh reads first."""

    @property
    def date1904(self) -> bool: ...

    def used(self, sheet: str) -> Area:
        """From A1 to the last cell in use."""

    def formulas(self, area: Area) -> list[Area]:
        """The cells of `area` that a formula fills."""

    def check_clear(self, area: Area) -> None:
        """Refuse merged cells, filters and Tables in the way, where that can be known before writing."""

    def write(self, area: Area, rows: Rows) -> None:
        """Text stays text, whatever it looks like."""

    def define(self, name: str, area: Area) -> None: ...

    def write_charted(self, name: str, rows: Rows) -> None:
        """Replace the rows under the heading of a named area, so that the name and its charts fit them."""

    def show_column(self, cell: Area, *, shown: bool, width: float) -> None:
        """`width` is for a column that has lost its own by being hidden."""

    def show_sheet(self, sheet: str) -> None: ...

    def store_result(self, name: str, value: Stored) -> None:
        """Record what a named formula now gives, if it is still there and nothing will calculate it."""
