"""Results as Excel takes them from a function, whole or under headings that the user has typed."""

import textwrap
from collections.abc import Iterable, Mapping, Sequence
from typing import TypeAlias

from xl_capstaff.base.errors import InputError
from xl_capstaff.base.tables import Column, Table, Value
from xl_capstaff.base.wording import listed, quoted
from xl_capstaff.excel.cells.ranges import Cells
from xl_capstaff.inputs.grid import clean

Spill: TypeAlias = list[list[Value]]

FAILURE_MARK = "#CAPSTAFF:"
# One longer text turns every cell of a table into #VALUE! (xlwings' issue 456). A lone text may be longer.
LONGEST_TEXT = 255


def failure(message: str) -> Spill:
    return [[f"{FAILURE_MARK} {message}"]]


def spill(table: Table) -> Spill:
    return [[*table.headings], *map(list, table.rows)]


def text_rows(texts: Iterable[str]) -> Spill:
    """A row for each text, and more rows for one that is too long for a table."""
    wrap = textwrap.TextWrapper(LONGEST_TEXT, break_on_hyphens=False).wrap
    return [[line] for text in texts for line in wrap(text)]


def with_remarks(rows: Spill, remarks: Iterable[tuple[str, str]]) -> Spill:
    """Labelled sentences below a table. They go in its last column, the only one that text can run out of."""
    gap = [None] * (len(rows[0]) - 2)
    return rows + [[label, *gap, *line] for label, text in remarks for line in text_rows([text])]


def for_excel(rows: Spill) -> Spill:
    """A rectangle with no text that Excel would refuse."""
    width = max(map(len, rows), default=0)
    if width * len(rows) <= 1:
        return rows if width else [[None]]
    return [[*map(_short_enough, row), *[None] * (width - len(row))] for row in rows]


def _short_enough(value: Value) -> Value:
    too_long = isinstance(value, str) and len(value) > LONGEST_TEXT
    return f"{str(value)[: LONGEST_TEXT - 3]}..." if too_long else value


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
