"""Results under headings that the user has typed, so that columns stay put whatever the data."""

from collections.abc import Iterable, Mapping, Sequence

from xl_capstaff.base.errors import InputError
from xl_capstaff.base.tables import Column, Value
from xl_capstaff.base.wording import listed, quoted
from xl_capstaff.excel.cells.ranges import Cells
from xl_capstaff.excel.cells.spills import Spill
from xl_capstaff.inputs.grid import clean


def read_headings(cells: Cells, name: str) -> tuple[str, ...]:
    if len(cells.rows) > 1:
        raise InputError(f"{name} must be one row of cells.")
    return tuple(str(clean(cell) or "") for cell in cells.rows[0])


def under(headings: Sequence[str], known: Iterable[Column], records: Iterable[Mapping[str, Value]]) -> Spill:
    """A column is blank where its heading is blank, or the records lack it."""
    columns = {column.heading.casefold(): column for column in known}
    for heading in headings:
        if heading and heading.casefold() not in columns:
            choices = listed([column.heading for column in columns.values()], 20, "or")
            raise InputError(f"There is no column headed {quoted(heading)}. Use {choices}.")
    keys = [columns[heading.casefold()].key if heading else "" for heading in headings]
    return [[record.get(key) for key in keys] for record in records]
