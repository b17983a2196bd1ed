"""The people needed on each day, for a rota that is made without a plan."""

from collections.abc import Sequence
from typing import Any

from xl_capstaff.base.amounts import as_amounts, by_position
from xl_capstaff.base.errors import InputError
from xl_capstaff.base.history import Targets
from xl_capstaff.inputs.day_tables.targets_table import targets_from_grid
from xl_capstaff.inputs.formats.frame import frame_grid
from xl_capstaff.inputs.grid import Cell, Grid, clean
from xl_capstaff.inputs.read_options import ReadOptions
from xl_capstaff.inputs.values.column import Column
from xl_capstaff.inputs.values.labels import words_of
from xl_capstaff.inputs.values.numbers import read_numbers

# The best first. Agents are before shrinkage, so they count only where Rostered is not there.
_HEADINGS = ("rostered", "needed", "people needed", "people", "required", "agents")


def load_needed(source: Any) -> Targets:
    """From numbers, a pandas Series or DataFrame, or a `Grid`. The people stand where targets would."""
    if hasattr(source, "to_frame") and hasattr(source, "index") and source.index.dtype.kind == "M":
        source = source.to_frame("needed")
    if hasattr(source, "columns"):
        source = frame_grid(source)
    if isinstance(source, Grid):
        return _from_grid(source)
    numbers = None if isinstance(source, str | Targets) else as_amounts(source, "needed", by_position)
    if numbers is None or numbers.ndim != 1:
        raise InputError("needed must be a plan, or a list with the people needed on each day.")
    return Targets(numbers)


def _from_grid(grid: Grid) -> Targets:
    rows = [list(map(clean, row)) for row in grid.rows]
    top = next((row for row in rows if any(row)), [])
    headings = {" ".join(words_of(cell)): cell for cell in top if isinstance(cell, str)}
    heading = next((headings[name] for name in _HEADINGS if name in headings), None)
    if heading is None and "target" in headings:
        raise InputError("These are targets, and a rota covers people.", "Give a plan's Rostered column.")
    if len(rows) == 1 or len(rows[0]) == 1:
        cells = [cell for row in rows for cell in row]
        numbers = [grid.first_row + index * (len(rows) > 1) for index in range(len(cells))]
        start = cells.index(heading) + 1 if heading else 0
        return _from_line(cells[start:], numbers[start:], grid.source)
    return targets_from_grid(grid, ReadOptions(columns={"target": heading} if heading else None))


def _from_line(cells: Sequence[Cell], rows: Sequence[int], source: str | None) -> Targets:
    """With no dates, leaving out a blank would move every later day."""
    length = max((index + 1 for index, cell in enumerate(cells) if cell is not None), default=0)
    column = Column("needed", "", cells[:length], rows[:length], source)
    if None in column.cells:
        raise column.refusal(None, "so the later days cannot be placed. Type 0 for a closed day.")
    amounts, doubts = read_numbers([column], None, None)
    return Targets(amounts["needed"], rows=sorted(column.rows), source=source, notices=doubts)
