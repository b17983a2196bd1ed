"""A workbook that is open in Excel, as a refresh sees it. It suits both of xlwings' engines.

It sets no formats and writes no formulas or dates, since Excel reads all three in the user's own language.
"""

import contextlib
import datetime as dt
import math
from dataclasses import replace
from decimal import Decimal
from functools import cache, cached_property
from itertools import chain
from typing import Any

from xl_capstaff.base.errors import InputError
from xl_capstaff.base.wording import quoted
from xl_capstaff.excel.storage.book import MILLENNIUM
from xl_capstaff.excel.storage.filled_cells import filled_part
from xl_capstaff.inputs.formats.areas import Area, Rows, Stored, as_stored, unquoted
from xl_capstaff.inputs.grid import BadCell, Cell, Grid, clean

# The input tabs are copied one above the other, so they must fit on one tab together.
_MOST_ROWS, _MOST_CELLS = 250_000, 5_000_000
_DURATION = BadCell("a time")


class OpenBook:
    """Every question crosses to another process, so none is asked twice.

    That also makes the copy of the inputs a copy of the very cells that were planned from.
    """

    def __init__(self, book: Any) -> None:
        self._book, self._names = book, book.names
        self._areas: dict[str, Area | None] = {}
        self._originals: set[str] = set()
        self._sheet = cache(lambda name: book.sheets[name])
        self._used = cache(self._find_used)
        self._cells = cache(self._read)

    @cached_property
    def date1904(self) -> bool:
        cell = self.area(MILLENNIUM)
        return cell is not None and self._cells(cell) == [[as_stored(dt.date(2000, 1, 1), date1904=True)]]

    def area(self, name: str) -> Area | None:
        if name not in self._areas:
            self._areas[name] = self._look_up(name)
        return self._areas[name]

    def has_sheet(self, sheet: str) -> bool:
        return any(each.name == sheet for each in self._book.sheets)

    def used(self, sheet: str) -> Area:
        return self._used(sheet)

    def grid(self, sheet: str) -> Grid:
        return Grid(self._cells(self.used(sheet)), sheet, date1904=self.date1904)

    def values(self, area: Area) -> Rows:
        return self._stored(self._cells(area))

    def formulas(self, area: Area) -> list[Area]:
        entries = _shaped(self._range(area).formula, area)
        starts = [
            (i, j) for i, row in enumerate(entries) for j, text in enumerate(row) if str(text)[:1] == "="
        ]
        # Text that starts with = is its own value.
        values = self._cells(area) if starts else []
        return [area.cell(i, j) for i, j in starts if values[i][j] != entries[i][j]]

    def check_clear(self, area: Area) -> None:
        """`write` notices them."""

    def write(self, area: Area, rows: Rows) -> None:
        self._enter(area, rows)
        # Under a filter, and in merged cells, Excel puts values in the wrong places without a word.
        if not all(map(_took, chain(*rows), chain(*self._stored(self._read(area))))):
            raise InputError(
                f"Excel did not take the results in {area}. Clear any filter on that tab, unmerge those "
                "cells, and press Refresh again."
            )

    def define(self, name: str, area: Area) -> None:
        if self.area(name) != area:
            self._names[name].refers_to = f"={area.reference}"
            self._areas[name] = area

    def write_charted(self, name: str, rows: Rows) -> None:
        """Excel itself moves the name and the charts, when cells come or go inside their range."""
        if old := self.area(name):
            extra = len(rows) - old.body.height
            inside = replace(old, top=old.top + 2, height=abs(extra))
            if extra > 0:
                self._range(inside).insert("down")
            elif extra < 0:
                self._range(inside).delete("up")
            self._areas[name] = new = old.with_height(len(rows) + 1)
            self._enter(new.body, rows)

    def show_column(self, cell: Area, *, shown: bool, width: float) -> None:
        self._range(cell).column_width = width if shown else 0

    def show_sheet(self, sheet: str) -> None:
        # Excel refuses in a workbook whose structure is protected, which is no reason to have no plan.
        with contextlib.suppress(Exception):
            self._sheet(sheet).visible = True

    def store_result(self, name: str, value: Stored) -> None:
        """Excel calculates it."""

    def _look_up(self, name: str) -> Area | None:
        try:
            defined = self._names[name]
            area = Area.named_by(defined.refers_to)
        except Exception:  # Each engine has errors of its own for a missing name.
            return None
        if area and area.sheet in self._originals:
            return area
        # A copied tab has names of its own, which Excel may give for ours if it is the first or active tab.
        if copy := defined.name.rpartition("!")[0]:
            raise InputError(
                f"The tab {quoted(unquoted(copy))} is a copy, and Excel takes it for the original. Drag it "
                "to the end of the tabs, or move it to another workbook. Then press Refresh on the original "
                "Staffing tab."
            )
        if area:
            self._originals.add(area.sheet)
        return area

    def _range(self, area: Area) -> Any:
        return self._sheet(area.sheet).range(area.address)

    def _enter(self, area: Area, rows: Rows) -> None:
        try:
            self._range(area).raw_value = [[_as_entry(value) for value in row] for row in rows]
        except Exception as error:
            raise InputError(
                f"Excel would not let the refresh write to {area}. If the tab is protected, unprotect it "
                "(Review, Unprotect Sheet), and press Refresh again."
            ) from error

    def _find_used(self, sheet: str) -> Area:
        cells = self._sheet(sheet).used_range
        height, width = cells.shape
        formatted = Area(sheet, 1, 1, cells.row + height - 1, cells.column + width - 1)
        used = filled_part(self._sheet(sheet), formatted)
        if used.height * used.width > _MOST_CELLS or used.height > _MOST_ROWS:
            last = Area(sheet, used.bottom, used.right)
            raise InputError(
                f"The tab {quoted(sheet)} reaches to cell {last.address}, which is too far for Refresh.",
                "Delete the whole rows below your days, and the columns beside them. Then save, and press "
                "Refresh again.",
            )
        return used

    def _stored(self, rows: list[list[Cell]]) -> Rows:
        return [
            [_DURATION if _is_duration(cell) else as_stored(cell, date1904=self.date1904) for cell in row]
            for row in rows
        ]

    def _read(self, area: Area) -> list[list[Cell]]:
        """xlwings' converters turn errors into blanks, and its option against that fails on a Mac."""
        cells = self._range(area)
        rows = _shaped(cells.raw_value, area)
        # Windows rounds money to four decimals, and the status line would take that for an edit.
        if any(isinstance(raw, Decimal) for raw in chain(*rows)):
            rows = [
                [exact if isinstance(raw, Decimal) else raw for raw, exact in zip(*pair, strict=True)]
                for pair in zip(rows, _shaped(cells.api.Value2, area), strict=True)
            ]
        return [list(map(_as_cell, row)) for row in rows]


