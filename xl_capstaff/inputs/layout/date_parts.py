"""A date that is kept in three columns, as Power BI and pivot tables export it."""

from collections.abc import Iterator
from dataclasses import dataclass, replace

from xl_capstaff.base.notices import Notice
from xl_capstaff.inputs.grid import Cell, Grid, NumberedRows, Row, cell_at, clean
from xl_capstaff.inputs.layout.header import all_words
from xl_capstaff.inputs.values.date_text import is_date, parse_date
from xl_capstaff.inputs.values.labels import as_name, says
from xl_capstaff.inputs.values.numbers import rough_number


def with_date_parts_joined(grid: Grid, top: NumberedRows) -> Grid:
    """The grid as it is, unless it has a month and a day, and no whole date beside them."""
    for index, (number, headings) in enumerate(top):
        if (month := _position(headings, "month")) is None or not all_words(headings):
            continue
        first = next((row for _, row in top[index:] if not all_words(row)), ())
        year, day = _position(headings, "year"), _position(headings, "day", first)
        if day is None or _has_whole_date(headings, first):
            break
        if year is not None:
            step = "The year, month and day were read as one date."
            return replace(grid.after(step), rows=_Joined(grid, number, year, month, day))
        message = (
            f"{grid.source or 'The data'} has a month and a day but no year, so it was read without dates, "
            'oldest row first. Add a column headed "Year".'
        )
        return replace(grid, notices=(*grid.notices, Notice("no_year", message)))
    return grid


def _has_whole_date(headings: Row, first: Row) -> bool:
    """A number such as 20260302 counts only under a date's heading."""
    cells = zip(headings, map(clean, first), strict=False)
    return any(is_date(cell) or (says(text, "event.any_date") and parse_date(cell)) for text, cell in cells)


def _position(headings: Row, part: str, first: Row | None = None) -> int | None:
    """`first` is a row by which to tell the day of the month from the day of the week."""
    named = (p for p, cell in enumerate(headings) if says(cell, f"date_part.{part}"))
    return next((p for p in named if first is None or 1 <= rough_number(cell_at(first, p)) <= 31), None)


@dataclass(frozen=True)
class _Joined:
    """The date takes the day's place. A year or a month that is shown once holds for the rows below."""

    grid: Grid
    heading_row: int
    year: int
    month: int
    day: int

    def __iter__(self) -> Iterator[Row]:
        year: Cell = None
        month: Cell = None
        for number, row in self.grid.numbered_rows():
            day = cell_at(row, self.day)
            if number == self.heading_row:
                day = "Date"
            elif number > self.heading_row:
                year, month = cell_at(row, self.year) or year, cell_at(row, self.month) or month
                if rough_number(day) > 0:
                    day = "-".join(map(as_name, (year, month, day)))
                    day = f"20{day}" if len(as_name(year)) == 2 else day
            yield row if day is None else [*row[: self.day], day, *row[self.day + 1 :]]
