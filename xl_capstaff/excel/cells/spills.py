"""Results as Excel takes them from a function."""

import textwrap
from collections.abc import Iterable
from typing import TypeAlias

from xl_capstaff.base.tables import Table, Value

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