def _shaped(raw: Any, area: Area) -> list[list[Any]]:
    """Rows, from one value, a flat list or nested ones."""
    lines = raw if isinstance(raw, list | tuple) else [raw]
    flat = [value for line in lines for value in (line if isinstance(line, list | tuple) else [line])]
    return [flat[start : start + area.width] for start in range(0, len(flat), area.width)]


def _as_cell(raw: object) -> Cell:
    """An error is a large negative number on Windows, and AppleScript's "missing value" on a Mac."""
    if isinstance(raw, dt.datetime):
        return dt.datetime.combine(raw.date(), raw.time())
    if raw is None or isinstance(raw, str):
        return raw or None
    return clean(raw) if isinstance(raw, int | float) else BadCell("an Excel error")


def _is_duration(cell: Cell) -> bool:
    """A time may arrive as a moment just after day 0, from which its number cannot be told for certain."""
    return isinstance(cell, dt.datetime) and cell.year < 1905


def _as_entry(value: Stored) -> str | float | bool:
    """Excel takes text as if it were typed, unless it starts with an apostrophe."""
    if value is None:
        return ""
    if isinstance(value, bool):
        return value
    return float(value) if isinstance(value, int | float) else f"'{value}"


def _took(given: Stored, found: Stored) -> bool:
    """A number that is formatted as a date comes back rounded."""
    if not isinstance(given, int | float):
        return (given is None) == (found is None)
    return isinstance(found, int | float) and math.isclose(given, found, abs_tol=1e-4)
