"""Rewriting the references in a formula's text, and leaving its quoted texts alone."""

import re
from collections.abc import Callable, Mapping

from xl_capstaff.inputs.formats.areas import SHEET, Area, column_number, unquoted
from xl_capstaff.inputs.grid import column_letters

_SHEET = re.compile(rf'"[^"]*"|(?P<sheet>{SHEET})!')
_CELL = re.compile(
    rf'"[^"]*"|{SHEET}![\w$:]+|(?<![\w.])(?P<fixed>\$?)(?P<column>[A-Z]{{1,3}})(?P<row>\$?\d+)(?![\w.(])'
)


def with_sheets(formula: str, renamed: Mapping[str, str]) -> str:
    def rename(found: re.Match[str]) -> str:
        sheet = renamed.get(unquoted(found["sheet"] or ""))
        return found[0] if sheet is None else Area(sheet, 1, 1).reference.removesuffix("$A$1")

    return _SHEET.sub(rename, formula)


def with_cells(formula: str, column: Callable[[int, bool], int], down: int) -> str:
    """Moves the cells of the formula's own sheet. `column` is also told whether a $ fixes the column."""

    def move(found: re.Match[str]) -> str:
        if found["column"] is None:
            return found[0]
        letters = column_letters(column(column_number(found["column"]), bool(found["fixed"])) - 1)
        mark = "$" * found["row"].startswith("$")
        return f"{found['fixed']}{letters}{mark}{int(found['row'].lstrip('$')) + down}"

    return _CELL.sub(move, formula)


def comparable(formula: str) -> str:
    """Without what differs between the programs that may have saved it."""
    return re.sub(r"^=|\s|_XLFN\.|(?<=TRUE|ALSE)\(\)", "", formula.upper())
