"""A pandas DataFrame as a grid."""

import datetime as dt
from typing import TYPE_CHECKING, Any

from xl_capstaff.base.errors import InputError
from xl_capstaff.inputs.grid import Cell, Grid

if TYPE_CHECKING:
    import pandas as pd


def frame_grid(frame: "pd.DataFrame | pd.Series[Any]") -> Grid:
    """The headings are row 0, so the first day is row 1. An index counts unless it only numbers the rows."""
    import pandas as pd

    if isinstance(frame, pd.Series):
        frame = frame.to_frame("target" if frame.name is None else frame.name)
    if not isinstance(frame, pd.DataFrame):
        raise InputError(f"Give the name of a file or a pandas DataFrame, not a {type(frame).__name__}.")
    levels = [frame.index.get_level_values(level) for level in range(frame.index.nlevels)]
    levels = [level for level in levels if level.name is not None or level.dtype.kind not in "iu"]
    columns = [*map(pd.Series, levels), *(column for _, column in frame.items())]
    depth = frame.columns.nlevels
    headings = zip(*(_heading(column.name, depth) for column in columns), strict=True)
    cells = [
        [None if gap else _cell(value) for value, gap in zip(c.tolist(), c.isna().tolist(), strict=True)]
        for c in columns
    ]
    return Grid([*headings, *zip(*cells, strict=True)], first_row=1 - depth)


def _heading(name: object, depth: int) -> list[Cell]:
    """A cell for each row of headings. pandas makes up a name for a blank one."""
    parts = [*name] if isinstance(name, tuple) else [name]
    cells: list[Cell] = [part if isinstance(part, dt.date | None) else str(part) for part in parts[:depth]]
    return [None if str(cell).startswith("Unnamed: ") else cell for cell in cells] + [None] * (
        depth - len(cells)
    )


def _cell(value: Any) -> Cell:
    if hasattr(value, "item") and getattr(value, "shape", None) == () and value.dtype.kind in "biuf":
        value = value.item()
    return value if isinstance(value, Cell) else str(value)
