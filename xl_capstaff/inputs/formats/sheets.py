"""What the workbook formats share."""

import datetime as dt
import itertools
from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass
from typing import TypeAlias

from xl_capstaff.inputs.formats import limits
from xl_capstaff.inputs.grid import Cell, Row

SHEET_ROWS, SHEET_COLUMNS = 1_048_576, 16_384

# A sheet's stored rows, each with its number. Formats leave empty rows out.
StoredRows: TypeAlias = Iterator[tuple[int, Row]]


@dataclass(frozen=True)
class Sheet:
    name: str
    read: Callable[[], StoredRows]
    hidden: bool = False
    date1904: bool = False


class LockedError(Exception):
    """The workbook is encrypted."""


class OversizeError(Exception):
    """The workbook is past a limit, which the text names."""


def place_cell(cells: list[Cell], position: int, value: Cell) -> None:
    """Put a value in a row, which stays no longer than its last value."""
    if value is None:
        return
    if position >= SHEET_COLUMNS:
        raise OversizeError("it has more columns than a sheet can hold")
    if position < len(cells):
        cells[position] = value
        return
    if position > len(cells):
        cells += [None] * (position - len(cells))
    cells.append(value)


def shared_texts(texts: Iterable[str]) -> list[str]:
    """The table of texts that a workbook's cells point into."""
    table = list(itertools.islice(texts, limits.SHEET_TEXTS + 1))
    if len(table) > limits.SHEET_TEXTS:
        raise OversizeError(f"it holds more than {limits.SHEET_TEXTS:,} different texts")
    return table


def as_moment(serial: float, date1904: bool) -> Cell:
    """A number that is formatted as a date; it stays a number if no date is that far off."""
    if not 0 <= serial < 2_900_000:
        return serial
    start = dt.datetime(1904, 1, 1) if date1904 else dt.datetime(1899, 12, 30)
    return start + dt.timedelta(0, round(serial * 86_400))


def as_duration(days: float) -> Cell:
    """A number formatted as a time, as it shows: 25.5 days is "612:00:00", and must not pass for 25.5."""
    if not 0 <= days < 2_900_000:
        return days
    minutes, seconds = divmod(round(days * 86_400), 60)
    return f"{minutes // 60}:{minutes % 60:02}:{seconds:02}"
