"""How far the contents of a tab reach in Excel, whose used range also counts cells that are only formatted.

Excel counts the filled cells for us. Its Find and End would pass over rows that a filter hides.
"""

from bisect import bisect_left
from collections.abc import Callable
from dataclasses import replace
from typing import Any

from xl_capstaff.inputs.formats.areas import Area

# Fetching this many cells costs less than finding out which to leave.
_FEW_CELLS = 1_000


def filled_part(sheet: Any, area: Area) -> Area:
    """Without its empty last rows and columns, or all of it if Excel will not count. `sheet` is xlwings'."""
    if area.height * area.width <= _FEW_CELLS:
        return area
    try:
        count = _counter(sheet)
        height = _reach(area.height, lambda n: count(replace(area, top=area.top + n, height=area.height - n)))
        rows = area.with_height(height)
        width = _reach(area.width, lambda n: count(replace(rows, left=area.left + n, width=area.width - n)))
    except Exception:  # Each engine has errors of its own.
        return area
    return replace(rows, width=width)


def _counter(sheet: Any) -> Callable[[Area], object]:
    excel = sheet.book.app
    if type(sheet.impl).__module__ == "xlwings._xlmac":
        workbook = sheet.book.name.replace("'", "''")
        tab = sheet.name.replace("'", "''")
        return lambda area: excel.api.evaluate(name=f"COUNTA('[{workbook}]{tab}'!{area.address})")
    functions = excel.api.WorksheetFunction
    return lambda area: functions.CountA(sheet.api.Range(area.address))


def _reach(length: int, count_after: Callable[[int], object]) -> int:
    """The fewest lines, at least one, after which nothing is filled. Only a count of 0 means empty."""
    if length == 1 or count_after(length - 1) != 0:
        return length
    return bisect_left(range(length - 1), True, lo=1, key=lambda lines: count_after(lines) == 0)
