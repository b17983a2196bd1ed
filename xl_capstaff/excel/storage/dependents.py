"""Which formulas may rest on cells that have changed. It errs towards too many."""

import re
from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, replace

from xl_capstaff.excel.storage.archive import Element
from xl_capstaff.inputs.formats.areas import ADDRESS, LAST_COLUMN, LAST_ROW, SHEET, Area, unquoted

_TOKEN = re.compile(
    rf"""
    "[^"]*"
    | (?: (?P<sheet> {SHEET} (?::[\w.]+)? ) ! )?
      (?: (?P<address> {ADDRESS} ) (?![\w.(\[!]) | (?P<word> [\w.\\]+ ) )
    """,
    re.VERBOSE,
)
# These work out where to look as they calculate.
_ROAMING = {"indirect", "offset"}


@dataclass(frozen=True)
class Formula:
    """`fills` is its cell, or its cells if it gives an array. A formula that `roams` may read any cell."""

    fills: Area
    reads: Sequence[Area]
    roams: bool


@dataclass(frozen=True)
class Scope:
    """The workbook's sheets in order, and the formulas that each name or Table stands for, in lower case."""

    sheets: Sequence[str]
    names: Mapping[str, Sequence[str]]

    def formulas(self, cells: Iterable[tuple[Area, Element]]) -> Iterator[Formula]:
        """The formulas of one sheet, from its cells' `f` elements."""
        shared: dict[str | None, list[Area | None]] = {}
        for cell, element in cells:
            kind, span = element.get("t"), Area.at(cell.sheet, element.get("ref", cell.address))
            reads = list(self._reads(element.text or "", cell.sheet, set()))
            if kind == "shared":
                # The text is stored once, and its references move with the cell.
                spread = [area and _spread(area, span) for area in reads]
                reads = shared.setdefault(element.get("si"), spread)
            roams = None in reads or kind == "dataTable"
            yield Formula(cell if kind == "shared" else span, [area for area in reads if area], roams)

    def _reads(self, text: str, home: str, expanded: set[str]) -> Iterator[Area | None]:
        for token in _TOKEN.finditer(text):
            word = (token["word"] or "").casefold()
            if token["address"]:
                sheets = self._sheets(token["sheet"]) if token["sheet"] else [home]
                yield from (Area.at(sheet, token["address"]) for sheet in sheets)
            elif word in _ROAMING:
                yield None
            elif word in self.names and word not in expanded:
                expanded.add(word)
                for meaning in self.names[word]:
                    yield from self._reads(meaning, home, expanded)

    def _sheets(self, written: str) -> Sequence[str]:
        """One sheet, or those from First:Last."""
        ends = unquoted(written).casefold().split(":")
        found = [index for index, sheet in enumerate(self.sheets) if sheet.casefold() in ends]
        return self.sheets[found[0] : found[-1] + 1] if found else ()


def dependents(formulas: Iterable[Formula], changed: Iterable[Area]) -> list[Area]:
    """The cells whose formulas read the `changed` cells, directly or through others."""
    touched = _Touched()
    for area in changed:
        touched.add(area)
    found: list[Area] = []
    waiting = list(formulas)
    while True:
        unaffected = []
        for formula in waiting:
            if formula.roams or any(map(touched.meets, formula.reads)):
                touched.add(formula.fills)
                found.append(formula.fills)
            else:
                unaffected.append(formula)
        if len(unaffected) == len(waiting):
            return found
        # Turning round lets a chain that runs upwards finish in one more pass.
        waiting = unaffected[::-1]


class _Touched:
    """Changed cells: for each sheet and column, a number whose bits are the rows."""

    def __init__(self) -> None:
        self._sheets: dict[str, dict[int, int]] = {}

    def add(self, area: Area) -> None:
        columns = self._sheets.setdefault(area.sheet, {})
        for column in range(area.left, area.right + 1):
            columns[column] = columns.get(column, 0) | ((1 << area.height) - 1) << area.top

    def meets(self, area: Area) -> bool:
        columns = self._sheets.get(area.sheet, {}).items()
        from_top = (rows >> area.top for column, rows in columns if area.left <= column <= area.right)
        # x & -x is the lowest bit of x: the first changed row.
        return any(0 < (rows & -rows).bit_length() <= area.height for rows in from_top)


def _spread(area: Area, span: Area) -> Area:
    height = min(area.height + span.height - 1, LAST_ROW)
    return replace(area, height=height, width=min(area.width + span.width - 1, LAST_COLUMN))
