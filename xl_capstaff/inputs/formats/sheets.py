"""What the workbook formats share: sheets, and the number formats that alone tell a date from a number."""

import datetime as dt
import itertools
import re
from collections.abc import Callable, Iterable, Iterator, Mapping
from dataclasses import dataclass, field
from typing import TypeAlias

from xl_capstaff.inputs.formats import limits
from xl_capstaff.inputs.formats.areas import LAST_COLUMN, Area
from xl_capstaff.inputs.grid import Cell, Row

# A sheet's stored rows, each with its number. Formats leave empty rows out.
StoredRows: TypeAlias = Iterator[tuple[int, Row]]
Convert: TypeAlias = Callable[[float], Cell]

# ECMA-376 part 1, 18.8.30: formats that a workbook may use by number without spelling them out.
_BUILT_IN_DATES = frozenset({14, 15, 16, 17, 22, *range(27, 32), 36, *range(50, 59)})
_BUILT_IN_TIMES = frozenset({18, 19, 20, 21, 45, 46, 47})
# Quoted text, escaped letters, padding, and brackets other than elapsed time.
_LITERALS = re.compile(r'"[^"]*"|[\\_*].|\[(?![hms]+\])[^\]]*\]|general')


@dataclass(frozen=True)
class Sheet:
    """`names` are the defined names that point into it, in lower case; None where they cannot be read."""

    name: str
    read: Callable[[], StoredRows]
    hidden: bool = False
    date1904: bool = False
    names: Mapping[str, Area | None] = field(default_factory=dict, compare=False)


class LockedError(Exception):
    """The workbook is encrypted."""


class OversizeError(Exception):
    """The workbook is past a limit, which the text names."""


def place_cell(cells: list[Cell], position: int, value: Cell) -> None:
    """Put a value in a row, which stays no longer than its last value."""
    if value is None:
        return
    if position >= LAST_COLUMN:
        raise OversizeError("it has more columns than a sheet can hold")
    if position < len(cells):
        cells[position] = value
        return
    if position > len(cells):
        cells += [None] * (position - len(cells))
    cells.append(value)


def names_on(sheet: str, names: Mapping[str, Area | None]) -> dict[str, Area | None]:
    return {name.lower(): area for name, area in names.items() if area and area.sheet == sheet}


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


def converter(format_id: int, code: str | None, date1904: bool) -> Convert | None:
    """What turns a number in this format into the cell it shows; None for a plain number."""
    letters = set(_LITERALS.sub("", (code or "").lower()))
    if letters & set("dy") or (not code and format_id in _BUILT_IN_DATES):
        return lambda serial: as_moment(serial, date1904)
    if letters & set("hs") or (not code and format_id in _BUILT_IN_TIMES):
        # A date with a time can be formatted to show the time alone.
        return lambda days: (
            as_duration(days) if "[" in letters or days < 20_000 else as_moment(days, date1904)
        )
    return None
