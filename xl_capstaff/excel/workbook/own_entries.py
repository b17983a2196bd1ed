"""What a refresh does to a planner's own entries on a result tab, found before it does it."""

import datetime as dt
import math
from collections import Counter
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from typing import Self

from xl_capstaff.base.wording import listed, quoted
from xl_capstaff.excel.storage.book import Book
from xl_capstaff.excel.workbook import layout
from xl_capstaff.excel.workbook.layout import Block
from xl_capstaff.excel.workbook.placing import last_results
from xl_capstaff.inputs.formats.areas import Area, Rows, Stored
from xl_capstaff.inputs.values.date_text import parse_date
from xl_capstaff.loading.planning_workbook import own_area

# Each table whose rows are days, or the like, with the columns that tell one row from another.
WATCHED = {
    layout.PLAN: ("date", "queue"),
    layout.WEEKS: ("week", "queue"),
    layout.BRIEF: ("queue",),
    layout.ROTA_DAYS: ("date", "queue"),
    layout.ROTA_PATTERNS: ("group", "queue"),
}
_BY_DAY = (layout.PLAN, layout.ROTA_DAYS)
_MOST_NAMED = 12


@dataclass(frozen=True)
class _Table:
    """`areas` has the remaining columns by index. Rows are as `written`, as they `stand`, and `coming`."""

    block: Block
    areas: Mapping[int, Area]
    written: Rows
    stand: Rows
    coming: Rows

    @classmethod
    def read(cls, book: Book, block: Block, coming: Rows) -> Self | None:
        found = ((index, own_area(book, block.name_of(column))) for index, column in enumerate(block.columns))
        areas = {index: area for index, area in found if area}
        if len({(area.sheet, area.top) for area in areas.values()}) != 1 or not own_area(
            book, block.copy_name
        ):
            return None
        whole = _rows_of(next(iter(areas.values())), max(area.left for area in areas.values()))
        stand = [
            [row[areas[index].left - 1] if index in areas else None for index in range(len(block.columns))]
            for row in book.values(whole)
        ]
        return cls(block, areas, last_results(book, block)[1], stand, coming)

    def key(self, row: Sequence[Stored]) -> tuple[Stored, ...]:
        """Without dates, a day goes by its target."""
        by_key = {self.block.columns[index].key: row[index] for index in self.areas}
        first, *others = (by_key.get(key) for key in WATCHED[self.block])
        return (by_key.get("target") if first is None else first, *others)

    def day(self, row: Sequence[Stored], date1904: bool) -> str:
        by_key = {column.key: value for column, value in zip(self.block.columns, row, strict=True)}
        date = parse_date(by_key.get("date"), date1904)
        day = f"{date.day} {date:%b}" if isinstance(date, dt.date) else "another day"
        return f"{day} of {quoted(by_key['queue'])}" if by_key.get("queue") else day


def entry_warnings(book: Book, rows: Mapping[Block, Rows], *, is_format_1: bool) -> list[str]:
    """`rows` are about to be written."""
    tables = [table for block in WATCHED if (table := _Table.read(book, block, rows[block]))]
    replaced = [entry for table in tables for entry in _typed_over(book, table)]
    left = [entry for table in tables if table.block in _BY_DAY for entry in _left_behind(book, table)]
    home = "on the Decisions tab" + (", which capstaff upgrade adds" if is_format_1 else "")
    warnings = []
    if replaced:
        warnings.append(
            f"The refresh replaced what you typed over its results: {listed(replaced, _MOST_NAMED)}. "
            f"A number of agents stays with its day {home}."
        )
    if left:
        warnings.append(
            f"The days moved on, and your own entries did not: {listed(left, _MOST_NAMED)}. "
            f"A note stays with its day {home}."
        )
    return warnings


def _typed_over(book: Book, table: _Table) -> Iterator[str]:
    """A row is known by its key, since sorting moves results without changing any."""
    counts = Counter(map(table.key, table.written))
    by_key = {table.key(row): row for row in table.written if counts[table.key(row)] == 1}
    for down, row in enumerate(table.stand[: len(table.written)]):
        if any(
            all(_same(row[index], other[index]) for index in table.areas)
            for other in _like(table, row, counts)
        ):
            continue
        written = by_key.get(table.key(row), table.written[down])
        for index, area in table.areas.items():
            if None not in (row[index], written[index]) and not _same(row[index], written[index]):
                has_date = table.block in _BY_DAY and written[0] is not None
                day = f" for {table.day(written, book.date1904)}" if has_date else ""
                yield f"{_shown(row[index])} in {_place(area.body.cell(down))}{day}"


def _like(table: _Table, row: Sequence[Stored], counts: Counter[tuple[Stored, ...]]) -> Rows:
    """The rows written that share a key which does not tell them apart."""
    key = table.key(row)
    return [other for other in table.written if table.key(other) == key] if counts[key] > 1 else []


def _left_behind(book: Book, table: _Table) -> Iterator[str]:
    """A formula in the row follows the row's new day, so only typed values are at stake."""
    days = {down: row for down, row in enumerate(table.stand) if any(table.key(row))}
    moved = [
        down
        for down, row in days.items()
        if down >= len(table.coming) or table.key(row) != table.key(table.coming[down])
    ]
    if not moved:
        return
    first = next(iter(table.areas.values()))
    whole = _rows_of(first, book.used(first.sheet).right)
    values, formulas = book.values(whole), set(book.formulas(whole))
    own = {area.left: index for index, area in table.areas.items()}
    others = _other_columns(book, table.block, first.sheet)
    written = {table.key(row): row for row in table.written}
    for down in moved:
        was = written.get(table.key(days[down]), days[down])
        for column, value in enumerate(values[down], 1):
            cell = whole.cell(down, column - 1)
            is_ours = column in others or (column in own and was[own[column]] is not None)
            if value is not None and not is_ours and cell not in formulas:
                now = table.day(table.coming[down], book.date1904) if down < len(table.coming) else "no day"
                then = table.day(was, book.date1904)
                yield f"{_shown(value)} in {_place(cell)} was beside {then} and is now beside {now}"


def _other_columns(book: Book, block: Block, sheet: str) -> set[int]:
    """Those of our other tables, which the what-if block and the captions share."""
    names = (
        other.name_of(column) for other in layout.SHOWN if other is not block for column in other.columns
    )
    return {area.left for name in names if (area := own_area(book, name)) and area.sheet == sheet}


def _rows_of(column: Area, right: int) -> Area:
    return replace(column.body, left=1, width=right)


def _same(one: Stored, other: Stored) -> bool:
    """Excel and LibreOffice may not keep a number's last digits."""
    if isinstance(one, int | float) and isinstance(other, int | float):
        return math.isclose(one, other, abs_tol=1e-4)
    return one == other


def _shown(value: Stored) -> str:
    return f"{value:.10g}" if isinstance(value, int | float) else quoted(value)


def _place(cell: Area) -> str:
    return f"{cell.sheet}!{cell.address}"
