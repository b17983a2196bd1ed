"""An export's columns, each held as its few different cells and a number for each row.

Every rule is then applied once to a cell and not once to a ticket, which is what makes a large export quick.
"""

import itertools
import operator
import re
from collections import defaultdict
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import NDArray

from xl_capstaff.base.amounts import Bools, Ints
from xl_capstaff.inputs.grid import Cell, Grid, Row, clean
from xl_capstaff.inputs.layout.header import Header
from xl_capstaff.inputs.layout.listing import LEAD
from xl_capstaff.inputs.layout.reshaping import check_not_slipped, too_many_rows
from xl_capstaff.inputs.tickets.ticket_columns import CLOCK
from xl_capstaff.inputs.values.column import Column
from xl_capstaff.inputs.values.date_text import is_date

_BATCH = 500
_MINUTES = r":(?<![+-]\d\d:)(?<![+-]\d:)(?:{})(?::\d\d(?:[.,]\d+)?)?"
_TO_HOURS = {":00": _MINUTES.format(r"\d\d")}
# Every time zone is a whole number of quarter hours from UTC.
_QUARTERS = {":00": r"0\d|1[0-4]", ":15": r"1[5-9]|2\d", ":30": r"3\d|4[0-4]", ":45": r"4[5-9]|5\d"}
_TO_QUARTERS = {start: _MINUTES.format(minutes) for start, minutes in _QUARTERS.items()}


@dataclass
class Coded:
    """`codes` holds, for each row, its cell's place in `cells`."""

    cells: list[Cell]
    codes: Ints

    def mapped(self, rule: Callable[[Cell], Any], kind: type = bool) -> NDArray[Any]:
        """What `rule` makes of each row's cell."""
        return np.array([rule(cell) for cell in self.cells], kind)[self.codes]

    def at(self, index: int) -> Cell:
        return self.cells[int(self.codes[index])]


@dataclass
class Export:
    """`stamps` are the dates in full: the column "date" has them without minutes, which makes them few."""

    grid: Grid
    header: Header
    rows: Ints
    columns: dict[str, Coded]
    stamps: list[Cell]
    tickets: list[Cell] | None
    leads: list[Cell]

    def distinct(self, name: str, which: Bools) -> Column:
        """The different cells of these rows, each with the first row that holds it."""
        indices, coded = np.flatnonzero(which), self.columns[name]
        earliest = np.full(len(coded.cells), len(which))
        np.minimum.at(earliest, coded.codes[indices], indices)
        firsts = np.sort(earliest[earliest < len(which)]).tolist()
        return self.column(name, [coded.at(index) for index in firsts], firsts)

    def column(self, name: str, cells: Sequence[Cell], indices: Sequence[int]) -> Column:
        heading = self.header.texts[self.header.positions[name][0]]
        return Column(name, heading, cells, self.rows[list(indices)].tolist(), self.grid.source)


def read_export(grid: Grid, header: Header, *, quarter_hours: bool) -> Export:
    first = next(position for position, text in enumerate(header.texts) if text)
    positions = {name: position for name, (position,) in header.positions.items()} | {LEAD: first}
    whole: dict[str, list[Cell]] = {name: [] for name in ("date", "ticket", LEAD)}
    coded = [name for name in positions if name not in ("ticket", "time", LEAD)]
    seen: dict[str, dict[Cell, int]] = {name: defaultdict(itertools.count().__next__) for name in coded}
    codes: dict[str, list[Ints]] = {name: [np.zeros(0, np.int64)] for name in (*coded, "row")}
    for numbers, batch in _batches(grid, header):
        taken = {position: _cells(batch, position) for position in set(positions.values())}
        columns = {name: taken[position] for name, position in positions.items()}
        if "time" in columns:
            columns["date"] = list(map(_with_time, columns["date"], columns["time"]))
        for name, cells in whole.items():
            cells += columns.get(name, ())
        columns["date"] = _rounded(columns["date"], _TO_QUARTERS if quarter_hours else _TO_HOURS)
        for name in coded:
            codes[name].append(np.fromiter(map(seen[name].__getitem__, columns[name]), np.int64, len(batch)))
        codes["row"].append(numbers)
        if len(whole["date"]) > header.form.most_rows:
            raise too_many_rows(grid, header.form)
    return Export(
        grid,
        header,
        np.concatenate(codes["row"]),
        {name: Coded(list(map(clean, seen[name])), np.concatenate(codes[name])) for name in coded},
        whole["date"],
        whole["ticket"] if "ticket" in positions else None,
        whole[LEAD],
    )


def _batches(grid: Grid, header: Header) -> Iterator[tuple[Ints, list[Row]]]:
    """The rows below the headings that hold anything, none shorter than the headings, with their numbers."""
    width, usual = len(header.texts), 0
    own = np.array(grid.numbers or (), np.int64)
    start = int((own <= header.number).sum()) if grid.numbers else header.number + 1 - grid.first_row
    rows = itertools.islice(grid.rows, start, None)
    while batch := list(itertools.islice(rows, _BATCH)):
        places = np.arange(start, start + len(batch), dtype=np.int64)
        numbers = own[places] if grid.numbers else places + grid.first_row
        start += len(batch)
        if not all(filled := list(map(any, batch))):
            numbers, batch = numbers[filled], list(itertools.compress(batch, filled))
        usual = usual or (len(batch[0]) if batch else 0)
        if set(map(len, batch)) != {width}:
            for number, row in zip(numbers.tolist(), batch, strict=True):
                if len(row) > width:
                    check_not_slipped(grid, header, number, row, usual)
            batch = [[*row, *[None] * (width - len(row))] for row in batch]
        yield numbers, batch


def _cells(batch: Sequence[Row], position: int) -> list[Cell]:
    """Texts are cleaned later, once for each different one."""
    cells = list(map(operator.itemgetter(position), batch))
    return cells if all_text(cells) else list(map(clean, cells))


def all_text(cells: Sequence[Any]) -> bool:
    """Joining them is the quickest way to ask."""
    try:
        "".join(cells)
    except TypeError:
        return False
    return True


def _with_time(date: Cell, time: Cell) -> Cell:
    day = str(date).removesuffix(" 00:00:00")
    return f"{day} {time}" if ":" not in day and CLOCK.fullmatch(str(time)) and is_date(clean(date)) else date


def _rounded(stamps: list[Any], patterns: dict[str, str]) -> list[Any]:
    """All the texts at once, which is many times quicker than one by one."""
    is_text = all_text(stamps)
    text = "\0".join(stamps if is_text else [stamp if isinstance(stamp, str) else "" for stamp in stamps])
    for start, pattern in patterns.items():
        text = re.sub(pattern, start, text)
    texts = text.split("\0")
    if len(texts) != len(stamps):
        return stamps
    return texts if is_text else [short or stamp for short, stamp in zip(texts, stamps, strict=True)]
